// A cold build of pong against AssemblyScript's own compiler on the life kernel, each in a new process.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packageRoot } from "../support/package-root.ts";

const ROUNDS = 3;
const REPORT_MEMORY = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

function timeProcess(args: string[]): { seconds: number; megabytes: number } {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ["--import", REPORT_MEMORY, ...args], { cwd: packageRoot });
  if (status !== 0) throw new Error(stderr.toString());
  const kilobytes = Number(stderr.toString().trim().split("\n").at(-1));
  return { seconds: (performance.now() - start) / 1000, megabytes: kilobytes / 1024 };
}

/** Each function has a loop, a branch, an array and a variable, and `main` calls them all. */
function programOf(functions: number): string {
  const each = (text: (index: number) => string) =>
    Array.from({ length: functions }, (_, index) => text(index)).join("\n");
  return `const table = new StaticArray<i32>(64);
    let odd = 0;
    ${each(
      (index) => `function f${index}(sum: i32, turns: i32): i32 {
      for (let k = 0; k < (turns & 7); k++) if ((sum += table[(sum + k) & 63] * ${index + 3}) & 1) odd++;
      return (table[${index % 64}] = sum) ^ ${index};
    }`,
    )}
    export function main(): void {
      let sum: i32 = load<u16>(0x04000130);
      ${each((index) => `sum = f${index}(sum, sum >> 3);`)}
      console.log(sum + odd);
    }`;
}

function printScaling(folder: string): void {
  for (const functions of [300, 3000]) {
    const entry = join(folder, `functions-${functions}.ts`);
    writeFileSync(entry, programOf(functions));
    const { seconds, megabytes } = timeProcess(["bin/gbats.js", "build", entry]);
    console.log(`  ${functions} functions: ${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`);
  }
}

export function printBuildTime(): void {
  const folder = mkdtempSync(join(tmpdir(), "gbats-bench-"));
  const asc = createRequire(import.meta.url).resolve("assemblyscript/bin/asc.js");
  try {
    timeProcess(["scripts/bundle.js"]);
    const rounds = Array.from({ length: ROUNDS }, () => [
      timeProcess(["bin/gbats.js", "build", "examples/pong/main.ts", "-o", join(folder, "pong.gba")]),
      // asc starts itself again unless it is given this flag, and would read our asconfig.json.
      timeProcess([
        "--enable-source-maps",
        asc,
        "bench/kernels/life.ts",
        "-O3",
        "--config",
        join(folder, "none"),
        "-o",
        join(folder, "life.wasm"),
      ]),
    ]);
    const [ours, theirs] = [0, 1].map((side) => Math.min(...rounds.map((round) => round[side].seconds)));
    const megabytes = Math.max(...rounds.map(([build]) => build.megabytes));
    console.log(`\nbuild: a cold build of pong against asc -O3 on the life kernel, the best of ${ROUNDS} each`);
    console.log(`  ${ours.toFixed(2)} s against ${theirs.toFixed(2)} s: ${(ours / theirs).toFixed(2)}`);
    console.log(`  peak memory ${megabytes.toFixed(0)} MB`);
    printScaling(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
