import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { build } from "../../cli/build.ts";
import { readProfile } from "../../cli/profile-file.ts";
import { byFunction, samplesOf } from "../../emulator/profile-summary.ts";
import { Profiler } from "../../emulator/profiler.ts";
import { gbats } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";
import { emulator } from "../support/run.ts";

const MAIN = `import { bios, Interrupt, interrupts, Key, keys } from "gbats";
function burn(rounds: i32): void {
  "use noinline";
  for (let i = 0; i < rounds; i++) {
    store<i32>(0x06000000, 1000000 / (i + 1));
  }
}
function branch(depth: i32): i32 {
  return depth < 2 ? depth : branch(depth - 1) + branch(depth - 2);
}
function tick(): void {
  store<u16>(0x05000000, 1);
}
export function main(): void {
  interrupts.on(Interrupt.VBlank, tick);
  for (let frame = 0; frame < 20; frame++) {
    bios.vblankIntrWait();
    keys.poll();
    burn(keys.pressed(Key.A) ? 300 : 10);
    store<i32>(0x06000004, branch(keys.held(Key.B) ? 0 : 6));
  }
  console.log("done");
}
`;

describe("gbats profile", () => {
  const folder = temporaryFolder({ "main.ts": MAIN });

  it("says where the floats of a hot line got their fraction", async () => {
    const game = `import { nextFrame } from "gbats";\nlet speed = 1;\nspeed = 0.3;\nlet x = 0;\nwhile (true) {\n  x += speed;\n  store<i32>(0x06000000, x); nextFrame();\n}`;
    const { stdout } = gbats(temporaryFolder({ "main.ts": game }), ["profile", "--frames", "20"]);
    expect(stdout).toMatch(/main.ts:6 .*\n +uses floats, for the fraction from main.ts:3:9/);
  });

  it("accounts for every cycle, and changes none", async () => {
    const { rom, debugInfo } = await build({ entry: folder, write: false });
    const play = () => emulator.run({ frames: 30, keys: "9:a", until: "done" });
    emulator.load(rom);
    play();
    const expected = { stamp: emulator.log[0].cycle, awake: emulator.cycles - emulator.idleCycles };

    emulator.load(rom);
    const profiler = new Profiler(emulator, debugInfo);
    play();
    const samples = samplesOf(profiler.costs, debugInfo);
    expect({ stamp: emulator.log[0].cycle, awake: samples.reduce((sum, { cycles }) => sum + cycles, 0) }).toEqual(
      expected,
    );
    expect(profiler.worst?.frame).toBe(9);

    const functions = Object.fromEntries(byFunction(samples).map((row) => [row.name, row]));
    expect(functions.burn.total).toBeGreaterThan(2 * functions.burn.self);
    expect(functions.main.total).toBeGreaterThan(functions.burn.total + functions.branch.total);
    const inHandler = samples.filter(({ stack }) => stack[0].functionName === "tick");
    expect(new Set(inHandler.map(({ stack }) => stack.at(-1)!.functionName))).toEqual(new Set(["(interrupt)"]));
  });

  it("reports, and writes a file for speedscope and the compiler", async () => {
    const { status, stdout } = gbats(folder, ["profile", "--keys", "9:a", "--until", "done"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /Worst turn .* at frame 9\nDropped +0 of .*Heap +not used.*Lines\n[^\n]* main.ts:5 +store<i32>/s,
    );

    const profile = join(folder, "profile.json");
    const { shared, profiles } = JSON.parse(readFileSync(profile, "utf8"));
    const stacks = profiles[0].samples.map((stack) => stack.map((index) => shared.frames[index].name).join(" "));
    expect(stacks).toContainEqual(expect.stringMatching(/main burn __gbats_i32_div_s$/));
    expect(profiles[0].weights).toHaveLength(stacks.length);
    expect(readProfile(profile).lines).toContainEqual({ file: "main.ts", line: 12, executions: 20 });
    expect(readProfile(profile).functions).toContainEqual(
      expect.objectContaining({ name: expect.stringMatching(/burn$/), calls: 20 }),
    );
    expect((await build({ entry: folder, profile, write: false })).inputFiles).toContain(profile);
  });

  it("tells of dropped frames and the collector, and is found by `build` when the entry is in src/", () => {
    const game = temporaryFolder({
      "asconfig.json": `{ "entry": "src/main.ts" }`,
      "src/main.ts": `import { cycleCounter, nextFrame } from "gbats";
        export function main(): void {
          while (true) {
            nextFrame();
            cycleCounter.start();
            store<usize>(0x06000000, changetype<usize>(new Uint8Array(20000)));
            while (cycleCounter.read() < 308000) {}
          }
        }`,
    });
    const { stdout } = gbats(game, ["profile", "--frames", "41"]);
    expect(stdout).toMatch(/Average turn .* 1(09|10)\.\d% of a frame/);
    expect(stdout).toMatch(/Dropped +20 of 40 frames, the first at frame \d: 29.9 frames a second/);
    expect(stdout).toMatch(
      /Heap +\d{2,3},\d+ bytes in use.*\nCollector +[1-9]\d* pauses.*\nLongest pause +[\d,]+ cycles/,
    );
    expect(gbats(game, ["build", "--profile", "profile.json"])).toMatchObject({ status: 0, stderr: "" });
  });

  it.each([
    ['{"gbats":{"vers', "cut short"],
    ["null", "is not a profile"],
    ['{"gbats":{"version":2}}', "another version"],
    ['{"gbats":{"version":1,"lines":[null]}}', "damaged"],
  ])("refuses the profile %s", (text, message) => {
    expect(() => readProfile(join(temporaryFolder({ "p.json": text }), "p.json"))).toThrow(message);
  });
});
