// What the members of newtypes are made of. compiler/frontend/hardware/newtype.ts writes the calls.
// A field's position is one constant: its lowest bit, its width at bit 8, and the two flags below.
import { __constantCheck } from "../intrinsics";

const SIGNED = 1 << 16;
const WRAPPING = 1 << 17;

/**
 * Names a field of the newtype `Owner` that holds a `V`, for `readField`, `writeFieldZeroingRest` and `modifyField`.
 * A newtype has one as a static member for each field: `DisplayControl.mode`.
 */
@final
@unmanaged
export class Field<Owner, V, R, W> {
  protected readonly readAccess!: R;
  protected readonly writeAccess!: W;

  /** Ties the field to its newtype and value for tsc. */
  protected readonly types!: FieldTypes<Owner, V>;
}

/** Makes `Field` contravariant in its owner, so that a field of the base class fits the class that extends it. */
@final
@unmanaged
export class FieldTypes<Owner, V> {
  protected readonly get!: (owner: Owner) => V;
}

/** The value of the field at `position` in `bits`. */
export function readBits<V>(bits: i32, position: i32): V {
  "use inline";
  const low = position & 31;
  const width = (position >> 8) & 63;
  if (isBoolean<V>()) return ((bits & (1 << low)) != 0) as V;
  const value = position & SIGNED ? (bits << (32 - low - width)) >> (32 - width) : (bits >>> low) & lowBits(width);
  return isInteger<V>() ? (value as V) : changetype<V>(value);
}

/** `bits` with `value` in the field at `position`. A constant that does not fit is the build error `message`. */
export function writeBits<V>(bits: i32, position: i32, value: V, message: string): i32 {
  "use inline";
  const low = position & 31;
  const width = (position >> 8) & 63;
  if (isBoolean<V>()) return value ? bits | (1 << low) : bits & ~(1 << low);
  const raw: i32 = isInteger<V>() ? (value as i32) : changetype<i32>(value);
  const asUnsigned = (raw & ~lowBits(width)) == 0 ? 1 : 0;
  const asSigned = (raw << (32 - width)) >> (32 - width) == raw ? 1 : 0;
  const fits = position & WRAPPING ? asSigned | asUnsigned : position & SIGNED ? asSigned : asUnsigned;
  __constantCheck(fits != 0, message);
  return (bits & ~(lowBits(width) << low)) | ((raw & lowBits(width)) << low);
}

/** The low `width` bits of `bits`. A constant with more is the build error `message`. */
export function keepBits(bits: i32, width: i32, message: string): i32 {
  __constantCheck((bits & ~lowBits(width)) == 0, message);
  return bits & lowBits(width);
}

function lowBits(width: i32): i32 {
  return -1 >>> (32 - width);
}
