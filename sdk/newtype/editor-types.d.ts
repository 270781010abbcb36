// What tsc and editors see of the classes that the compiler writes. The compiler never reads this file.
import { Field } from "./field";

export interface FieldDeclaration<V, R, W> {
  readonly value: V;
  readonly read: R;
  readonly write: W;
}

type FieldValue<Declaration> = Declaration extends FieldDeclaration<infer V, unknown, unknown> ? V : never;

/** The members of every newtype. */
declare abstract class NewtypeMembers<Fields, Bits> {
  /** Makes newtypes with different fields incompatible, even where one has all the fields of the other. */
  protected readonly fields: (fields: Fields) => Fields;
  /** The raw bits. */
  readonly bits: Bits;
  /** The bits that are set in both. */
  and<Self>(this: Self, other: NoInfer<Self>): Self;
  /** The bits that are set in either. */
  or<Self>(this: Self, other: NoInfer<Self>): Self;
  /** The bits that are set in exactly one of the two. */
  xor<Self>(this: Self, other: NoInfer<Self>): Self;
  /** Every bit inverted. */
  not<Self>(this: Self): Self;
  /** Whether every bit that is set in `other` is set here. */
  has<Self>(this: Self, other: NoInfer<Self>): boolean;
  /** Whether both have the same bits, as `===` also tells. */
  equals<Self>(this: Self, other: NoInfer<Self>): boolean;
}

type Newtype<Fields, Bits> = NewtypeMembers<Fields, Bits> & {
  readonly [Name in keyof Fields]: FieldValue<Fields[Name]>;
} & {
  readonly [Name in keyof Fields as `with${Capitalize<Name & string>}`]: <Self>(
    this: Self,
    value: FieldValue<Fields[Name]>,
  ) => Self;
};

export type NewtypeClass<Fields, Bits> = {
  /** A value with the given raw bits, or with all bits clear. */
  new (bits?: Bits): Newtype<Fields, Bits>;
} & {
  readonly [Name in keyof Fields]: Fields[Name] extends FieldDeclaration<infer V, infer R, infer W>
    ? Field<Newtype<Fields, Bits>, V, R, W>
    : never;
};
