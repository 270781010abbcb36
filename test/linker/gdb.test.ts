import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect } from "vitest";
import { buildSource } from "../support/build.ts";
import { temporaryFolder } from "../support/folders.ts";
import { NATIVE_MGBA } from "../support/native-mgba.ts";
import { itWith } from "../support/tools.ts";

const GAME = `let total = 0;
function paint(color: i32): void {
  "use inline";
  store<u16>(0x06000000, color as u16);
  store<u16>(0x06000002, color as u16);
}
function descend(depth: i32): i32 {
  "use noinline";
  if (depth > 0) return descend(depth - 1) ^ load<u16>(0x04000130);
  paint(total);
  return load<u16>(0x04000006);
}
function quick(): void {
  "use iwram";
  "use noinline";
  total += descend(load<u16>(0x04000130) & 1);
}
export function main(): void {
  while (true) {
    store<u16>(0x05000002, 1);
    quick();
    store<u16>(0x05000000, total as u16);
  }
}`;

/** What gdb prints for these commands, with native mGBA running the game. */
async function debug(commands: string[]): Promise<string> {
  const { image } = await buildSource(GAME, { code: "rom" });
  const cwd = temporaryFolder({ "game.gba": image.rom, "game.elf": image.elf });
  execFileSync("cc", ["-o", "stub", join(import.meta.dirname, "gdb-stub.c"), "-lmgba"], { cwd });
  const stub = spawn(join(cwd, "stub"), ["game.gba"], { cwd, stdio: ["ignore", "pipe", "inherit"] });
  try {
    const address = String(await Promise.race([once(stub.stdout, "data"), once(stub, "exit")])).trim();
    expect(address).toMatch(/^127\.0\.0\.1:\d+$/);
    const script = ["set remotetimeout 30", `target remote ${address}`, ...commands, "disconnect"];
    const args = ["-nx", "-batch", "game.elf", ...script.flatMap((command) => ["-ex", command])];
    return execFileSync("gdb-multiarch", args, { cwd, encoding: "utf8", env: { ...process.env, DEBUGINFOD_URLS: "" } });
  } finally {
    stub.kill();
  }
}

itWith([...NATIVE_MGBA, "gdb-multiarch"], "lets gdb break on a line, step, and print a backtrace", async () => {
  const output = await debug([
    "break main.ts:4",
    "continue",
    "backtrace",
    "next",
    "delete",
    "break main.ts:20",
    "continue",
    "next",
    "next",
    "continue",
    "next",
    "step",
  ]);
  const frames = [...output.matchAll(/^#\d.* (\w+) \(\) at main\.ts:(\d+)/gm)].map(
    ([, name, line]) => `${name}:${line}`,
  );
  expect(frames).toEqual(["paint:4", "descend:10", "descend:9", "quick:16", "main:21"]);
  const stops = [...output.matchAll(/^(\d+)\t/gm)].map(([, line]) => Number(line));
  expect(stops.slice(0, -1)).toEqual([4, 5, 20, 21, 22, 20, 21]);
  expect(output).toMatch(/^quick \(\) at main\.ts:1[36]\n.*\n$/m);
  expect(output).toContain("5\t  store<u16>(0x06000002, color as u16);");
});
