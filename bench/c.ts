// The C side. Debian: gcc-arm-none-eabi, libnewlib-arm-none-eabi, clang-22.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { timeRom } from "./measure.ts";

const SUPPORT = join(import.meta.dirname, "c-support");
const GCC = "arm-none-eabi-gcc";
const LAYOUTS = { rom: "-mthumb", iwram: "-marm" };
const LEVELS = ["-Os", "-O2", "-O3"];
const COMPILERS = {
  gcc: [GCC, "-mthumb-interwork"],
  clang: [
    "clang-22",
    "--target=armv4t-none-eabi",
    "-ffreestanding",
    "-fbuiltin",
    "-fshort-enums",
    "-fomit-frame-pointer",
  ],
};

export type Layout = keyof typeof LAYOUTS;

/** By build, such as "gcc -O2". */
type ByBuild = Record<string, number>;

export interface CResult extends Record<Layout, ByBuild> {
  checksum: number;
  thumbBytes: ByBuild;
}

export function hasCCompilers(): boolean {
  return Object.values(COMPILERS).every(([command]) => spawnSync(command, ["--version"]).status === 0);
}

/** Builds and times a C file that defines `setup` and `run`, as c-support/kernel.h declares them. */
export function timeC(file: string, layout: Layout, compiler: keyof typeof COMPILERS = "gcc", level = "-O2") {
  const cwd = mkdtempSync(join(tmpdir(), "gbats-bench-"));
  const run = (...[command, ...args]: string[]) => execFileSync(command, args, { cwd, encoding: "utf8" });
  try {
    const target = ["-mcpu=arm7tdmi", LAYOUTS[layout], `-I${SUPPORT}`];
    const linking = ["-nostartfiles", "-Wl,--no-warn-rwx-segments,-z,noexecstack", "-T", join(SUPPORT, `${layout}.ld`)];
    run(...COMPILERS[compiler], ...target, level, "-c", file, "-o", "kernel.o");
    run(
      GCC,
      ...target,
      "-O2",
      ...linking,
      join(SUPPORT, "crt0.s"),
      join(SUPPORT, "main.c"),
      "kernel.o",
      "-o",
      "kernel.elf",
    );
    run("arm-none-eabi-objcopy", "-O", "binary", "kernel.elf", "kernel.gba");
    const { cycles, results } = timeRom(readFileSync(join(cwd, "kernel.gba")));
    const codeBytes = parseInt(run("arm-none-eabi-size", "kernel.o").split("\n")[1]);
    return { cycles, checksum: Number(results[0]), codeBytes };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** Times all twelve builds of a kernel. */
export function measureC(file: string): CResult {
  const result: CResult = { checksum: NaN, rom: {}, iwram: {}, thumbBytes: {} };
  for (const layout of ["rom", "iwram"] as const) {
    for (const compiler of ["gcc", "clang"] as const) {
      for (const level of LEVELS) {
        const build = `${compiler} ${level}`;
        const { cycles, checksum, codeBytes } = timeC(file, layout, compiler, level);
        if (Number.isNaN(result.checksum)) result.checksum = checksum;
        if (checksum !== result.checksum) throw new Error(`${file}: ${build} has another checksum`);
        result[layout][build] = cycles;
        if (layout === "rom") result.thumbBytes[build] = codeBytes;
      }
    }
  }
  return result;
}
