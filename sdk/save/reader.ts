// Takes a save apart. A game's types may have changed since it was written, so every read takes exactly one value,
// whatever that turns out to be, and gives back `keep` or -1 if it is of another kind. No bytes can make it fail.
import { floatBits, Packing, PACKING_FLOAT, PACKING_SIGNED, PACKING_SIZE, Tag } from "./tags";

/** What a saved value is. Numbers of all types are one kind. */
export enum SavedKind {
  Undefined,
  Null,
  Boolean,
  Number,
  String,
  Array,
  Set,
  Map,
  Object,
}

/** Text is put together in pieces of this length, since each `+` copies all that there is so far. */
const PIECE = 32;

/**
 * A field is named by a number, which is 0 past the last:
 *
 *     for (let field = reader.beginObject(); field > 0; field = reader.nextField(field)) {
 *       if (reader.isNamed(field, "score")) game.score = reader.readInteger(game.score) as i32;
 *       else reader.skip();
 *     }
 */
export class SaveReader {
  private position: i32 = 0;
  /** The elements left in the packed array that is being read. */
  private packedCount: i32 = 0;
  private packing: i32 = 0;
  /** The number last taken is `magnitude` × 2 ** `exponent`. A float also leaves its bits in `floatBits`. */
  private magnitude: u64 = 0;
  private exponent: i32 = 0;
  private isNegative: boolean = false;
  private floatSize: i32 = 0;

  constructor(
    private readonly bytes: StaticArray<u8>,
    /** If 1, each read needs a `beginPlain` before it. */
    readonly format: i32,
  ) {}

  /** Of the next value, which stays to be read. */
  get kind(): SavedKind {
    if (this.packedCount > 0) return SavedKind.Number;
    const tag = this.byteAt(this.position);
    if (tag == Tag.Null) return SavedKind.Null;
    if (tag == Tag.False || tag == Tag.True) return SavedKind.Boolean;
    if (tag >= Tag.Small || (tag >= Tag.Natural && tag <= Tag.Float64)) return SavedKind.Number;
    if (tag == Tag.String) return SavedKind.String;
    if (tag == Tag.Array || tag == Tag.Packed) return SavedKind.Array;
    if (tag == Tag.Set) return SavedKind.Set;
    if (tag == Tag.Map) return SavedKind.Map;
    return tag == Tag.Object ? SavedKind.Object : SavedKind.Undefined;
  }

  /** A second reader at the same value, for looking ahead at the field that tells the members of a union apart. */
  fork(): SaveReader {
    const other = new SaveReader(this.bytes, this.format);
    other.position = this.position;
    other.packedCount = this.packedCount;
    other.packing = this.packing;
    return other;
  }

  /** Passes over the next value and all that is inside it. This is also how null and undefined are read. */
  skip(): void {
    for (let values = 1; values > 0 && this.position < this.bytes.length; values--) {
      const kind = this.kind;
      if (kind == SavedKind.Number) this.takeNumber();
      else if (kind == SavedKind.String) this.position = this.endOfText(this.position + 1);
      else if (kind == SavedKind.Array || kind == SavedKind.Set) values += this.takeArray();
      else if (kind == SavedKind.Map) values += 2 * this.takeArray();
      else if (kind != SavedKind.Object) this.position++;
      else for (let field = this.takeObject(); field > 0; field = this.nextField(field)) values++;
    }
  }

  readBoolean(keep: boolean): boolean {
    return this.expect(SavedKind.Boolean) ? this.take() == Tag.True : keep;
  }

  /** For every integer type. A fraction is dropped and too large a number wraps, as in a store to a typed array. */
  readInteger(keep: i64): i64 {
    return this.expect(SavedKind.Number) ? this.takeScaled(0) : keep;
  }

  /** The raw value of a number with this many bits of fraction. */
  readFixed(keep: i32, fractionBits: i32): i32 {
    return this.expect(SavedKind.Number) ? (this.takeScaled(fractionBits) as i32) : keep;
  }

  /** For `f32` too. */
  readF64(keep: f64): f64 {
    if (!this.expect(SavedKind.Number)) return keep;
    this.takeNumber();
    if (this.floatSize == 8) return load<f64>(changetype<usize>(floatBits));
    if (this.floatSize == 4) return load<f32>(changetype<usize>(floatBits)) as f64;
    const size = (this.magnitude as f64) / (((1 as u64) << (-this.exponent as u64)) as f64);
    return this.isNegative ? -size : size;
  }

  readString(keep: string): string {
    if (!this.expect(SavedKind.String)) return keep;
    const start = this.position + 1;
    this.position = this.endOfText(start);
    return this.nameOf(start);
  }

  /** How many values follow, or -1. An array and a set can each be read as the other. */
  beginArray(): i32 {
    return this.kind == SavedKind.Set || this.expect(SavedKind.Array) ? this.takeArray() : -1;
  }

  /** How many pairs of a key and a value follow, or -1. */
  beginMap(): i32 {
    return this.expect(SavedKind.Map) ? this.takeArray() : -1;
  }

  /** Whether the next value, which stays to be read, is an object that was saved with this name for its class. */
  isInstance(className: string): boolean {
    if (this.kind != SavedKind.Object) return false;
    const start = this.position++;
    const shape = this.takeVarying() as i32;
    const isSame = this.isNamed(shape == 0 ? this.position : shape, className);
    this.position = start;
    return isSame;
  }

  /** The first field, or 0 if there is none, or -1. The value of each must be read or skipped, in turn. */
  beginObject(): i32 {
    return this.expect(SavedKind.Object) ? this.takeObject() : -1;
  }

  nextField(field: i32): i32 {
    const next = this.endOfText(field);
    return this.byteAt(next) == 0 ? 0 : next;
  }

  isNamed(field: i32, name: string): boolean {
    return this.isPart(field, name, 0, name.length);
  }

  /** Whether the field has one of `names`, which are listed as in a `Shape`. */
  isAmong(field: i32, names: string): boolean {
    for (let at = 0; at < names.length; at += names.charCodeAt(at)) {
      if (this.isPart(field, names, at + 1, names.charCodeAt(at) - 1)) return true;
    }
    return false;
  }

  /** Of the next value, a string that stays to be read. */
  isText(text: string): boolean {
    return this.isNamed(this.position + 1, text);
  }

  /** As `isText`, for a list as in a `Shape`. */
  isTextAmong(texts: string): boolean {
    return this.isAmong(this.position + 1, texts);
  }

  nameOf(field: i32): string {
    const resume = this.position;
    this.position = field;
    let text = "";
    for (let left = this.takeCount(1); left > 0; left -= PIECE) {
      let piece = "";
      for (let index = min<i32>(left, PIECE); index > 0; index--)
        piece += String.fromCharCode(this.takeVarying() as i32);
      text += piece;
    }
    this.position = resume;
    return text;
  }

  /** Makes the next field or element of a save of format 1 the next value, a number. False if the save has ended. */
  beginPlain(packing: Packing): boolean {
    const size = packing & PACKING_SIZE;
    this.position = (this.position + size - 1) & -size;
    this.packing = packing;
    this.packedCount = 1;
    if (this.position + size <= this.bytes.length) return true;
    this.position += size;
    return false;
  }

  private isPart(field: i32, text: string, start: i32, length: i32): boolean {
    const resume = this.position;
    this.position = field;
    let isSame = this.takeCount(1) == length;
    for (let index = 0; isSame && index < length; index++) {
      isSame = (this.takeVarying() as i32) == text.charCodeAt(start + index);
    }
    this.position = resume;
    return isSame;
  }

  /** Skips a value of any other kind. */
  private expect(kind: SavedKind): boolean {
    if (this.kind == kind) return true;
    this.skip();
    return false;
  }

  private takeArray(): i32 {
    if (this.take() != Tag.Packed) return this.takeCount(0);
    this.packing = this.take();
    return (this.packedCount = this.takeCount(0));
  }

  private takeObject(): i32 {
    this.position++;
    let shape = this.takeVarying() as i32;
    if (shape == 0) {
      shape = this.position;
      while (this.byteAt(this.position) != 0) this.position = this.endOfText(this.position);
      this.position++;
    }
    return shape > 0 ? this.nextField(shape) : 0;
  }

  private takeScaled(fractionBits: i32): i64 {
    this.takeNumber();
    const shift = this.exponent + fractionBits;
    if (shift <= -64 || shift >= 64) return 0;
    const size = (shift < 0 ? this.magnitude >> (-shift as u64) : this.magnitude << (shift as u64)) as i64;
    return this.isNegative ? -size : size;
  }

  private takeNumber(): void {
    this.exponent = this.floatSize = 0;
    this.isNegative = false;
    if (this.packedCount > 0) {
      this.packedCount--;
      return this.takePacked(this.packing);
    }
    const tag = this.take();
    if (tag == Tag.Float32 || tag == Tag.Float64)
      return this.takePacked(tag == Tag.Float32 ? Packing.F32 : Packing.F64);
    if (tag == Tag.Fixed) this.exponent = -(this.take() & 63);
    let value = tag >= Tag.Small ? ((tag - Tag.Small) as u64) : this.takeVarying();
    this.isNegative = tag == Tag.Negative || (tag == Tag.Fixed && (value & 1) != 0);
    if (tag == Tag.Fixed) value >>= 1;
    this.magnitude = this.isNegative ? value + 1 : value;
  }

  /** Floats are taken apart by hand, so that a game that reads only integers links no floating point. */
  private takePacked(packing: i32): void {
    const size = max<i32>(min<i32>(packing & PACKING_SIZE, 8), 1);
    const bits = this.takeBytes(size);
    const sign = (1 as u64) << ((8 * size - 1) as u64);
    this.isNegative = (packing & (PACKING_SIGNED | PACKING_FLOAT)) != 0 && (bits & sign) != 0;
    this.magnitude = this.isNegative ? (sign << 1) - bits : bits;
    if ((packing & PACKING_FLOAT) == 0) return;
    store<u64>(changetype<usize>(floatBits), bits);
    this.floatSize = size;
    const fractionBits = size == 4 ? 23 : 52;
    const one = (1 as u64) << (fractionBits as u64);
    // Infinity and NaN come out as too large to leave a bit, and the subnormal numbers as too small.
    this.magnitude = (bits & (one - 1)) | one;
    this.exponent = (((bits & ~sign) >> (fractionBits as u64)) as i32) - (size == 4 ? 127 : 1023) - fractionBits;
  }

  private endOfText(start: i32): i32 {
    const resume = this.position;
    this.position = start;
    for (let units = this.takeCount(1); units > 0; units--) this.takeVarying();
    const end = this.position;
    this.position = resume;
    return end;
  }

  /** Of things that take a byte or more each, so there cannot be more than the bytes that are left. */
  private takeCount(bias: i32): i32 {
    const count = (this.takeVarying() as i32) - bias;
    return max<i32>(min<i32>(count, this.bytes.length - this.position), 0);
  }

  private takeVarying(): u64 {
    let byte = this.take();
    let value = (byte & 0x7f) as u64;
    for (let shift = 7; byte >= 0x80 && shift < 64; shift += 7) {
      byte = this.take();
      value |= ((byte & 0x7f) as u64) << (shift as u64);
    }
    return value;
  }

  private takeBytes(count: i32): u64 {
    let bits: u64 = 0;
    for (let index = count - 1; index >= 0; index--) bits = (bits << 8) | (this.byteAt(this.position + index) as u64);
    this.position += count;
    return bits;
  }

  private take(): i32 {
    return this.byteAt(this.position++);
  }

  private byteAt(position: i32): i32 {
    return (position as u32) < (this.bytes.length as u32) ? (unchecked(this.bytes[position]) as i32) : 0;
  }
}
