// Types for tsc and editors. The compiler never reads this file.

export type RegisterDecorator = (map: object, field: string) => void;

/** A `VolBlock`, or a `StaticArray`, `Array` or typed array of numbers or newtypes. */
export interface Buffer {
  readonly length: i32;
}

/** The compiler's own `valueof`, the type of an array's elements, without the constraint that tsc cannot prove. */
export type valueof<A> = A extends ArrayLike<infer T> ? T : never;
