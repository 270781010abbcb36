// Moves data into video memory, which takes halfwords and words but not bytes.
import { dma } from "../drivers/dma";
import { linesAreServed } from "../drivers/interrupts";
import { __loadVolatile, __readOnly, __storeVolatile, __swi2 } from "../intrinsics";
import { DISPSTAT } from "../registers/display";
import { Safe } from "../volatile/access";
import { VolBlock } from "../volatile/block";

// These routines of crt0/ make no byte stores to video memory, whatever the alignment.
export declare function __gbats_copy(destination: usize, source: usize, bytes: i32): void;
export declare function __gbats_fill(destination: usize, byte: i32, bytes: i32): void;
export declare function __gbats_fill16(destination: usize, halfword: i32, bytes: i32): void;

export const VRAM_START: usize = 0x06000000;
export const PALETTE_START: usize = 0x05000000;
export const BANK_BYTES = 32;

/** DMA holds interrupts back. After this much it lets them in, in time for the sound buffers to be swapped. */
const BURST_BYTES = 1024;

enum Compression {
  None,
  Lz77,
  RunLength,
}

/** Bytes in the cartridge that are bound for video memory. */
export class VideoData {
  readonly address!: usize;
  /** When unpacked. */
  readonly byteLength!: i32;
  private readonly compression!: Compression;

  get isCompressed(): boolean {
    return this.compression != Compression.None;
  }

  load(destination: usize): void {
    "use inline";
    if (!this.isCompressed) copyToVideo(destination, this.address, this.byteLength);
    else if (this.compression == Compression.Lz77) __swi2(0x12, __readOnly(this.address) as u32, destination as u32);
    else __swi2(0x15, __readOnly(this.address) as u32, destination as u32);
  }
}

/** The addresses and the size are even. */
export function copyToVideo(destination: usize, source: usize, bytes: i32): void {
  // Unlike DMA, the CPU can be interrupted.
  if (linesAreServed() && !DISPSTAT.read().inVblank) return __gbats_copy(destination, __readOnly(source), bytes);
  for (let done = 0; done < bytes; done += BURST_BYTES) {
    const halfwords = min(bytes - done, BURST_BYTES) >> 1;
    dma.copy(
      new VolBlock<u16, Safe, Safe>(source + done, halfwords),
      new VolBlock<u16, Safe, Safe>(destination + done, halfwords),
    );
  }
}

/** Reads one byte of video memory. */
export function loadVideoByte(address: usize): i32 {
  return __loadVolatile<u8>(address);
}

/** Changes one byte of video memory, by way of its halfword. */
export function storeVideoByte(address: usize, value: i32): void {
  const pair: i32 = __loadVolatile<u16>(address & ~1);
  const changed = address & 1 ? (pair & 0xff) | (value << 8) : (pair & 0xff00) | (value & 0xff);
  __storeVolatile<u16>(address & ~1, changed as u16);
}

/** Makes 8-bit pixels refer to a palette that was loaded `offset` entries along. Index 0 stays transparent. */
export function shiftColors(pixels: usize, bytes: i32, offset: i32): void {
  if (offset == 0) return;
  for (let address = pixels; address < pixels + bytes; address += 4) {
    const four = __loadVolatile<u32>(address);
    const opaque = ((((four & 0x7f7f7f7f) + 0x7f7f7f7f) | four) >>> 7) & 0x01010101;
    __storeVolatile<u32>(address, four + opaque * offset);
  }
}
