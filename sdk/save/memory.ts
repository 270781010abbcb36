import { __check, __holdsReferences, __loadVolatile } from "../intrinsics";
import { byteLength, destinationAddress } from "../volatile/buffer";
import "./markers.s";

/** Where SRAM and Flash are. They take only byte accesses. */
export const SAVE_AREA: usize = 0x0e000000;

/**
 * The chip on which a cartridge keeps saved games. A game has one kind. `SaveSlot` is the safe way to use it; the
 * methods here are for a format of your own.
 */
export abstract class SaveMemory {
  protected constructor(
    /** In bytes. */
    readonly size: i32,
    /** The bytes that `erase` works on at a time. */
    readonly blockSize: i32,
  ) {}

  /** Fills `data` from `offset` on. It is an array of numbers, or an object whose fields hold no strings or objects. */
  read<T extends object>(offset: i32, data: T): void {
    "use inline";
    this.checkRange(offset, sizeOfData<T>(data));
    this.readBytes(offset, addressOfData<T>(data), sizeOfData<T>(data));
  }

  /** Writes `data` from `offset` on, and tells whether it reads back the same. Flash must be erased first. */
  write<T extends object>(offset: i32, data: T): boolean {
    "use inline";
    this.checkRange(offset, sizeOfData<T>(data));
    return this.writeBytes(offset, addressOfData<T>(data), sizeOfData<T>(data));
  }

  /** Makes the blocks that hold these bytes ready to be written, and tells whether it could. Only Flash needs it. */
  erase(offset: i32, length: i32): boolean {
    this.checkRange(offset, length);
    return true;
  }

  /** As `read`, to an address and without checking the range. */
  abstract readBytes(offset: i32, to: usize, length: i32): void;

  /** As `write`, from an address and without checking the range. */
  abstract writeBytes(offset: i32, from: usize, length: i32): boolean;

  protected checkRange(offset: i32, length: i32): void {
    __check(offset >= 0 && length >= 0 && length <= this.size - offset, "this goes past the end of the save memory");
  }
}

/** The chips can be read only by code that does not itself come over the cartridge's bus. */
export function readSaveByte(offset: i32): i32 {
  "use iwram";
  "use noinline";
  return __loadVolatile<u8>(SAVE_AREA + offset);
}

/** A marker stays in the ROM only if code that is used refers to it. */
export function keepMarker(marker: usize): void {
  "use inline";
  __loadVolatile<u8>(marker);
}

export function addressOfData<T extends object>(data: T): usize {
  "use inline";
  if (isString<T>()) ERROR("a string cannot be saved or sent as it is: put its character codes in an array of numbers");
  if (isArrayLike<T>(data)) {
    return destinationAddress(data);
  } else {
    if (!isManaged<T>()) ERROR("only an object or an array can be saved or sent: make this value a field of a class");
    if (__holdsReferences<T>()) {
      ERROR(
        "an object that is sent or written as bytes may hold numbers and booleans, but no strings, arrays or objects",
      );
    }
    return changetype<usize>(data);
  }
}

export function sizeOfData<T extends object>(data: T): i32 {
  "use inline";
  if (isArrayLike<T>(data)) return byteLength(data);
  else return offsetof<T>() as i32;
}
