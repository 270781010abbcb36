// What the front end hands to the back end. docs/architecture.md describes the wasm module's imports and exports.
import type { Region } from "../linker/chunk.ts";
import type { SourceLocation } from "../support/diagnostic.ts";

export interface Program {
  /** With a name section. It has no data segments, and nothing reads its table. */
  wasm: Uint8Array;
  /** The user's line for the instructions from each byte offset of `wasm` on, ascending. Library code has none. */
  locations: { offset: number; location: SourceLocation | undefined }[];
  /** By the names in the name section. A function that is not listed is the user's and has no hints. */
  functions: Map<string, FunctionHints>;
  data: StaticData[];
  /** Ids of the classes whose instances never point to other objects. */
  leafClasses: Set<number>;
  /** By class id, the byte offsets between which an instance's pointers lie. Any word of another class may be one. */
  pointerFields: Map<number, { start: number; end: number }>;
  /** Alias classes of the fields that hold an array's length or size, which is never negative nor above 2^25. */
  lengthClasses: Set<number>;
}

/**
 * What a pure function of the library does to whole numbers of any size, each two words as frontend/lower/wide.ts has
 * them. `step` adds a word of at most `LARGEST_STEP`. `toWord` may do anything with a number that is no i32.
 */
export type WideOperation =
  | "step"
  | "sum"
  | "difference"
  | "product"
  | "remainder"
  /** Of two that are not negative. */
  | "remainderOfSizes"
  | "size"
  | "least"
  | "most"
  | "isLess"
  | "isEqual"
  | "ofWord"
  | "ofLong"
  | "toWord";

export interface FunctionHints {
  /** Part of the SDK, the runtime or AssemblyScript's library. */
  library?: boolean;
  /** Part of the standard library, and takes or gives strings that are made while the game runs. */
  isOnText?: boolean;
  inline?: "always" | "never";
  /** From `"use rom"` or `"use iwram"`. */
  region?: "rom" | "iwram";
  /** Holds a file's top-level statements, so the start function reaches it exactly once. */
  topLevel?: boolean;
  /** It is never inlined, and keeps its parameters, so that `speculateOnSmallNumbers` can tell its calls. */
  operation?: WideOperation;
  /** Where it is declared, if it is the user's. */
  location?: SourceLocation;
}

/** A literal, a function object or an asset. Code gets its address from the imported global of the same name. */
export interface StaticData {
  name: string;
  /** Without the object header. */
  bytes: Uint8Array;
  alignment: number;
  /** Present for a managed object, which gets a header of this id and its size just before its address. */
  classId?: number;
  /** Words of `bytes` that hold the address of other data, of a function or of an assembly symbol. */
  pointers: { offset: number; symbol: string; addend: number }[];
  /** Never written: strings, function objects, assets. */
  constant: boolean;
  /** Of a variable that the user has placed with `iwram(…)` or `ewram(…)`. */
  region?: Region;
}
