import { formatBacktrace, Unwinder } from "./backtrace.ts";
import type { CartridgeOptions } from "./cartridge-port.ts";
import { Core } from "./core.ts";
import type { DebugInfo } from "./debug-info.ts";
import { type KeyHold, keysAt, parseKeyScript } from "./keys.ts";
import type { Mgba } from "./mgba.ts";
import { Register, THUMB_FLAG } from "./offsets.ts";
import { parsePlay } from "./play.ts";
import { Screen } from "./screen.ts";
import { watchStrictly } from "./strict/strict.ts";
import { Tape } from "./tape.ts";

export { CYCLES_PER_FRAME, CYCLES_PER_SECOND } from "./screen.ts";

export type LogLevel = "fatal" | "error" | "warn" | "info" | "debug";

/** A line that the game wrote to mGBA's debug log. */
export interface LogLine {
  level: LogLevel;
  text: string;
  /** CPU cycles since boot. */
  cycle: number;
}

/** The fatal line that stopped a game. */
export interface Panic extends LogLine {
  /** Lines such as `at update (main.ts:12)`, innermost call first. */
  backtrace: string[];
}

/** Something the game did that a console does not allow, such as an access to unmapped memory. */
export interface Fault {
  message: string;
  /** Of the instruction that did it. */
  address: number;
  cycle: number;
  /** As for a panic; empty without `debugInfo`. */
  backtrace: string[];
}

export interface LoadOptions extends CartridgeOptions {
  /** The cartridge's save memory. */
  save?: Uint8Array;
  /** Boots with rubbish in work RAM, as after a flash cart's menu. */
  dirty?: boolean;
  /** Also records as faults what emulators forgive and a console does not. */
  strict?: boolean;
  /** From the build, for backtraces and for the bounds of the stack. */
  debugInfo?: DebugInfo;
  /** The text of a play saved by `gbats dev`, to replay. It brings its own `save`, unless one is given. */
  play?: string;
}

export interface RunOptions {
  /** The most frames to run. */
  frames: number;
  /** Stops after the frame in which the game logs this line. */
  until?: string;
  /** A key script such as `10:start, 30-90:up+a`, in frames since boot. Without one, `setKeys` holds. */
  keys?: string | readonly KeyHold[];
}

/** Why `run` returned. */
export type Stop = "frames" | "until" | "panic" | "fault";

const EWRAM_PAGE = 2;
const IWRAM_PAGE = 3;
/** The BIOS clears the rest of IWRAM before it starts a cartridge. */
const DIRTY_IWRAM_BYTES = 0x7e00;
/** A crashed game makes a fault with every instruction. */
const MAX_FAULTS = 20;
/** How far a run goes past its last frame, to see the end of a panic that has begun. */
const MAX_PANIC_FRAMES = 8;

/** Whether this is one of the lines that a panic logs before its fatal one. */
export function isBacktraceLine({ level, text }: LogLine): boolean {
  return level === "error" && /^ {2}at .* \(.*:\d+\)$/.test(text);
}

/** A Game Boy Advance, emulated by mGBA. It runs only when told to, and always the same way. */
export class Emulator {
  /** The lines since `load`, up to the first fatal one. */
  log: LogLine[] = [];
  /** The first few distinct faults since `load`. */
  faults: Fault[] = [];
  /** The first fatal line since `load`. */
  panic: Panic | undefined;
  /** Called as a line is logged, while registers and memory are as the game left them. */
  onLog: ((line: LogLine) => void) | undefined;
  /** @internal */
  readonly core: Core;
  /** @internal Runs a frame in place of mGBA's own loop, for tools that watch each instruction. */
  frameRunner: (() => void) | undefined;
  /** @internal What `setKeys` was last given. */
  heldKeys = 0;

  private loaded = false;
  private cycleCount = 0;
  private lastClock = 0;
  private unwinder: Unwinder | undefined;

  /** @internal */
  constructor(mgba: Mgba) {
    mgba.module.setLogger(({ level, category, message }) => this.receive(level, category, message));
    this.core = new Core(mgba);
  }

  /** Puts a cartridge in and switches the console on. Nothing is left of the last one, listeners included. */
  load(rom: Uint8Array, options: LoadOptions = {}): void {
    const play = options.play === undefined ? undefined : parsePlay(options.play);
    const { save = play?.save ?? new Uint8Array(), dirty, strict, debugInfo } = options;
    this.loaded = false;
    this.log = [];
    this.faults = [];
    this.panic = this.onLog = this.frameRunner = this.unwinder = undefined;
    this.core.load(rom, save, options);
    this.loaded = true;
    this.cycleCount = this.heldKeys = 0;
    this.lastClock = this.core.clock();
    if (dirty) this.soilMemory(rom);
    if (strict) watchStrictly(this, debugInfo?.stackBottom);
    if (debugInfo) this.unwinder = new Unwinder(this, debugInfo);
    if (play) void new Tape(this, play);
  }

  /** Frames since boot. */
  get frame(): number {
    return this.core.call.frameCounter();
  }

  /** CPU cycles since boot. */
  get cycles(): number {
    const clock = this.core.clock();
    this.cycleCount += (clock - this.lastClock) | 0;
    this.lastClock = clock;
    return this.cycleCount;
  }

  /** Those of `cycles` in which the CPU was halted, waiting for an interrupt. */
  get idleCycles(): number {
    return this.core.idleCycles;
  }

  /** Whether the cartridge's motor is on. */
  get isRumbling(): boolean {
    return this.core.cartridge.isRumbling;
  }

  /** @internal */
  get isLoaded(): boolean {
    return this.loaded;
  }

  /** Runs whole frames, and stops early after one with a panic, a new fault or the line `until`. */
  run({ frames, until, keys }: RunOptions): Stop {
    const holds = typeof keys === "string" ? parseKeyScript(keys) : keys;
    const knownFaults = this.faults.length;
    for (let frame = 0; frame < frames && !this.panic; frame++) {
      const knownLines = this.log.length;
      if (holds) this.setKeys(keysAt(holds, this.frame));
      this.runFrame();
      if (this.panic) break;
      if (this.faults.length > knownFaults) return "fault";
      if (until !== undefined && this.log.slice(knownLines).some((line) => line.text === until)) return "until";
    }
    for (let frame = 0; frame < MAX_PANIC_FRAMES && this.unwinder?.panicHasBegun && !this.panic; frame++)
      this.runFrame();
    return this.panic ? "panic" : "frames";
  }

  /** Runs to the start of the next vertical blank, even after a panic. */
  runFrame(): void {
    if (!this.loaded) throw new Error("load a ROM first");
    (this.frameRunner ?? this.core.call.runFrame)();
    // mGBA's clock wraps every four minutes, so it must be read more often than that.
    void this.cycles;
  }

  /** Runs one instruction; or, while the CPU is halted, waits for an interrupt or the end of the frame. */
  step(): void {
    if (!this.core.eventsAreDue()) this.core.runInstruction();
    if (this.core.eventsAreDue()) this.core.runEvents();
  }

  /** Holds these keys, a sum of `Key` values, and releases the others. */
  setKeys(keys: number): void {
    this.heldKeys = keys;
    this.core.call.setKeys(keys);
  }

  /** The last frame drawn. */
  screen(): Screen {
    return new Screen(this.core.pixels());
  }

  /** Calls `action`, and returns the sound made meanwhile: left and right samples in turn, at `sampleRate`. */
  recordAudio(action: () => void): Int16Array {
    const samples: number[] = [];
    this.core.onSample = (left, right) => samples.push(left, right);
    try {
      action();
    } finally {
      this.core.onSample = undefined;
    }
    return Int16Array.from(samples);
  }

  /** In samples a second. The game sets it, through SOUNDBIAS. */
  get sampleRate(): number {
    return this.core.call.audioSampleRate();
  }

  /** Copies bytes from bus addresses, with no effect on the machine. Write-only registers give what was written. */
  read(address: number, length: number): Uint8Array {
    const offset = address & 0xffffff;
    const memory = this.core.memory(address >>> 24);
    if (memory && offset + length <= memory.length) return memory.slice(offset, offset + length);
    return Uint8Array.from({ length }, (_, index) => this.core.call.rawRead8(address + index, -1));
  }

  /** The halfword at a bus address. */
  read16(address: number): number {
    return new DataView(this.read(address, 2).buffer).getUint16(0, true);
  }

  /** The word at a bus address. */
  read32(address: number): number {
    return new DataView(this.read(address, 4).buffer).getUint32(0, true);
  }

  /** Stores bytes as the CPU would: by halfwords where it can, since video memory takes nothing smaller. */
  write(address: number, bytes: ArrayLike<number>): void {
    const isSaveMemory = address >>> 24 >= 0x0e;
    for (let index = 0; index < bytes.length; index++) {
      const at = address + index;
      if (isSaveMemory || at % 2 === 1 || index + 1 === bytes.length) this.core.call.busWrite8(at, bytes[index]);
      else this.core.call.busWrite16(at, bytes[index] | (bytes[++index] << 8));
    }
  }

  /** r0 to r15, then the CPSR. The view is live until the next `load`; r15 runs ahead of `nextInstruction`. */
  get registers(): Uint32Array {
    return this.core.cpu.subarray(0, Register.cpsr + 1);
  }

  /** The address of the instruction that `step` would run. */
  get nextInstruction(): number {
    return this.core.cpu[Register.pc] - this.instructionSize;
  }

  /** @internal The address of the instruction that is running, for listeners that it has set off. */
  get currentInstruction(): number {
    return this.core.cpu[Register.pc] - 2 * this.instructionSize;
  }

  /** The cartridge's save memory; empty if the game has never touched it. */
  saveData(): Uint8Array {
    return this.core.saveData();
  }

  /** @internal */
  addFault(message: string, address = this.currentInstruction): void {
    if (this.panic || this.faults.length >= MAX_FAULTS || this.faults.some((fault) => fault.address === address))
      return;
    this.faults.push({ message, address, cycle: this.cycles, backtrace: this.backtrace(address) });
  }

  /** @internal Adds a line of the emulator's own to the log. */
  warn(text: string): void {
    this.receive("WARN", "GBA Debug", text);
  }

  /** @internal The calls that have led to the running instruction. */
  backtrace(address = this.currentInstruction): string[] {
    return formatBacktrace(this.unwinder?.backtrace(address) ?? []);
  }

  private get instructionSize(): number {
    return this.core.cpu[Register.cpsr] & THUMB_FLAG ? 2 : 4;
  }

  private receive(level: string, category: string, message: string): void {
    if (!this.loaded || this.panic) return;
    if (category === "GBA Debug") {
      const line = { level: level.toLowerCase() as LogLevel, text: message, cycle: this.cycles };
      if (line.level === "fatal") {
        const trace = this.log.slice(this.log.findLastIndex((earlier) => !isBacktraceLine(earlier)) + 1);
        this.panic = { ...line, backtrace: trace.map(({ text }) => text.trim()) };
      }
      this.log.push(line);
      this.onLog?.(line);
    } else if (level === "FATAL" || level.endsWith("ERROR") || message.startsWith("Illegal opcode")) {
      if (!this.isResettingRegisters()) this.addFault(message);
    }
  }

  /** mGBA's stand-in for the BIOS's RegisterRamReset complains of its own writes. */
  private isResettingRegisters(): boolean {
    const address = this.currentInstruction;
    // Reading where there is no memory would be logged in its turn, without end.
    if ((address & 0xffffff) + this.instructionSize > (this.core.memory(address >>> 24)?.length ?? 0)) return false;
    return this.instructionSize === 2
      ? this.read16(address) === 0xdf01
      : (this.read32(address) & 0x0fff0000) === 0x0f010000;
  }

  private soilMemory(rom: Uint8Array): void {
    const ewram = this.core.memory(EWRAM_PAGE)!;
    const iwram = this.core.memory(IWRAM_PAGE)!.subarray(0, DIRTY_IWRAM_BYTES);
    const isMultiboot = ewram.some((byte) => byte !== 0);
    for (const memory of [ewram.subarray(isMultiboot ? rom.length : 0), iwram]) {
      for (let index = 0; index < memory.length; index++) memory[index] = (Math.imul(index, 2654435761) >>> 24) | 1;
    }
  }
}
