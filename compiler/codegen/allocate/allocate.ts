// Register allocation: afterwards the code names real registers, and every comparison stands apart from its consumer.
import { LR } from "../../asm/operands.ts";
import {
  FIRST_SLOT,
  type Literal,
  type Location,
  type MachineBlock,
  type MachineFunction,
  type Move,
  Operation,
  edgeFrequency,
  endWithJump,
  commonLoop,
  newBlock,
} from "../machine.ts";
import { ARGUMENT_REGISTERS, addressRegister } from "../target.ts";
import { Assignment } from "./assign.ts";
import { Line, type Occurrence, type Piece, REMADE, STEP, UNASSIGNED, type Web } from "./model.ts";
import { Queue } from "./queue.ts";
import { recolour } from "./recolour.ts";
import { settle } from "./settle.ts";
import { Transfers } from "./transfers.ts";
import { type Values, analyseValues } from "./webs.ts";

/** The slot of the first parameter that comes on the stack. */
export const FIRST_INCOMING = 1 << 24;

/** Slots are numbered: the words that calls pass, whose count is returned; two for emergencies; then those of webs. */
export function allocateRegisters(fn: MachineFunction): number {
  const line = new Line(fn);
  const values = analyseValues(fn, line);
  const assignment = new Assignment(fn, line);
  const pieces = settle(assignment, line, assignment.run(values.pieces));
  recolour(assignment, pieces);
  const outgoing = outgoingWords(fn);
  assignSlots(values, pieces, outgoing + 2);
  const transfers = new Transfers(fn, line, values, pieces);
  for (const block of fn.blocks) rewriteBlock(fn, block, line.starts[block.id] / STEP + 1, values, transfers);
  placeEdgeMoves(fn, transfers);
  return outgoing;
}

function argumentWords({ uses, callee }: Operation): number {
  return uses.length - (callee?.kind === "far" ? 1 : 0);
}

function outgoingWords(fn: MachineFunction): number {
  let most = 0;
  for (const { operations } of fn.blocks) {
    for (const operation of operations)
      if (operation.callee) most = Math.max(most, argumentWords(operation) - ARGUMENT_REGISTERS);
  }
  return most;
}

function assignSlots(values: Values, pieces: Piece[], first: number): void {
  values.operands[1].slice(ARGUMENT_REGISTERS).forEach((parameter, index) => {
    parameter!.piece.web.slot = FIRST_SLOT + FIRST_INCOMING + index;
  });
  const stacked = pieces.filter(({ location }) => location === FIRST_SLOT);
  const webs = [...new Set(stacked.map(({ web }) => web))].filter(({ slot }) => slot === UNASSIGNED);
  const active = new Queue<Web>();
  let next = FIRST_SLOT + first;
  for (const web of webs.sort((a, b) => a.from - b.from)) {
    const oldest = active.pop();
    // Moves at the very end of a web happen together with those at the start of the next.
    if (oldest && oldest.to + STEP <= web.from) {
      web.slot = oldest.slot;
    } else {
      web.slot = next++;
      if (oldest) active.push(oldest, oldest.to);
    }
    active.push(web, web.to);
  }
  for (const piece of stacked) piece.location = piece.web.slot;
}

function rewriteBlock(
  fn: MachineFunction,
  block: MachineBlock,
  firstStep: number,
  values: Values,
  transfers: Transfers,
) {
  const result: Operation[] = [];
  block.operations.forEach((operation, index) => {
    const { op, defs, uses, location } = operation;
    const move = (moves: Move[]) => {
      const needed = moves.filter(({ to, from }) => to !== from && to !== REMADE);
      if (needed.length > 0) result.push(new Operation("moves", [], []).with({ moves: needed, location }));
    };
    const gap = transfers.gaps.get(firstStep + index);
    if (gap) for (const moves of [gap.saves, gap.shifts, gap.fetches]) move(moves);

    const operands = values.operands[firstStep + index];
    const results = operands.slice(0, defs.length) as Occurrence[];
    const sources = uses.map((value, at): Location | Literal => {
      const occurrence = operands[defs.length + at];
      return occurrence ? occurrence.piece.location : fn.literals[value]!;
    });
    const fetch = (at: number, to: Location): Move => {
      const from = sources[at];
      return { to, from: typeof from === "number" && from !== to ? transfers.source(uses[at], from) : from };
    };
    const receive = (from: (at: number) => Location | Literal) =>
      move(
        results.flatMap(({ value, piece }, at) =>
          values.occurrences[value].length > 1 ? { to: piece.location, from: from(at) } : [],
        ),
      );

    if (op === "entry") {
      receive((at) => (at < ARGUMENT_REGISTERS ? at : FIRST_SLOT + FIRST_INCOMING + at - ARGUMENT_REGISTERS));
    } else if (op === "literal") {
      receive(() => operation.literal!);
    } else if (op === "call" || op === "return" || op === "panic") {
      const words = argumentWords(operation);
      const moves = uses
        .slice(0, words)
        .map((_, at) => fetch(at, at < ARGUMENT_REGISTERS ? at : FIRST_SLOT + at - ARGUMENT_REGISTERS));
      operation.uses = moves.slice(0, ARGUMENT_REGISTERS).map(({ to }) => to);
      if (words < uses.length) {
        const address = sources[words];
        const stays = typeof address === "number" && address >= operation.uses.length && address < LR - 1;
        moves.push(fetch(words, stays ? address : addressRegister(words)));
        operation.uses.push(moves[words].to);
      }
      move(moves);
      operation.defs = defs.map((_, at) => at);
      result.push(operation);
      receive((at) => at);
    } else {
      operation.defs = results.map(({ piece }) => piece.location);
      operation.uses = sources as Location[];
      result.push(operation);
      const { consumer, literal } = operation;
      if (!consumer) return;
      result.push(
        new Operation(consumer.kind === "trap" ? "trap" : "branch", [], []).with({
          condition: consumer.test,
          literal,
          location,
        }),
      );
      operation.with({ consumer: undefined, literal: undefined, setsFlags: true });
    }
  });
  block.operations = result;
  block.phis = [];
}

function placeEdgeMoves(fn: MachineFunction, transfers: Transfers): void {
  for (const [from, byTarget] of transfers.edges) {
    for (const [to, moves] of byTarget) {
      if (moves.length === 0) continue;
      const operation = new Operation("moves", [], []).with({ moves, location: from.operations.at(-1)!.location });
      if (from.operations.at(-1)!.op === "jump") {
        from.operations.splice(-1, 0, operation);
      } else if (to.predecessors.length === 1) {
        to.operations.unshift(operation);
      } else {
        const between = newBlock(fn, edgeFrequency(from, to), commonLoop(from.loop, to.loop));
        between.operations.push(operation);
        endWithJump(between, to);
        from.successors[from.successors.indexOf(to)] = between;
        fn.blocks.push(between);
      }
    }
  }
}
