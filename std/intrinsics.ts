// What the compiler provides to std/. In these files, a property whose name starts with `__` is hidden from games.
//
// More directives work here. A function has a copy for each call, unless it says "use types" for one for each set of
// argument types, "use one copy", or "use reflection" for one copy whose objects need not lie alike. A method
// named `name$2` is called in place of `name` where there are just two arguments.

/** The alias classes of raw accesses. The first is compiler/abi.ts's, and compiler/frontend/layout leaves the others free. */
export const enum Alias {
  Header = 2,
  Characters,
  Table,
}

/** The class ids that the collector and the back end know. */
export const enum ClassId {
  Pointers,
  Plain,
  Text,
}

export declare function __alias(address: usize, aliasClass: Alias): usize;
/** Stops the game unless `ok`. Unchecked code does not evaluate the arguments. */
export declare function __check(ok: boolean, message: string): void;
export declare function __panic(message: string): never;
/** Stops the game at the `throw` of this number. */
export declare function __panicAt(site: i32, message: string): never;
/** The number by which `__panicAt` knows the line that has called into std/. */
export declare function __site(): i32;
/** A build error, if the game can reach it. */
export declare function __refuse(message: string, remedy: string): never;
/** A build error, if an interrupt handler can reach it. */
export declare function __notInHandler(): void;
/** Says that the function seldom runs, so that it and what only it calls stay out of IWRAM. */
export declare function __event(): void;
/** Puts an object that is made at build time in ROM. */
export declare function __place(object: usize, region: 0): void;
/** Zeroed memory with a header. */
export declare function __allocate(size: i32, classId: ClassId): usize;
/** Unlike `changetype`, it leaves the layout of an object free. */
export declare function __addressOf(value: unknown): i32;
/** Calls a function with a `this`. */
export declare function __call<Result>(callee: unknown, self: unknown, ...args: unknown[]): Result;
/** Whether the caller's numbers follow the rule of `integer`. */
export declare function __isInIntegerCode(): boolean;

/** Promises that a number is within constant bounds, and is NaN only if `source` is not finite. */
export declare function __within<T>(value: T, low: number, high: number, source?: unknown): T;
/** Promises that `value` has one of the types of `model`. */
export declare function __same<T>(model: T, value: unknown): T;
/** How a number is held: "int", "long", "wide", "f32", "f64" or "fixed", the first two perhaps after "unsigned ". */
export declare function __formOf(value: unknown): string;
export declare function __isFixed(value: unknown): boolean;
/** Whether it is an array of any kind. */
export declare function __isList(value: unknown): value is unknown[];
export declare function __isUnmanaged(value: unknown): boolean;
export declare function __isClass(value: unknown): boolean;
export declare function __className(value: unknown): string;
/** Whether the value's class has this hidden member. */
export declare function __responds<T = never>(value: unknown, name: string): value is T;

/** An array of a class, whose elements must be set or blanked before they are read. */
export declare function __newArray<T>(owner: unknown, length: i32): T[];
/** The same, of the kind and the element type of `model`. */
export declare function __newLike<T>(model: readonly T[], length: i32): T[];
export declare function __newBuffer(byteLength: i32): ArrayBuffer;
export declare function __newView<T>(owner: unknown, buffer: ArrayBuffer, byteOffset: i32, length: i32): T[];
export declare function __bufferOf(array: unknown): ArrayBuffer;
/** The index must be in range. */
export declare function __get<T>(array: ArrayLike<T>, index: i32): T;
export declare function __set<T>(array: T[], index: i32, value: T): void;
export declare function __reserve(array: unknown, length: i32): void;
/** There must be room. */
export declare function __setLength(array: unknown, length: i32): void;
/** Fills a range with zeros or `undefined`, as the array's type says. `isNew` tells that it is zeroed memory. */
export declare function __blank(array: unknown, from: i32, to: i32, isNew?: true): void;
/** Keeps the collector from following an element, or a range of them, that will not be read again. */
export declare function __forget(array: unknown, from: i32, to?: i32): void;
export declare function __move(array: unknown, to: i32, from: i32, count: i32): void;
/** Whether every `undefined` in the array is a hole. */
export declare function __showsHoles(array: unknown): boolean;
export declare function __expectGaps(array: unknown): void;
export declare function __allowsGaps(array: unknown): boolean;
export declare function __hasFixedLength(array: unknown): boolean;
/** Whether its numbers have no room for Infinity, and the code that it works for does not make them `number`s. */
export declare function __holdsMachineNumbers(array: unknown): boolean;
export declare function __elementsOf(array: unknown): usize;
export declare function __elementBytes(array: unknown): i32;

/** `__keyAt` takes numbers below this, and gives `undefined` for some of them. */
export declare function __keyCount(object: unknown): i32;
export declare function __keyAt(object: unknown, index: i32): string | undefined;
/** Whether its keys come in the order in which they were added, numbers too. */
export declare function __isDictionary(object: unknown): boolean;
export declare function __hasOwn(object: unknown, key: unknown): boolean;
export declare function __hasSymbols(object: unknown): boolean;
export declare function __assign(target: unknown, source: unknown): void;
export declare function __shallowCopy<T>(object: T): T;
/** Stores a value of the type that is there already. */
export declare function __replace(object: unknown, key: unknown, value: unknown): void;

/** Any object, for looking at its properties. */
export type Properties = Record<string, unknown>;
/** A number of whatever kind it is. Written as `number`, it would be converted to that. */
export type AnyNumber = 0.5 | -1 | 0 | 1;
