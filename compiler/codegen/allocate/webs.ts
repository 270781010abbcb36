// Finds where each value is live and where it occurs, and gathers the values into webs.
import { type Need, isEarlyDef, isLateUse, needOf, tiedUses } from "../constraints.ts";
import { type MachineBlock, type MachineFunction, type Operation, edgeFrequency } from "../machine.ts";
import { continuesRun } from "../prepare/neighbours.ts";
import { ARGUMENT_REGISTERS, addressRegister } from "../target.ts";
import {
  DEF,
  type Line,
  type Occurrence,
  Piece,
  type Range,
  STEP,
  UNASSIGNED,
  USE,
  appendRange,
  firstEndingAfter,
  tie,
} from "./model.ts";

export interface Values {
  /** One piece for each web. */
  pieces: Piece[];
  /** By value. Empty for a constant with no definition. */
  ranges: Range[][];
  /** By value; the definition is first. */
  occurrences: Occurrence[][];
  /** By step on the line: an operation's definitions, then its uses. Constants with no definition have none. */
  operands: (Occurrence | undefined)[][];
}

export function newOccurrence(
  value: number,
  position: number,
  isDef: boolean,
  need: Need,
  frequency: number,
): Occurrence {
  const piece = undefined as unknown as Piece;
  return {
    value,
    position,
    end: position + 1,
    isDef,
    need,
    frequency,
    share: 1,
    isLink: false,
    piece,
    ties: [],
    orderings: undefined,
  };
}

/** Joins the two sides of an edge or a cut, between which a move is needed unless they share a location. */
export function link(before: Occurrence, after: Occurrence): void {
  before.isLink = after.isLink = true;
  tie(after, [before], before.frequency);
}

export function analyseValues(fn: MachineFunction, line: Line): Values {
  const occurrences: Occurrence[][] = fn.literals.map(() => []);
  const operands: (Occurrence | undefined)[][] = [];
  const add = (value: number, position: number, isDef: boolean, need: Need, frequency: number) => {
    if (!isDef && occurrences[value].length === 0) return undefined;
    const occurrence = newOccurrence(value, position, isDef, need, line.weightOf(frequency));
    occurrences[value].push(occurrence);
    if (isDef) line.defFrequencies[value] = occurrence.frequency;
    return occurrence;
  };
  for (const block of fn.blocks) {
    let position = line.starts[block.id];
    for (const { def } of block.phis) add(def, position, true, "anywhere", block.frequency);
    operands.push([]);
    for (const operation of block.operations) {
      position += STEP;
      const need = needOf(fn.target, operation);
      const list = operation.defs.map((def, index) => {
        const occurrence = add(
          def,
          position + (isEarlyDef(operation, index) ? USE : DEF),
          true,
          need,
          block.frequency,
        )!;
        occurrence.end = position + STEP;
        return occurrence as Occurrence | undefined;
      });
      operation.uses.forEach((use, index) => {
        const occurrence = add(use, position + USE, false, need, block.frequency);
        if (occurrence && isLateUse(fn.target, operation, index)) occurrence.end = position + STEP;
        list.push(occurrence);
      });
      operands.push(list);
    }
  }

  const copies: { a: number; b: number; frequency: number }[] = [];
  for (const block of fn.blocks) {
    block.predecessors.forEach((from, index) => {
      if (block.phis.length === 0) return;
      const frequency = edgeFrequency(from, block);
      for (const { def, args } of block.phis) {
        const source = add(args[index], line.ends[from.id] - 1, false, "anywhere", frequency);
        if (!source) continue;
        link(source, occurrences[def][0]);
        // A move on an edge that leaves a branch and enters a join may need a jump of its own.
        if (!fn.literals[args[index]])
          copies.push({ a: def, b: args[index], frequency: frequency * (from.successors.length > 1 ? 1.5 : 1) });
      }
    });
  }

  const ranges = findRanges(line, fn.blockCount, occurrences);
  for (const block of fn.blocks) {
    const first = line.starts[block.id] / STEP + 1;
    block.operations.forEach((operation, index) => {
      addTies(fn, operation, operands[first + index], ranges);
      if (fn.target.thumb || !continuesRun(operation, block.operations[index + 1])) return;
      const [lower, higher] = [operands[first + index][0]!, operands[first + index + 1][0]!];
      const ordering = { lower, higher, weight: lower.frequency * (operation.op === "ldr" ? 1.9 : 0.9) };
      for (const end of [lower, higher]) (end.orderings ??= []).push(ordering);
    });
  }
  return { pieces: gatherWebs(fn, ranges, occurrences, copies), ranges, occurrences, operands };
}

/** Walks back from each use to the definition. */
function findRanges(line: Line, blockCount: number, occurrences: Occurrence[][]): Range[][] {
  const seen = new Int32Array(blockCount).fill(-1);
  const liveUntil = new Int32Array(blockCount);
  return occurrences.map((list, value) => {
    if (list.length === 0) return [];
    const home = line.blockAt(list[0].position);
    const touched: MachineBlock[] = [];
    const extend = (block: MachineBlock, end: number) => {
      if (seen[block.id] !== value) {
        seen[block.id] = value;
        liveUntil[block.id] = end;
        touched.push(block);
      } else if (end > liveUntil[block.id]) {
        liveUntil[block.id] = end;
      }
    };
    for (const { position, end } of list) extend(line.blockAt(position), end);
    for (let index = 1; index < touched.length; index++) {
      for (const predecessor of touched[index].predecessors) extend(predecessor, line.ends[predecessor.id]);
    }
    const ranges: Range[] = [];
    if (touched.length > 1) touched.sort((a, b) => line.starts[a.id] - line.starts[b.id]);
    for (const { id } of touched)
      appendRange(ranges, id === home.id ? list[0].position : line.starts[id], liveUntil[id], value);
    return ranges;
  });
}

function addTies(
  fn: MachineFunction,
  operation: Operation,
  operands: (Occurrence | undefined)[],
  ranges: Range[][],
): void {
  const { op, defs, uses } = operation;
  const pin = (occurrence: Occurrence | undefined, register: number) => {
    if (occurrence) tie(occurrence, [], occurrence.frequency, register);
  };
  if (op === "entry" || op === "call" || op === "return" || op === "panic") {
    const words = uses.length - (operation.callee?.kind === "far" ? 1 : 0);
    for (let index = 0; index < Math.min(defs.length, ARGUMENT_REGISTERS); index++) pin(operands[index], index);
    for (let index = 0; index < Math.min(words, ARGUMENT_REGISTERS); index++) pin(operands[defs.length + index], index);
    if (words < uses.length && !fn.literals[uses[words]]) pin(operands[defs.length + words], addressRegister(words));
    // A parameter that comes on the stack can stay there, and a move from a slot costs little more than any other.
    operands.forEach((occurrence, index) => {
      if (occurrence)
        occurrence.share = op === "entry" && index >= ARGUMENT_REGISTERS ? -1 : fn.target.thumb ? 0.5 : 0.8;
    });
    return;
  }
  const addsRegisters = op === "add" && needOf(fn.target, operation) === "register";
  const tied = (addsRegisters ? [0, 1] : tiedUses(fn.target, operation)).map((index) => operands[defs.length + index]!);
  if (tied.length === 0) return;
  const result = operands[defs.length - 1]!;
  // Thumb adds three different registers in one instruction only if all are low.
  tie(result, tied, result.frequency * (addsRegisters ? 0.3 : 1));
  const dies = ({ value, end }: Occurrence) => ranges[value][firstEndingAfter(ranges[value], end - 1)].to === end;
  // If every source lives on, one is copied to the result, and may as well be fetched from its home.
  if (!addsRegisters && !tied.some(dies)) for (const source of tied) source.share = tied.length > 1 ? 0.6 : 0.2;
}

function gatherWebs(
  fn: MachineFunction,
  ranges: Range[][],
  occurrences: Occurrence[][],
  copies: { a: number; b: number; frequency: number }[],
): Piece[] {
  const parents = Int32Array.from(ranges.keys());
  const find = (value: number): number => {
    while (parents[value] !== value) value = parents[value] = parents[parents[value]];
    return value;
  };
  const merged = ranges.map((list) => [...list]);
  for (const { a, b } of copies.sort((x, y) => y.frequency - x.frequency)) {
    const [small, large] = [find(a), find(b)].sort((x, y) => merged[x].length - merged[y].length);
    const into = merged[large];
    if (small === large || merged[small].some(({ from, to }) => into[firstEndingAfter(into, from)]?.from < to))
      continue;
    for (const range of merged[small]) into.splice(firstEndingAfter(into, range.from), 0, range);
    parents[small] = large;
  }

  const pieces = new Map<number, Piece>();
  occurrences.forEach((list, value) => {
    if (list.length === 0) return;
    const root = find(value);
    let piece = pieces.get(root);
    if (!piece) {
      const web = {
        literal: fn.literals[value],
        from: merged[root][0].from,
        to: merged[root].at(-1)!.to,
        slot: UNASSIGNED,
      };
      pieces.set(root, (piece = new Piece(web, merged[root], "whole")));
    }
    for (const occurrence of list) piece.adopt(occurrence);
  });
  for (const piece of pieces.values()) piece.occurrences.sort((a, b) => a.position - b.position);
  return [...pieces.values()];
}
