// The compiler replaces a class that extends RegisterMap: see compiler/frontend/build/register-maps.ts.
import { RegisterDecorator } from "./editor-types";
import { checkIndex } from "./element";

/**
 * The base of a class that lays registers over an address. Its fields, declared as `readonly name!: Type`, follow one
 * another without gaps. Each is a `VolAddress`, another register map, or with `@repeat` a `VolBlock`, `VolSeries` or
 * `RegisterArray`. A field that would need padding before it is a build error. At run time the map is just its address.
 */
export abstract class RegisterMap {
  constructor(
    /** The bus address of the first byte. */
    readonly baseAddress: usize,
  ) {}
}

/** Puts a field of a `RegisterMap` at `bytes` from the base address: after a gap, or over an earlier field. */
export declare function offset(bytes: i32): RegisterDecorator;

/**
 * Gives the length of an array in a `RegisterMap`. `stride` is the bytes from one element to the next, by default their
 * size. `firstIndex` numbers the first element of a `RegisterArray`.
 */
export declare function repeat(length: i32, stride?: i32, firstIndex?: i32): RegisterDecorator;

/** Register maps, or addresses, repeated at a fixed distance and numbered from any first index. */
@final
export class RegisterArray<Element> {
  constructor(
    /** The bus address of the first element. */
    readonly address: usize,
    /** The number of elements. */
    readonly length: i32,
    /** The bytes from the start of one element to the start of the next. */
    readonly stride: i32,
    /** The number by which `index` knows the first element. */
    readonly firstIndex: i32 = 0,
  ) {}

  /** The element numbered `index`. Out of range, a constant is a build error and anything else a panic. */
  index(index: i32): Element {
    "use inline";
    checkIndex(index - this.firstIndex, this.length);
    return this.uncheckedIndex(index);
  }

  /** The element numbered `index`, which the caller knows to exist. */
  uncheckedIndex(index: i32): Element {
    return changetype<Element>(this.address + (index - this.firstIndex) * this.stride);
  }
}
