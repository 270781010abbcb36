// Brings every branch target and pool word within reach of what refers to it.
//
// Pool words and stubs live on islands between instructions. At first there is one, at the end. Each round finds the
// offsets, and moves whatever is out of reach to the cheapest place nearer by: an island that exists, a gap that
// control does not pass, or else a rarely run spot with a jump over it. Every retry looks less far, so the rounds end.
import { thumbSize, type ThumbInstruction } from "../../asm/thumb.ts";
import { literalKey } from "../machine.ts";
import { type Item, type Jump, type Label, type PoolLoad, type Stub, type Word, newLabel } from "./listing.ts";

/** From an instruction's own address. */
const THUMB_REACH = { conditional: 252, plain: 2044, pool: 1020 };
const ARM_POOL_REACH = 4092;

interface Island {
  /** Jumps over it, if control comes by. */
  bypass: Jump | undefined;
  stubs: Map<Stub | Label, { label: Label; items: Stub }>;
  words: Map<string | number, Word>;
  size: number;
}

/** Returns the items with their offsets, or nothing if a jump needs `bl` although the function has not saved lr. */
export function placeIslands(items: Item[], thumb: boolean, large: boolean): Item[] | undefined {
  return new Archipelago(items, thumb).settle(large);
}

export function sizeOf(item: Item, thumb: boolean): number {
  switch (item.kind) {
    case "label":
      return 0;
    case "word":
      return 4;
    case "load":
      return thumb ? 2 : 4;
    case "code":
      return thumb ? thumbSize(item.instruction as ThumbInstruction) : 4;
    case "table":
      return thumb ? 6 + item.targets.length * (item.far ? 4 : 2) : 8 + item.targets.length * 4;
    case "jump":
      if (!thumb) return 4;
      return item.reach === "short" ? 2 : (item.reach === "far" ? 4 : 2) + (item.condition === "al" ? 0 : 2);
  }
}

class Archipelago {
  private readonly items: Item[];
  private readonly thumb: boolean;
  /** By the index of the item that each comes after. */
  private readonly islands = new Map<number, Island>();
  private readonly retries = new Map<Item, number>();

  constructor(items: Item[], thumb: boolean) {
    this.items = items;
    this.thumb = thumb;
  }

  settle(large: boolean): Item[] | undefined {
    const last = this.items.length - 1;
    for (const item of this.items) {
      if (item.kind === "load") this.addWord(item, last);
      else if (item.kind === "jump" && item.stub) this.addStub(item, last);
    }
    for (;;) {
      const placed = this.flatten();
      let settled = true;
      this.items.forEach((item, index) => {
        if (this.isWithinReach(item)) return;
        settled = false;
        this.bringCloser(item, index);
      });
      for (const item of settled ? placed : []) {
        if (item.kind === "jump" && !this.isWithinReach(item)) [item.reach, settled] = ["far", false];
      }
      const takesLr = (item: Item) =>
        item.kind === "table" ? item.far : item.kind === "jump" && item.reach === "far" && !item.isCall;
      if (!large && placed.some(takesLr)) return undefined;
      if (settled) return placed;
    }
  }

  private flatten(): Item[] {
    const used = new Set<Item>();
    for (const item of this.items) {
      if (item.kind === "load") used.add(item.entry!);
      else if (item.kind === "jump") used.add(item.target);
    }
    const placed: Item[] = [];
    let offset = 0;
    const place = (item: Item) => {
      item.offset = offset = item.kind === "word" ? (offset + 3) & ~3 : offset;
      offset += sizeOf(item, this.thumb);
      placed.push(item);
    };
    this.items.forEach((item, index) => {
      place(item);
      const island = this.islands.get(index);
      if (!island) return;
      const start = offset;
      for (const [key, { label }] of island.stubs) if (!used.has(label)) island.stubs.delete(key);
      for (const [key, word] of island.words) if (!used.has(word)) island.words.delete(key);
      if (island.stubs.size + island.words.size === 0) return void this.islands.delete(index);
      if (island.bypass) place(island.bypass);
      for (const { label, items } of island.stubs.values()) for (const part of [label, ...items]) place(part);
      for (const word of island.words.values()) place(word);
      if (island.bypass) place(island.bypass.target);
      island.size = offset - start;
    });
    return placed;
  }

  private isWithinReach(item: Item): boolean {
    const within = (target: { offset: number }, from: number, reach: number) => Math.abs(target.offset - from) <= reach;
    switch (item.kind) {
      case "load":
        return within(item.entry!, item.offset, this.thumb ? THUMB_REACH.pool : ARM_POOL_REACH);
      case "table":
        return (
          !this.thumb ||
          item.far ||
          item.targets.every((target, at) => within(target, item.offset + 6 + 2 * at, THUMB_REACH.plain))
        );
      case "jump":
        if (!this.thumb || item.reach === "far") return true;
        if (item.condition === "al") return within(item.target, item.offset, THUMB_REACH.plain);
        return item.reach === "short"
          ? within(item.target, item.offset, THUMB_REACH.conditional)
          : within(item.target, item.offset + 2, THUMB_REACH.plain);
      default:
        return true;
    }
  }

  private bringCloser(item: Item, index: number): void {
    const retries = this.retries.get(item) ?? 0;
    this.retries.set(item, retries + 1);
    const share = 0.85 / (1 + retries);
    if (item.kind === "table") {
      item.far = true;
    } else if (item.kind === "load") {
      this.addWord(item, this.bestSpot(index, (this.thumb ? THUMB_REACH.pool : ARM_POOL_REACH) * share, false)!);
    } else if (item.kind === "jump") {
      const detours = item.condition !== "al" && item.reach === "short" && (item.rare || item.stub) && retries < 4;
      const spot = detours ? this.bestSpot(index, THUMB_REACH.conditional * share, true) : undefined;
      if (spot !== undefined) this.addStub(item, spot);
      else item.reach = item.condition !== "al" && item.reach === "short" ? "near" : "far";
    }
  }

  /** The index of the item after which to put something for the item at `index`. */
  private bestSpot(index: number, reach: number, isStub: boolean): number | undefined {
    const origin = this.items[index].offset;
    let best = isStub ? undefined : index;
    let bestCost = Infinity;
    for (const direction of isStub ? [-1, 1] : [1]) {
      for (let at = index; at >= 0 && at < this.items.length; at += direction) {
        const item = this.items[at];
        const island = this.islands.get(at);
        const end = item.offset + sizeOf(item, this.thumb);
        if (Math.abs(end - origin) > reach) break;
        if (item.kind === "label" || item.kind === "word") continue;
        const ahead = !island || direction < 0 ? 0 : isStub ? island.size - 4 * island.words.size : island.size;
        if (Math.abs(end - origin) + ahead > reach) continue;
        const cost = island ? -1 : item.flow;
        if (cost <= bestCost && cost < Infinity) [best, bestCost] = [at, cost];
      }
    }
    return best;
  }

  private islandAfter(index: number): Island {
    let island = this.islands.get(index);
    if (!island) {
      const item = this.items[index];
      const passed = index < this.items.length - 1 && item.kind !== "label" && item.kind !== "word" && item.flow > 0;
      const bypass = passed ? plainJump(item, newLabel(), this.unwindingAfter(index)) : undefined;
      this.islands.set(index, (island = { bypass, stubs: new Map(), words: new Map(), size: 4 }));
    }
    return island;
  }

  private unwindingAfter(index: number): Jump["unwinding"] | undefined {
    for (let at = index + 1; at < this.items.length; at++) {
      const item = this.items[at];
      if ("unwinding" in item) return item.unwinding;
    }
    return undefined;
  }

  private addWord(load: PoolLoad, index: number): void {
    const island = this.islandAfter(index);
    const key = literalKey(load.literal);
    if (!island.words.has(key)) {
      island.words.set(key, { kind: "word", offset: 0, literal: load.literal });
      island.size += 4;
    }
    load.entry = island.words.get(key);
  }

  /** A jump that has no stub of its own gets one that jumps on. */
  private addStub(jump: Jump, index: number): void {
    const island = this.islandAfter(index);
    const stub = (jump.stub ??= [plainJump(jump, jump.target)]);
    const key = stub[0].kind === "jump" ? stub[0].target : stub;
    if (!island.stubs.has(key)) {
      island.stubs.set(key, { label: newLabel(), items: stub.map((item) => ({ ...item })) });
      for (const item of stub) island.size += sizeOf(item, this.thumb);
    }
    jump.target = island.stubs.get(key)!.label;
  }
}

function plainJump(like: Pick<Jump, "location" | "unwinding">, target: Label, unwinding = like.unwinding): Jump {
  return {
    kind: "jump",
    offset: 0,
    location: like.location,
    unwinding,
    flow: 0,
    condition: "al",
    target,
    reach: "short",
  };
}
