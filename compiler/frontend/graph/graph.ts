// A function as it was written, in SSA form and without types. All of TypeScript's syntax comes down to these operations.
import type * as TypeScript from "typescript";
import type { AssetValue } from "../../../assets/call.ts";
import type { FunctionHints } from "../../program.ts";
import type { Problem } from "../messages.ts";
import type { NumberMode } from "../options.ts";
import type { Declared } from "./declared.ts";
import type { ClassInfo, SourceFunction, Variable } from "./entities.ts";
import type { NumberKind } from "./kinds.ts";

export type Arithmetic = "+" | "-" | "*" | "/" | "%" | "**" | "&" | "|" | "^" | "<<" | ">>" | ">>>";
export type Comparison = "<" | "<=" | ">" | ">=" | "===" | "==";
export type Rounding = "floor" | "ceil" | "round" | "trunc";
export type MathName = Rounding | "abs" | "sign" | "min" | "max" | "sqrt" | "pow" | "imul";

/** A question that a value's kind answers, whatever the value. */
export type KindTest =
  | { readonly is: "nullish" | "array" | "plainArray" | "indexed" | "unmanaged" | "fixed" }
  | { readonly is: "typeof"; readonly name: string }
  /** Its class has this member. */
  | { readonly is: "responds"; readonly key: string };

/** What a branch has found out about a value. Those from `compare` on take a second argument. */
export type Test =
  | KindTest
  | { readonly is: "truthy" }
  | { readonly is: "has"; readonly key: string }
  | { readonly is: "compare"; readonly operator: Comparison }
  | { readonly is: "property"; readonly key: string }
  | { readonly is: "instanceof" };

/** What is done with an element, which decides whether a read past the end stops the game or gives `undefined`. */
export type ElementUse = { readonly guard?: "holds" | "holdsUnlessShrunk" } &
  /** The index is known to be in range. */
  (
    | { readonly is: "proven" }
    /** It is sure to be used as a number or an object. */
    | { readonly is: "demanded" }
    /** It is sure to be added to `partner`, which may be text. */
    | { readonly is: "added"; readonly partner: Value }
    /** It is sure to be stored in an element of `target`. */
    | { readonly is: "stored"; readonly target: Value }
    /** It is asked, there and then, whether it is anything. */
    | { readonly is: "tested" }
    | { readonly is: "kept" }
  );

export interface CallDetails {
  /** The last argument is an array that stands for all the arguments. */
  readonly isSpread: boolean;
  readonly typeArguments: readonly Declared[];
  /** The written type that the result is for, which stands in for type arguments. */
  readonly wanted?: Declared;
}

/** The comments give the arguments. */
export type Operation =
  | { readonly op: "constant"; readonly value: undefined | null | boolean | string }
  /** [a value whose kind a literal takes]? */
  | {
      readonly op: "number";
      readonly value: number;
      readonly exact?: bigint;
      readonly kind: NumberKind;
      readonly isLiteral: boolean;
      readonly wanted?: Declared;
    }
  | { readonly op: "parameter"; readonly index: number }
  /** `self` is the function object, or for a constructor the class. `home` is the class that the code belongs to. */
  | { readonly op: "this" | "self" | "home" | "cell" }
  /** With `isNarrowing`, all its arguments are one value, narrowed in different ways. */
  | { readonly op: "phi"; readonly isNarrowing: boolean }
  /** [value, other?] */
  | { readonly op: "narrow"; readonly test: Test; readonly holds: boolean }
  | { readonly op: "cast"; readonly declared: Declared; readonly isExplicit: boolean }
  /** Under `integer`, gives a value the kind of number that a variable without a written type has. */
  | { readonly op: "settle"; readonly variable: Variable }
  | { readonly op: "getGlobal" | "setGlobal"; readonly variable: Variable }
  /** [...captures] */
  | { readonly op: "function"; readonly fn: SourceFunction; readonly captures: readonly string[] }
  /** [...captures], the first of which may be its parent */
  | { readonly op: "class"; readonly info: ClassInfo; readonly captures: readonly string[] }
  /** [...values]. An entry without a key is spread, less the keys of `except`. */
  | {
      readonly op: "object";
      readonly keys: readonly (string | undefined)[];
      readonly except: readonly string[];
      readonly site: TypeScript.Node;
      readonly declared: Declared | undefined;
    }
  /** [...elements] */
  | {
      readonly op: "array";
      readonly site: TypeScript.Node;
      readonly declared: Declared | undefined;
      /** Its elements keep their own kinds of number. */
      readonly isTuple: boolean;
    }
  /** [object] and [object, value]. `define` passes by any setter. */
  | { readonly op: "get" | "set" | "define"; readonly key: string; readonly isSuper: boolean }
  /** [object, key] */
  | { readonly op: "getIndex"; use: ElementUse }
  /** [object, key, value] and [object, key] */
  | { readonly op: "setIndex" | "delete" | "has" | "hasOwn" }
  /** [target, source] */
  | { readonly op: "assign" }
  /** [callee, this, ...arguments], [class, ...arguments] and [parent class, this, ...arguments] */
  | ({ readonly op: "call" | "construct" | "superCall" } & CallDetails)
  /** [object, ...arguments] */
  | ({ readonly op: "invoke"; readonly key: string; readonly isSuper: boolean } & CallDetails)
  /** A call of assembly, or of an intrinsic of the back end's. */
  | { readonly op: "external"; readonly name: string; readonly result: Declared }
  /** The address of a symbol of assembly's. */
  | { readonly op: "symbol"; readonly name: string }
  | { readonly op: "unary"; readonly operator: "-" | "+" | "~" }
  /** `isStep` marks `++` and `--`. */
  | { readonly op: "binary"; readonly operator: Arithmetic; readonly numbers: NumberMode; readonly isStep?: boolean }
  | { readonly op: "compare"; readonly operator: Comparison }
  /** A rounding of two arguments rounds their quotient. */
  | { readonly op: "math"; readonly name: MathName }
  | { readonly op: "test"; readonly test: KindTest }
  /** What `+` makes of a value before it joins it to text. */
  | { readonly op: "addend" }
  | { readonly op: "not" | "typeof" | "instanceof" | "text" | "concatenate" }
  | { readonly op: "intrinsic"; readonly name: string; readonly typeArguments: readonly Declared[] }
  /** `rom`, `iwram` or `ewram`, as the initial value of `variable` or elsewhere. */
  | { readonly op: "place"; readonly region: number; readonly variable: Variable | undefined }
  | { readonly op: "asset"; readonly value: AssetValue; readonly declared: Declared; readonly name: string }
  /** [state]. A coroutine goes on from the `suspend` of that state, if it has one. */
  | { readonly op: "resume" }
  | { readonly op: "suspend"; readonly state: number }
  /** Something that cannot be compiled. It is an error if the game can reach it. */
  | { readonly op: "error"; readonly problem: Problem }
  /** The terminators. `unwind` passes the thrown value on to the caller. */
  | { readonly op: "jump" | "branch" | "return" | "unwind" | "unreachable" };

export type Value<Op extends Operation["op"] = Operation["op"]> = Operation & {
  readonly op: Op;
  readonly id: number;
  args: Value[];
  users: Value[];
  readonly block: Block;
  readonly node: TypeScript.Node;
  /** Inside `unchecked(…)`. */
  readonly isUnchecked: boolean;
  /** Where control goes if this throws. `catches` tells a `try` from mere cleaning up. */
  readonly landing: { readonly block: Block; readonly catches: boolean } | undefined;
};

export interface Block {
  readonly id: number;
  phis: Value[];
  /** The last is the terminator. */
  values: Value[];
  /** In the order of each phi's arguments. */
  readonly predecessors: Block[];
  readonly successors: Block[];
  readonly isInLoop: boolean;
}

export interface Graph {
  readonly fn: SourceFunction;
  /** Each comes after those that dominate it. */
  readonly blocks: readonly Block[];
  /** One more than the highest id of a value. */
  readonly size: number;
  readonly parameters: readonly Parameter[];
  readonly thisValue: Value | undefined;
  readonly selfValue: Value | undefined;
  /** The written type of `this`. */
  readonly thisType: Declared | undefined;
  readonly hints: FunctionHints;
  /** From the directives of std/. `reflects` looks at objects of all kinds; `isPerType` gets a copy for each. */
  readonly reflects: boolean;
  readonly isPerType: boolean;
  readonly isShared: boolean;
}

export interface Parameter {
  readonly value: Value;
  readonly declared: Declared | undefined;
  /** The caller passes this for an argument that it leaves out. */
  readonly fallback: Operation | undefined;
}

/** How many arguments a graph is built for. A function without a rest parameter has one graph for all numbers. */
export type Arity = number | "spread";

/** The value that `value` narrows, or itself. */
export function rootOf(value: Value): Value {
  while (value.op === "narrow" || (value.op === "phi" && value.isNarrowing)) value = value.args[0];
  return value;
}
