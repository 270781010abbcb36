import { expect, test } from "vitest";
import { packageRoot } from "../../support/package-root.ts";
import { runSource } from "../support/build.ts";

const SDK = `${packageRoot}/sdk`;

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

test("late work follows the video work, lets handlers in, and neither nests nor misses a frame", async () => {
  const { log } = await runSource(
    `import { cycleCounter, Interrupt, interrupts, nextFrame, Timer, VCOUNT } from "gbats";
    import { setSoundLateHook } from "${SDK}/drivers/interrupts";
    import { frameWork } from "${SDK}/graphics/frame";
    let blanks = 0, runs = 0, ticks = 0, depth = 0, deepest = 0, shown = 0, afterVideo = 0, ticksToTake = 30;
    let last: u32 = 0, longestGap: u32 = 0;
    export function main(): void {
      cycleCounter.start();
      nextFrame();
      frameWork.showEffects = () => { shown = blanks; };
      interrupts.on(Interrupt.VBlank, () => { blanks++; });
      interrupts.on(Interrupt.Timer1, () => {
        const now = cycleCounter.read();
        if (ticks++ > 0) longestGap = max(longestGap, now - last);
        last = now;
      });
      new Timer(1).withPeriod(1024).start();
      setSoundLateHook(() => {
        deepest = max(deepest, ++depth);
        runs++;
        if (shown == blanks) afterVideo++;
        for (const end = ticks + ticksToTake; ticks < end; ) {}
        depth--;
      });
      for (let frame = 0; frame < 5; frame++) nextFrame();
      console.log(blanks, runs, afterVideo);
      while (blanks < 10) {}
      console.log(blanks, runs, afterVideo);
      // Reaches nextFrame at every moment around the start of the blank.
      for (let delay = 0; delay < 100; delay++) {
        while (VCOUNT.read() != 159) {}
        for (let turn = 0; turn < delay; turn++) VCOUNT.read();
        nextFrame();
      }
      console.log(blanks - runs);
      longestGap = 0;
      interrupts.on(Interrupt.VBlank, () => { if (++blanks % 4 == 0) ticksToTake = 300; else ticksToTake = 30; });
      for (let frame = 0; frame < 12; frame++) nextFrame();
      const gap = longestGap;
      console.log(blanks - runs, deepest, gap < 2048);
      console.log("done");
    }`,
    { until: "done" },
  );
  expect(log).toEqual(["5 5 5", "10 10 5", "0", "0 1 true", "done"]);
});

test.each(["rom", "iwram"])("values of two words are whole, and DMA and the BIOS share, in %s", async (code) => {
  const { log } = await runSource(
    `import { bios, dma, DMACNT_H, DMACNT_L, DMADAD, DMASAD, DmaControl, Interrupt, interrupts, Timer } from "gbats";
    class Holder { real: f64 = -1.5; }
    const holder = new Holder(), wide = new StaticArray<i64>(2);
    let mailbox: i32 | null = null, fromGame: i64 = 0, ticks = 0, torn = 0;
    const live = new StaticArray<i32>(8), byDma = new StaticArray<i32>(8), byBios = new StaticArray<i32>(8);
    const line = new StaticArray<u16>(1);
    export function main(): void {
      interrupts.on(Interrupt.Timer0, () => {
        const odd = (++ticks & 1) != 0;
        holder.real = odd ? 1 / (3 as f64) : -1.5;
        wide[1] = odd ? -1 : 0;
        mailbox = odd ? 42 : null;
        if (fromGame != 0 && fromGame != -1) torn++;
      });
      new Timer(0).withPeriod(997).start();
      let seen = 0;
      while (ticks < 3000) {
        const real = holder.real, long = wide[1], message = mailbox;
        if (real != -1.5 && real != 1 / (3 as f64)) seen |= 1;
        if (long != 0 && long != -1) seen |= 2;
        if (message !== null && message !== 42) seen |= 4;
        fromGame = ~fromGame;
      }
      console.log(seen, torn);
      interrupts.on(Interrupt.Timer0, () => { live[0]++; dma.copy(live, byDma); bios.cpuFastSet(live, byBios); });
      while (byDma[0] < 5) {}
      while (byBios[0] < 50) {}
      interrupts.off(Interrupt.Timer0);
      // After each line, with no handler at all.
      DMASAD.index(0).unsafeWrite(0x04000006);
      DMADAD.index(0).unsafeWrite(changetype<u32>(line));
      DMACNT_L.index(0).unsafeWrite(1);
      DMACNT_H.index(0).unsafeWrite(new DmaControl(0xa340));
      while (line[0] != 100) {}
      while (line[0] != 10) {}
      console.log("done");
    }`,
    { code, until: "done", frames: 200 },
  );
  expect(log).toEqual(["0 0", "done"]);
});
