// Buffers and their views.

declare class ArrayBuffer {
  constructor(byteLength?: i32);
  static isView(value: unknown): value is ArrayBufferView | DataView;
  readonly byteLength: i32;
  slice(start?: i32, end?: i32): ArrayBuffer;
}

type ArrayBufferLike = ArrayBuffer;

interface ArrayBufferView {
  readonly buffer: ArrayBuffer;
  readonly byteOffset: i32;
  readonly byteLength: i32;
  /** The address of the first element. */
  readonly dataStart: usize;
}

interface TypedArray<Kind> extends ArrayBufferView, ReadonlySequence<number>, WritableSequence<number> {
  [index: number]: number;
  /** Keeps the kinds of typed array apart. */
  readonly [Symbol.iterator]: (kind?: Kind) => IterableIterator<number>;
  readonly BYTES_PER_ELEMENT: i32;
  map(change: Visitor<number, this, number>): this;
  filter(test: Visitor<number, this, unknown>): this;
  /** A copy of a range. */
  slice(start?: i32, end?: i32): this;
  toSorted(compare?: (first: number, second: number) => number): this;
  toReversed(): this;
  with(index: i32, value: number): this;
  /** A view of a range of the same buffer. */
  subarray(start?: i32, end?: i32): this;
  /** Copies `source` in, from index `offset` on. */
  set(source: ArrayLike<number>, offset?: i32): void;
}

interface TypedArrayConstructor<View> {
  new (lengthOrValues?: i32 | ArrayLike<number> | Iterable<number> | ArrayBuffer): View;
  new (buffer: ArrayBuffer, byteOffset?: i32, length?: i32): View;
  from(values: ArrayLike<number> | Iterable<number>): View;
  from<T>(source: Iterable<T> | ArrayLike<T>, change: (value: T, index: i32) => number): View;
  from(source: { length: i32 }, make: (unset: undefined, index: i32) => number): View;
  of(...values: number[]): View;
  readonly BYTES_PER_ELEMENT: i32;
  /** A view of an existing buffer. */
  wrap(buffer: ArrayBuffer, byteOffset?: i32, length?: i32): View;
}

interface Int8Array extends TypedArray<"Int8"> {}
declare const Int8Array: TypedArrayConstructor<Int8Array>;
interface Uint8Array extends TypedArray<"Uint8"> {}
declare const Uint8Array: TypedArrayConstructor<Uint8Array>;
interface Uint8ClampedArray extends TypedArray<"Uint8Clamped"> {}
declare const Uint8ClampedArray: TypedArrayConstructor<Uint8ClampedArray>;
interface Int16Array extends TypedArray<"Int16"> {}
declare const Int16Array: TypedArrayConstructor<Int16Array>;
interface Uint16Array extends TypedArray<"Uint16"> {}
declare const Uint16Array: TypedArrayConstructor<Uint16Array>;
interface Int32Array extends TypedArray<"Int32"> {}
declare const Int32Array: TypedArrayConstructor<Int32Array>;
interface Uint32Array extends TypedArray<"Uint32"> {}
declare const Uint32Array: TypedArrayConstructor<Uint32Array>;
interface Int64Array extends TypedArray<"Int64"> {}
declare const Int64Array: TypedArrayConstructor<Int64Array>;
interface Uint64Array extends TypedArray<"Uint64"> {}
declare const Uint64Array: TypedArrayConstructor<Uint64Array>;
interface Float32Array extends TypedArray<"Float32"> {}
declare const Float32Array: TypedArrayConstructor<Float32Array>;
interface Float64Array extends TypedArray<"Float64"> {}
declare const Float64Array: TypedArrayConstructor<Float64Array>;

/** Reads and writes numbers at any offset. They are big-endian unless `littleEndian` is true. */
declare class DataView {
  constructor(buffer: ArrayBuffer, byteOffset?: i32, byteLength?: i32);
  readonly buffer: ArrayBuffer;
  readonly byteOffset: i32;
  readonly byteLength: i32;
  getInt8(byteOffset: i32): i8;
  setInt8(byteOffset: i32, value: i8): void;
  getUint8(byteOffset: i32): u8;
  setUint8(byteOffset: i32, value: u8): void;
  getInt16(byteOffset: i32, littleEndian?: boolean): i16;
  setInt16(byteOffset: i32, value: i16, littleEndian?: boolean): void;
  getUint16(byteOffset: i32, littleEndian?: boolean): u16;
  setUint16(byteOffset: i32, value: u16, littleEndian?: boolean): void;
  getInt32(byteOffset: i32, littleEndian?: boolean): i32;
  setInt32(byteOffset: i32, value: i32, littleEndian?: boolean): void;
  getUint32(byteOffset: i32, littleEndian?: boolean): u32;
  setUint32(byteOffset: i32, value: u32, littleEndian?: boolean): void;
  getInt64(byteOffset: i32, littleEndian?: boolean): i64;
  setInt64(byteOffset: i32, value: i64, littleEndian?: boolean): void;
  getUint64(byteOffset: i32, littleEndian?: boolean): u64;
  setUint64(byteOffset: i32, value: u64, littleEndian?: boolean): void;
  getFloat32(byteOffset: i32, littleEndian?: boolean): f32;
  setFloat32(byteOffset: i32, value: f32, littleEndian?: boolean): void;
  getFloat64(byteOffset: i32, littleEndian?: boolean): f64;
  setFloat64(byteOffset: i32, value: f64, littleEndian?: boolean): void;
}
