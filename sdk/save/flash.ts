import { iwram } from "../build-time";
import { __storeVolatile } from "../intrinsics";
import { keepMarker, readSaveByte, SAVE_AREA, SaveMemory } from "./memory";
import { holdBus, releaseBus } from "./quiet-bus";

declare const __gbats_flash64_marker: usize;
declare const __gbats_flash128_marker: usize;

enum Command {
  EraseSector = 0x30,
  Erase = 0x80,
  Identify = 0x90,
  Write = 0xa0,
  SelectBank = 0xb0,
  Reset = 0xf0,
}

const SECTOR = 0x1000;
const BANK = 0x10000;
const ERASED: u8 = 0xff;

/** Atmel's chip cannot erase a sector or write a byte; it replaces a page of 128 bytes in one go. */
const ATMEL = 0x3d1f;
/** The other chips of 64 KB that GBATEK lists. */
const SST = 0xd4bf;
const MACRONIX = 0x1cc2;
const PANASONIC = 0x1b32;
/** And those of 128 KB. */
const LARGE_SANYO = 0x1362;
const LARGE_MACRONIX = 0x09c2;
const NO_FLASH = -1;
const PAGE = 128;
const page = iwram(new StaticArray<u8>(PAGE));

// A poll takes at least 16 cycles, so these last at least the 40 ms and 2 s that the slowest chips may take.
const WRITE_POLLS = 42000;
const ERASE_POLLS = 2100000;
const SETTLING_POLLS = 4000;

/**
 * Flash memory, which needs no battery. A write can only clear bits, and erasing sets 4 KB of them again. On a
 * cartridge with less Flash, or none, every write fails at once and what is missing reads as erased.
 */
abstract class Flash extends SaveMemory {
  /** The chip's device and maker. */
  private id: i32 = NO_FLASH;
  /** The bytes of Flash that the cartridge turns out to have, or -1 until it has been asked. */
  private fitted: i32 = -1;
  private bank: i32 = -1;

  protected constructor(size: i32) {
    super(size, SECTOR);
  }

  protected abstract marker(): usize;

  /** As `read`, to an address and without checking the range. */
  readBytes(offset: i32, to: usize, length: i32): void {
    const fitted = this.fittedBytes();
    for (let at = offset; at < offset + length; at++) {
      store<u8>(to + at - offset, at < fitted ? readSaveByte(this.reach(at)) : (ERASED as i32));
    }
  }

  /** As `write`, from an address and without checking the range. */
  writeBytes(offset: i32, from: usize, length: i32): boolean {
    if (this.fittedBytes() < this.size) return false;
    for (let done = 0; done < length;) {
      const at = this.reach(offset + done);
      if (this.id == ATMEL) {
        const count = min<i32>(length - done, PAGE - (at & (PAGE - 1)));
        this.readBytes(at & -PAGE, changetype<usize>(page), PAGE);
        memory.copy(changetype<usize>(page) + (at & (PAGE - 1)), from + done, count);
        if (!writePage(at & -PAGE)) return false;
        done += count;
      } else {
        const byte = load<u8>(from + done++);
        send(Command.Write);
        put(at, byte);
        if (!waitFor(at, byte, WRITE_POLLS)) return false;
      }
    }
    return true;
  }

  /** Sets all the bytes of the sectors that hold these bytes to 0xFF, and tells whether it could. */
  erase(offset: i32, length: i32): boolean {
    this.checkRange(offset, length);
    if (this.fittedBytes() < this.size) return false;
    for (let sector = offset & -SECTOR; length > 0 && sector < offset + length; sector += SECTOR) {
      if (!this.eraseSector(this.reach(sector))) return false;
    }
    return true;
  }

  private eraseSector(at: i32): boolean {
    if (this.id == ATMEL) {
      page.fill(ERASED);
      for (let done = 0; done < SECTOR; done += PAGE) if (!writePage(at + done)) return false;
      return true;
    }
    send(Command.Erase);
    send(Command.EraseSector, at);
    return waitFor(at, ERASED, ERASE_POLLS);
  }

  /** Makes `offset` visible, and returns where. */
  private reach(offset: i32): i32 {
    if (this.fitted > BANK && this.bank != offset >> 16) selectBank((this.bank = offset >> 16));
    return offset & (BANK - 1);
  }

  private fittedBytes(): i32 {
    if (this.fitted >= 0) return this.fitted;
    keepMarker(this.marker());
    let id = isSram() ? NO_FLASH : readId();
    if (id != NO_FLASH && id != ATMEL && this.size > BANK) {
      // A small chip ignores this, but mGBA starts with one and fits the large one when it sees the second bank used.
      selectBank(1);
      id = readId();
    }
    this.id = id;
    return (this.fitted = id == NO_FLASH ? 0 : isSmall(id) ? BANK : this.size);
  }
}

/** 64 KB of Flash. */
@final
export class Flash64K extends Flash {
  constructor() {
    super(BANK);
  }

  protected marker(): usize {
    return __gbats_flash64_marker;
  }
}

/** 128 KB of Flash. */
@final
export class Flash128K extends Flash {
  constructor() {
    super(2 * BANK);
  }

  protected marker(): usize {
    return __gbats_flash128_marker;
  }
}

function put(at: i32, byte: i32): void {
  __storeVolatile<u8>(SAVE_AREA + at, byte as u8);
}

function send(command: Command, at: i32 = 0x5555): void {
  put(0x5555, 0xaa);
  put(0x2aaa, 0x55);
  put(at, command);
}

function selectBank(bank: i32): void {
  send(Command.SelectBank);
  put(0, bank);
}

/**
 * Whether the bytes of a command stay where they were put. Emulators fit SRAM unless a command's first byte comes
 * before any read, so what was under that one cannot be known, and it is left as in fresh memory.
 */
function isSram(): boolean {
  put(0x5555, 0xaa);
  const before = readSaveByte(0x2aaa);
  put(0x2aaa, 0x55);
  put(0x5555, Command.Identify);
  const keptFirst = readSaveByte(0x5555) == Command.Identify;
  send(Command.Reset);
  if (!keptFirst || readSaveByte(0x5555) != Command.Reset) return false;
  put(0x2aaa, before);
  put(0x5555, ERASED);
  return true;
}

/** A chip that is not listed counts if it answers the command at all. */
function readId(): i32 {
  send(Command.Identify);
  const id = firstTwoBytes();
  send(Command.Reset);
  const answered = firstTwoBytes() != id;
  return answered || isSmall(id) || id == LARGE_SANYO || id == LARGE_MACRONIX ? id : NO_FLASH;
}

function isSmall(id: i32): boolean {
  return id == ATMEL || id == SST || id == MACRONIX || id == PANASONIC;
}

/** After the time that a chip takes to change its mode. */
function firstTwoBytes(): i32 {
  for (let poll = 0; poll < SETTLING_POLLS; poll++) readSaveByte(0);
  return (readSaveByte(1) << 8) | readSaveByte(0);
}

/** A busy chip reads as anything but the byte it was given. */
function waitFor(at: i32, byte: i32, polls: i32): boolean {
  while (polls-- > 0) if (readSaveByte(at) == byte) return true;
  // Macronix's chips stay busy until they are told to give up.
  put(0x5555, Command.Reset);
  return false;
}

function writePage(at: i32): boolean {
  // A pause would make the chip start on what it has so far.
  holdBus(false);
  send(Command.Write);
  putPage(at);
  releaseBus();
  if (!waitFor(at + PAGE - 1, page[PAGE - 1], WRITE_POLLS)) return false;
  for (let index = 0; index < PAGE; index++) if (readSaveByte(at + index) != page[index]) return false;
  return true;
}

/** From ROM, this would keep interrupts waiting for over 3,000 cycles. */
function putPage(at: i32): void {
  "use iwram";
  "use noinline";
  for (let index = 0; index < PAGE; index++) put(at + index, unchecked(page[index]));
}
