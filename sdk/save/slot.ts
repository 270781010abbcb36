// A slot is two copies of a record. A save replaces the older one and writes its header last, so that at every moment
// the newest whole record is either the old save or the new. docs/saves.md has the format.
import { log } from "../drivers/log";
import { __check, __event } from "../intrinsics";
import { __isMachineData, __loadRoot, __saveRoot } from "./intrinsics";
import { Loader } from "./loader";
import { addressOfData, SaveMemory, sizeOfData } from "./memory";
import { Saver } from "./saver";
import { SaveWriter } from "./writer";

/** "GTS". The byte above is the format of the data: 1 for plain bytes, and 2 for a value that describes itself. */
const MAGIC: u32 = 0x535447;
const FORMAT_SHIFT = 24;
const PLAIN = 1;
const LATEST_FORMAT = 2;
const HEADER_SIZE = 16;
/** The checksum covers the header up to itself, and then the data. */
const CHECKSUM_OFFSET = 12;
const NONE = -1;
const ATTEMPTS = 3;

/** The fields lie as in the save memory. */
@final
class Header {
  magic: u32 = 0;
  version: u16 = 0;
  length: u16 = 0;
  sequence: u32 = 0;
  checksum: u32 = 0;
}

const header = new Header();
const buffer = new StaticArray<u8>(32);

/** CRC-32 of each four bits. */
const CRC_TABLE: StaticArray<u32> = [
  0x00000000, 0x1db71064, 0x3b6e20c8, 0x26d930ac, 0x76dc4190, 0x6b6b51f4, 0x4db26158, 0x5005713c, 0xedb88320,
  0xf00f9344, 0xd6d6a3e8, 0xcb61b38c, 0x9b64c2b0, 0x86d3d2d4, 0xa00ae278, 0xbdbdf21c,
];

/**
 * A place for one saved game. If the power fails while it is saving, it holds the old data or the new, whole.
 * @example const slot = new SaveSlot(new Sram());
 */
@final
export class SaveSlot {
  /** The most bytes of data that it holds. */
  readonly capacity: i32;
  private readonly start: i32;
  private readonly copySize: i32;

  /**
   * Slot `index`, counted from 0. Unless `capacity` is given, it holds 4,080 bytes, or 1,008 on `Eeprom8K` and 112 on
   * `Eeprom512`. All the slots of a game must have one capacity, and changing it moves them.
   */
  constructor(
    private readonly memory: SaveMemory,
    index: i32 = 0,
    capacity: i32 = 0,
  ) {
    const usual = memory.size <= 512 ? 128 : min<i32>(memory.size / 8, 4096);
    const size = capacity == 0 ? usual : (HEADER_SIZE + capacity + memory.blockSize - 1) & -memory.blockSize;
    const fits = capacity >= 0 && capacity <= 0xffff && index >= 0 && index < memory.size / (2 * size);
    __check(fits, "the save memory has no room for this slot");
    this.capacity = size - HEADER_SIZE;
    this.copySize = size;
    this.start = 2 * size * index;
  }

  /** The version that was given to `save`, or 0 if the slot is empty. */
  get version(): i32 {
    return this.newest() == NONE ? 0 : header.version;
  }

  /**
   * Saves an object, array, map or set, with all that it holds. Raise `version`, from 1 to 65535, when the meaning of a
   * field changes. Returns false if the data is too large or the memory did not take it.
   */
  save<T extends object>(data: T, version: i32 = 1): boolean {
    "use inline";
    checkVersion(version);
    if (__isMachineData(data)) return this.write(addressOfData<T>(data), sizeOfData<T>(data), version, PLAIN);
    const saver = new Saver(this.capacity);
    __saveRoot(saver, data);
    return this.saveWritten(saver, version);
  }

  /**
   * Fills `data` from the slot. If that is empty or has another `version`, it returns false and leaves `data` alone.
   * Fields are matched by name, and those that the save lacks keep their values.
   */
  load<T extends object>(data: T, version: i32 = 1): boolean {
    "use inline";
    if (__isMachineData(data)) return this.read(addressOfData<T>(data), sizeOfData<T>(data), version);
    const loader = this.openSaved(version);
    return loader != null && __loadRoot(loader, data);
  }

  /** Empties the slot. Returns false if the memory did not take it. */
  erase(): boolean {
    return this.write(0, 0, 0, PLAIN);
  }

  /** @internal Saves what `writer` holds. If that is more than the slot's capacity, the old save stays. */
  saveWritten(writer: SaveWriter, version: i32): boolean {
    if (!writer.overflowed) return this.write(changetype<usize>(writer.bytes), writer.length, version, writer.format);
    log.warn("not saved: this data is larger than the slot's capacity, or holds itself");
    return false;
  }

  /** @internal A reader of the save, in whichever format it is; null if the slot is empty or has another `version`. */
  openSaved(version: i32): Loader | null {
    const copy = this.newestOf(version);
    if (copy == NONE) return null;
    const bytes = new StaticArray<u8>(header.length as i32);
    this.memory.readBytes(copy + HEADER_SIZE, changetype<usize>(bytes), bytes.length);
    return new Loader(bytes, formatOfHeader());
  }

  private read(to: usize, length: i32, version: i32): boolean {
    const copy = this.newestOf(version);
    if (copy == NONE || formatOfHeader() != PLAIN) return false;
    this.memory.readBytes(copy + HEADER_SIZE, to, min<i32>(length, header.length));
    return true;
  }

  private write(from: usize, length: i32, version: i32, format: i32): boolean {
    __event();
    __check(length <= this.capacity, "this data is larger than the slot's capacity");
    const newest = this.newest();
    const copy = newest == this.start ? this.start + this.copySize : this.start;
    const sequence: u32 = newest == NONE ? 1 : header.sequence + 1;
    const memory = this.memory;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      if (!memory.erase(copy, HEADER_SIZE + length) || !memory.writeBytes(copy + HEADER_SIZE, from, length)) continue;
      header.magic = MAGIC | ((format as u32) << FORMAT_SHIFT);
      header.version = version as u16;
      header.length = length as u16;
      header.sequence = sequence;
      // Taken from what was stored, as an interrupt handler may have changed the data meanwhile.
      header.checksum = this.checksum(copy);
      if (memory.write(copy, header)) return true;
    }
    return false;
  }

  private newestOf(version: i32): i32 {
    const copy = this.newest();
    return header.version != 0 && header.version == version ? copy : NONE;
  }

  /** The offset of the newest whole copy, whose header it leaves in `header`. */
  private newest(): i32 {
    __event();
    const first = this.start;
    const second = first + this.copySize;
    this.memory.read(first, header);
    const firstSequence = header.sequence;
    this.memory.read(second, header);
    const later = ((header.sequence - firstSequence) as i32) > 0 ? second : first;
    if (this.isWhole(later)) return later;
    const earlier = first + second - later;
    return this.isWhole(earlier) ? earlier : NONE;
  }

  private isWhole(copy: i32): boolean {
    this.memory.read(copy, header);
    const isOurs = (header.magic & 0xffffff) == MAGIC && formatOfHeader() >= PLAIN && formatOfHeader() <= LATEST_FORMAT;
    return isOurs && (header.length as i32) <= this.capacity && header.checksum == this.checksum(copy);
  }

  /** Of `header` and the data that the memory holds for it. */
  private checksum(copy: i32): u32 {
    let crc = addToCrc(0xffffffff, changetype<usize>(header), CHECKSUM_OFFSET);
    const length = header.length as i32;
    for (let done = 0; done < length; done += buffer.length) {
      const count = min<i32>(length - done, buffer.length);
      this.memory.readBytes(copy + HEADER_SIZE + done, changetype<usize>(buffer), count);
      crc = addToCrc(crc, changetype<usize>(buffer), count);
    }
    return ~crc;
  }
}

function formatOfHeader(): i32 {
  return (header.magic >>> FORMAT_SHIFT) as i32;
}

function checkVersion(version: i32): void {
  "use inline";
  __check(version >= 1 && version <= 0xffff, "a save's version goes from 1 to 65535");
}

function addToCrc(crc: u32, bytes: usize, length: i32): u32 {
  for (let index = 0; index < length; index++) {
    crc ^= load<u8>(bytes + index);
    crc = (crc >>> 4) ^ CRC_TABLE[crc & 15];
    crc = (crc >>> 4) ^ CRC_TABLE[crc & 15];
  }
  return crc;
}
