// Errors, the console and decorators.

interface ErrorOptions {
  cause?: unknown;
}

/** One that nothing catches stops the game with its message. */
interface Error {
  name: string;
  message: string;
  cause?: unknown;
  /** Its name and message, with no list of calls. */
  stack?: string;
}

interface ErrorClass<Made> {
  new (message?: string, options?: ErrorOptions): Made;
  readonly prototype: Made;
  /** Does nothing. */
  captureStackTrace(error: object, below?: Function): void;
}

interface ErrorConstructor extends ErrorClass<Error> {}
declare const Error: ErrorConstructor;
interface EvalError extends Error {}
declare const EvalError: ErrorClass<EvalError>;
interface RangeError extends Error {}
declare const RangeError: ErrorClass<RangeError>;
interface ReferenceError extends Error {}
declare const ReferenceError: ErrorClass<ReferenceError>;
interface SyntaxError extends Error {}
declare const SyntaxError: ErrorClass<SyntaxError>;
interface TypeError extends Error {}
declare const TypeError: ErrorClass<TypeError>;
interface URIError extends Error {}
declare const URIError: ErrorClass<URIError>;

/** What `Promise.any` is rejected with. */
interface AggregateError extends Error {
  // oxlint-disable-next-line typescript/no-explicit-any -- Anything can be the reason for a rejection.
  readonly errors: any[];
}

declare const AggregateError: new (errors: unknown[], message?: string) => AggregateError;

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

/** Stops the game with `message`. */
declare function abort(message?: string | null): never;

/** Logs `message` and the first `count` of the values. */
declare function trace(message: string, count?: i32, ...values: number[]): void;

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
