import { readFileSync } from "node:fs";
import { join } from "node:path";
import { temporaryFolder } from "../support/folders.ts";
import { runTool } from "../support/tools.ts";

/** The .text section that GNU's assembler and linker make of `text`, when it is placed at `address`. */
export function gnuBytes(text: string, address = 0x08000000): Buffer {
  const cwd = temporaryFolder({ "a.s": `${text}\n` });
  runTool("arm-none-eabi-as", ["-mcpu=arm7tdmi", "a.s", "-o", "a.o"], { cwd });
  runTool("arm-none-eabi-ld", [`-Ttext=0x${address.toString(16)}`, "-e0", "a.o", "-o", "a.elf"], { cwd });
  runTool("arm-none-eabi-objcopy", ["-O", "binary", "-j", ".text", "a.elf", "a.bin"], { cwd });
  return readFileSync(join(cwd, "a.bin"));
}

/** Gives numbers below `limit`, the same ones for the same seed. */
export function seeded(seed: number) {
  return (limit: number) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
}
