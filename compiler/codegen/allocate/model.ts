// What the register allocator works on.
//
// The function is laid out on a line, with four positions for each operation and four more before each block. Values
// that meet in phis and never overlap form a web. A web starts as one piece, and is cut into more until each piece has
// one location. The code itself is not touched until all is decided.
import type { Need } from "../constraints.ts";
import type { Literal, Location, MachineBlock, MachineFunction, MachineLoop } from "../machine.ts";

/** Within an operation's positions: moves at 0, then its reads, then what a call destroys, then its writes. */
export const USE = 1;
export const CLOBBER = 2;
export const DEF = 3;
export const STEP = 4;

export const UNASSIGNED = -1;
/** The location of a constant that is made again wherever it is needed. */
export const REMADE = -2;

/** `value` is live from `from` up to, but not at, `to`. */
export interface Range {
  from: number;
  to: number;
  value: number;
}

/** A place where a value is written or read. */
export interface Occurrence {
  value: number;
  position: number;
  /** The position after the last at which it needs its location. */
  end: number;
  isDef: boolean;
  need: Need;
  frequency: number;
  /** The share of a reload that it saves by finding the value in a low register. */
  share: number;
  /**
   * Set at the end of an edge, or at a cut: the occurrences across it. Nothing is saved while they are in one piece.
   */
  isLink: boolean;
  piece: Piece;
  ties: Tie[];
  orderings: Ordering[] | undefined;
}

/** Costs `weight` unless `occurrence` is in `register` or where one of `others` is. */
export interface Tie {
  occurrence: Occurrence;
  others: Occurrence[];
  register: number;
  weight: number;
}

/** Costs `weight` unless `lower` is in a lower register than `higher`, as `ldm` and `stm` need. */
export interface Ordering {
  lower: Occurrence;
  higher: Occurrence;
  weight: number;
}

export interface Web {
  /** Present if it is one constant. */
  literal: Literal | undefined;
  from: number;
  to: number;
  /** Its place on the stack, once it has one. */
  slot: Location;
}

/**
 * - `whole` pieces may still be cut at loops, at cold blocks or round calls, and `last` ones may not.
 * - A `home` holds a value that has no low register: it is a high one, a stack slot or `REMADE`.
 * - A `cluster` is a copy of its home's value in a low register, for some nearby operations.
 */
export type Stage = "whole" | "last" | "home" | "cluster";

export class Piece {
  readonly web: Web;
  /** Ascending. */
  readonly ranges: Range[];
  /** Ascending. */
  occurrences: Occurrence[] = [];
  /** Of a home: the occurrences that its clusters have taken over. */
  clustered: Occurrence[] = [];
  stage: Stage;
  location: Location = UNASSIGNED;
  /** Of a cluster. */
  home: Piece | undefined = undefined;
  /** What a register saves. */
  benefit = 0;
  /** `benefit` for each instruction that runs while it holds the register. */
  density = 0;
  /** The innermost loop that holds all of it. */
  loop!: MachineLoop;
  /** Cut into others, or otherwise no longer in use. */
  retired = false;

  constructor(web: Web, ranges: Range[], stage: Stage) {
    this.web = web;
    this.ranges = ranges;
    this.stage = stage;
  }

  get from(): number {
    return this.ranges[0].from;
  }

  get to(): number {
    return this.ranges[this.ranges.length - 1].to;
  }

  adopt(occurrence: Occurrence): void {
    occurrence.piece = this;
    this.occurrences.push(occurrence);
  }
}

/** The index of the first range that ends after `position`. */
export function firstEndingAfter(ranges: readonly { to: number }[], position: number): number {
  let [low, high] = [0, ranges.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ranges[middle].to > position) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function rangeAt<T extends { from: number; to: number }>(ranges: readonly T[], position: number): T | undefined {
  const range = ranges[firstEndingAfter(ranges, position)] as T | undefined;
  return range && range.from <= position ? range : undefined;
}

/** Adds a range that starts at or after the end of the last. */
export function appendRange(ranges: Range[], from: number, to: number, value: number): void {
  const last = ranges.at(-1);
  if (last?.to === from && last.value === value) last.to = to;
  else ranges.push({ from, to, value });
}

export function tie(occurrence: Occurrence, others: Occurrence[], weight: number, register = UNASSIGNED): void {
  const made = { occurrence, others, register, weight };
  occurrence.ties.push(made);
  for (const other of others) other.ties.push(made);
}

/** The line of positions. */
export class Line {
  readonly blocks: readonly MachineBlock[];
  /** By block id. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** A loop's blocks are together on the line. */
  readonly loopSpans = new Map<MachineLoop, { from: number; to: number }>();
  /** The operations that destroy registers, each with its positions. */
  readonly calls: { from: number; to: number; clobbers: number }[] = [];
  /** By value: how often it is defined, and so how often it must be stored at most. */
  readonly defFrequencies: number[] = [];
  private readonly blockIndexes: Int32Array;
  private readonly sizeCost: number;
  private readonly work: Float64Array;

  constructor({ blocks, blockCount, sizeCost }: MachineFunction) {
    // However cold the function is thought to be, its own busiest blocks come first.
    this.sizeCost = Math.min(
      sizeCost,
      0.05 + 0.01 * blocks.reduce((most, { frequency }) => Math.max(most, frequency), 0),
    );
    this.blocks = blocks;
    this.starts = new Int32Array(blockCount);
    this.ends = new Int32Array(blockCount);
    const steps = blocks.reduce((sum, block) => sum + block.operations.length + 1, 0);
    this.blockIndexes = new Int32Array(steps);
    this.work = new Float64Array(steps + 2);
    let step = 0;
    blocks.forEach((block, index) => {
      const from = (this.starts[block.id] = step * STEP);
      for (let at = -1; at < block.operations.length; at++, step++) {
        this.blockIndexes[step] = index;
        this.work[step + 1] = this.work[step] + (at < 0 ? 0.25 : 1) * this.weightOf(block.frequency);
        const callee = at >= 0 && block.operations[at].callee;
        if (callee) this.calls.push({ from: step * STEP, to: (step + 1) * STEP, clobbers: callee.clobbers });
      }
      const to = (this.ends[block.id] = step * STEP);
      for (let loop: MachineLoop | undefined = block.loop; loop; loop = loop.parent) {
        this.loopSpans.set(loop, { from: this.loopSpans.get(loop)?.from ?? from, to });
      }
    });
    this.work[steps + 1] = this.work[steps];
  }

  /** What an instruction costs at this frequency. Even one that never runs takes room. */
  weightOf(frequency: number): number {
    return Math.min(frequency, 1e9) + this.sizeCost;
  }

  blockAt(position: number): MachineBlock {
    return this.blocks[this.blockIndexes[position >> 2]];
  }

  /** How many instructions are expected to run between two positions. */
  workBetween(from: number, to: number): number {
    return this.workBefore(to) - this.workBefore(from);
  }

  private workBefore(position: number): number {
    const step = position >> 2;
    return this.work[step] + ((this.work[step + 1] - this.work[step]) * (position & 3)) / STEP;
  }
}
