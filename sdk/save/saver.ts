// Walks a game's data for a save. Only the compiler calls these methods, as intrinsics.ts explains.
import { log } from "../drivers/log";
import { __event } from "../intrinsics";
import { __saveElement, __saveFields, __savePlainElement, __savePlainFields, __saveProperty } from "./intrinsics";
import { floatBits, Packing, PACKING_SIZE } from "./tags";
import { SaveWriter, Shape } from "./writer";

/** Data that goes deeper is taken to hold itself, before it can fill the stack. */
const DEEPEST = 64;

/** Has a method for each kind of object. */
@final
export class Saver extends SaveWriter {
  private depth: i32 = 0;

  object(object: unknown, shape: Shape): void {
    "use reflection";
    __event();
    if (this.enter() && this.beginObject(shape)) __saveFields(this, object);
    this.depth--;
  }

  dictionary(object: unknown, className: Shape): void {
    "use reflection";
    __event();
    const keys = Object.keys(object as never);
    let shape = className;
    for (const key of keys) shape += String.fromCharCode(key.length + 1) + key;
    if (this.enter() && this.beginObject(shape)) for (const key of keys) __saveProperty(this, object, key);
    this.depth--;
  }

  array(list: ArrayLike<unknown>): void {
    "use reflection";
    __event();
    if (this.enter() && this.beginArray(list.length))
      for (let index = 0; index < list.length; index++) __saveElement(this, list, index);
    this.depth--;
  }

  packedArray(list: ArrayLike<unknown>, packing: Packing): void {
    "use reflection";
    __event();
    this.beginPacked(packing, list.length);
    for (let index = 0; index < list.length; index++) this.writeBits(list[index] as i32 as u64, packing & PACKING_SIZE);
  }

  /** From the lists that a map or set keeps, in which a deleted key has a negative serial. */
  collection(keys: unknown, values: unknown, serials: ArrayLike<i32>, size: i32): void {
    "use reflection";
    __event();
    if (this.enter() && (values === undefined ? this.beginSet(size) : this.beginMap(size))) {
      for (let index = 0; index < serials.length; index++) {
        if (serials[index] < 0) continue;
        __saveElement(this, keys, index);
        if (values !== undefined) __saveElement(this, values, index);
      }
    }
    this.depth--;
  }

  /** A flat object that does not fit with the names of its fields may fit without. */
  plainObject(object: unknown): void {
    "use reflection";
    __event();
    if (!this.overflowed) return;
    this.beginPlain();
    __savePlainFields(this, object);
  }

  plainArray(list: ArrayLike<unknown>): void {
    "use reflection";
    __event();
    this.beginPlain();
    for (let index = 0; index < list.length; index++) __savePlainElement(this, list, index);
  }

  writePlainBoolean(value: boolean): void {
    this.writePlain(value ? 1 : 0, 1);
  }

  writePlainF64(value: f64): void {
    store<f64>(changetype<usize>(floatBits), value);
    this.writePlain(load<u64>(changetype<usize>(floatBits)), 8);
  }

  /** A `number` that has four bytes. One that needs more does not fit. */
  writePlainWord(value: number): void {
    const word = value as i32;
    if (word != value) {
      this.overflowed = true;
      log.warn("a field with a fraction or a large number fits this slot only if its type is written: number");
    }
    this.writePlain(word as u64, 4);
  }

  private enter(): boolean {
    if (++this.depth > DEEPEST) this.overflowed = true;
    return !this.overflowed;
  }
}
