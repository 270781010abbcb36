// What the analysis keeps: the kinds of object, the places that values flow into, and the copies of functions.
import type * as TypeScript from "typescript";
import type { Bindings, Declared } from "../graph/declared.ts";
import type { ClassInfo, SourceFunction, Variable } from "../graph/entities.ts";
import type { Graph, Value } from "../graph/graph.ts";
import type { NumberKind } from "../graph/kinds.ts";
import type { Problem } from "../messages.ts";
import type { NumberMode } from "../options.ts";
import type { Type } from "./types.ts";

/** Its type only ever grows. */
export interface Place {
  type: Type;
  /** How often the range of its numbers has grown. */
  changes: number;
  readers: Set<Fact> | undefined;
}

/** A global, a property, or the elements of an array. */
export interface Slot extends Place {
  readonly id: number;
  readonly key: string;
  readonly shape: Shape | undefined;
  readonly variable?: Variable;
  /** The type that was written for it. Each store converts to that. */
  readonly declared: Declared | undefined;
  /** Types that were written for places that its object has reached. */
  readonly marks: Map<string, Declared>;
  /** All that has been stored, before numbers take the slot's kind. */
  stored: Type;
  markedKind?: NumberKind;
  /** Whether it follows the rule of `integer` for what has no written type, and the kind that this has given it. */
  readonly settles: boolean;
  settledKind?: NumberKind;
  /** It is given a value at a time when its object may not have it, so its place among the keys varies. */
  isLate?: boolean;
  isDeleted?: boolean;
}

/** All the objects that one piece of code makes in one context, or all the instances of a class that is not generic. */
export interface Shape {
  readonly id: number;
  /** A `value` is a bare word: a newtype, a fixed-point number, or the address of an unmanaged object. */
  readonly kind: "object" | "array" | "function" | "class" | "value";
  readonly name: string;
  readonly site: TypeScript.Node;
  readonly numbers: NumberMode;
  readonly slots: Map<string, Slot>;
  /** Whatever depends on which slots it has, or on its flags. */
  readonly watchers: Set<Fact>;
  readonly marks: Map<string, { readonly declared: Declared; readonly isArgument: boolean }>;
  /** The type that was written where it is made. */
  readonly declared?: Declared;
  /** The class whose members it has. */
  readonly classShape?: Shape;
  /** The class that it is, or is an instance of. */
  readonly info?: ClassInfo;
  readonly types: Bindings;
  /** There is one, and it is static data. */
  readonly isStatic?: boolean;
  /** An unmanaged object with fields, whose address may be 0. */
  readonly isAddress?: boolean;

  /** Of a class. */
  readonly parent?: Shape;
  /** Of a function: its code, the class whose `super` it sees, and the context in which it was made. */
  readonly fn?: SourceFunction;
  readonly home?: Shape;
  readonly context?: Context;

  /** Of an array. `items` tell more of its first elements, which are stored like the rest. */
  elements?: Slot;
  length?: Slot;
  readonly items: Slot[];
  isTuple?: boolean;
  /** Its length cannot change: a `StaticArray` or a typed array. */
  isFixed?: boolean;
  /** It was made empty, or from a literal, so writing far past its end is to be expected. */
  allowsGaps?: boolean;
  /** The game may leave holes in it, which hold `undefined`. They can be told only if it stores no `undefined` itself. */
  hasHoles?: boolean;
  holdsUndefined?: boolean;
  isResized?: boolean;
  isShrunk?: boolean;
  /** A typed array whose bytes something else may share. */
  isView?: boolean;

  /** The properties whose names are not known until the game runs. */
  others?: Slot;
  /** Low-level code sees its bytes, so they lie as declared and may hold anything. */
  isExposed?: boolean;
  /** The user's `changetype` may have laid it over something else. */
  isPunned?: boolean;
  isEnumerated?: boolean;
  /** Something asks which properties it has, so one that is absent differs from one that is undefined. */
  isInspected?: boolean;
  /** Its keys do not come in one order. */
  isDisordered?: boolean;
  /** The objects whose properties are copied into it. */
  readonly sources: Set<Shape>;
  /** Something changes it or looks at its address, so a literal cannot be shared. */
  hasIdentity?: boolean;
}

/** A chain of calls. Objects that are made in different contexts have different shapes. */
export interface Context {
  readonly id: number;
  readonly parent: Context | undefined;
  readonly fn: SourceFunction | undefined;
  readonly site: TypeScript.Node | undefined;
  /** How many of the user's functions in the chain have been copied for their call. */
  readonly depth: number;
}

/** A copy of a function, for one context and one set of kinds of arguments. */
export interface Instance {
  readonly id: number;
  readonly graph: Graph;
  readonly shape: Shape;
  readonly context: Context;
  readonly types: Bindings;
  /** The rule of the user's code that it works for. */
  readonly numbers: NumberMode;
  readonly isUnchecked: boolean;
  readonly facts: (Fact | undefined)[];
  /** By block id, how many of its values control is known to reach. */
  readonly progress: number[];
  readonly result: Place;
  /** Something that calls it can catch. */
  isGuarded: boolean;
  throws: boolean;
  /** It holds something that cannot be compiled. */
  isPoisoned: boolean;
}

/** What is known of one value of one instance. */
export interface Fact extends Place {
  readonly instance: Instance;
  readonly value: Value;
  isQueued: boolean;
  /** Control has gone past it. */
  isPassed: boolean;
  /** It is, or comes from, something that cannot be compiled. */
  isPoisoned: boolean;
  /** The constants that it is compared with. */
  limits: readonly number[];
  /** The rest are from the last time that it was worked out. */
  callees: readonly Instance[];
  /** Sets of slots that one access reaches, which had best lie alike. */
  groups: readonly (readonly Slot[])[];
  problems: readonly { readonly problem: Problem; readonly isError: boolean }[];
}
