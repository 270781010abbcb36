// ArrayBuffer, which is its bytes, and DataView.
import { __check, __elementsOf, __newBuffer, type AnyNumber } from "./intrinsics";
import { checkLength, position, Sequence } from "./sequence";

export class ArrayBuffer extends Sequence<u8> {
  static __create(byteLength: i32 = 0): unknown {
    checkLength(byteLength);
    return __newBuffer(byteLength);
  }

  static isView(value: unknown): boolean {
    return value instanceof DataView || (value instanceof Sequence && "byteOffset" in value);
  }

  get byteLength(): i32 {
    return (this as never as unknown[]).length;
  }

  slice(start: i32 = 0, end: i32 = 999999999): never {
    const from = position(start, this.byteLength);
    const length = max<i32>(position(end, this.byteLength) - from, 0);
    const part = __newBuffer(length);
    memory.copy(__elementsOf(part), __elementsOf(this) + from, length);
    return part as never;
  }

  slice$0(): never {
    return this.slice(0);
  }
}

export class DataView {
  private readonly __length: i32;

  constructor(
    readonly buffer: ArrayBuffer,
    readonly byteOffset: i32 = 0,
    byteLength: i32 = -1,
  ) {
    this.__length = byteLength < 0 ? buffer.byteLength - byteOffset : byteLength;
    __check(
      byteOffset >= 0 && this.__length >= 0 && byteOffset + this.__length <= buffer.byteLength,
      "this view does not fit its buffer",
    );
  }

  get byteLength(): i32 {
    return this.__length;
  }

  private __at(byteOffset: i32, size: i32): usize {
    __check(byteOffset >= 0 && byteOffset <= this.__length - size, "index out of range");
    return __elementsOf(this.buffer) + this.byteOffset + byteOffset;
  }

  private __read(byteOffset: i32, size: i32, littleEndian: boolean): i64 {
    const start = this.__at(byteOffset, size);
    let bits: i64 = 0;
    for (let index = 0; index < size; index++)
      bits = (bits << 8) | load<u8>(start + (littleEndian ? size - 1 - index : index));
    return bits;
  }

  private __write(byteOffset: i32, size: i32, bits: i64, littleEndian: boolean): void {
    const start = this.__at(byteOffset, size);
    for (let index = 0; index < size; index++, bits >>= 8)
      store<u8>(start + (littleEndian ? index : size - 1 - index), bits);
  }

  getInt8(byteOffset: i32, littleEndian = false): i8 {
    return this.__read(byteOffset, 1, littleEndian);
  }

  setInt8(byteOffset: i32, value: AnyNumber, littleEndian = false): void {
    this.__write(byteOffset, 1, value | 0, littleEndian);
  }

  getUint8(byteOffset: i32, littleEndian = false): u8 {
    return this.__read(byteOffset, 1, littleEndian);
  }

  setUint8(byteOffset: i32, value: AnyNumber, littleEndian = false): void {
    this.__write(byteOffset, 1, value | 0, littleEndian);
  }

  getInt16(byteOffset: i32, littleEndian = false): i16 {
    return this.__read(byteOffset, 2, littleEndian);
  }

  setInt16(byteOffset: i32, value: AnyNumber, littleEndian = false): void {
    this.__write(byteOffset, 2, value | 0, littleEndian);
  }

  getUint16(byteOffset: i32, littleEndian = false): u16 {
    return this.__read(byteOffset, 2, littleEndian);
  }

  setUint16(byteOffset: i32, value: AnyNumber, littleEndian = false): void {
    this.__write(byteOffset, 2, value | 0, littleEndian);
  }

  getInt32(byteOffset: i32, littleEndian = false): i32 {
    return this.__read(byteOffset, 4, littleEndian);
  }

  setInt32(byteOffset: i32, value: AnyNumber, littleEndian = false): void {
    this.__write(byteOffset, 4, value | 0, littleEndian);
  }

  getUint32(byteOffset: i32, littleEndian = false): u32 {
    return this.__read(byteOffset, 4, littleEndian);
  }

  setUint32(byteOffset: i32, value: AnyNumber, littleEndian = false): void {
    this.__write(byteOffset, 4, value | 0, littleEndian);
  }

  getInt64(byteOffset: i32, littleEndian = false): i64 {
    return this.__read(byteOffset, 8, littleEndian);
  }

  setInt64(byteOffset: i32, value: i64, littleEndian = false): void {
    this.__write(byteOffset, 8, value, littleEndian);
  }

  getUint64(byteOffset: i32, littleEndian = false): u64 {
    return this.__read(byteOffset, 8, littleEndian);
  }

  setUint64(byteOffset: i32, value: u64, littleEndian = false): void {
    this.__write(byteOffset, 8, value, littleEndian);
  }

  getFloat32(byteOffset: i32, littleEndian = false): f32 {
    return reinterpret<f32>(this.__read(byteOffset, 4, littleEndian) as i32);
  }

  setFloat32(byteOffset: i32, value: f32, littleEndian = false): void {
    this.__write(byteOffset, 4, reinterpret<i32>(value), littleEndian);
  }

  getFloat64(byteOffset: i32, littleEndian = false): f64 {
    return reinterpret<f64>(this.__read(byteOffset, 8, littleEndian));
  }

  setFloat64(byteOffset: i32, value: f64, littleEndian = false): void {
    this.__write(byteOffset, 8, reinterpret<i64>(value), littleEndian);
  }
}
