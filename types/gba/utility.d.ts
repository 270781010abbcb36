// Types that make other types.
// oxlint-disable typescript/no-explicit-any -- Only `any` fits every function, and every result of one.

type PropertyKey = string | number | symbol;

type Readonly<T> = { readonly [Key in keyof T]: T[Key] };
type Partial<T> = { [Key in keyof T]?: T[Key] };
type Required<T> = { [Key in keyof T]-?: T[Key] };
type Record<Key extends PropertyKey, Value> = { [Name in Key]: Value };
type Pick<T, Key extends keyof T> = { [Name in Key]: T[Name] };
type Exclude<T, Removed> = T extends Removed ? never : T;
type Extract<T, Kept> = T extends Kept ? T : never;
type Omit<T, Key extends PropertyKey> = Pick<T, Exclude<keyof T, Key>>;
type NonNullable<T> = T & {};

type AnyFunction = (...parameters: any) => any;
type AnyClass = abstract new (...parameters: any) => any;

type Parameters<F extends AnyFunction> = F extends (...parameters: infer List) => any ? List : never;
type ReturnType<F> = F extends (...parameters: any) => infer Result ? Result : any;
type ConstructorParameters<Class extends AnyClass> = Class extends abstract new (...parameters: infer List) => any
  ? List
  : never;
type InstanceType<Class extends AnyClass> = Class extends abstract new (...parameters: any) => infer Made ? Made : any;
type ThisParameterType<F> = F extends (this: infer Self, ...parameters: never) => unknown ? Self : unknown;
type OmitThisParameter<F> =
  unknown extends ThisParameterType<F>
    ? F
    : F extends (...parameters: infer List) => infer Result
      ? (...parameters: List) => Result
      : F;

/** Says what `this` is in the methods of an object literal. */
interface ThisType<_Self> {}

type Uppercase<Text extends string> = intrinsic;
type Lowercase<Text extends string> = intrinsic;
type Capitalize<Text extends string> = intrinsic;
type Uncapitalize<Text extends string> = intrinsic;
type NoInfer<T> = intrinsic;
