// Gives every piece a location.
//
// Pieces that span blocks go first, those that gain most first, and then the others in the order of the line. A piece
// takes a free register; or clears one, by moving its holders elsewhere or evicting those that gain less from it; or is
// cut up; or, at the last, goes to a home and leaves small clusters in its place. Each eviction is won by a denser
// piece or makes the loser smaller, so the process ends.
import { LR } from "../../asm/operands.ts";
import { FIRST_SLOT, type MachineFunction } from "../machine.ts";
import { KEPT_REGISTERS, type Target, literalCost } from "../target.ts";
import { addTieGains, benefitWithin, weigh, workWithin } from "./costs.ts";
import { type Line, type Piece, REMADE, UNASSIGNED } from "./model.ts";
import { Queue } from "./queue.ts";
import { RegisterFile } from "./register-file.ts";
import { makeClusters, splitAtLoops, splitCluster, splitOffColdBlocks, splitRoundCalls } from "./split.ts";

/** How many pieces one piece may push aside. */
const MOST_CONFLICTS = 24;

export class Assignment {
  readonly file: RegisterFile;
  readonly target: Target;
  private readonly line: Line;
  private readonly low: readonly number[];
  private readonly high: readonly number[];
  private readonly savesRegisters: boolean;
  private readonly all: Piece[] = [];
  private readonly queue = new Queue<Piece>();
  private readonly gains = new Float64Array(16);

  constructor(fn: MachineFunction, line: Line) {
    this.target = fn.target;
    this.line = line;
    this.file = new RegisterFile(line);
    this.low = fn.target.registers;
    this.high = fn.target.highRegisters.filter((register) => register !== LR || !fn.large);
    this.savesRegisters = fn.blocks.some(({ operations }) => operations[operations.length - 1].op === "return");
  }

  /** Returns the pieces that the given ones have become. One that is on the stack has the location `FIRST_SLOT`. */
  run(pieces: Piece[]): Piece[] {
    this.add(pieces);
    for (let piece = this.queue.pop(); piece; piece = this.queue.pop()) {
      if (!(isPassenger(piece) ? this.followNeighbours(piece) : this.place(piece))) this.cut(piece);
    }
    return this.all.filter((piece) => !piece.retired);
  }

  registersFor(piece: Piece): readonly number[] {
    return piece.stage === "home" ? this.high : this.low;
  }

  /** The price of being the first to use a register, which the function must then save and restore. */
  entryCost(register: number): number {
    const { file, target } = this;
    if (file.isUsed(register) || !((KEPT_REGISTERS | (1 << LR)) & (1 << register)) || !this.savesRegisters) return 0;
    const pushes = file.isUsed(LR) || file.isUsed(4);
    if (!target.thumb) return pushes ? 2 : 5;
    return register >= 8 && register !== LR ? 4 : pushes ? 0.5 : 1.5;
  }

  /** The free register that suits a piece best. */
  bestFree(piece: Piece, except = UNASSIGNED): number {
    const { gains } = this;
    gains.fill(0);
    addTieGains(piece, gains, 3);
    let [best, bestGain] = [UNASSIGNED, -Infinity];
    for (const register of this.registersFor(piece)) {
      const gain = gains[register] - this.entryCost(register);
      if (gain > bestGain && register !== except && this.file.isFree(piece, register))
        [best, bestGain] = [register, gain];
    }
    return best;
  }

  private add(pieces: Piece[]): void {
    for (const piece of pieces) {
      weigh(this.target, this.line, piece);
      this.all.push(piece);
      this.enqueue(piece);
    }
  }

  private enqueue(piece: Piece): void {
    // A piece that only carries its value past something waits to see where its neighbours go.
    if (isPassenger(piece)) return this.queue.push(piece, 1e15 - piece.benefit);
    const isLocal =
      this.line.blockAt(piece.from) === this.line.blockAt(piece.to - 1) &&
      piece.ranges.length === 1 &&
      !piece.occurrences[0]?.isLink;
    this.queue.push(piece, isLocal ? piece.from : -piece.benefit);
  }

  private place(piece: Piece): boolean {
    const free = this.bestFree(piece);
    if (free === UNASSIGNED) return this.clearRegister(piece);
    const cost = this.entryCost(free);
    const optional =
      piece.stage === "home" ||
      (piece.web.literal !== undefined && piece.stage !== "cluster" && piece.occurrences.length > 2);
    if (optional && cost > 0 && cost >= piece.benefit) return false;
    this.file.assign(piece, free);
    return true;
  }

  private followNeighbours(piece: Piece): boolean {
    const gains = new Float64Array(16);
    addTieGains(piece, gains, 1);
    const best = gains.indexOf(Math.max(...gains));
    if (gains[best] === 0) return false;
    if (!this.low.includes(best)) {
      piece.stage = "home";
      weigh(this.target, this.line, piece);
    }
    if (this.file.isFree(piece, best)) this.file.assign(piece, best);
    else if (!this.clearRegister(piece, [best])) return piece.stage !== "home" && this.place(piece);
    return true;
  }

  private clearRegister(piece: Piece, registers = this.registersFor(piece)): boolean {
    const { file } = this;
    const gains = new Float64Array(16);
    addTieGains(piece, gains, 0);
    let best: { register: number; cost: number; conflicts: Piece[] } | undefined;
    for (const register of registers) {
      const conflicts = file.conflicts(piece, register, MOST_CONFLICTS);
      if (!conflicts) continue;
      let cost = -gains[register] * 0.25;
      for (const other of conflicts) {
        cost += this.canMove(other) ? other.benefit * 0.02 : this.evictionCost(piece, other);
        if (cost >= (best?.cost ?? Infinity)) break;
      }
      if (cost < (best?.cost ?? Infinity)) best = { register, cost, conflicts };
    }
    if (!best) return false;
    for (const other of best.conflicts) file.release(other);
    file.assign(piece, best.register);
    for (const other of best.conflicts) {
      const free = this.canMove(other) ? this.bestFree(other) : UNASSIGNED;
      if (free !== UNASSIGNED) file.assign(other, free);
      else if (other.stage === "home") this.sendToStack(other);
      else if (this.outgrows(other, piece)) this.cut(other);
      else this.enqueue(other);
    }
    return true;
  }

  private canMove(piece: Piece): boolean {
    return this.registersFor(piece).some(
      (register) =>
        register !== piece.location && this.file.isFree(piece, register) && this.entryCost(register) <= piece.benefit,
    );
  }

  /** Whether `other` can be cut so that its part outside the loop of `piece` is unaffected. */
  private outgrows(other: Piece, piece: Piece): boolean {
    return other.stage === "whole" && other.loop.depth < piece.loop.depth;
  }

  private evictionCost(piece: Piece, other: Piece): number {
    if (!this.outgrows(other, piece)) return other.density < piece.density ? other.benefit : Infinity;
    // It can give up the register in that loop, or in any loop around it.
    let benefit = other.benefit;
    for (let loop = piece.loop; loop.depth > other.loop.depth; loop = loop.parent!) {
      const { from, to } = this.line.loopSpans.get(loop)!;
      benefit = Math.min(
        benefit,
        benefitWithin(this.target, other, from, to) + loop.before!.frequency * 2 * this.target.reloadCost,
      );
    }
    const { from, to } = this.line.loopSpans.get(piece.loop)!;
    return benefit / workWithin(this.line, other, from, to) < piece.density ? benefit : Infinity;
  }

  private cut(piece: Piece): void {
    const { line, target } = this;
    let parts: Piece[] | undefined;
    if (piece.stage === "cluster") {
      parts = splitCluster(piece);
      if (!parts) throw new Error("an operation needs more registers than there are");
    } else if (piece.stage === "whole" && piece.benefit > 0 && !isPassenger(piece)) {
      parts =
        splitAtLoops(line, piece) ?? splitOffColdBlocks(target, line, piece) ?? splitRoundCalls(target, line, piece);
    }
    if (parts) {
      piece.retired = true;
      return this.add(parts);
    }
    piece.stage = "home";
    weigh(target, line, piece);
    const isCheap = piece.web.literal !== undefined && piece.benefit === 0;
    if (!isCheap && this.high.length > 0 && this.place(piece)) this.add(makeClusters(line, piece, true));
    else this.sendToStack(piece);
  }

  private sendToStack(piece: Piece): void {
    piece.location = piece.web.literal && this.isCheaperRemade(piece) ? REMADE : FIRST_SLOT;
    this.add(makeClusters(this.line, piece, false));
  }

  private isCheaperRemade({ web, occurrences, clustered }: Piece): boolean {
    const { reloadCost, spillCost } = this.target;
    const cost = literalCost(this.target, web.literal!);
    let gain = 0;
    for (const { isDef, isLink, frequency, share } of [...occurrences, ...clustered]) {
      gain += frequency * (isDef ? -(isLink ? share : 1) * (cost + spillCost) : cost - reloadCost);
    }
    return gain <= 1;
  }
}

function isPassenger({ occurrences }: Piece): boolean {
  return occurrences.every(({ isLink }) => isLink);
}
