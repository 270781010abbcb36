// Puts a save together in RAM, so that nothing is written to the cartridge unless all of it fits.
import { floatBits, Packing, Tag } from "./tags";

const FIRST_ROOM = 64;

/** The name of a class, or "" for a plain object, and then those of its fields. Each follows its length plus one. */
export type Shape = string;

/** Takes one value. That is one call, or for an array, set, map or object one call and then the values inside. */
export class SaveWriter {
  /** 1 once `beginPlain` has been called. */
  format: i32 = 2;
  length: i32 = 0;
  /** More was written than `capacity`. Each `begin` then returns false, which ends a walk even round a cycle. */
  overflowed: boolean = false;
  bytes: StaticArray<u8> = new StaticArray<u8>(FIRST_ROOM);
  private readonly shapes: Shape[] = [];
  private readonly shapeOffsets: i32[] = [];

  constructor(private readonly capacity: i32) {}

  writeUndefined(): void {
    this.put(Tag.Undefined);
  }

  writeNull(): void {
    this.put(Tag.Null);
  }

  writeBoolean(value: boolean): void {
    this.put(value ? Tag.True : Tag.False);
  }

  /** For every integer type but `u64`. */
  writeInteger(value: i64): void {
    if (value >= 0) return this.writeUnsigned(value as u64);
    this.put(Tag.Negative);
    this.putVarying(~value as u64);
  }

  writeUnsigned(value: u64): void {
    if (value < 0x80) return this.put(Tag.Small + (value as i32));
    this.put(Tag.Natural);
    this.putVarying(value);
  }

  /** The number `raw` / 2 ** `fractionBits`. */
  writeFixed(raw: i32, fractionBits: i32): void {
    this.put(Tag.Fixed);
    this.put(fractionBits);
    this.putVarying(((raw << 1) ^ (raw >> 31)) as u32 as u64);
  }

  writeF32(value: f32): void {
    store<f32>(changetype<usize>(floatBits), value);
    this.put(Tag.Float32);
    this.putBytes(changetype<usize>(floatBits), 4);
  }

  /** A whole number takes no more room than it would as an integer. */
  writeF64(value: f64): void {
    store<f64>(changetype<usize>(floatBits), value);
    const whole = value as i32;
    const hasSign = load<i32>(changetype<usize>(floatBits), 4) < 0;
    if ((whole as f64) == value && hasSign == whole < 0) return this.writeInteger(whole as i64);
    this.put(Tag.Float64);
    this.putBytes(changetype<usize>(floatBits), 8);
  }

  writeString(text: string): void {
    this.put(Tag.String);
    this.putText(text);
  }

  /** An array of machine numbers, which reads back as any array does. `count` calls of `writeBits` must follow. */
  beginPacked(packing: Packing, count: i32): void {
    this.put(Tag.Packed);
    this.put(packing);
    this.putVarying(count as u64);
  }

  /** The low `size` bytes of `bits`. */
  writeBits(bits: u64, size: i32): void {
    for (let index = 0; index < size; index++, bits >>= 8) this.put(bits as i32);
  }

  /** `count` values must follow. */
  beginArray(count: i32): boolean {
    return this.begin(Tag.Array, count);
  }

  /** `count` values must follow. */
  beginSet(count: i32): boolean {
    return this.begin(Tag.Set, count);
  }

  /** `count` times, a key and then its value must follow. */
  beginMap(count: i32): boolean {
    return this.begin(Tag.Map, count);
  }

  /** A value for each of the shape's fields must follow, in their order. */
  beginObject(shape: Shape): boolean {
    const known = this.shapes.indexOf(shape);
    if (known >= 0) return this.begin(Tag.Object, this.shapeOffsets[known]);
    this.begin(Tag.Object, 0);
    this.shapes.push(shape);
    this.shapeOffsets.push(this.length);
    for (let index = 0; index < shape.length; index++) this.putVarying(shape.charCodeAt(index) as u64);
    this.put(0);
    return !this.overflowed;
  }

  /** Starts again, in format 1. Only `writePlain` may follow. */
  beginPlain(): void {
    this.format = 1;
    this.length = 0;
    this.overflowed = false;
  }

  /** The next field or element, as the low `size` bytes of `bits`. */
  writePlain(bits: u64, size: i32): void {
    this.writeBits(0, -this.length & (size - 1));
    this.writeBits(bits, size);
  }

  private begin(tag: Tag, count: i32): boolean {
    this.put(tag);
    this.putVarying(count as u64);
    return !this.overflowed;
  }

  private putText(text: string): void {
    this.putVarying((text.length + 1) as u64);
    for (let index = 0; index < text.length; index++) this.putVarying(text.charCodeAt(index) as u64);
  }

  private putVarying(value: u64): void {
    for (; value >= 0x80; value >>= 7) this.put((value as i32) | 0x80);
    this.put(value as i32);
  }

  private putBytes(from: usize, count: i32): void {
    if (!this.makeRoom(count)) return;
    memory.copy(changetype<usize>(this.bytes) + this.length, from, count);
    this.length += count;
  }

  private put(byte: i32): void {
    if (this.makeRoom(1)) unchecked((this.bytes[this.length++] = byte as u8));
  }

  private makeRoom(count: i32): boolean {
    const needed = this.length + count;
    if (needed > this.capacity) this.overflowed = true;
    if (this.overflowed) return false;
    if (needed <= this.bytes.length) return true;
    const larger = new StaticArray<u8>(min<i32>(2 * needed, this.capacity));
    memory.copy(changetype<usize>(larger), changetype<usize>(this.bytes), this.length);
    this.bytes = larger;
    return true;
  }
}
