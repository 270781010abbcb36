// Works out the moves that carry each value between its locations.
import {
  FIRST_SLOT,
  type Literal,
  type Location,
  type MachineBlock,
  type MachineFunction,
  type Move,
  edgeFrequency,
} from "../machine.ts";
import { literalCost } from "../target.ts";
import { type Line, type Piece, REMADE, STEP, rangeAt } from "./model.ts";
import type { Values } from "./webs.ts";

/** The moves before an operation, in the order in which they happen. */
export interface Gap {
  /** Of the last operation's results, to their homes. */
  saves: Move[];
  /** From one piece to the next. */
  shifts: Move[];
  /** From homes into the clusters that start here. */
  fetches: Move[];
}

interface Segment {
  from: number;
  to: number;
  piece: Piece;
}

export class Transfers {
  /** By step on the line. */
  readonly gaps = new Map<number, Gap>();
  readonly edges = new Map<MachineBlock, Map<MachineBlock, Move[]>>();
  private readonly fn: MachineFunction;
  private readonly line: Line;
  /** By value, ascending, without its clusters. */
  private readonly segments: Segment[][];
  /** By value: the moves that would put it in its web's slot. */
  private readonly spills = new Map<number, { list: Move[]; move: Move; frequency: number }[]>();

  constructor(fn: MachineFunction, line: Line, values: Values, pieces: Piece[]) {
    this.fn = fn;
    this.line = line;
    this.segments = fn.literals.map(() => []);
    for (const piece of pieces) {
      if (piece.stage !== "cluster")
        for (const { from, to, value } of piece.ranges) this.segments[value].push({ from, to, piece });
    }
    for (const list of this.segments) if (list.length > 1) list.sort((a, b) => a.from - b.from);
    for (const piece of pieces) if (piece.stage === "cluster") this.serveCluster(piece, values);
    this.segments.forEach((list, value) => {
      if (list.some(({ piece }) => piece.location !== list[0].piece.location))
        this.connect(value, values.occurrences[value][0].position);
    });
    for (const block of fn.blocks) this.passPhis(block);
    this.placeSpills(values);
  }

  /** Where to get a value that is at `location`. */
  source(value: number, location: Location): Location | Literal {
    const literal = this.fn.literals[value];
    return literal && (location === REMADE || literalCost(this.fn.target, literal) === 1) ? literal : location;
  }

  private gap(position: number): Gap {
    const step = position >> 2;
    let gap = this.gaps.get(step);
    if (!gap) this.gaps.set(step, (gap = { saves: [], shifts: [], fetches: [] }));
    return gap;
  }

  private edge(from: MachineBlock, to: MachineBlock): Move[] {
    if (!this.edges.has(from)) this.edges.set(from, new Map());
    const moves = this.edges.get(from)!;
    if (!moves.has(to)) moves.set(to, []);
    return moves.get(to)!;
  }

  private pieceAt(value: number, position: number): Piece {
    return rangeAt(this.segments[value], position)!.piece;
  }

  private serveCluster({ ranges: [{ from, to, value }], occurrences, location, home }: Piece, values: Values): void {
    if (!occurrences[0].isDef) {
      this.gap(from).fetches.push({ to: location, from: this.source(value, home!.location) });
    } else if (values.occurrences[value].length > occurrences.length || values.ranges[value].at(-1)!.to > to) {
      this.gap(from + STEP).saves.push({ to: home!.location, from: location });
    }
  }

  private transfer(value: number, from: Piece, to: Piece, list: () => Move[], frequency: number): void {
    if (from.location === to.location || to.location === REMADE) return;
    const move = { to: to.location, from: this.source(value, from.location) };
    if (to.location < FIRST_SLOT || from.web !== to.web) return void list().push(move);
    if (!this.spills.has(value)) this.spills.set(value, []);
    this.spills.get(value)!.push({ list: list(), move, frequency });
  }

  private connect(value: number, definition: number): void {
    const { line } = this;
    for (const { from, to, piece } of this.segments[value]) {
      for (let position = from; position < to; position = line.ends[line.blockAt(position).id]) {
        const block = line.blockAt(position);
        if (position === definition) continue;
        if (position !== line.starts[block.id]) {
          this.transfer(
            value,
            this.pieceAt(value, position - 1),
            piece,
            () => this.gap(position).shifts,
            block.frequency,
          );
          continue;
        }
        for (const before of block.predecessors) {
          const source = this.pieceAt(value, line.ends[before.id] - 1);
          if (source === piece) continue;
          this.transfer(value, source, piece, () => this.edge(before, block), edgeFrequency(before, block));
        }
      }
    }
  }

  private passPhis(block: MachineBlock): void {
    for (const { def, args } of block.phis) {
      const piece = this.pieceAt(def, this.line.starts[block.id]);
      block.predecessors.forEach((before, index) => {
        const value = args[index];
        if (this.segments[value].length === 0) {
          this.edge(before, block).push({ to: piece.location, from: this.fn.literals[value]! });
        } else {
          const source = this.pieceAt(value, this.line.ends[before.id] - 1);
          this.transfer(value, source, piece, () => this.edge(before, block), edgeFrequency(before, block));
        }
      });
    }
  }

  /**
   * A value never changes, and its web's slot is its own while it lives, so one store at its definition can do for all.
   */
  private placeSpills(values: Values): void {
    for (const [value, spills] of this.spills) {
      const { position, frequency, piece } = values.occurrences[value][0];
      const slot = piece.web.slot;
      if ((piece.home ?? piece).location === slot) continue;
      if (frequency <= spills.reduce((sum, spill) => sum + this.line.weightOf(spill.frequency), 0)) {
        this.gap(position + STEP).saves.push({ to: slot, from: this.source(value, piece.location) });
      } else {
        for (const { list, move } of spills) list.push(move);
      }
    }
  }
}
