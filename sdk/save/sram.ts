import { __storeVolatile } from "../intrinsics";
import { keepMarker, readSaveByte, SAVE_AREA, SaveMemory } from "./memory";

declare const __gbats_sram_marker: usize;

/** 32 KB of RAM kept by a battery. It is the fastest kind, and the one that every flash cart and emulator has. */
@final
export class Sram extends SaveMemory {
  constructor() {
    super(0x8000, 1);
  }

  /** As `read`, to an address and without checking the range. */
  readBytes(offset: i32, to: usize, length: i32): void {
    keepMarker(__gbats_sram_marker);
    for (let index = 0; index < length; index++) store<u8>(to + index, readSaveByte(offset + index));
  }

  /** As `write`, from an address and without checking the range. */
  writeBytes(offset: i32, from: usize, length: i32): boolean {
    keepMarker(__gbats_sram_marker);
    for (let index = 0; index < length; index++) {
      const byte = load<u8>(from + index);
      __storeVolatile<u8>(SAVE_AREA + offset + index, byte);
      if (readSaveByte(offset + index) != byte) return false;
    }
    return true;
  }
}
