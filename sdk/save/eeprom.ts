// An EEPROM is a serial chip on bit 0 of the cartridge's bus. Each bit of a message takes a halfword, and only DMA 3
// can send them without a pause.
import { iwram } from "../build-time";
import { __loadVolatile, __storeVolatile } from "../intrinsics";
import { DMA3CNT_H, DMA3CNT_L, DMA3DAD, DMA3SAD, DmaControl } from "../registers/dma";
import { keepMarker, SaveMemory } from "./memory";
import { awaitGap, holdBus, releaseBus } from "./quiet-bus";

declare const __gbats_eeprom_marker: usize;

/** The one address that works whatever the size of the ROM. */
const PORT: usize = 0x0dffff00;
const BLOCK = 8;
const READ = 0b11;
const WRITE = 0b10;
/** The bits of an answer that come before its data. */
const LEAD_IN = 4;
/** A poll takes at least 12 cycles, so this lasts at least 20 ms. A write takes about 7. */
const POLLS = 28000;

/** From IWRAM a bit takes 10 cycles, so that the longest message fits between two lines of the screen. */
const message = iwram(new StaticArray<u16>(2 + 14 + 8 * BLOCK + 1));
const block = new StaticArray<u8>(BLOCK);

/** An EEPROM, which needs no battery. It is slow: about 7 ms for each 8 bytes that change. */
abstract class Eeprom extends SaveMemory {
  protected constructor(
    size: i32,
    private readonly addressBits: i32,
  ) {
    super(size, BLOCK);
  }

  /** As `read`, to an address and without checking the range. */
  readBytes(offset: i32, to: usize, length: i32): void {
    for (let index = 0; index < length; index++) {
      const at = offset + index;
      if (index == 0 || at % BLOCK == 0) this.readBlock(at / BLOCK);
      store<u8>(to + index, block[at % BLOCK]);
    }
  }

  /** As `write`, from an address and without checking the range. */
  writeBytes(offset: i32, from: usize, length: i32): boolean {
    for (let done = 0; done < length;) {
      const number = (offset + done) / BLOCK;
      const first = (offset + done) % BLOCK;
      const count = min<i32>(length - done, BLOCK - first);
      // A block that stays the same is spared the time and the wear.
      if (!this.holds(number, first, from + done, count)) {
        for (let index = 0; index < count; index++) block[first + index] = load<u8>(from + done + index);
        if (!this.writeBlock(number) || !this.holds(number, first, from + done, count)) return false;
      }
      done += count;
    }
    return true;
  }

  /** Reads a block, and compares part of it. */
  private holds(number: i32, first: i32, bytes: usize, count: i32): boolean {
    this.readBlock(number);
    for (let index = 0; index < count; index++) if (block[first + index] != load<u8>(bytes + index)) return false;
    return true;
  }

  private readBlock(number: i32): void {
    const end = putBits(this.request(READ, number), 0, 1);
    transfer(changetype<usize>(message), PORT, end);
    transfer(PORT, changetype<usize>(message), LEAD_IN + 8 * BLOCK);
    for (let index = 0; index < BLOCK; index++) {
      let byte = 0;
      for (let bit = 0; bit < 8; bit++) {
        byte = (byte << 1) | (__loadVolatile<u16>(bitAddress(LEAD_IN + 8 * index + bit)) & 1);
      }
      block[index] = byte as u8;
    }
  }

  private writeBlock(number: i32): boolean {
    let end = this.request(WRITE, number);
    for (let index = 0; index < BLOCK; index++) end = putBits(end, block[index], 8);
    transfer(changetype<usize>(message), PORT, putBits(end, 0, 1));
    for (let poll = 0; poll < POLLS; poll++) if ((__loadVolatile<u16>(PORT) & 1) != 0) return true;
    return false;
  }

  private request(command: i32, number: i32): i32 {
    keepMarker(__gbats_eeprom_marker);
    return putBits(putBits(0, command, 2), number, this.addressBits);
  }
}

/** An EEPROM of 512 bytes. */
@final
export class Eeprom512 extends Eeprom {
  constructor() {
    super(512, 6);
  }
}

/** An EEPROM of 8 KB. */
@final
export class Eeprom8K extends Eeprom {
  constructor() {
    super(0x2000, 14);
  }
}

function bitAddress(index: i32): usize {
  return changetype<usize>(message) + 2 * index;
}

/** Adds the low `count` bits of `value` to the message, the highest first, and returns its new length. */
function putBits(length: i32, value: i32, count: i32): i32 {
  while (count-- > 0) __storeVolatile<u16>(bitAddress(length++), ((value >> count) & 1) as u16);
  return length;
}

function transfer(from: usize, to: usize, bits: i32): void {
  holdBus(true);
  const control = new DmaControl().withInterrupt(DMA3CNT_H.read().interrupt).withEnabled(true);
  DMA3SAD.unsafeWrite(from as u32);
  DMA3DAD.unsafeWrite(to as u32);
  DMA3CNT_L.unsafeWrite(bits as u16);
  awaitGap();
  DMA3CNT_H.unsafeWrite(control);
  while (DMA3CNT_H.read().enabled) {}
  releaseBus();
}
