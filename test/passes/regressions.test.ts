import { expect, test } from "vitest";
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
