import { expect, test } from "vitest";
import { CallGraph } from "../../compiler/analysis/call-graph.ts";
import { Effects } from "../../compiler/analysis/memory-access.ts";
import { hoistInvariants, promoteMemory } from "../../compiler/passes/loops/invariants.ts";
import { parseModule } from "../ir/parse.ts";
import { runSource } from "../support/build.ts";

const SOURCE = `
  import { Interrupt, interrupts } from "gbats";

  // An object is shared even if the handler makes temporaries with the same constructor.
  class Point {
    x: i32;
    y: i32;
    constructor(x: i32, y: i32) { this.x = x; this.y = y; }
  }
  let shared: Point | null = null;
  function awaited(zero: i32): i32 {
    const point = new Point(zero, zero);
    shared = point;
    interrupts.on(Interrupt.VBlank, () => { const step = new Point(1, 0); shared!.x += step.x; });
    while (point.x < 3) {}
    return point.x;
  }

  export function main(): void {
    const zero = load<u16>(0x04000130) - 1023;
    console.log(awaited(zero));
  }`;

test("the main code sees a handler's changes to an object", async () => {
  const { log } = await runSource(SOURCE, { verify: true, frames: 20 });
  expect(log).toEqual(["3"]);
});

test("a field that a loop might store to is not written back unless the object is known to have it", () => {
  const [fn] = parseModule(`function @f(v0, v1) -> 0 {
    b0:
      store.u32 v0, 1 alias 4
      jump b1
    b1:
      v2 = phi b0 0, b3 v6
      branch.ne v1, 0, b2, b3
    b2:
      v3 = add v0, 8
      v4 = load.u32 v3 alias 5
      v5 = add v4, 1
      store.u32 v3, v5 alias 5
      jump b3
    b3:
      v6 = add v2, 1
      branch.lt v6, 50, b1, b4
    b4:
      return
    }`).functions;
  const effects = new Effects(new CallGraph([fn]));
  hoistInvariants(fn, effects);
  promoteMemory(fn, effects);
  const stores = fn.blocks.filter(({ instructions }) =>
    instructions.some(({ op, alias }) => op === "store" && alias === 5),
  );
  expect(stores.map(({ id }) => id)).toEqual([2]);
});

test("a store through an address that was taken apart and rebuilt reaches its object", async () => {
  const rebuilt = {
    shifted: "((AT + zero) >> 2) << 2",
    divided: "((AT + zero) / 4) * 4",
    floated: "((AT + zero) as f64 + 0.25) as usize",
    passed: "scaleUp((AT + zero) >> 1)",
    halves: "join(split(AT + zero))",
    chosen: "zero ? changetype<usize>(parts) : ((AT + zero) >> 2) * 4",
  };
  const names = Object.keys(rebuilt);
  const { log } = await runSource(`
    ${names.map((name) => `const ${name} = new StaticArray<i32>(4);`).join("\n")}
    class Box { held = 0; }
    const box = new Box();
    const parts = new StaticArray<u16>(2);
    function scaleUp(half: usize): usize { "use noinline"; return half * 2; }
    function split(at: usize): i32 { "use noinline"; parts[0] = at; parts[1] = at >> 16; return 1; }
    function join(top: i32): usize { "use noinline"; return parts[0] | (parts[top] << 16); }
    export function main(): void {
      const zero = load<u16>(0x04000130) - 1023;
      ${Object.entries(rebuilt)
        .map(([name, text]) => `store<i32>(${text.replace("AT", `changetype<usize>(${name})`)}, 7);`)
        .join("\n")}
      changetype<Box>(((changetype<usize>(box) + zero) >> 2) * 4).held = 7;
      console.log(${names.map((name) => `${name}[0]`)}, box.held);
    }`);
  expect(log).toEqual(["7 7 7 7 7 7 7"]);
});

test("a load stays behind its check when the check's index is about to leave the loop", () => {
  const [fn] = parseModule(`function @f(v0, v1, v2) -> 0 {
    b0:
      v3 = load.u32 v0 alias 5
      jump b1
    b1:
      v4 = phi b0 0, b1 v9
      store.u32 0x4000100, v4 volatile
      v5 = add v0, 4
      v6 = load.u32 v5 alias 5
      v7 = mul v1, 3
      check.ltu v7, v6, @message+8
      v10 = add v2, v7
      v8 = load.u8 v10 alias 4
      store.u32 0x4000100, v8 volatile
      v9 = add v4, 1
      branch.lt v9, 50, b1, b2
    b2:
      return
    }`).functions;
  hoistInvariants(fn, new Effects(new CallGraph([fn])));
  const order = fn.blocks.flatMap(({ instructions }) =>
    instructions.filter(({ op, width }) => op === "check" || width === 1),
  );
  expect(order.map(({ op }) => op)).toEqual(["check", "load"]);
});

test("a loop that has become a copy or a fill still counts as reading and writing", async () => {
  const { log } = await runSource(
    `
    const from = new StaticArray<u8>(64), to = new StaticArray<u8>(64), filled = new StaticArray<u8>(64);
    export function main(): void {
      const n = load<u16>(0x04000130) - 1000;
      from[1] = n;
      to[1] = filled[1] = 5;
      for (let i = 0; i < 64; i++) to[i] = from[i];
      for (let i = 0; i < 64; i++) filled[i] = n;
      from[1] = 9;
      const seen = to[1] + filled[1];
      to[1] = filled[1] = 5;
      let sum = 0;
      for (let i = 0; i < 64; i++) sum += (from[i] + to[i] + filled[i]) * (i + n);
      console.log(seen, sum);
    }`,
    { eager: true },
  );
  const others = Array.from({ length: 64 }, (_, i) => (i === 1 ? 0 : 23 * (i + 23))).reduce((a, b) => a + b);
  expect(log).toEqual([`46 ${others + 19 * 24}`]);
});
