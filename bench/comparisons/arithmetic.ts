// The runtime's division and soft floats beside libgcc's ARM routines: both in IWRAM, called alike on the same operands.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Chunk } from "../../linker/chunk.ts";
import { callEach } from "../../test/runtime/machine.ts";
import { Random } from "../../test/support/random.ts";
import { hasCCompilers } from "../c.ts";
import type { Figure } from "../measure.ts";

export const title = "division and soft floats, for 1,000 calls";

const CALLS = 1000;

type Operands = (random: Random) => number[];

/** Of any length up to `bits`, and not zero. */
const integer = (random: Random, bits: number): number =>
  (random.word() | (1 << 31)) >>> (32 - random.between(1, bits));
const signed = (random: Random, bits: number): number => integer(random, bits) * random.pick([1, -1]);
/** Of either sign, and from about 1/256 to 256. */
const real = (random: Random): number =>
  (random.word() / 2 ** 31 + random.word() / 2 ** 63) * 2 ** random.between(-7, 8);
const singles: Operands = (random) => [...new Int32Array(Float32Array.of(real(random), real(random)).buffer)];
const doubles: Operands = (random) => [...new Int32Array(Float64Array.of(real(random), real(random)).buffer)];

const ROUTINES: [ours: string, libgcc: string, operands: Operands][] = [
  ["i32_div_u", "uidiv", (random) => [integer(random, 32), integer(random, 16)]],
  ["i32_div_s", "idiv", (random) => [signed(random, 31), signed(random, 16)]],
  ["i64_div_s", "ldivmod", (random) => [random.word(), signed(random, 16), integer(random, 24), 0]],
  ...["add", "sub", "mul", "div"].flatMap((name): [string, string, Operands][] => [
    [`f32_${name}`, `f${name}`, singles],
    [`f64_${name}`, `d${name}`, doubles],
  ]),
  ["f32_lt", "fcmplt", singles],
  ["f64_lt", "dcmplt", doubles],
  ["f32_convert_i32_s", "i2f", (random) => [signed(random, 20)]],
  ["f64_convert_i32_s", "i2d", (random) => [signed(random, 20)]],
  ["i32_trunc_sat_f32_s", "f2iz", singles],
  ["i32_trunc_sat_f64_s", "d2iz", doubles],
];

export function measure(): Figure[] {
  const libgcc = hasCCompilers() ? libgccChunk() : undefined;
  return ROUTINES.map(([ours, theirs, operands]) => {
    const random = new Random(1);
    const cases = Array.from({ length: CALLS }, () => operands(random));
    const time = (routine: string, extra: Chunk[]): number =>
      callEach(routine, cases, extra).reduce((sum, { cycles }) => sum + cycles, 0);
    const against = libgcc && { name: "libgcc", value: time(`__aeabi_${theirs}`, [libgcc]) };
    return { name: ours, value: time(`__gbats_${ours}`, []), against };
  });
}

/** Linked for the middle of IWRAM, which is where its alignment puts it. */
function libgccChunk(): Chunk {
  const cwd = mkdtempSync(join(tmpdir(), "gbats-bench-"));
  const run = (tool: string, ...args: string[]) =>
    execFileSync(`arm-none-eabi-${tool}`, args, { cwd, encoding: "utf8" });
  try {
    const wanted = ROUTINES.map(([, name]) => `-Wl,-u,__aeabi_${name}`);
    run(
      "gcc",
      "-mcpu=arm7tdmi",
      "-marm",
      "-nostdlib",
      "-Wl,-Ttext=0x03004000,-e,0",
      ...wanted,
      "-lgcc",
      "-o",
      "lib.elf",
    );
    run("objcopy", "-O", "binary", "-j", ".text", "-j", ".rodata", "lib.elf", "lib.bin");
    const bytes = readFileSync(join(cwd, "lib.bin"));
    const symbols = [...run("nm", "lib.elf").matchAll(/^(\w+) T (__aeabi_\w+)$/gm)].map(([, address, name]) => ({
      name,
      offset: parseInt(address, 16) - 0x03004000,
      kind: "arm" as const,
    }));
    const mapping = [{ offset: 0, content: "arm" as const }];
    return {
      name: "libgcc",
      region: "iwram",
      alignment: 0x4000,
      size: bytes.length,
      bytes,
      symbols,
      relocations: [],
      mapping,
    };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
