// What tsc needs to exist, then errors, the console and decorators.

interface Object {}
interface Function {}
interface CallableFunction extends Function {
  /** Makes a function of a method, as in `this.update.bind(this)`. */
  bind<F>(this: F, self: object): F;
}
interface NewableFunction extends Function {}
interface IArguments {}
interface RegExp {}

interface Boolean {
  toString(): string;
}

declare function Boolean(value: unknown): boolean;

declare const Object: {
  keys(object: object): string[];
  values<T extends object>(object: T): T[keyof T][];
  entries<T extends object>(object: T): [string, T[keyof T]][];
  fromEntries<Value>(entries: Iterable<readonly [string | number, Value]>): Record<string, Value>;
  /** Only a literal or a Record can gain properties. */
  assign<T extends object, Source extends object>(target: T, ...sources: Source[]): T & Source;
  /** Gives `object` itself. Only tsc stops changes to it. */
  freeze<T>(object: T): Readonly<T>;
  /** As `===`, except that NaN equals itself and 0 differs from -0. */
  is<T>(first: T, second: T): boolean;
};

interface Symbol {
  toString(): string;
}

declare const Symbol: {
  (description?: string): symbol;
  for(key: string): symbol;
  keyFor(symbol: symbol): string | null;
  readonly iterator: unique symbol;
};

interface IteratorYieldResult<T> {
  done?: false;
  value: T;
}

interface IteratorReturnResult<R> {
  done: true;
  value: R;
}

type IteratorResult<T, R = unknown> = IteratorYieldResult<T> | IteratorReturnResult<R>;

interface Iterator<T, R = unknown, _Next = unknown> {
  next(): IteratorResult<T, R>;
}

/** What `for…of` can go through. */
interface Iterable<T, R = unknown, Next = unknown> {
  [Symbol.iterator](): Iterator<T, R, Next>;
}

interface IterableIterator<T, R = unknown, Next = unknown> extends Iterator<T, R, Next> {
  [Symbol.iterator](): IterableIterator<T, R, Next>;
}

type Readonly<T> = { readonly [Key in keyof T]: T[Key] };
type Partial<T> = { [Key in keyof T]?: T[Key] };
type Required<T> = { [Key in keyof T]-?: T[Key] };
type Record<Key extends keyof never, Value> = { [Name in Key]: Value };
type Pick<T, Key extends keyof T> = { [Name in Key]: T[Name] };
type Exclude<T, Removed> = T extends Removed ? never : T;
type Extract<T, Kept> = T extends Kept ? T : never;
type Omit<T, Key extends keyof never> = Pick<T, Exclude<keyof T, Key>>;
type NonNullable<T> = T & {};
type ReturnType<F> = F extends (...parameters: never) => infer Result ? Result : never;
type Capitalize<Text extends string> = intrinsic;
type NoInfer<T> = intrinsic;

/** Throwing one stops the game with its message. Nothing can catch it. */
declare class Error {
  constructor(message?: string);
  name: string;
  message: string;
  toString(): string;
}

declare class RangeError extends Error {}
declare class TypeError extends Error {}
declare class SyntaxError extends Error {}
declare class URIError extends Error {}

/** Stops the game with `message` unless `value` is truthy, and otherwise returns it. `--unchecked` keeps it. */
declare function assert<T>(value: T, message?: string): NonNullable<T>;

/** Evaluates `expression` without its bounds, null and division checks. */
declare function unchecked<T>(expression: T): T;

/** Writes lines to mGBA's debug log. On a console it does nothing. */
declare namespace console {
  function log(...values: unknown[]): void;
  function info(...values: unknown[]): void;
  function debug(...values: unknown[]): void;
  function warn(...values: unknown[]): void;
  function error(...values: unknown[]): void;
  /** Logs an error unless `condition` is truthy. The game goes on. */
  function assert(condition: unknown, message?: string): void;
}

interface TypedPropertyDescriptor<T> {
  value?: T;
  get?(): T;
  set?(value: T): void;
}

/** Has the method compiled into each of its callers. A plain function says `"use inline"` instead. */
declare function inline(target: object, name: string, descriptor?: object): void;

/** No class can extend this one. */
declare function final(constructor: object): void;

/** Instances have no header and are not collected. Their fields are volatile, so that they can lie over hardware. */
declare function unmanaged(constructor: object): void;

/** Makes the class visible in every file without an import. */
declare function global(constructor: object): void;

/** Initialises a static field only if the game uses it. */
declare function lazy(target: object, name: string): void;

type OperatorDecorator = (target: object, name: string, descriptor?: object) => void;

/** Makes the method an operator of its class. tsc accepts `[]` and `[]=` on a class with an index signature. */
declare function operator(
  token:
    | ("[]" | "[]=" | "{}" | "{}=")
    | ("==" | "!=" | "<" | "<=" | ">" | ">=")
    | ("+" | "-" | "*" | "/" | "%" | "**" | "&" | "|" | "^" | "<<" | ">>" | ">>>"),
): OperatorDecorator;

declare namespace operator {
  const binary: typeof operator;
  function prefix(token: "!" | "~" | "+" | "-" | "++" | "--"): OperatorDecorator;
  function postfix(token: "++" | "--"): OperatorDecorator;
}
