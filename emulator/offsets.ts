// Everything that is true of one binary only: mgba.wasm of @thenick775/mgba-wasm 2.5.1. The package's own API cannot
// step or run without a window, so we call mGBA's C structures directly. A new version needs new numbers here.

export const WASM_SHA256 = "c4c647d455840df684396b0a03833c1c2332793b73fabbba37d64323ad0c4c8d";

/** The minified names of the module's imports and exports. */
export const Name = {
  importModule: "a",
  memory: "a",
  /** `emscripten_date_now`: the first import that `main()` calls, inside `SDL_Init`. */
  dateNow: "z",
  resumeMainLoop: "s",
  table: "wg",
  malloc: "kh",
  free: "Ig",
} as const;

/** What the glue's worker threads post once they have loaded. */
export const WORKER_LOADED = { cmd: 3 };

/** Byte addresses of globals. */
export const Global = {
  /** The front end's `renderer`, a pointer to a structure that starts with the `mCore*`. */
  renderer: 324000,
  /** The top of the heap, as `sbrk` keeps it. */
  heapTop: 314012,
} as const;

/** Word indices in `struct mCore`. */
export const CoreField = { cpu: 0, board: 1, timing: 2, clockMode: 1123, clockValue: 1124, methods: 1128 } as const;

/** Word indices from `CoreField.methods`. */
export const CoreMethod = {
  deinit: 1,
  setOverride: 7,
  setVideoBuffer: 12,
  audioSampleRate: 16,
  setAVStream: 22,
  reset: 33,
  runFrame: 34,
  runLoop: 35,
  step: 36,
  setKeys: 42,
  frameCounter: 46,
  setPeripheral: 50,
  busWrite8: 55,
  busWrite16: 56,
  rawRead8: 58,
  getMemoryBlock: 65,
  savedataClone: 70,
} as const;

/** Word indices in `struct ARMCore`, which starts with r0 to r15 and the CPSR. */
export const Register = { sp: 13, lr: 14, pc: 15, cpsr: 16 } as const;

/** In the CPSR. */
export const THUMB_FLAG = 0x20;

/** The rest of `struct ARMCore`. */
export const CpuField = {
  cycles: 18,
  nextEvent: 19,
  halted: 20,
  /** Six banks of seven words, each starting with sp and lr. The first bank is System mode's. */
  bankedRegisters: 21,
  /** The third bank's sp. */
  irqStackPointer: 35,
  load32: 75,
  load16: 76,
  load8: 77,
  store32: 78,
  store16: 79,
  store8: 80,
  loadMultiple: 81,
  storeMultiple: 82,
  /** Called with the target of every jump. */
  setActiveRegion: 90,
  /** Who is making a memory access. */
  accessSource: 91,
  /** Runs the timers, video and DMA that are due, and sits out a halt. */
  processEvents: 93,
  /** Called with the number in a Thumb or an ARM `swi`. */
  swi16: 94,
  swi32: 95,
} as const;

/** A value of `CpuField.accessSource`. */
export const ACCESS_BY_DMA = 2;

/** Word indices in `struct GBA`. While its video's `frameskipCounter` is above 0, no line is drawn. */
export const BoardField = { frameskipCounter: 1279 } as const;

/** Word indices in `struct mTiming`. */
export const TimingField = { root: 0, reroot: 1, masterCycles: 4 } as const;

/** `struct mTimingEvent`, in words. */
export const EventField = { size: 6, callback: 1, when: 3, next: 5 } as const;

/** The byte offset in `struct GBA` of the flag that makes `processEvents` return even though the CPU is halted. */
export const EARLY_EXIT = 6390;

/** Arguments of `setPeripheral`. */
export const Peripheral = { rumble: 2, linkPort: 0x1001 } as const;

/** `struct GBASIODriver`, in words. mGBA fills in the first, which points to its `struct GBASIO`. */
export const SerialDriver = {
  size: 17,
  port: 0,
  setMode: 7,
  handlesMode: 8,
  connectedDevices: 9,
  deviceId: 10,
  writeSIOCNT: 11,
  start: 13,
  finishMultiplayer: 14,
} as const;

/** Byte offsets in `struct GBASIO`. */
export const SerialField = { mode: 4, siocnt: 14 } as const;

/** A value of `SerialField.mode`. */
export const MULTIPLAYER_MODE = 2;

/** `struct GBACartridgeOverride`, in words, and the bits of its `hardware`. */
export const Override = { size: 5, saveType: 1, hardware: 2, idleLoop: 3, hasClock: 1, hasRumble: 2 } as const;

/** A value of `CoreField.clockMode`: the clock starts at `clockValue`, in milliseconds, and keeps the console's time. */
export const CLOCK_FROM_EPOCH = 2;

/** `struct mRumble`, in words. */
export const RumbleField = { size: 3, setRumble: 1 } as const;

/** `struct mAVStream`, in words. */
export const AudioStream = { size: 8, postAudioFrame: 3 } as const;

/** `enum LSMDirection`: the bits that say where a block transfer goes from its base. */
export const BlockDirection = { before: 1, decrement: 2 } as const;
