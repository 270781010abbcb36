// Types that only tsc and editors see. The compiler settles each use by the argument's own type.

/** A fixed-point value or a plain number. A plain number with a fraction should be a constant, or it is slow. */
export type Numeric = number | { readonly raw: i32; readonly fractionBits: i32 };

/** Any kind of array whose elements can be assigned. */
export interface Shufflable {
  readonly length: i32;
  [index: number]: unknown;
}
