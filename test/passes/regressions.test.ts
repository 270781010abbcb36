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
