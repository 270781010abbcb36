// What is measured of each kernel, and against what.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Compiled, CompileOptions } from "../compiler/compile.ts";
import type { CResult, Layout } from "./c.ts";
import { buildText, timeRom } from "./measure.ts";

export interface Kernel {
  name: string;
  folder: string;
  c: CResult;
}

export interface Cell {
  value: number;
  against: number;
  /** Which build `against` is. */
  rival: string;
  compiled: Compiled;
}

export interface Row {
  title: string;
  /** A ratio counts as no better than this, so that one kernel that C loses inside libgcc cannot carry the mean. */
  floor: number;
  /** It measures the plain programs, and not the kernels. */
  isPlain?: boolean;
  measure(kernel: Kernel, extra: Partial<CompileOptions>): Cell;
}

/** The seed is read from the keys, so that nothing can be worked out at build time. */
export const timedProgram = (name: string) => `import { setup, run } from "./${name}";
export function main(): void {
  setup(load<u16>(0x04000130));
  console.log("start");
  const checksum = run();
  console.log("stop");
  console.log(checksum.toString());
  console.log("done");
}
`;

const bareProgram = (name: string) => `import { setup, run } from "./${name}";
export function main(): void {
  setup(load<u16>(0x04000130));
  store<u32>(0x06000000, run());
}
`;

function timeChecked({ image }: Compiled, { checksum }: CResult): number {
  const { cycles, results } = timeRom(image.rom);
  if (Number(results[0]) !== checksum) throw new Error(`the checksum is ${results[0]}, and should be ${checksum}`);
  return cycles;
}

const timings = new Map<string, { value: number; compiled: Compiled }>();

function time({ name, folder, c }: Kernel, options: Partial<CompileOptions>) {
  const key = `${name} ${options.code} ${options.unchecked}`;
  if (!timings.has(key)) {
    const compiled = buildText(timedProgram(name), options, folder);
    timings.set(key, { value: timeChecked(compiled, c), compiled });
  }
  return timings.get(key)!;
}

function againstC(title: string, options: Partial<CompileOptions>, layout: Layout, floor: number): Row {
  return {
    title,
    floor,
    measure(kernel, extra) {
      const [[rival, against]] = Object.entries(kernel.c[layout]).sort((a, b) => a[1] - b[1]);
      return { ...time(kernel, { ...options, ...extra }), against, rival };
    },
  };
}

function costOfChecks(code: Layout): Row {
  return {
    title: `cycles with checks against without, both with --code ${code}`,
    floor: 0,
    measure(kernel, extra) {
      const against = time(kernel, { code, unchecked: true }).value;
      return { ...time(kernel, { code, ...extra }), against, rival: "unchecked" };
    },
  };
}

const plainProgram = (name: string) => `import { run } from "./${name}";
export function main(): void {
  const seed: i32 = load<u16>(0x04000130);
  console.log("start");
  const checksum = run(seed);
  console.log("stop");
  console.log(checksum);
  console.log("done");
}
`;

/** A program's twin has `i32` for every `number`. */
function plainAgainstC(title: string, isTwin: boolean): Row {
  return {
    title,
    floor: 0.3,
    isPlain: true,
    measure({ name, folder, c }, extra) {
      const file = join(folder, `${name}.ts`);
      const twin = new Map([[file, readFileSync(file, "utf8").replace(/\bnumber\b/g, "i32")]]);
      const options: Partial<CompileOptions> = isTwin ? { sources: twin } : { numbers: "javascript" };
      const compiled = buildText(plainProgram(name), { ...options, ...extra }, folder);
      const [[rival, against]] = Object.entries(c.rom).sort((a, b) => a[1] - b[1]);
      return { value: timeChecked(compiled, c), against, rival, compiled };
    },
  };
}

export const ROWS: Record<string, Row> = {
  rom: againstC(
    "cycles of --code rom --unchecked against C as Thumb in ROM",
    { code: "rom", unchecked: true },
    "rom",
    0.75,
  ),
  iwram: againstC(
    "cycles of --code iwram --unchecked against C as ARM in IWRAM",
    { code: "iwram", unchecked: true },
    "iwram",
    0.75,
  ),
  default: againstC("cycles with no flags against C as Thumb in ROM", {}, "rom", 0.3),
  numbers: plainAgainstC("cycles as written, with --numbers javascript, against C as Thumb in ROM", false),
  twins: plainAgainstC("cycles with `i32` for `number` and no flags, against C as Thumb in ROM", true),
  checks: costOfChecks("rom"),
  "checks-iwram": costOfChecks("iwram"),
  size: {
    title: "bytes of the kernel's own Thumb functions with --code rom --unchecked",
    floor: 0,
    measure({ name, folder, c }, extra) {
      const compiled = buildText(bareProgram(name), { code: "rom", unchecked: true, ...extra }, folder);
      const own = compiled.image.chunks.filter(({ chunk }) => chunk.lines?.some(({ location }) => location));
      const value = own.reduce((sum, { chunk }) => sum + chunk.size, 0);
      return { value, against: c.thumbBytes["gcc -O2"], rival: "gcc -O2", compiled };
    },
  },
};
