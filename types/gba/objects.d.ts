// Object, Function, Boolean, Symbol and JSON.
// oxlint-disable typescript/no-explicit-any -- Games are written to expect `any` where no type can be known.

interface Object {
  /** The object's class. */
  constructor: Function;
  hasOwnProperty(key: PropertyKey): boolean;
  toString(): string;
  valueOf(): Object;
}

/** Fits only a type that names no property, such as `object`. */
type WithoutKeys<T> = T & ([keyof T] extends [never] ? unknown : never);

interface ObjectConstructor {
  (value?: unknown): any;
  /** Only to borrow a method from, as in `Object.prototype.hasOwnProperty.call(object, key)`. */
  readonly prototype: Object;
  keys(object: {}): string[];
  getOwnPropertyNames(object: unknown): string[];
  /** Only for an object that has none. */
  getOwnPropertySymbols(object: unknown): symbol[];
  /** Assigns the value. */
  defineProperty<T>(
    object: T,
    key: string | number,
    descriptor: { value: unknown; enumerable: true; writable?: boolean; configurable?: boolean },
  ): T;
  values<Value>(object: Record<string, Value> | ArrayLike<Value>): Value[];
  values<T extends {}>(object: WithoutKeys<T>): any[];
  values<T extends {}>(object: T): T[keyof T][];
  entries<Value>(object: Record<string, Value> | ArrayLike<Value>): [string, Value][];
  entries<T extends {}>(object: WithoutKeys<T>): [string, any][];
  entries<T extends {}>(object: T): [string, T[keyof T]][];
  fromEntries<Value = any>(entries: Iterable<readonly [PropertyKey, Value]>): { [key: string]: Value };
  fromEntries(entries: Iterable<readonly unknown[]>): any;
  groupBy<Key extends PropertyKey, T>(
    items: Iterable<T>,
    keyOf: (item: T, index: i32) => Key,
  ): Partial<Record<Key, T[]>>;
  assign<T extends {}, Source>(target: T, source: Source): T & Source;
  assign<T extends {}, First, Second>(target: T, first: First, second: Second): T & First & Second;
  assign<T extends {}, A, B, C>(target: T, first: A, second: B, third: C): T & A & B & C;
  assign<T extends object, Source extends object>(target: T, ...sources: Source[]): T & Source;
  assign(target: object, ...sources: unknown[]): any;
  /** An empty object. There are no prototypes to give it. */
  create(prototype: null): any;
  /** Does nothing, and is only for `this` in the constructor of an error. */
  setPrototypeOf<T>(self: T, prototype: object): T;
  hasOwn(object: object, key: PropertyKey): boolean;
  /** Gives `object` itself. Only tsc stops changes to it. */
  freeze<F extends Function>(object: F): F;
  freeze<T>(object: T): Readonly<T>;
  /** Gives `object` itself. */
  seal<T>(object: T): T;
  /** As `===`, except that NaN equals itself and 0 differs from -0. */
  is<T>(first: T, second: T): boolean;
  is(first: unknown, second: unknown): boolean;
}

declare const Object: ObjectConstructor;

interface Function {
  readonly name: string;
  call(this: Function, self: unknown, ...values: unknown[]): any;
  apply(this: Function, self: unknown, values?: unknown): any;
  bind(this: Function, self: unknown, ...first: unknown[]): any;
  toString(): string;
}

interface CallableFunction extends Function {
  call<Self, List extends unknown[], Result>(
    this: (this: Self, ...values: List) => Result,
    self: Self,
    ...values: List
  ): Result;
  apply<Self, Result>(this: (this: Self) => Result, self: Self): Result;
  apply<Self, List extends unknown[], Result>(
    this: (this: Self, ...values: List) => Result,
    self: Self,
    values: List,
  ): Result;
  /** Makes a function of a method, as in `this.update.bind(this)`. */
  bind<F>(this: F, self: unknown): OmitThisParameter<F>;
  bind<Self, First extends unknown[], Rest extends unknown[], Result>(
    this: (this: Self, ...values: [...First, ...Rest]) => Result,
    self: Self,
    ...first: First
  ): (...rest: Rest) => Result;
}

interface NewableFunction extends Function {}
interface IArguments extends Iterable<any> {
  [index: number]: any;
  readonly length: i32;
}

/** For `instanceof`. */
declare const Function: abstract new () => Function;

interface Boolean {
  toString(): string;
  valueOf(): boolean;
}

declare function Boolean(value?: unknown): boolean;

interface Symbol {
  readonly description: string | undefined;
  toString(): string;
}

interface SymbolConstructor {
  (description?: string): symbol;
  for(key: string): symbol;
  /** The key that `Symbol.for` was given, or `undefined`. */
  keyFor(symbol: symbol): any;
  readonly iterator: unique symbol;
  readonly toPrimitive: unique symbol;
  readonly toStringTag: unique symbol;
}

declare const Symbol: SymbolConstructor;

interface JSON {
  stringify(
    value: unknown,
    replacer?: ((key: string, value: any) => unknown) | readonly (string | number)[] | null,
    indent?: string | i32,
  ): string;
  parse(text: string): any;
}

declare const JSON: JSON;

/** A deep copy. Each object keeps its class. */
declare function structuredClone<T>(value: T): T;
