import { expect, test } from "vitest";
import { runSource } from "../support/build.ts";

test("a handler may use temporaries of the user's own classes, and the main loop sees what it stores", async () => {
  const { log } = await runSource(`
    import { Interrupt, interrupts } from "gbats";
    class Point {
      constructor(public x: i32, public y: i32) { this.x = x * 2 - x; }
      plus(other: Point): Point { return new Point(this.x + other.x, this.y + other.y); }
    }
    const ball = new Point(0, 0);
    export function main(): void {
      interrupts.on(Interrupt.VBlank, () => {
        const next = ball.plus(new Point(1, 2)).plus(new Point(0, 1));
        ball.x = next.x;
        ball.y = next.y;
      });
      while (ball.x < 5) {}
      console.log(ball.plus(new Point(ball.x, 0)).x, ball.y);
    }`);
  expect(log).toEqual(["10 15"]);
});
