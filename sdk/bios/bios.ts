import { __check, __constantCheck, __loadVolatile, __readOnly, __storeVolatile } from "../intrinsics";
import { __swi0, __swi1, __swi2, __swi3, __swi4 } from "../intrinsics";
import { AffineParameters } from "../memory/affine";
import { ObjectMatrix } from "../memory/oam";
import { DISPSTAT } from "../registers/display";
import { IE, InterruptFlags } from "../registers/system";
import { Safe } from "../volatile/access";
import { VolBlock } from "../volatile/block";
import { byteLength, checkMultiple, checkRoom, destinationAddress, sourceAddress } from "../volatile/buffer";
import { Buffer } from "../volatile/editor-types";
import { repeatInWord } from "../volatile/element";
import { BgAffineSource, MultiBootMode, MultiBootParameters, ObjAffineSource } from "./parameters";
import { ResetFlags, SoundDriverMode } from "./parameters";

declare const _start: usize;

const FIXED_SOURCE = 1 << 24;
const WORDS = 1 << 26;

/** The byte that tells SoftReset to start in EWRAM, not in the cartridge. */
const RESTART_IN_EWRAM: usize = 0x03007ffa;

// The high half of the first byte of packed data, or for filters all of it.
const LZ77 = 0x10;
const HUFFMAN = 0x20;
const RUN_LENGTH = 0x30;
const DIFFERENCES_8 = 0x81;
const DIFFERENCES_16 = 0x82;

/**
 * The routines in the console's own ROM, each an inline `swi`. A source or destination is a `VolBlock`, or an array of
 * numbers or newtypes. A destination that is too small or misaligned is a build error or a panic.
 */
export namespace bios {
  /** Starts the game again. In a multiboot image, variables in EWRAM that had initial values keep their last ones. */
  export function softReset(): void {
    // No interrupt may come while the BIOS clears the handler's address.
    IE.write(new InterruptFlags());
    __storeVolatile<u8>(RESTART_IN_EWRAM, _start < 0x08000000 ? 1 : 0);
    __swi0(0x00);
  }

  /** Clears the chosen memory and registers, and blanks the screen. Clearing either work RAM wrecks the game. */
  export function unsafeRegisterRamReset(flags: ResetFlags): void {
    __swi1(0x01, flags.bits);
  }

  /** Restarts the console, with its logo. Undocumented. */
  export function hardReset(): void {
    __swi0(0x26);
  }

  /** Sleeps until any interrupt that IE enables. */
  export function halt(): void {
    __swi0(0x02);
  }

  /** Stops video, sound and the timers as well, until a keypad, cartridge or link-port interrupt. */
  export function stop(): void {
    __swi0(0x03);
  }

  /** `halt`, or with `deep` `stop`. Undocumented. */
  export function customHalt(deep: boolean): void {
    __swi3(0x27, 0, 0, deep ? 0x80 : 0);
  }

  /** Sleeps until one of the enabled `sources` interrupts. Unless `onlyNew`, one since the last such wait counts. */
  export function intrWait(onlyNew: boolean, sources: InterruptFlags): void {
    __swi2(0x04, onlyNew ? 1 : 0, sources.bits);
  }

  /** Sleeps until the next vertical blank starts. It enables that interrupt itself. */
  export function vblankIntrWait(): void {
    // Handlers may change both registers, so each is written only if it must be.
    const status = DISPSTAT.read();
    if (!status.vblankInterrupt) DISPSTAT.write(status.withVblankInterrupt(true));
    const enabled = IE.read();
    if (!enabled.vblank) IE.write(enabled.withVblank(true));
    __swi0(0x05);
  }

  /** The quotient, rounded towards zero. `/` is faster. */
  export function div(dividend: i32, divisor: i32): i32 {
    checkDivisor(divisor);
    return __swi2(0x06, dividend, divisor) as i32;
  }

  /** The remainder of `div`, with the dividend's sign. `%` is faster. */
  export function mod(dividend: i32, divisor: i32): i32 {
    checkDivisor(divisor);
    return (__swi2(0x06, dividend, divisor) >> 32) as i32;
  }

  /** `div` with its arguments exchanged. */
  export function divArm(divisor: i32, dividend: i32): i32 {
    checkDivisor(divisor);
    return __swi2(0x07, divisor, dividend) as i32;
  }

  /** The square root, rounded down. */
  export function sqrt(value: u32): i32 {
    return __swi1(0x08, value) as i32;
  }

  /** The angle, with 65536 to the turn, whose tangent is `tangent / 16384`. It is accurate from -1 to 1. */
  export function arcTan(tangent: i32): i32 {
    return __swi1(0x09, tangent) as i16;
  }

  /** The angle of the vector `x`, `y`, from 0 to 65535 for a turn. Both must fit 16 signed bits. */
  export function arcTan2(x: i32, y: i32): i32 {
    return __swi2(0x0a, x, y) as u16;
  }

  /** Copies all of `source` to the start of `destination`: by words if addresses and size allow, else by halfwords. */
  export function cpuSet<S extends Buffer, D extends Buffer>(source: S, destination: D): void {
    "use inline";
    checkRoom<D>(destination, byteLength<S>(source));
    setUnits(sourceAddress<S>(source), destinationAddress<D>(destination), byteLength<S>(source), 0);
  }

  /** Writes `value`, an integer or a newtype, all over `destination` with CpuSet. */
  export function cpuSetFill<T, R, V extends T>(destination: VolBlock<T, R, Safe>, value: V): void {
    "use inline";
    const outer = fillWord[0];
    fillWord[0] = repeatInWord<T>(value as T);
    setUnits(changetype<usize>(fillWord), destination.address, destination.byteLength, FIXED_SOURCE);
    fillWord[0] = outer;
  }

  /** Copies all of `source`, a multiple of 32 bytes, to the start of `destination`. Both must be word-aligned. */
  export function cpuFastSet<S extends Buffer, D extends Buffer>(source: S, destination: D): void {
    "use inline";
    checkRoom<D>(destination, byteLength<S>(source));
    setBlocks(sourceAddress<S>(source), destinationAddress<D>(destination), byteLength<S>(source), 0);
  }

  /** Writes `value` all over `destination`, which must be word-aligned and a multiple of 32 bytes, with CpuFastSet. */
  export function cpuFastSetFill<T, R, V extends T>(destination: VolBlock<T, R, Safe>, value: V): void {
    "use inline";
    const outer = fillWord[0];
    fillWord[0] = repeatInWord<T>(value as T);
    setBlocks(changetype<usize>(fillWord), destination.address, destination.byteLength, FIXED_SOURCE);
    fillWord[0] = outer;
  }

  /** The sum of the BIOS's words: 0xBAAE187F on a Game Boy Advance, and one more on a DS. Undocumented. */
  export function getBiosChecksum(): u32 {
    return __swi0(0x0d) as u32;
  }

  /** Works out a background's `parameters` from an angle and a scale. */
  export function bgAffineSet(source: BgAffineSource, parameters: AffineParameters): void {
    __swi3(0x0e, __readOnly(changetype<usize>(source)), changetype<usize>(parameters), 1);
  }

  /** Sets one of `OBJ_MATRICES` from an angle and a scale. */
  export function objAffineSet(source: ObjAffineSource, matrix: ObjectMatrix): void {
    __swi4(0x0f, __readOnly(changetype<usize>(source)), matrix.pa.address, 1, 8);
  }

  /**
   * Widens each unit of `sourceBits` (1, 2, 4 or 8) in `source` to `destinationBits` (up to 32), as for a font of one
   * bit a pixel. `offset` is added to each unit that is not 0, or with `offsetZeros` to all. It writes whole words.
   */
  export function bitUnpack<S extends Buffer, D extends Buffer>(
    source: S,
    destination: D,
    sourceBits: i32,
    destinationBits: i32,
    offset: i32 = 0,
    offsetZeros: boolean = false,
  ): void {
    "use inline";
    const known = popcnt(sourceBits) == 1 && popcnt(destinationBits) == 1 && sourceBits <= min(destinationBits, 8);
    __constantCheck(known && destinationBits <= 32, "BitUnPack cannot widen units of these sizes");
    __check(known && destinationBits <= 32, "BitUnPack cannot widen units of these sizes");
    __check(byteLength<S>(source) <= 0xffff, "BitUnPack takes at most 65535 bytes");
    const bytes = (byteLength<S>(source) * destinationBits) >> ctz(sourceBits);
    checkRoom<D>(destination, bytes);
    checkMultiple(destinationAddress<D>(destination) | bytes, 4, "BitUnPack writes whole, aligned words");
    const outerSizes = unpacking[0];
    const outerOffset = unpacking[1];
    unpacking[0] = byteLength<S>(source) | (sourceBits << 16) | (destinationBits << 24);
    unpacking[1] = (offset & 0x7fffffff) | (offsetZeros ? 1 << 31 : 0);
    __swi3(0x10, sourceAddress<S>(source), destinationAddress<D>(destination), changetype<usize>(unpacking));
    unpacking[0] = outerSizes;
    unpacking[1] = outerOffset;
  }

  /** Unpacks LZ77 data byte by byte, which video memory does not allow. */
  export function lz77UncompWram<S extends Buffer, D extends Buffer>(source: S, destination: D): void {
    __swi2(0x11, packed<S, D>(source, destination, LZ77, 1), destinationAddress<D>(destination));
  }

  /** Unpacks LZ77 data by halfwords. The data must not copy from the byte just before. */
  export function lz77UncompVram<S extends Buffer, D extends Buffer>(source: S, destination: D): void {
    __swi2(0x12, packed<S, D>(source, destination, LZ77, 2), destinationAddress<D>(destination));
  }

  /** Unpacks Huffman-coded data by words. */
  export function huffUncomp<S extends Buffer, D extends Buffer>(source: S, destination: D): void {
    __swi2(0x13, packed<S, D>(source, destination, HUFFMAN, 4), destinationAddress<D>(destination));
  }

  /** Unpacks run-length data byte by byte, which video memory does not allow. */
  export function rlUncompWram<S extends Buffer, D extends Buffer>(source: S, destination: D): void {
    __swi2(0x14, packed<S, D>(source, destination, RUN_LENGTH, 1), destinationAddress<D>(destination));
  }

  /** Unpacks run-length data by halfwords. */
  export function rlUncompVram<S extends Buffer, D extends Buffer>(source: S, destination: D): void {
    __swi2(0x15, packed<S, D>(source, destination, RUN_LENGTH, 2), destinationAddress<D>(destination));
  }

  /** Sums 8-bit differences byte by byte, which video memory does not allow. */
  export function diff8UnfilterWram<S extends Buffer, D extends Buffer>(source: S, destination: D): void {
    __swi2(0x16, packed<S, D>(source, destination, DIFFERENCES_8, 1), destinationAddress<D>(destination));
  }

  /** Sums 8-bit differences, writing halfwords. */
  export function diff8UnfilterVram<S extends Buffer, D extends Buffer>(source: S, destination: D): void {
    __swi2(0x17, packed<S, D>(source, destination, DIFFERENCES_8, 2), destinationAddress<D>(destination));
  }

  /** Sums 16-bit differences. */
  export function diff16Unfilter<S extends Buffer, D extends Buffer>(source: S, destination: D): void {
    __swi2(0x18, packed<S, D>(source, destination, DIFFERENCES_16, 2), destinationAddress<D>(destination));
  }

  /** Slides the level in SOUNDBIAS up to its middle or down to 0, without a click. */
  export function soundBias(raised: boolean): void {
    __swi1(0x19, raised ? 1 : 0);
  }

  /** Starts the BIOS's sound driver, which from then on writes to its work area at `soundArea`, unchecked. */
  export function unsafeSoundDriverInit(soundArea: usize): void {
    __swi1(0x1a, soundArea);
  }

  /** Changes the settings of the BIOS's sound driver. */
  export function soundDriverMode(mode: SoundDriverMode): void {
    __swi1(0x1b, mode.bits);
  }

  /** Mixes a frame of the driver's sound. Call it once a frame, after `soundDriverVsync`. */
  export function soundDriverMain(): void {
    __swi0(0x1c);
  }

  /** Restarts the driver's DMA. Call it first thing in each vertical blank. */
  export function soundDriverVsync(): void {
    __swi0(0x1d);
  }

  /** Silences all the driver's voices. */
  export function soundChannelClear(): void {
    __swi0(0x1e);
  }

  /** The driver's frequency value for playing `waveData` at a MIDI `key` plus `fine` 256ths of a semitone. */
  export function midiKey2Freq<S extends Buffer>(waveData: S, key: i32, fine: i32): u32 {
    return __swi3(0x1f, sourceAddress<S>(waveData), key, fine) as u32;
  }

  /** Stops the driver's DMA, for a time when `soundDriverVsync` cannot be called. */
  export function soundDriverVsyncOff(): void {
    __swi0(0x28);
  }

  /** Undoes `soundDriverVsyncOff`. */
  export function soundDriverVsyncOn(): void {
    __swi0(0x29);
  }

  /** Writes the addresses of the driver's inner routines to `destination`, of at least 288 bytes. Undocumented. */
  export function soundGetJumpList<D extends Buffer>(destination: D): void {
    checkRoom<D>(destination, 0x120);
    checkMultiple(destinationAddress<D>(destination), 4, "the destination must be word-aligned");
    __swi1(0x2a, destinationAddress<D>(destination));
  }

  /** Sends a multiboot image to linked consoles, once the game has made the handshake. Returns whether it arrived. */
  export function multiBoot(parameters: MultiBootParameters, mode: MultiBootMode): boolean {
    return (__swi2(0x25, changetype<usize>(parameters), mode) as i32) == 0;
  }
}

// The BIOS reads these arguments from memory. Each call restores them, in case it has interrupted another.
const fillWord = new StaticArray<u32>(1);
const unpacking = new StaticArray<i32>(2);

/** The BIOS would loop for ever. */
function checkDivisor(divisor: i32): void {
  __check(divisor != 0, "division by zero");
}

function setUnits(from: usize, to: usize, bytes: i32, flags: i32): void {
  "use inline";
  checkMultiple(from | to | bytes, 2, "CpuSet moves halfwords or words, so its addresses and size must be even");
  __swi3(0x0b, from, to, flags | (((from | to | bytes) & 3) == 0 ? WORDS | (bytes >>> 2) : bytes >>> 1));
}

function setBlocks(from: usize, to: usize, bytes: i32, flags: i32): void {
  "use inline";
  checkMultiple(from | to, 4, "the addresses of CpuFastSet must be word-aligned");
  checkMultiple(bytes, 32, "the size of CpuFastSet must be a multiple of 32 bytes");
  __swi3(0x0c, from, to, flags | (bytes >>> 2));
}

/** The address of `source`, once its header shows that it is of `kind` and fits `destination`, written by `unit`. */
function packed<S extends Buffer, D extends Buffer>(source: S, destination: D, kind: i32, unit: i32): usize {
  "use inline";
  const from = sourceAddress<S>(source);
  const to = destinationAddress<D>(destination);
  checkMultiple(from, 4, "packed data must be word-aligned");
  const header = __loadVolatile<u32>(from);
  __check((header & (kind & 15 ? 0xff : 0xf0)) == kind, "this data is not packed in the way that this call unpacks");
  checkRoom<D>(destination, ((header >>> 8) + unit - 1) & -unit);
  checkMultiple(to, unit, "the destination is misaligned");
  __check(unit > 1 || to < 0x05000000, "video memory cannot be written byte by byte: use the Vram call");
  return from;
}
