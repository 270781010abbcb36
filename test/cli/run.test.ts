import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { beforeAll, describe, expect, it } from "vitest";
import { build } from "../../cli/build.ts";
import { gbats, serve } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";
import { emulator } from "../support/run.ts";

const MAIN = `import { bios, Key, keys } from "gbats";
const table: i32[] = [1, 2, 3];
function lookUp(index: i32): i32 {
  "use noinline";
  return table[index];
}
function poke(address: usize): void {
  "use noinline";
  store<u8>(address, 1);
}
export function main(): void { "use iwram";
  store<u16>(0x04000000, 0);
  store<u16>(0x05000000, 31);
  store<u8>(0x0e000000, load<u8>(0x0e000000) - 1);
  console.log("héllo");
  while (true) {
    bios.vblankIntrWait();
    keys.poll();
    const zero = (load<u16>(0x04000130) as i32) >> 10;
    if (keys.pressed(Key.A)) console.log("A");
    if (keys.pressed(Key.B)) store<i32>(0x06000000, lookUp(7 + zero));
    if (keys.pressed(Key.L)) poke(0x06000001 + zero);
    if (keys.pressed(Key.R)) memory.fill(0x08001000 + zero, 1, 64 + zero);
    if (keys.pressed(Key.Up)) store<i32>(0x01000000, 1);
  }
}
`;

describe("gbats run", () => {
  const folder = temporaryFolder({
    "main.ts": MAIN,
    "keys.txt": "# start\r\n5:a\r\n",
    "fake/mgba": '#!/bin/sh\necho "$@"',
  });
  const run = (...args) => gbats(folder, ["run", "main.gba", ...args]);
  let built;

  beforeAll(async () => (built = await build({ entry: folder })));

  it("prints the log, presses keys, takes a screenshot and keeps the save", () => {
    const flags = ["--frames", "30", "--keys", "20:a", "--keys-file", "keys.txt", "--save", "a.sav"];
    expect(run("--headless", ...flags, "--screenshot", "out.png")).toEqual({
      status: 0,
      stdout: "héllo\nA\nA\n",
      stderr: "",
    });
    const { width, data } = PNG.sync.read(readFileSync(join(folder, "out.png")));
    expect([width, ...data.subarray(0, 4)]).toEqual([240, 255, 0, 0, 255]);
    expect(run(...flags, "--until", "A").stdout).toBe("héllo\nA\n");
    expect(readFileSync(join(folder, "a.sav"))[0]).toBe(0xfd);
  });

  it("fails on a panic, with its backtrace", () => {
    const { status, stderr } = run("--keys", "5:b");
    expect(status).toBe(1);
    expect(stderr).toMatch(/^panic: .* at main.ts:5\n {2}at lookUp \(main.ts:5\)\n {2}at main \(main.ts:21\)\n$/);
  });

  it("fails on an illegal access, a line that never comes, and a file that is no ROM", () => {
    expect(run("--keys", "5:up")).toMatchObject({ status: 1, stderr: expect.stringMatching(/^fault: .*01000000/) });
    expect(run("--until", "B", "--frames", "9")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("9 frames"),
    });
    expect(run("--screenshot", "main.gba").stderr).toContain("is an input");
    expect(gbats(folder, ["run", "main.elf", "--headless"]).stderr).toContain("It is an ELF");
  });

  it("names the line of a strict fault", () => {
    const { status, stderr } = gbats(folder, ["run", "main.ts", "--strict", "--keys", "5:l"]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/VRAM takes no byte stores\n {2}at poke \(main.ts:9\)\n {2}at main \(main.ts:22\)\n$/);
  });

  it("traces a fault inside the runtime to the user's line", () => {
    emulator.load(built.rom, { strict: true, debugInfo: built.debugInfo });
    expect(emulator.run({ frames: 20, keys: "5:r" })).toBe("fault");
    expect(emulator.faults[0].backtrace).toEqual(["at main (main.ts:23)"]);
  });

  it("sees the end of a panic that begins in the last frame", () => {
    emulator.load(built.rom, { debugInfo: built.debugInfo });
    expect(emulator.run({ frames: 6, keys: "5:b" })).toBe("panic");
  });

  it.skipIf(process.platform !== "linux")("starts the installed mGBA, or else serves the page", async () => {
    chmodSync(join(folder, "fake/mgba"), 0o755);
    const { stdout } = gbats(folder, ["run", "main.gba"], { PATH: join(folder, "fake"), DISPLAY: ":none" });
    expect(stdout).toContain(` ${join(folder, "main.gba")}\n`);
    const server = await serve(folder, ["run", "main.gba"], {});
    try {
      const rom = await (await fetch(`${server.url}game.gba`)).arrayBuffer();
      expect(Buffer.compare(Buffer.from(rom), built.rom)).toBe(0);
    } finally {
      server.stop();
    }
  });
});
