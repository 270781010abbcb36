import { Color } from "../color";
import { __check } from "../intrinsics";
import { ColorFilter } from "./color-filter";
import { frameWork } from "./frame";

/** Colours that move round: those of a range of entries, or those of a list, wherever they are. */
class Cycle {
  phase: i32 = 0;
  /** The count of frames at which it next moves. */
  due: i32;

  constructor(
    readonly first: i32,
    readonly count: i32,
    readonly list: StaticArray<u16> | null,
    readonly frames: i32,
    readonly next: Cycle | null,
  ) {
    __check(frames > 0, "a step of a cycle lasts at least one frame");
    this.due = frameWork.count + frames;
  }

  apply(colors: StaticArray<u16>, shown: StaticArray<u16>): void {
    const list = this.list;
    for (let to = 0; to < this.count; to++) {
      const from = to >= this.phase ? to - this.phase : to - this.phase + this.count;
      if (list == null) shown[this.first + to] = colors[this.first + from];
      else for (let index = 0; index < colors.length; index++) if (colors[index] == list[to]) shown[index] = list[from];
    }
  }
}

/**
 * The colours of a sprite or a background, which a game may change. At 4 bits a pixel each 16 are a row, whose first
 * is transparent. Changes show at the coming `nextFrame`.
 */
export class Palette extends ColorFilter {
  /** @internal The address of the colours of which it is a copy, or 0 once one has been set. */
  original: usize = 0;
  private readonly colors: StaticArray<u16>;
  /** With its cycles and its filter. */
  private readonly shown: StaticArray<u16>;
  private isStale: boolean = true;
  private cycles: Cycle | null = null;

  /** @internal */
  constructor(address: usize, length: i32) {
    super();
    this.colors = new StaticArray<u16>(length);
    this.shown = new StaticArray<u16>(length);
    this.copyFrom(address);
  }

  /** The number of its entries, which is a multiple of 16. */
  get length(): i32 {
    return this.colors.length;
  }

  /** The colour of an entry, before any cycle, tint or fade. */
  get(index: i32): Color {
    __check((index as u32) < (this.length as u32), "the palette has no entry of this number");
    return new Color(unchecked(this.colors[index]));
  }

  /** Sets the colour of an entry. */
  set(index: i32, color: Color): void {
    __check((index as u32) < (this.length as u32), "the palette has no entry of this number");
    unchecked((this.colors[index] = (color.bits & 0x7fff) as u16));
    this.original = 0;
    this.isStale = true;
  }

  /** Gives each entry that has the colour `from` the colour `to`, and returns whether there was one. */
  replace(from: Color, to: Color): boolean {
    let isFound = false;
    for (let index = 1; index < this.length; index++) {
      if (!this.get(index).equals(from)) continue;
      this.set(index, to);
      isFound = true;
    }
    return isFound;
  }

  /** Moves the colours of `count` entries from `first` one entry up and round, every `frames` frames, as for water. */
  cycle(first: i32, count: i32, frames: i32 = 8): void {
    __check(first >= 0 && count > 0 && first + count <= this.length, "these entries are not all in the palette");
    this.cycles = new Cycle(first, count, null, frames, this.cycles);
  }

  /** As `cycle`, whatever the palette's order: each of `colors` moves to where the next one was. */
  cycleColors(colors: readonly Color[], frames: i32 = 8): void {
    const list = new StaticArray<u16>(colors.length);
    for (let index = 0; index < colors.length; index++) list[index] = colors[index].bits as u16;
    this.cycles = new Cycle(0, colors.length, list, frames, this.cycles);
  }

  /** Ends every cycle, and puts the colours back in their places. */
  stopCycles(): void {
    this.cycles = null;
    this.isStale = true;
  }

  /** @internal */
  copyFrom(address: usize): void {
    for (let index = 0; index < this.length; index++) unchecked((this.colors[index] = load<u16>(address + 2 * index)));
    this.original = address;
    this.isStale = true;
  }

  /** @internal Whether it shows just the colours at `address`. */
  isSameAs(address: usize): boolean {
    return this.original == address && this.isNeutral && this.cycles == null;
  }

  /** @internal Where its colours are as they are to show in this frame. */
  shownColors(): usize {
    for (let cycle = this.cycles; cycle != null; cycle = cycle.next) {
      if (frameWork.count - cycle.due < 0) continue;
      cycle.due = frameWork.count + cycle.frames;
      cycle.phase = cycle.phase + 1 < cycle.count ? cycle.phase + 1 : 0;
      this.isStale = true;
    }
    if (this.isStale) this.refresh();
    return changetype<usize>(this.shown);
  }

  protected invalidate(): void {
    this.isStale = true;
  }

  private refresh(): void {
    const colors = this.colors;
    const shown = this.shown;
    for (let index = 0; index < colors.length; index++) unchecked((shown[index] = colors[index]));
    for (let cycle = this.cycles; cycle != null; cycle = cycle.next) cycle.apply(colors, shown);
    for (let index = this.isNeutral ? shown.length : 0; index < shown.length; index += 2) {
      const pair = this.filter((unchecked(shown[index]) as u32) | ((unchecked(shown[index + 1]) as u32) << 16));
      unchecked((shown[index] = pair as u16));
      unchecked((shown[index + 1] = (pair >>> 16) as u16));
    }
    this.isStale = false;
  }
}
