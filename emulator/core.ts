// One cartridge in the `struct mCore` of mGBA: what the rest of the emulator needs of it, without the pointers.
import { fail } from "../support/diagnostic.ts";
import { type CartridgeOptions, CartridgePort } from "./cartridge-port.ts";
import type { Mgba, WasmFunction } from "./mgba.ts";
import { AudioStream, BoardField, CoreField, CoreMethod, CpuField, Global, Register, TimingField } from "./offsets.ts";
import { SCREEN_HEIGHT, SCREEN_WIDTH } from "./screen.ts";
import { SerialPort } from "./serial-port.ts";

const FLASH_BANK_BYTES = 0x10000;
const VIDEO_BYTES = SCREEN_WIDTH * SCREEN_HEIGHT * 4;
const NEVER = 0x7fffffff;
const MODE_BITS = 0x1f;
const IRQ_MODE = 0x12;
const IRQ_STACK_TOP = 0x03007fa0;

/** The CPU's calls to the rest of the machine that can be intercepted, with their wasm signatures. */
const HOOK_SIGNATURES = {
  load32: "iiii",
  load16: "iiii",
  load8: "iiii",
  store32: "viiii",
  store16: "viiii",
  store8: "viiii",
  loadMultiple: "iiiiii",
  storeMultiple: "iiiiii",
  setActiveRegion: "vii",
  processEvents: "vi",
  swi16: "vii",
  swi32: "vii",
} as const;

export type HookName = keyof typeof HOOK_SIGNATURES;

type Hook = (...words: number[]) => number | void;

export class Core {
  /** The methods of `struct mCore`, bound to the loaded cartridge. */
  call = {} as Record<keyof typeof CoreMethod, WasmFunction>;
  /** `struct ARMCore`, live, indexed by register number or `CpuField`. */
  cpu: Uint32Array = new Uint32Array(0);
  /** Cycles since `load` in which the CPU was halted. */
  idleCycles = 0;
  onSample: ((left: number, right: number) => void) | undefined;
  readonly cartridge: CartridgePort;
  readonly serial: SerialPort;

  private readonly mgba: Mgba;
  private readonly video: number;
  private readonly stream: number;
  private readonly result: number;
  private readonly emptyHeap: Uint8Array;
  private readonly hooks = new Map<HookName, { pointer: number; handler: Hook }>();
  private givenSave = new Uint8Array();
  private timing = 0;
  private board = 0;
  private processEvents: () => void = () => {};
  private isStepping = false;
  private postponedEvent: number | undefined;

  constructor(mgba: Mgba) {
    this.mgba = mgba;
    this.video = mgba.malloc(VIDEO_BYTES);
    this.result = mgba.malloc(4);
    this.stream = mgba.malloc(AudioStream.size * 4);
    mgba.bytes.fill(0, this.video, this.video + VIDEO_BYTES).fill(0, this.stream, this.stream + AudioStream.size * 4);
    mgba.words[this.stream / 4 + AudioStream.postAudioFrame] = mgba.module.addFunction(
      (_stream, left, right) => this.onSample?.(left, right),
      "viii",
    );
    this.cartridge = new CartridgePort(mgba);
    this.serial = new SerialPort(mgba, this);
    this.emptyHeap = mgba.bytes.slice(0, mgba.words[Global.heapTop / 4]);
  }

  load(rom: Uint8Array, save: Uint8Array, options: CartridgeOptions): void {
    const { bytes, words, module } = this.mgba;
    if (this.timing) this.call.deinit();
    this.timing = 0;
    // mGBA leaks on each load, and would run out of its fixed memory if the heap were not rewound.
    bytes.fill(0, this.emptyHeap.length, words[Global.heapTop / 4]).set(this.emptyHeap);
    // Emscripten would keep a Node Buffer itself, and let the game write to it.
    module.FS.writeFile("/game.gba", new Uint8Array(rom));
    module.FS.writeFile("/game.sav", new Uint8Array(save));
    this.givenSave = new Uint8Array(save);
    if (!module.loadGame("/game.gba", "/game.sav")) {
      fail("this is not a Game Boy Advance ROM", "A ROM starts with a branch and a header; `gbats build` makes one.");
    }
    const core = words[words[Global.renderer / 4] / 4];
    for (const [name, slot] of Object.entries(CoreMethod)) {
      const method = this.mgba.functionAt(words[core / 4 + CoreField.methods + slot]);
      this.call[name as keyof typeof CoreMethod] = method.bind(null, core);
    }
    const cpu = words[core / 4 + CoreField.cpu] / 4;
    this.cpu = words.subarray(cpu, cpu + CpuField.swi32 + 1);
    this.timing = words[core / 4 + CoreField.timing] / 4;
    this.board = words[core / 4 + CoreField.board] / 4;
    this.call.setVideoBuffer(this.video, SCREEN_WIDTH);
    this.call.setAVStream(this.stream);
    this.cartridge.equip(this, core, rom, options);
    this.serial.reset(core);
    this.call.reset();
    this.idleCycles = 0;
    this.intercept("processEvents", (original) => {
      this.processEvents = () => original(cpu * 4);
      return () => (this.isStepping ? this.postponeEvents() : this.runEvents());
    });
  }

  /** Whether video, timers, DMA or a halt must be seen to before the next instruction. */
  eventsAreDue(): boolean {
    return (this.cpu[CpuField.cycles] | 0) >= (this.cpu[CpuField.nextEvent] | 0);
  }

  runEvents(): void {
    const haltedAt = this.cpu[CpuField.halted] ? this.clock() : undefined;
    this.processEvents();
    if (haltedAt !== undefined) this.idleCycles += (this.clock() - haltedAt) | 0;
  }

  /** Runs one instruction and no events. mGBA's own step would sit out a halt, which may never end. */
  runInstruction(): void {
    this.isStepping = true;
    this.call.step();
    this.isStepping = false;
    if (this.postponedEvent !== undefined) this.cpu[CpuField.nextEvent] = this.postponedEvent;
    this.postponedEvent = undefined;
  }

  private postponeEvents(): void {
    this.postponedEvent = this.cpu[CpuField.nextEvent];
    this.cpu[CpuField.nextEvent] = NEVER;
  }

  /** Handlers run in System mode, but the BIOS keeps registers on the IRQ stack until they return. */
  isInInterrupt(): boolean {
    return (this.cpu[Register.cpsr] & MODE_BITS) === IRQ_MODE || this.cpu[CpuField.irqStackPointer] !== IRQ_STACK_TOP;
  }

  /** Spares the work of drawing the next frame. The game cannot tell. */
  skipPicture(): void {
    this.mgba.words[this.board + BoardField.frameskipCounter] = 1;
  }

  /** The cycle count, modulo 2^32. */
  clock(): number {
    return (this.mgba.words[this.timing + TimingField.masterCycles] + this.cpu[CpuField.cycles]) | 0;
  }

  /** A live view of the memory whose bus addresses have this top byte, or nothing if it is not plain memory. */
  memory(page: number): Uint8Array | undefined {
    const start = this.call.getMemoryBlock(page, this.result);
    return start ? this.mgba.bytes.subarray(start, start + this.mgba.words[this.result / 4]) : undefined;
  }

  pixels(): Uint8Array<ArrayBuffer> {
    const rgba = this.mgba.bytes.slice(this.video, this.video + VIDEO_BYTES);
    for (let alpha = 3; alpha < rgba.length; alpha += 4) rgba[alpha] = 255;
    return rgba;
  }

  saveData(): Uint8Array<ArrayBuffer> {
    const size = this.call.savedataClone(this.result);
    const start = this.mgba.words[this.result / 4];
    const copy = this.mgba.bytes.slice(start, start + size);
    if (size) this.mgba.free(start);
    // mGBA takes any Flash for 64 KB until the game asks for its second half.
    const isHalf = size === FLASH_BANK_BYTES && this.givenSave.length === 2 * size;
    if (!isHalf) return copy;
    const whole = this.givenSave.slice();
    whole.set(copy);
    return whole;
  }

  /** Until the next `load`, the CPU calls what `wrap` returns in place of the function that it is given. */
  intercept(name: HookName, wrap: (original: Hook) => Hook): void {
    const current = this.cpu[CpuField[name]];
    const known = this.hooks.get(name);
    const handler = wrap(known?.pointer === current ? known.handler : this.mgba.functionAt(current));
    const hook = known ?? { pointer: 0, handler };
    hook.handler = handler;
    hook.pointer ||= this.mgba.module.addFunction(
      (a, b, c, d, e) => hook.handler(a, b, c, d, e),
      HOOK_SIGNATURES[name],
    );
    this.hooks.set(name, hook);
    this.cpu[CpuField[name]] = hook.pointer;
  }
}
