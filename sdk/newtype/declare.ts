// The words for declaring a newtype. The compiler reads them where they stand (compiler/frontend/build/newtypes.ts),
// and editor-types.d.ts tells tsc what it makes of them.
import { NoAccess, Safe } from "../volatile/access";
import { FieldDeclaration, NewtypeClass } from "./editor-types";
// The members that the compiler writes call into this module.
import "./members";

/** The base of an 8-bit newtype. See `newtype16`. */
export declare function newtype8<Fields>(fields: Fields): NewtypeClass<Fields, u8>;

/**
 * The base of a 16-bit newtype: a class whose values are plain integers, with a getter `x` and a builder `withX` for
 * each field. It may have methods and static members, but no constructor or other fields.
 *
 * `class Enemy extends newtype16({ kind: bits<Kind>(0, 2), alive: bit(3), health: bits(8, 15) }) {}`
 */
export declare function newtype16<Fields>(fields: Fields): NewtypeClass<Fields, u16>;

/** The base of a 32-bit newtype. See `newtype16`. */
export declare function newtype32<Fields>(fields: Fields): NewtypeClass<Fields, u32>;

/** A boolean field of a newtype, in bit `position`. */
export declare function bit(position: i32): FieldDeclaration<boolean, Safe, Safe>;

/** A field of a newtype in bits `low` to `high`, both included, that holds an unsigned number, an enum or a newtype. */
export declare function bits<V = i32>(low: i32, high: i32): FieldDeclaration<V, Safe, Safe>;

/** A field of a newtype in bits `low` to `high`, both included, that holds a two's-complement number. */
export declare function signedBits(low: i32, high: i32): FieldDeclaration<i32, Safe, Safe>;

/** Like `bits`, for a coordinate that wraps round: it reads as unsigned, and accepts negative constants too. */
export declare function wrappingBits(low: i32, high: i32): FieldDeclaration<i32, Safe, Safe>;

/** Marks a field that only the hardware sets, so that `modifyField` and `writeFieldZeroingRest` refuse it. */
export declare function readOnly<V>(field: FieldDeclaration<V, Safe, Safe>): FieldDeclaration<V, Safe, NoAccess>;

/** Marks a field that does not read back, so that `readField` refuses it. */
export declare function writeOnly<V>(field: FieldDeclaration<V, Safe, Safe>): FieldDeclaration<V, NoAccess, Safe>;
