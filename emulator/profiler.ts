// Counts every cycle, by running one instruction at a time and following calls and returns as they happen.
import { BIOS_END, type DebugInfo, rangeAt } from "./debug-info.ts";
import type { Emulator } from "./emulator.ts";
import { Register, THUMB_FLAG } from "./offsets.ts";
import { type Turn, Turns } from "./turns.ts";

const INTERRUPT_VECTOR = 0x18;

/** A chain of calls. Recursion is folded: a call site appears in a chain at most once. */
export interface CallPath {
  /** Absent at the top of the program and of an interrupt. */
  caller?: CallPath;
  /** An address inside the caller's call instruction. */
  callSite: number;
  inInterrupt: boolean;
  callees: Map<number, CallPath>;
  costs: Map<number, Cost>;
}

/** What one instruction has cost on one call path. DMA counts for the instruction that it held up. */
export interface Cost {
  path: CallPath;
  address: number;
  cycles: number;
  executions: number;
}

export class Profiler {
  readonly costs: Cost[] = [];
  /** Those that have ended, starting with start-up. */
  readonly turns: Turn[] = [];
  /** The busiest turn after start-up, and where its cycles went. */
  worst: (Turn & { costs: Cost[] }) | undefined;

  private readonly emulator: Emulator;
  private readonly info: DebugInfo;
  private readonly loop: Turns;
  private readonly interruptPath = newPath(undefined, 0, true);
  private readonly stack = [{ path: newPath(undefined, 0, false), returnAddress: -1 }];
  /** Of each cost, as the current turn began. */
  private cyclesBefore: number[] = [];
  private last: Cost | undefined;

  /** Watches whatever `emulator` runs until its next `load`. */
  constructor(emulator: Emulator, info: DebugInfo) {
    this.emulator = emulator;
    this.info = info;
    emulator.frameRunner = () => this.runFrame();
    this.loop = new Turns(emulator, (turn) => this.endTurn(turn));
  }

  /** Ends the count. The turn under way is added only if it is already too long. */
  finish(): void {
    const { current } = this.loop;
    if (current.dropped > 0) this.endTurn(current);
  }

  private runFrame(): void {
    const { emulator } = this;
    const { core, frame } = emulator;
    while (emulator.frame === frame) {
      while (!core.eventsAreDue()) this.runInstruction();
      const before = core.clock() - core.idleCycles;
      const address = emulator.nextInstruction;
      core.runEvents();
      if (this.last) this.last.cycles += (core.clock() - core.idleCycles - before) | 0;
      if (emulator.nextInstruction === INTERRUPT_VECTOR && address !== INTERRUPT_VECTOR) {
        this.stack.push({ path: this.interruptPath, returnAddress: address });
      }
    }
  }

  private runInstruction(): void {
    const { core } = this.emulator;
    const size = core.cpu[Register.cpsr] & THUMB_FLAG ? 2 : 4;
    const address = core.cpu[Register.pc] - size;
    const { path } = this.stack[this.stack.length - 1];
    let cost = path.costs.get(address);
    if (!cost) {
      cost = { path, address, cycles: 0, executions: 0 };
      path.costs.set(address, cost);
      this.costs.push(cost);
    }
    const before = core.clock();
    core.runInstruction();
    cost.cycles += (core.clock() - before) | 0;
    cost.executions++;
    this.last = cost;
    const target = this.emulator.nextInstruction;
    if (target !== address + size) this.followJump(address, address + size, target);
  }

  private followJump(from: number, next: number, target: number): void {
    const { path, returnAddress } = this.stack[this.stack.length - 1];
    if (target === returnAddress && (path !== this.interruptPath || from < BIOS_END)) {
      this.stack.pop();
    } else if ((this.emulator.core.cpu[Register.lr] & ~1) === next) {
      // A large Thumb function jumps within itself by `bl`.
      const range = rangeAt(this.info, from);
      if (range?.frames?.length && target > range.address && target < range.address + range.size) return;
      this.stack.push({ path: calleePath(path, from), returnAddress: next });
    }
  }

  private endTurn(turn: Turn): void {
    this.turns.push(turn);
    if (turn.index > 0 && (!this.worst || turn.cycles > this.worst.cycles)) {
      const costs = this.costs.map((cost, index) => ({
        ...cost,
        cycles: cost.cycles - (this.cyclesBefore[index] ?? 0),
      }));
      this.worst = { ...turn, costs: costs.filter((cost) => cost.cycles > 0) };
    }
    this.cyclesBefore = this.costs.map((cost) => cost.cycles);
  }
}

function newPath(caller: CallPath | undefined, callSite: number, inInterrupt: boolean): CallPath {
  return { caller, callSite, inInterrupt, callees: new Map(), costs: new Map() };
}

function calleePath(caller: CallPath, callSite: number): CallPath {
  let path = caller.callees.get(callSite);
  if (path) return path;
  for (path = caller; path && path.callSite !== callSite;) path = path.caller;
  path ??= newPath(caller, callSite, caller.inInterrupt);
  caller.callees.set(callSite, path);
  return path;
}
