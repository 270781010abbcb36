// What the compiler provides to saver.ts and loader.ts, in compiler/frontend/flow/operations/saves. It makes a copy of
// the calling method for each shape of object, and these stand for that shape's code. `tool` is the caller's `this`.

/** Whether the data's written type fixes its bytes, so that they can be saved as they lie. */
export declare function __isMachineData(data: unknown): boolean;

/** Writes all that is given to `save`. */
export declare function __saveRoot(tool: unknown, data: unknown): void;
/** Writes the value of each field. */
export declare function __saveFields(tool: unknown, object: unknown): void;
/** Writes one value of a dictionary. */
export declare function __saveProperty(tool: unknown, object: unknown, key: string): void;
/** Writes one element. */
export declare function __saveElement(tool: unknown, list: unknown, index: i32): void;
/** Writes each field in format 1. */
export declare function __savePlainFields(tool: unknown, object: unknown): void;
/** Writes one element in format 1. */
export declare function __savePlainElement(tool: unknown, list: unknown, index: i32): void;

/** Fills all that is given to `load`, and tells whether the save is of its kind. */
export declare function __loadRoot(tool: unknown, data: unknown): boolean;
/** A new object, map or set. */
export declare function __loadBlank(tool: unknown): unknown;
/** A new object with the fields of `original`. */
export declare function __loadCopy(tool: unknown, original: unknown): unknown;
/** Reads a value into the field that has the name of `field`, or skips it. */
export declare function __loadField(tool: unknown, object: unknown, field: i32): void;
/** Reads one entry into a map or set. */
export declare function __loadEntry(tool: unknown, collection: unknown): void;
/** Deletes a key of a dictionary, unless all its kind have that key. */
export declare function __loadForget(tool: unknown, object: unknown, key: string): void;
/** A new array for `count` saved elements. Each of its own must then be set. */
export declare function __loadList(tool: unknown, count: i32): unknown;
/** Calls the copy of `elements` for the same shape. */
export declare function __loadElements(tool: unknown, list: unknown, count: i32, old: unknown): void;
/** Sets the length, if the array is one whose length can change. Tells whether it is. */
export declare function __loadResize(tool: unknown, list: unknown, length: i32): boolean;
/** Reads a value, and tells whether the array could take it. `old` is the array that it replaces, or undefined. */
export declare function __loadElement(tool: unknown, list: unknown, index: i32, old: unknown): boolean;
/** Sets an element to that of `old`, or to a blank. */
export declare function __loadDefault(tool: unknown, list: unknown, index: i32, old: unknown): void;
/** Reads the leading fields from format 1. */
export declare function __loadPlainFields(tool: unknown, object: unknown): void;
/** Reads one element from format 1. */
export declare function __loadPlainElement(tool: unknown, list: unknown, index: i32): void;
