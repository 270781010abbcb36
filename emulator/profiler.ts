// Counts every cycle, by running one instruction at a time and following calls and returns as they happen.
import { BIOS_END, type DebugInfo, rangeAt } from "./debug-info.ts";
import type { Emulator } from "./emulator.ts";
import { Register, THUMB_FLAG } from "./offsets.ts";

const INTERRUPT_VECTOR = 0x18;

/** A chain of calls. Recursion is folded: a call site appears in a chain at most once. */
export interface CallPath {
  /** Absent at the top of the program and of an interrupt. */
  caller?: CallPath;
  /** An address inside the caller's call instruction. */
  callSite: number;
  inInterrupt: boolean;
  callees: Map<number, CallPath>;
  costs: Map<number, Cost>;
}

/** What one instruction has cost on one call path. DMA counts for the instruction that it held up. */
export interface Cost {
  path: CallPath;
  address: number;
  cycles: number;
  executions: number;
}

export interface FrameCost {
  frame: number;
  /** Those in which the CPU was not halted. */
  cycles: number;
  /** Whether the CPU had time left, and halted. */
  slept: boolean;
}

export class Profiler {
  readonly costs: Cost[] = [];
  readonly frames: FrameCost[] = [];
  /** The busiest frame since the game first slept, or of all if it never has; and where its cycles went. */
  worst: (FrameCost & { costs: Cost[] }) | undefined;
  /** The frames before this one are start-up. */
  firstFrame = 0;

  private readonly emulator: Emulator;
  private readonly info: DebugInfo;
  private readonly interruptPath = newPath(undefined, 0, true);
  private readonly stack = [{ path: newPath(undefined, 0, false), returnAddress: -1 }];
  /** Of each cost, as the current frame began. */
  private cyclesBefore: number[] = [];
  private last: Cost | undefined;

  /** Watches whatever `emulator` runs until its next `load`. */
  constructor(emulator: Emulator, info: DebugInfo) {
    this.emulator = emulator;
    this.info = info;
    emulator.frameRunner = () => this.runFrame();
  }

  private runFrame(): void {
    const { emulator } = this;
    const { core, frame, cycles, idleCycles } = emulator;
    while (emulator.frame === frame) {
      while (!core.eventsAreDue()) this.runInstruction();
      const before = core.clock() - core.idleCycles;
      const address = emulator.nextInstruction;
      core.runEvents();
      if (this.last) this.last.cycles += (core.clock() - core.idleCycles - before) | 0;
      if (emulator.nextInstruction === INTERRUPT_VECTOR && address !== INTERRUPT_VECTOR) {
        this.stack.push({ path: this.interruptPath, returnAddress: address });
      }
    }
    const idle = emulator.idleCycles - idleCycles;
    this.endFrame({ frame, cycles: emulator.cycles - cycles - idle, slept: idle > 0 });
  }

  private runInstruction(): void {
    const { core } = this.emulator;
    const size = core.cpu[Register.cpsr] & THUMB_FLAG ? 2 : 4;
    const address = core.cpu[Register.pc] - size;
    const { path } = this.stack[this.stack.length - 1];
    let cost = path.costs.get(address);
    if (!cost) {
      cost = { path, address, cycles: 0, executions: 0 };
      path.costs.set(address, cost);
      this.costs.push(cost);
    }
    const before = core.clock();
    core.runInstruction();
    cost.cycles += (core.clock() - before) | 0;
    cost.executions++;
    this.last = cost;
    const target = this.emulator.nextInstruction;
    if (target !== address + size) this.followJump(address, address + size, target);
  }

  private followJump(from: number, next: number, target: number): void {
    const { path, returnAddress } = this.stack[this.stack.length - 1];
    if (target === returnAddress && (path !== this.interruptPath || from < BIOS_END)) {
      this.stack.pop();
    } else if ((this.emulator.core.cpu[Register.lr] & ~1) === next) {
      // A large Thumb function jumps within itself by `bl`.
      const range = rangeAt(this.info, from);
      if (range?.frames?.length && target > range.address && target < range.address + range.size) return;
      this.stack.push({ path: calleePath(path, from), returnAddress: next });
    }
  }

  private endFrame(frame: FrameCost): void {
    const endsStartUp = frame.slept && this.firstFrame === 0;
    this.frames.push(frame);
    if (endsStartUp) {
      this.firstFrame = frame.frame + 1;
      this.worst = undefined;
    } else if (!this.worst || frame.cycles > this.worst.cycles) {
      const costs = this.costs.map((cost, index) => ({
        ...cost,
        cycles: cost.cycles - (this.cyclesBefore[index] ?? 0),
      }));
      this.worst = { ...frame, costs: costs.filter((cost) => cost.cycles > 0) };
    }
    this.cyclesBefore = this.costs.map((cost) => cost.cycles);
  }
}

function newPath(caller: CallPath | undefined, callSite: number, inInterrupt: boolean): CallPath {
  return { caller, callSite, inInterrupt, callees: new Map(), costs: new Map() };
}

function calleePath(caller: CallPath, callSite: number): CallPath {
  let path = caller.callees.get(callSite);
  if (path) return path;
  for (path = caller; path && path.callSite !== callSite;) path = path.caller;
  path ??= newPath(caller, callSite, caller.inInterrupt);
  caller.callees.set(callSite, path);
  return path;
}
