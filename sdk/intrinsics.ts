// Operations that the compiler provides to the SDK and the runtime. They are not exported from "gbats".

/** Returns `address`. As the address of a load or store, it gives that access an alias class of compiler/abi.ts. */
export declare function __alias(address: usize, aliasClass: u32): usize;

/** Panics with the constant `message` unless `ok`. Unchecked code does not evaluate the arguments. */
export declare function __check(ok: bool, message: string): void;

/** Stops the game. */
export declare function __panic(message: string): void;

/** A build error if `ok` is a constant false once library code is inlined; otherwise nothing. */
export declare function __constantCheck(ok: bool, message: string): void;

/** A build error unless `ok` is a constant true. */
export declare function __staticAssert(ok: bool, message: string): void;

/** Stands before each top-level statement. */
export declare function __step(): void;

/** Puts an object made at build time in ROM (0), IWRAM (1) or EWRAM (2). */
export declare function __place(object: usize, region: u32): void;

/** Returns `address`, and promises that the hardware, BIOS or assembly it is given to only reads there. */
export declare function __readOnly(address: usize): usize;

/** Says that games call this function when something happens, not in every frame. It guides placement, and is no code. */
export declare function __event(): void;

/** A constant: whether any field of class `T`, inherited ones too, holds a string, array, object or function. */
export declare function __holdsReferences<_T>(): bool;

/** The size in which an array really stores an element. The written type of a parameter may say otherwise. */
export declare function __elementBytes(array: unknown): i32;

/** The address of the first element of any kind of array. */
export declare function __elementsOf(array: unknown): usize;

/** A BIOS call with a constant number. The low word of the result is r0 and the high word r1. */
export declare function __swi0(number: u32): i64;
/** As `__swi0`, with one argument. */
export declare function __swi1(number: u32, r0: u32): i64;
/** As `__swi0`, with two arguments. */
export declare function __swi2(number: u32, r0: u32, r1: u32): i64;
/** As `__swi0`, with three arguments. */
export declare function __swi3(number: u32, r0: u32, r1: u32, r2: u32): i64;
/** As `__swi0`, with four arguments. */
export declare function __swi4(number: u32, r0: u32, r1: u32, r2: u32, r3: u32): i64;

/** A load that is never dropped, merged, repeated or reordered with another volatile access. */
export function __loadVolatile<T>(address: usize): T {
  "use inline";
  return load<T>(__alias(address, 1));
}

/** A store that is never dropped, merged, repeated or reordered with another volatile access. */
export function __storeVolatile<T>(address: usize, value: T): void {
  "use inline";
  store<T>(__alias(address, 1), value);
}
