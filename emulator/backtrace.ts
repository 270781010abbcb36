// Compiled code says how to unwind it; assembly and the BIOS do not. So we note the return address and sp whenever
// compiled code enters either, and unwind from that note while the CPU is in there.
import { Runtime } from "../compiler/abi.ts";
import { type DebugInfo, functionAt, rangeAt, rowAt, type SourceFrame } from "./debug-info.ts";
import { sourceFrames, sourceFramesAt } from "./debug-info.ts";
import type { Emulator } from "./emulator.ts";
import { CpuField, Register } from "./offsets.ts";

const SOFTWARE_INTERRUPT_VECTOR = 8;
const MAX_DEPTH = 4096;
const MAX_PRINTED_LINES = 24;

export class Unwinder {
  /** From where the first panic began. */
  panicBacktrace: SourceFrame[] | undefined;

  private readonly emulator: Emulator;
  private readonly info: DebugInfo;
  private exitReturn = 0;
  private exitSp = 0;

  constructor(emulator: Emulator, info: DebugInfo) {
    this.emulator = emulator;
    this.info = info;
    const isPanicEntry = new Map<number, boolean>([[SOFTWARE_INTERRUPT_VECTOR, false]]);
    for (const { address, entries, frames } of info.code) {
      for (const { name, offset } of entries) {
        const panics = name === Runtime.trap || name === Runtime.panic;
        if (panics || !frames?.length) isPanicEntry.set(address + offset, panics);
      }
    }
    const { cpu } = emulator.core;
    emulator.core.intercept("setActiveRegion", (jump) => (self, target) => {
      const panics = isPanicEntry.get(target);
      if (panics !== undefined) {
        const inBios = target === SOFTWARE_INTERRUPT_VECTOR;
        const sp = cpu[inBios ? CpuField.bankedRegisters : Register.sp];
        if (panics) this.panicBacktrace ??= this.callers(cpu[Register.lr], sp);
        else if (rangeAt(info, cpu[Register.lr] - 2)?.frames?.length) {
          this.exitReturn = cpu[Register.lr];
          this.exitSp = sp;
        }
      }
      return jump(self, target);
    });
  }

  /** The calls that have led to the running instruction, which is at `address`; innermost first. */
  backtrace(address: number): SourceFrame[] {
    const { cpu } = this.emulator.core;
    const range = rangeAt(this.info, address);
    const state = range && rowAt(range.frames, address - range.address);
    const here = sourceFramesAt(this.info, address);
    if (!range?.frames?.length) return [...here, ...this.callers(this.exitReturn, this.exitSp)];
    const callerSp = cpu[Register.sp] + (state?.size ?? 0);
    const saved = state?.saved.find(({ register }) => register === Register.lr);
    return [...here, ...this.callers(saved ? this.emulator.read32(callerSp - saved.below) : cpu[Register.lr], callerSp)];
  }

  private callers(returnAddress: number, sp: number): SourceFrame[] {
    const frames: SourceFrame[] = [];
    while (frames.length < MAX_DEPTH) {
      const after = returnAddress & ~1;
      const range = rangeAt(this.info, after - 1);
      if (!range?.frames?.length) break;
      const site = range.callSites?.find(({ offset }) => range.address + offset === after);
      const name = functionAt(this.info, after - 1);
      frames.push(...(site?.location ? sourceFrames(site.location, name) : sourceFramesAt(this.info, after - 1)));
      const state = rowAt(range.frames, after - 1 - range.address);
      const size = site?.frameSize ?? state?.size;
      if (!size) break;
      sp += size;
      returnAddress = this.emulator.read32(sp - 4);
    }
    return frames;
  }
}

/** Lines such as `at update (main.ts:12:5)`. Leaves out library code where there is the user's to show. */
export function formatBacktrace(frames: readonly SourceFrame[], showFile = (file: string) => file): string[] {
  const own = frames.filter((frame) => frame.location);
  const runs: { text: string; count: number }[] = [];
  for (const { functionName, location } of own.length > 0 ? own : frames) {
    const text = `at ${functionName}${location ? ` (${showFile(location.file)}:${location.line}:${location.column})` : ""}`;
    const last = runs.at(-1);
    if (last?.text === text) last.count++;
    else runs.push({ text, count: 1 });
  }
  const lines = runs.map(({ text, count }) => (count > 1 ? `${text}, ${count} times` : text));
  const hidden = lines.length - MAX_PRINTED_LINES;
  if (hidden > 1) lines.splice(MAX_PRINTED_LINES / 2, hidden, `… ${hidden} more calls`);
  return lines;
}
