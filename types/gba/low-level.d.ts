// Raw memory, and questions about types that are answered at build time.

/** Reads a `T` at a bus address plus a constant offset. The access is volatile. */
declare function load<T>(address: usize, offset?: usize, alignment?: usize): T;

/** Writes a `T` at a bus address plus a constant offset. The access is volatile. */
declare function store<T>(address: usize, value: T, offset?: usize, alignment?: usize): void;

declare namespace memory {
  /** Copies bytes. The ranges may overlap. */
  function copy(destination: usize, source: usize, byteLength: usize): void;
  function fill(destination: usize, byte: u8, byteLength: usize): void;
  /** The difference between the first bytes that differ, or 0. */
  function compare(first: usize, second: usize, byteLength: usize): i32;
  /** The address of `byteLength` zero bytes that are set aside at build time. */
  function data(byteLength: i32, alignment?: i32): usize;
  /** The address of these constants, laid out at build time. */
  function data<T>(values: T[], alignment?: i32): usize;
}

/** Memory that the collector leaves alone until it is freed. */
declare namespace heap {
  function alloc(byteLength: usize): usize;
  function realloc(address: usize, byteLength: usize): usize;
  function free(address: usize): void;
}

/** Runs the collector now. */
declare function __collect(): void;

/** Takes the bits of `value` as another type of the same size, with no check. */
declare function changetype<T>(value: unknown): T;

/** Evaluates both values and gives one of them. */
declare function select<T>(ifTrue: T, ifFalse: T, condition: boolean): T;

/** Stops the game. */
declare function unreachable(): never;

/** Calls the constructor of a type parameter. */
declare function instantiate<T>(...values: unknown[]): T;

/** The bytes that a `T` takes in a field or an array. For an object, that is its address. */
declare function sizeof<_T>(): usize;

/** The base-2 logarithm of `sizeof<T>()`. */
declare function alignof<_T>(): usize;

/** The offset of a field in an instance of `T`, or the size of the instance if no field is named. */
declare function offsetof<_T>(field?: string): usize;

/** The class id in the header of each instance of `T`. */
declare function idof<_T>(): u32;

declare function nameof<T>(value?: T): string;
declare function isBoolean<T>(value?: T): boolean;
declare function isInteger<T>(value?: T): boolean;
declare function isSigned<T>(value?: T): boolean;
declare function isFloat<T>(value?: T): boolean;
declare function isReference<T>(value?: T): boolean;
declare function isManaged<T>(value?: T): boolean;
declare function isNullable<T>(value?: T): boolean;
declare function isString<T>(value?: T): boolean;
declare function isArray<T>(value?: T): boolean;
declare function isArrayLike<T>(value: T): value is T & ArrayLike<unknown>;
declare function isArrayLike<_T>(): boolean;
declare function isFunction<T>(value?: T): boolean;
declare function isVoid<_T>(): boolean;
declare function isDefined(expression: unknown): boolean;
declare function isConstant(expression: unknown): boolean;

/** Fails the build if this call is compiled, as in a branch on one of the tests above. */
declare function ERROR(message: string): never;

/** Warns if this call is compiled. */
declare function WARNING(message: string): void;

/** The element type of an array type. */
type valueof<T extends ArrayLike<unknown>> = T[number];
type returnof<T> = ReturnType<T>;
type nonnull<T> = NonNullable<T>;

/** An assembly file, whose routines a game then declares. */
declare module "*.s" {}
