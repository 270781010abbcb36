// What is measured of each kernel, and against what.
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

const timings = new Map<string, { value: number; compiled: Compiled }>();

function time({ name, folder, c }: Kernel, options: Partial<CompileOptions>) {
  const key = `${name} ${options.code} ${options.unchecked}`;
  if (!timings.has(key)) {
    const compiled = buildText(timedProgram(name), options, folder);
    const { cycles, results } = timeRom(compiled.image.rom);
    if (Number(results[0]) !== c.checksum)
      throw new Error(`the checksum is ${results[0]}, and should be ${c.checksum}`);
    timings.set(key, { value: cycles, compiled });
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
