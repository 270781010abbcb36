// Compiled code says how to unwind it; assembly and the BIOS do not. So we note the return address and sp whenever
// compiled code enters either, and unwind from that note while the CPU is in there.
import { Runtime } from "../compiler/abi.ts";
import { type DebugInfo, functionAt, rangeAt, rowAt, type SourceFrame } from "./debug-info.ts";
import { sourceFrames, sourceFramesAt } from "./debug-info.ts";
import type { Emulator } from "./emulator.ts";
import { CpuField, Register } from "./offsets.ts";

const SOFTWARE_INTERRUPT_VECTOR = 8;
/** As for a panic. */
const MAX_DEPTH = 16;

export class Unwinder {
  /** A panic shows its message for a few frames before it logs it. */
  panicHasBegun = false;

  private readonly emulator: Emulator;
  private readonly info: DebugInfo;
  private exitReturn = 0;
  private exitSp = 0;

  constructor(emulator: Emulator, info: DebugInfo) {
    this.emulator = emulator;
    this.info = info;
    const exits = new Map([[SOFTWARE_INTERRUPT_VECTOR, "(BIOS)"]]);
    for (const { address, entries, frames } of info.code) {
      if (!frames?.length) for (const { name, offset } of entries) exits.set(address + offset, name);
    }
    const { cpu } = emulator.core;
    emulator.core.intercept("setActiveRegion", (jump) => (self, target) => {
      const name = exits.get(target);
      if (name === Runtime.trap || name === Runtime.panic) this.panicHasBegun = true;
      if (name !== undefined && rangeAt(info, cpu[Register.lr] - 2)?.frames?.length) {
        this.exitReturn = cpu[Register.lr];
        this.exitSp = cpu[target === SOFTWARE_INTERRUPT_VECTOR ? CpuField.bankedRegisters : Register.sp];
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
    return [
      ...here,
      ...this.callers(saved ? this.emulator.read32(callerSp - saved.below) : cpu[Register.lr], callerSp),
    ];
  }

  private callers(returnAddress: number, sp: number): SourceFrame[] {
    const frames: SourceFrame[] = [];
    for (let depth = 0; depth < MAX_DEPTH; depth++) {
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

/** Lines such as `at update (main.ts:12)`, as a panic logs them: without library code, if there is any other. */
export function formatBacktrace(frames: readonly SourceFrame[]): string[] {
  const own = frames.filter((frame) => frame.location);
  return (own.length > 0 ? own : frames).map(
    ({ functionName, location }) => `at ${functionName}${location ? ` (${location.file}:${location.line})` : ""}`,
  );
}
