// The Seiko S-3511 real-time clock, on three pins of the cartridge's port. Every byte goes lowest bit first.
import { __check, __loadVolatile } from "../intrinsics";
import { keepMarker } from "../save/memory";
import { openCartridgePort, readPins, setDirections, writePins } from "./port";

declare const __gbats_clock_marker: usize;

const SCK = 1;
const SIO = 2;
const CS = 4;
const PINS = SCK | SIO | CS;

const RESET = 0x06;
const DATE_AND_TIME = 0x26;
const CONTROL = 0x46;
const READ = 0x80;

// In the control register.
const UNUSED_BITS = 0x15;
const HOURS_24 = 0x40;
const POWER_FAILED = 0x80;

/** A read of the cartridge takes at least four cycles, and the chip wants 5 µs, or 84 cycles, between edges. */
const READS_PER_PAUSE = 21;
const SECONDS_PER_DAY: u32 = 86400;

function daysInMonth(year: i32, month: i32): i32 {
  if (month == 2) return year % 4 == 0 ? 29 : 28;
  return 30 + ((month + (month >> 3)) & 1);
}

/** A date from the year 2000 to 2099 and a time of day, as on a clock on the wall: it has no time zone. */
@final
export class ClockTime {
  /** January is month 1, and hours go from 0 to 23. */
  constructor(
    public year: i32 = 2000,
    public month: i32 = 1,
    public day: i32 = 1,
    public hour: i32 = 0,
    public minute: i32 = 0,
    public second: i32 = 0,
  ) {}

  /** Whether there is such a moment, and the clock can hold it. */
  get isValid(): boolean {
    const { year, month, day } = this;
    if (year < 2000 || year > 2099 || month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month))
      return false;
    return (this.hour as u32) < 24 && (this.minute as u32) < 60 && (this.second as u32) < 60;
  }

  /** The whole days since 1 January 2000. */
  get totalDays(): i32 {
    const years = this.year - 2000;
    let days = 365 * years + ((years + 3) >> 2) + this.day - 1;
    for (let month = 1; month < this.month; month++) days += daysInMonth(this.year, month);
    return days;
  }

  /** The seconds since 1 January 2000 began. Save it, to learn later how long the game was off. */
  get totalSeconds(): u32 {
    return (this.totalDays as u32) * SECONDS_PER_DAY + ((3600 * this.hour + 60 * this.minute + this.second) as u32);
  }

  /** From 0 for Sunday to 6 for Saturday. */
  get weekday(): i32 {
    return (this.totalDays + 6) % 7;
  }
}

let lostPower: boolean = false;

/** The type of `clock`. */
@final
export class Clock {
  /** Whether the cartridge has a clock. */
  get isPresent(): boolean {
    return this.read() != null;
  }

  /** Whether the clock's battery had failed, so that it started again from the year 2000. `set` clears this. */
  get wasReset(): boolean {
    prepare();
    return lostPower;
  }

  /** The time now, or null if the cartridge has no clock. It takes about a tenth of a frame. */
  read(): ClockTime | null {
    if (!prepare()) return null;
    begin(DATE_AND_TIME | READ);
    const year = 2000 + readDecimal(0xff);
    const month = readDecimal(0x1f);
    const day = readDecimal(0x3f);
    readByte(); // The day of the week is a counter that another game may have set to anything.
    const hour = readDecimal(0x3f);
    const minute = readDecimal(0x7f);
    const time = new ClockTime(year, month, day, hour, minute, readDecimal(0x7f));
    end();
    return time.isValid ? time : null;
  }

  /** Sets the clock, and returns whether it took the time. mGBA's clock never does: it follows the computer's. */
  set(time: ClockTime): boolean {
    __check(time.isValid, "the clock takes a real date from 2000 to 2099, and hours from 0 to 23");
    if (!prepare()) return false;
    begin(DATE_AND_TIME);
    writeDecimal(time.year - 2000);
    writeDecimal(time.month);
    writeDecimal(time.day);
    writeDecimal(time.weekday);
    writeDecimal(time.hour);
    writeDecimal(time.minute);
    writeDecimal(time.second);
    end();
    const now = this.read();
    if (now == null || now.totalSeconds - time.totalSeconds > 1) return false;
    lostPower = false;
    return true;
  }
}

/**
 * The real-time clock that some cartridges have.
 * @example const now = clock.read(); if (now && now.hour >= 20) console.log("Night");
 */
export const clock: Clock = new Clock();

/** Brings the chip into 24-hour mode. Returns false if there is surely none. */
function prepare(): boolean {
  keepMarker(__gbats_clock_marker);
  if (!openCartridgePort()) return false;
  begin(CONTROL | READ);
  const control = readByte();
  end();
  if (control & UNUSED_BITS) return false;
  if (control & POWER_FAILED) {
    lostPower = true;
    begin(RESET);
    end();
  }
  if ((control & (POWER_FAILED | HOURS_24)) != HOURS_24) {
    begin(CONTROL);
    writeByte(HOURS_24);
    end();
  }
  return true;
}

function drive(high: i32): void {
  writePins(PINS, high);
  for (let count = 0; count < READS_PER_PAUSE; count++) __loadVolatile<u8>(__gbats_clock_marker);
}

function begin(command: i32): void {
  setDirections(PINS, PINS);
  drive(SCK);
  drive(SCK | CS);
  writeByte(command);
  if (command & READ) setDirections(PINS, SCK | CS);
}

function end(): void {
  drive(SCK);
}

function writeByte(byte: i32): void {
  for (let bit = 0; bit < 8; bit++) {
    const data = (byte >> bit) & 1 ? SIO : 0;
    drive(CS | data);
    drive(CS | data | SCK);
  }
}

function readByte(): i32 {
  let byte = 0;
  for (let bit = 0; bit < 8; bit++) {
    drive(CS);
    drive(CS | SCK);
    if (readPins() & SIO) byte |= 1 << bit;
  }
  return byte;
}

function writeDecimal(value: i32): void {
  writeByte(((value / 10) << 4) | (value % 10));
}

function readDecimal(mask: i32): i32 {
  const digits = readByte() & mask;
  return 10 * (digits >> 4) + (digits & 15);
}
