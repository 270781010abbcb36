// The collector, through compiled programs whose live data is checked after many collections.
import { describe, expect, it } from "vitest";
import { runSource } from "../support/build.ts";
import { runInV8 } from "../support/v8.ts";

const RANDOM = `
let seed: u32 = 1;
function below(limit: i32): i32 {
  seed = seed * 1664525 + 1013904223;
  return <i32>(((seed >>> 16) * <u32>limit) >>> 16);
}`;

async function run(source, options = {}) {
  return runSource(source, { until: "done", strict: false, ...options });
}

const CHURN = `${RANDOM}
class Node {
  next: Node | null = null;
  other: Node | null = null;
  constructor(public name: string, public bytes: StaticArray<u8>) {}
}

function make(): Node {
  const bytes = new StaticArray<u8>(below(16) ? below(60) : below(1500));
  for (let i = 0; i < bytes.length; i++) {
    assert(bytes[i] == 0, "not zeroed");
    bytes[i] = <u8>(seed + i) | 1;
  }
  return new Node("n" + below(1000).toString(), bytes);
}

function hashOf(node: Node | null, depth: i32): u32 {
  if (!node || !depth) return 7;
  let hash = <u32>node.name.charCodeAt(node.name.length - 1);
  for (let i = 0; i < node.bytes.length; i++) hash = hash * 31 + node.bytes[i];
  return hash + 3 * hashOf(node.next, depth - 1) + 5 * hashOf(node.other, depth - 1);
}

const fixed = new StaticArray<Node | null>(8);
let list: Node[] = [];

export function main(): void {
  const map = new Map<i32, Node>();
  let hash: u32 = 0;
  for (let step = 0; step < 900; step++) {
    const node = make();
    const kind = below(5);
    if (kind == 0) fixed[below(8)] = node;
    else if (kind == 1) map.set(below(12), node);
    else if (kind == 2) list.push(node);
    else if (kind == 3 && list.length) list[below(list.length)].next = node;
    else node.other = make();
    if (list.length > 20) list = list.slice(12);
    if (step % 100 == 99) {
      for (let i = 0; i < 8; i++) hash = hash * 33 + hashOf(fixed[i], 3);
      for (let i = 0; i < list.length; i++) hash = hash * 33 + hashOf(list[i], 3);
      const values = map.values();
      for (let i = 0; i < values.length; i++) hash = hash * 33 + hashOf(values[i], 3);
      console.log(hash.toString());
    }
  }
  console.log("done");
}`;

describe("the collector", () => {
  it.each([{ code: "rom", heapSize: 40_000 }, { code: "iwram", heapSize: 40_000, unchecked: true }, { code: "auto" }])(
    "keeps what is reachable, with %o",
    async (options) => {
      const { log, panic } = await run(CHURN, options);
      expect(panic).toBeUndefined();
      expect(log).toEqual(runInV8(CHURN).log);
    },
  );

  it("marks wide and deep structures that overflow the mark stack", async () => {
    const { log } = await run(
      `class Box { constructor(public inner: Box | null, public next: Box | null, public value: i32) {} }
      function churn(): void {
        for (let i = 0; i < 3000; i++) store<usize>(0x06000000, changetype<usize>(new Box(null, null, -1)));
      }
      export function main(): void {
        const wide = new StaticArray<Box | null>(300);
        let deep: Box | null = null;
        for (let i = 0; i < 300; i++) {
          wide[i] = new Box(new Box(null, null, i), null, 0);
          deep = new Box(new Box(null, null, 2 * i), deep, 0);
        }
        churn();
        const tiny = new StaticArray<StaticArray<i32> | null>(64);
        for (let i = 0; i < 2000; i++) tiny[i & 63] = new StaticArray<i32>(1).fill(i);
        let sum = 0;
        for (let i = 0; i < 64; i++) assert((tiny[i]![0] & 63) == i);
        for (let i = 0; i < 300; i++) {
          sum += wide[i]!.inner!.value + deep!.inner!.value;
          deep = deep!.next;
        }
        console.log(sum.toString());
        console.log("done");
      }`,
      { heapSize: 36_000 },
    );
    expect(log).toEqual([String((3 * 299 * 300) / 2), "done"]);
  });

  it("follows inner and end pointers, pins and memory freed by hand, but nothing in numbers", async () => {
    const { log } = await run(
      `function filled(size: i32): usize {
        "use noinline";
        const bytes = new StaticArray<u8>(size);
        bytes.fill(9);
        return changetype<usize>(bytes);
      }
      function churn(size: i32): void {
        for (let i = 0; i < 80_000 / (size + 8); i++) {
          store<usize>(0x06000000, changetype<usize>(new StaticArray<u8>(size)));
        }
      }
      function past(size: i32, offset: i32): usize { "use noinline"; return filled(size) + offset; }
      // Out of the collector's sight.
      function hide(slot: i32, address: usize): void { "use noinline"; store<usize>(0x06000010 + 4 * slot, address); }
      function hidden(slot: i32): usize { return load<usize>(0x06000010 + 4 * slot); }
      export function main(): void {
        const sizes = [8, 24, 248, 504, 1500];
        for (let i = 0; i < sizes.length; i++) {
          const size = sizes[i];
          const middle = past(size, size - 2);
          const end = past(size, size);
          churn(size);
          console.log((load<u8>(middle) + load<u8>(end - 1)).toString());
        }
        hide(0, __pin(filled(40)));
        hide(1, heap.alloc(40));
        store<usize>(hidden(1), filled(40));
        hide(1, heap.realloc(hidden(1), 100));
        churn(40);
        churn(108);
        console.log((load<u8>(hidden(0)) + load<u8>(load<usize>(hidden(1)))).toString());

        const numbers = new Array<u32>();
        for (let i = 0; i < 40; i++) {
          numbers.push(<u32>filled(2000));
          heap.free(heap.alloc(2000));
          __unpin(__pin(filled(2000)));
        }
        console.log(numbers.length.toString());
        console.log("done");
      }`,
      { heapSize: 30_000 },
    );
    expect(log).toEqual(["18", "18", "18", "18", "18", "18", "40", "done"]);
  });

  it("leaves room for a large object after small ones have come and gone", async () => {
    const { log } = await run(`${RANDOM}
      class Thing { constructor(public a: i32, public b: i32) {} }
      export function main(): void {
        const things = new StaticArray<Thing | null>(500);
        for (let i = 0; i < 20_000; i++) things[below(500)] = new Thing(i, i);
        const large = new StaticArray<u8>(150_000);
        large[below(150_000 >> 4)] = 1;
        console.log((large[below(10)] + things[below(500)]!.a >= 0).toString());
        console.log("done");
      }`);
    expect(log).toEqual(["true", "done"]);
  });

  it("loses nothing that an interrupt handler moves, and like the log never keeps one waiting", async () => {
    const { log } = await run(`import { cycleCounter, Interrupt, interrupts, Timer } from "gbats";
      class Box { constructor(public value: i32, public next: Box | null) {} }
      const early = new StaticArray<Box | null>(64), large = new StaticArray<StaticArray<i32> | null>(2);
      let late: Box | null = null, tail: Box | null = null;
      let ticks = 0, last: u32 = 0, longest: u32 = 0;
      function churn(): void {
        for (let i = 0; i < 3000; i++) store<usize>(0x06000000, changetype<usize>(new Box(-1, null)));
      }
      export function main(): void {
        const queue = new StaticArray<Box | null>(8);
        for (let i = 0; i < 64; i++) early[i] = new Box(i, new Box(1000, null));
        for (let i = 0; i < 8; i++) queue[i] = new Box(1, null);
        large[0] = new StaticArray<i32>(400).fill(5);
        for (let i = 0; i < 2000; i++) late = new Box(0, late);
        for (tail = late; tail!.next; ) tail = tail!.next;
        cycleCounter.start();
        // The end of the long list is marked long after or before the rest, and everything passes through it.
        interrupts.on(Interrupt.Timer0, (): void => {
          const now = cycleCounter.read(), at = ++ticks & 63, end = tail!;
          longest = max(longest, now - last);
          last = now;
          const moved = early[at];
          early[at] = end.next;
          end.next = moved;
          large[ticks & 1] = large[~ticks & 1];
          large[~ticks & 1] = null;
          const first = queue[0];
          queue.copyWithin(0, 1);
          queue[7] = first;
        });
        new Timer(0).withPeriod(2500).start();
        for (let round = 0; round < 12; round++) { __collect(); churn(); }
        console.log(Math.PI * ticks > 0 ? 1 / (3 as f64) : 0, "is slow to format");
        interrupts.off(Interrupt.Timer0);
        let sum = large[ticks & 1]![399];
        for (const box of queue) sum += box!.value;
        for (let at = 0; at <= 64; at++) {
          const box = at < 64 ? early[at] : tail!.next;
          if (box) sum += box.value + box.next!.value;
        }
        console.log(sum, longest < 3000);
        console.log("done");
      }`);
    expect(log.slice(1)).toEqual([`${5 + 8 + (63 * 64) / 2 + 64_000} true`, "done"]);
  });

  it("frees what is let go just before an allocation, and keeps a table that DMA reads", async () => {
    const { log } = await run(`import { bios, dma, Safe, VCOUNT, VolAddress } from "gbats";
      class World { level: Uint8Array | null = null; }
      const world = new World(), color = new VolAddress<u16, Safe, Safe>(0x05000002);
      let level: Uint8Array | null = null;
      function enter(size: i32): void { "use noinline"; level = null; level = new Uint8Array(size); }
      function enterOften(size: i32): void {
        "use noinline";
        for (let i = 0; i < 20; i++) { world.level = null; world.level = new Uint8Array(size); }
      }
      function show(): void { "use noinline"; dma.eachLine(0, color, new Uint16Array(161).fill(7)); }
      export function main(): void {
        const size = 150_000 + load<u16>(0x05000010);
        for (let i = 0; i < 3; i++) enter(size);
        enter(0);
        enterOften(size);
        bios.vblankIntrWait();
        show();
        __collect();
        for (let i = 0; i < 4; i++) level = new Uint8Array(322).fill(255);
        while (VCOUNT.read() != 100) {}
        console.log(color.read(), level!.length, world.level!.length);
        console.log("done");
      }`);
    expect(log).toEqual(["7 322 150000", "done"]);
  });

  it("is not linked into a program that allocates only at build time", async () => {
    const { build, log } = await run(`const table = [1, 2, 3].map<i32>((x: i32): i32 => x * x);
      export function main(): void { console.log(table[load<u16>(0x04000130) & 1] == 4 ? "done" : "wrong"); }`);
    expect(log).toEqual(["done"]);
    expect([...build.image.symbols.keys()].filter((name) => /mark|allocate/.test(name))).toEqual([]);
  });
});
