// Strict mode watches the CPU's memory accesses and jumps, and leaves the rest to run at mGBA's full speed.
import { BIOS_END, hexAddress } from "../debug-info.ts";
import type { Emulator } from "../emulator.ts";
import { ACCESS_BY_DMA, BlockDirection, CpuField, Register, THUMB_FLAG } from "../offsets.ts";
import { accessProblem } from "./accesses.ts";
import { ALWAYS, armExitCondition, armProblem, thumbExitCondition, thumbProblem } from "./encodings.ts";
import { NOTES, watchFrames } from "./frames.ts";

const IWRAM_START = 0x03000000;
const ROM_START = 0x08000000;
const SAVE_START = 0x0e000000;
/** Below this, sp is taken for a stack that the game keeps in EWRAM on purpose. */
const UNDER_IWRAM = 0x02ff0000;
/** Bounds the walk through empty memory, which reads as instructions that do nothing. */
const MAX_RUN_BYTES = 1 << 20;

/** Until the next `load`, records as faults what a console would not forgive. */
export function watchStrictly(emulator: Emulator, stackBottom = IWRAM_START): void {
  const { core } = emulator;
  const { cpu } = core;
  const takeNote = watchFrames(emulator);
  let stackIsLow = false;

  function checkStack(lowest: number): void {
    const isLow = lowest < stackBottom && lowest >= UNDER_IWRAM;
    if (isLow && !stackIsLow) {
      emulator.addFault(
        `the stack has run into data: it is at ${hexAddress(lowest)}, below ${hexAddress(stackBottom)}`,
      );
    }
    stackIsLow ||= isLow;
  }

  function checkAccess(address: number, width: number, stores: boolean): void {
    // DMA aligns its own addresses, and mGBA starts even a 16-bit transfer by loading a word.
    const aligned = cpu[CpuField.accessSource] === ACCESS_BY_DMA ? address & -width : address;
    const problem = accessProblem(aligned >>> 0, width, stores);
    if (problem) emulator.addFault(problem);
  }

  function checkByteLoad(address: number): void {
    if (address >>> 8 === NOTES >>> 8) takeNote(address);
    // Save RAM shares the cartridge's bus, and GBATEK has it read only by code that is elsewhere.
    if (address >>> 25 === SAVE_START >>> 25 && emulator.currentInstruction >= ROM_START) {
      emulator.addFault(`8-bit load from ${hexAddress(address)}: save RAM can be read only by code outside the ROM`);
    }
  }

  function checkBlock(base: number, list: number, direction: number, stores: boolean): void {
    let bytes = 0;
    for (let rest = list; rest; rest &= rest - 1) bytes += 4;
    const descends = (direction & BlockDirection.decrement) !== 0;
    const isBefore = (direction & BlockDirection.before) !== 0;
    const first = (descends ? base - bytes : base) + (descends === isBefore ? 0 : 4);
    if (stores && base === cpu[Register.sp]) checkStack(first);
    for (let offset = 0; offset < bytes; offset += 4) checkAccess(first + offset, 4, stores);
  }

  for (const width of [8, 16, 32] as const) {
    core.intercept(`load${width}`, (load) => (self, address, cycles) => {
      checkAccess(address, width / 8, false);
      if (width === 8) checkByteLoad(address >>> 0);
      return load(self, address, cycles);
    });
    core.intercept(`store${width}`, (store) => (self, address, value, cycles) => {
      checkStack(cpu[Register.sp]);
      checkAccess(address, width / 8, true);
      return store(self, address, value, cycles);
    });
  }
  for (const name of ["loadMultiple", "storeMultiple"] as const) {
    core.intercept(name, (transfer) => (self, base, list, direction, cycles) => {
      checkBlock(base, list, direction, name === "storeMultiple");
      return transfer(self, base, list, direction, cycles);
    });
  }

  const checked = new Set<number>();
  core.intercept("setActiveRegion", (jump) => (self, target) => {
    const entry = target | (cpu[Register.cpsr] & THUMB_FLAG ? 1 : 0);
    if (target >= BIOS_END && !checked.has(entry)) checkEncodings(emulator, entry, checked);
    return jump(self, target);
  });
}

/** Checks the instructions from `entry`, whose bit 0 means Thumb, up to one that never goes on to the next. */
function checkEncodings(emulator: Emulator, entry: number, checked: Set<number>): void {
  const thumb = entry & 1;
  const start = entry - thumb;
  let lastExit: number | undefined;
  for (
    let address = start;
    address < start + MAX_RUN_BYTES && !checked.has(address + thumb);
    address += thumb ? 2 : 4
  ) {
    checked.add(address + thumb);
    const opcode = thumb ? emulator.read16(address) : emulator.read32(address);
    const problem = thumb ? thumbProblem(opcode, address) : armProblem(opcode);
    if (problem) {
      const text = `${thumb ? "Thumb" : "ARM"} instruction 0x${opcode.toString(16).toUpperCase()}`;
      emulator.addFault(`${text} is unpredictable on the console's ARMv4T: ${problem}`, address);
      return;
    }
    const exit = thumb ? thumbExitCondition(opcode) : armExitCondition(opcode);
    // Conditions come in opposite pairs, and data may follow a branch on each.
    if (exit === ALWAYS || (exit !== undefined && (exit ^ 1) === lastExit)) return;
    lastExit = exit;
  }
}
