// Types that only tsc and editors see. The compiler settles each use by the argument's own type.

/** An `fx32`, a `Fixed` of any format, or a plain number, which is slow if it has a fraction and is no constant. */
export type Numeric = number | { readonly raw: i32; readonly fractionBits: i32 };

/** Any kind of array whose elements can be assigned. */
export interface Shufflable {
  readonly length: i32;
  [index: number]: unknown;
}
