// The meaning of each operation is written once, in flow/operations/, against this interface. The analysis runs it on
// types until nothing changes; lowering runs it once more, on the settled types, with a machine that emits code.
import type { AssetValue } from "../../../assets/call.ts";
import type { Declared } from "../graph/declared.ts";
import type { Variable } from "../graph/entities.ts";
import type { Arithmetic, Comparison, MathName, Value } from "../graph/graph.ts";
import type { NumberKind } from "../graph/kinds.ts";
import type { Problem } from "../messages.ts";
import type { Flow } from "./flow.ts";
import type { Instance, Shape, Slot } from "./model.ts";
import type { Type } from "./types.ts";

/** A value, of which the analysis has only the type. */
export interface Term {
  readonly type: Type;
}

/** The keys whose values a spread does not copy. */
export interface LeftOut {
  readonly except: readonly string[];
  /** These are written again further on, but take their places among the keys now. */
  readonly replaced: readonly string[];
}

/** What is left to do once all types are known. The comments give the operands. A store that `isTrusted` is of a value
 * that fits its place, whatever its type says. */
export type Primitive =
  | { readonly is: "number"; readonly value: number; readonly exact?: bigint }
  /** Converts as a store does, and stops the game at an `undefined` that the result has no room for. */
  | { readonly is: "coerce"; readonly saturates: boolean }
  /** Stops the game at a value that the result's type lacks. */
  | { readonly is: "require"; readonly message: string }
  | { readonly is: "binary"; readonly operator: Arithmetic; readonly working: NumberKind }
  | { readonly is: "unary"; readonly operator: "-" | "~"; readonly working: NumberKind }
  | { readonly is: "math"; readonly name: MathName; readonly working: NumberKind }
  /** Of two numbers or two strings. With no `working` kind, numbers compare by their true values. */
  | { readonly is: "order"; readonly operator: Comparison; readonly working?: NumberKind }
  | { readonly is: "equals" | "truthy" | "not" | "numberText" | "concatenate" }
  /** [...values], one for each slot */
  | { readonly is: "create"; readonly shape: Shape; readonly slots: readonly Slot[] }
  /** [object?] and [object?, value]. There is a slot for each shape that the object can have. */
  | { readonly is: "load" | "store"; readonly slots: readonly Slot[]; readonly isTrusted?: boolean }
  /** [object, key] and [object, key, value], for one shape. `slots` are those that the key can name. */
  | {
      readonly is: "lookUp" | "contains" | "remove" | "storeAt";
      readonly slots: readonly Slot[];
      readonly isTrusted?: boolean;
    }
  /** [target, source]. Gives whether it has copied the properties that the source keeps in a table. */
  | ({ readonly is: "copyTable" } & LeftOut)
  /** [...elements] */
  | { readonly is: "list"; readonly shape: Shape }
  /** [array, index] and [array, index, value]. With `isChecked`, an index out of range stops the game. */
  | {
      readonly is: "element" | "setElement";
      readonly isChecked: boolean;
      readonly item?: number;
      readonly isTrusted?: boolean;
    }
  | { readonly is: "length" | "inRange" }
  /** [self, this, ...arguments] */
  | { readonly is: "call"; readonly instance: Instance }
  | { readonly is: "external" | "symbol"; readonly name: string }
  /** [address, offset] and [address, offset, value] */
  | {
      readonly is: "read" | "write";
      readonly declared: Declared;
      readonly alias: number;
      readonly alignment: number | undefined;
    }
  | { readonly is: "asset"; readonly value: AssetValue; readonly declared: Declared; readonly name: string }
  | { readonly is: "place"; readonly region: number; readonly variable: Variable | undefined }
  | { readonly is: "resume" }
  | { readonly is: "suspend"; readonly state: number }
  | { readonly is: "intrinsic"; readonly name: string; readonly shape?: Shape; readonly declared?: Declared };

export type Case = readonly [Type, (value: Term) => Term];

export interface Machine {
  readonly flow: Flow;
  readonly instance: Instance;
  /** The operation that is being worked out. */
  readonly value: Value;
  /** Whether checks are on here. */
  readonly checks: boolean;
  /** Of any value of the instance. */
  typeOf(value: Value): Type;
  /** A value of a type that has just one, or none. */
  constant(type: Type): Term;
  /** `value`, which is known to have the narrower type. */
  narrow(value: Term, type: Type): Term;
  /** Runs the case whose type the value has. The cases share out its type by kinds of value and by shapes. */
  split(value: Term, cases: readonly Case[]): Term;
  choose(condition: Term, yes: () => Term, no: () => Term): Term;
  apply(primitive: Primitive, result: Type, ...operands: Term[]): Term;
  /** Stops the game. */
  fail(message: string): Term;
  /** A build error, if the game can reach this. */
  refuse(problem: Problem): Term;
  warn(problem: Problem): void;
}
