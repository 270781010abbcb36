// Typed arrays. One is just its elements, unless the game asks for its buffer or makes it as a view of one.
import { arrayFrom } from "./array";
import { ArrayBuffer } from "./buffers";
import {
  __addressOf,
  __blank,
  __bufferOf,
  __check,
  __elementBytes,
  __elementsOf,
  __get,
  __newArray,
  __newLike,
  __newView,
  __set,
} from "./intrinsics";
import { checkLength, position, Sequence, type Visitor } from "./sequence";

interface Kind {
  readonly BYTES_PER_ELEMENT: i32;
}

class TypedArray<T> extends Sequence<T> {
  static __create(this: Kind, source: unknown = 0, byteOffset: i32 = 0, length: i32 = -1): unknown[] {
    if (source instanceof ArrayBuffer) return viewOf(this, source as never, byteOffset, length);
    if (typeof source != "number") return arrayFrom(this, source as never);
    checkLength(source);
    const zeros = __newArray(this, source);
    __blank(zeros, 0, source, true);
    return zeros;
  }

  static from(source: Iterable<unknown>, change?: (value: unknown, index: i32) => unknown): unknown[] {
    return arrayFrom(this, source, change);
  }

  static of(...values: unknown[]): unknown[] {
    return arrayFrom(this, values);
  }

  static wrap(this: Kind, buffer: never, byteOffset: i32 = 0, length: i32 = -1): unknown[] {
    return viewOf(this, buffer, byteOffset, length);
  }

  get buffer(): unknown {
    return __bufferOf(this);
  }

  get byteOffset(): i32 {
    return __elementsOf(this) - __addressOf(__bufferOf(this));
  }

  get byteLength(): i32 {
    return (this as never as T[]).length * __elementBytes(this);
  }

  get BYTES_PER_ELEMENT(): i32 {
    return __elementBytes(this);
  }

  map(this: T[], change: Visitor<T, never>): T[] {
    const results = __newLike(this, this.length);
    for (let index = 0; index < this.length; index++) __set(results, index, change(__get(this, index), index, this));
    return results;
  }

  filter(this: T[], test: Visitor<T, unknown>): T[] {
    return arrayFrom(
      this.constructor,
      [...this].filter((value, index) => test(value, index, this)),
    );
  }

  set(this: T[], source: ArrayLike<never>, offset: i32 = 0): void {
    if (offset < 0 || offset + source.length > this.length) throw new RangeError("offset is out of bounds");
    // The two may share a buffer, so the copy goes in the direction that reads each element before writing over it.
    const isBackwards = source instanceof TypedArray && mayOverlap(this, offset, source);
    for (let step = 0; step < source.length; step++) {
      const index = isBackwards ? source.length - 1 - step : step;
      __set(this, offset + index, source[index]);
    }
  }

  subarray(start: i32 = 0, end: i32 = 999999999): unknown[] {
    const { length } = this as never as T[];
    const from = position(start, length);
    return __newView(
      this.constructor,
      __bufferOf(this),
      this.byteOffset + from * __elementBytes(this),
      max<i32>(position(end, length) - from, 0),
    );
  }
}

function mayOverlap(target: unknown, offset: i32, source: unknown): boolean {
  return __elementsOf(source) < __elementsOf(target) + offset * __elementBytes(target);
}

function viewOf(kind: Kind, buffer: never, byteOffset: i32, length: i32): unknown[] {
  const size = kind.BYTES_PER_ELEMENT;
  const room = (buffer as ArrayBuffer).byteLength - byteOffset;
  const count = length < 0 ? room / size : length;
  __check(
    byteOffset >= 0 && byteOffset % size == 0 && room >= 0 && count * size <= room,
    "this view does not fit its buffer",
  );
  return __newView(kind, buffer, byteOffset, count);
}

export class Int8Array extends TypedArray<i8> {
  static readonly BYTES_PER_ELEMENT = 1;
}

export class Uint8Array extends TypedArray<u8> {
  static readonly BYTES_PER_ELEMENT = 1;
}

export class Uint8ClampedArray extends TypedArray<u8> {
  static readonly BYTES_PER_ELEMENT = 1;
}

export class Int16Array extends TypedArray<i16> {
  static readonly BYTES_PER_ELEMENT = 2;
}

export class Uint16Array extends TypedArray<u16> {
  static readonly BYTES_PER_ELEMENT = 2;
}

export class Int32Array extends TypedArray<i32> {
  static readonly BYTES_PER_ELEMENT = 4;
}

export class Uint32Array extends TypedArray<u32> {
  static readonly BYTES_PER_ELEMENT = 4;
}

export class Int64Array extends TypedArray<i64> {
  static readonly BYTES_PER_ELEMENT = 8;
}

export class Uint64Array extends TypedArray<u64> {
  static readonly BYTES_PER_ELEMENT = 8;
}

export class Float32Array extends TypedArray<f32> {
  static readonly BYTES_PER_ELEMENT = 4;
}

export class Float64Array extends TypedArray<f64> {
  static readonly BYTES_PER_ELEMENT = 8;
}
