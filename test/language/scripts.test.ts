// What docs/scripts.md says, where Node has no say: frames, task groups, panics and interrupt handlers.
import { expect, it } from "vitest";
import { buildError, runSource } from "../support/build.ts";

const options = { numbers: "javascript", until: "done", frames: 200 };

it("tasks wait for frames, keys and timers, survive collections, and end with their group", async () => {
  const { log } = await runSource(
    `import { afterFrames, Key, keys, TaskGroup, until } from "gbats";
    let frame = 0;
    async function count() { while (true) { await afterFrames(1); frame++; new Array(2000).fill(frame); } }
    async function drip(name: string) {
      const kept = [name + "!"];
      try {
        await afterFrames(50);
        console.log(kept[0], frame);
        await afterFrames(1000);
      } finally {
        console.log("end of", name);
      }
    }
    export async function main() {
      const [clock, cave] = [new TaskGroup(), new TaskGroup()];
      clock.run(count);
      cave.run(async () => { await afterFrames(2); await drip("inner"); });
      const ticks = setInterval(() => console.log("tick", frame), 500);
      setTimeout(() => clearInterval(ticks), 1100);
      await until(() => keys.pressed(Key.A));
      console.log(cave.isBusy);
      cave.cancel();
      clock.cancel();
      console.log(cave.isBusy, await Promise.race([afterFrames(5).then(() => "slow"), afterFrames(2).then(() => "fast")]));
      console.log("done");
    }`,
    { ...options, keys: "150:a" },
  );
  const inRange = (text, frame) => expect.stringMatching(new RegExp(`^${text} (${frame - 1}|${frame})$`));
  expect(log).toEqual([
    inRange("tick", 30),
    inRange("inner!", 52),
    inRange("tick", 60),
    "true",
    "end of inner",
    "false fast",
    "done",
  ]);
});

it.each([
  [
    "an exception",
    "function fail() {\n  throw new RangeError('too far');\n}\ntry { fail(); } finally { console.log(1); }",
  ],
  ["a rejection", "async function fail() {\n  await null; throw new RangeError('too far');\n}\nfail();"],
])("%s that nothing catches names the line of its throw", async (_, source) => {
  const { panic } = await runSource(source, { numbers: "javascript" });
  expect(panic).toMatch(/too far.*main.ts:2/s);
});

it("a handler may resume a generator and catch, while the game throws too", async () => {
  const { log } = await runSource(
    `import { Interrupt, interrupts, Timer } from "gbats";
    function odd(n: i32) { if (n & 1) throw n; }
    function* counter() { for (let n: i32 = 0; ; n++) try { odd(n); yield; } catch { caught++; } }
    let caught: i32 = 0;
    const script = counter();
    export function main() {
      interrupts.on(Interrupt.Timer0, () => void script.next());
      new Timer(0).withPeriod(3001).start();
      let wrong = 0;
      for (let n: i32 = 0; caught < 300; n++) try { odd(n); wrong += n & 1; } catch (error) { wrong += +(error !== n); }
      console.log(wrong);
      console.log("done");
    }`,
    options,
  );
  expect(log).toEqual(["0", "done"]);
});

it.each(["void wait()", "void /a+/.test(text)"])("a handler cannot %s", async (work) => {
  const source = `import { Interrupt, interrupts } from "gbats";
    let text = "a"; async function wait() {}
    interrupts.on(Interrupt.VBlank, () => ${work});`;
  expect(await buildError(source)).toMatch(/^main.ts:[23]:\d+: error: an interrupt handler cannot/);
});

it("what a script draws after a dialogue stays", async () => {
  const { screen } = await runSource(
    `import { afterFrames, Color, Dialogue, TextLayer } from "gbats";
    export async function main() {
      const layer = new TextLayer();
      await new Dialogue(layer).say("Hi");
      layer.fillRect(20, 130, 8, 8, Color.RED);
      await afterFrames(3);
      console.log("done");
    }`,
    { ...options, keys: "40:a" },
  );
  expect(screen.colorAt(22, 132)).toBe(0x001f);
});
