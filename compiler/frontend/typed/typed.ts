// The typed form: functions on machine words, in which every type and every layout is settled. Each lowering takes this
// form and gives it, until nothing is left that AssemblyScript cannot say.
import type { Region } from "../../../linker/chunk.ts";
import type { SourceLocation } from "../../../support/diagnostic.ts";
import type { FunctionHints } from "../../program.ts";
import type { Shape } from "../flow/model.ts";

export type Word = "i32" | "i64" | "f32" | "f64";

export type UnaryName =
  | "eqz"
  | "clz"
  | "ctz"
  | "popcnt"
  | "extend8"
  | "extend16"
  | "neg"
  | "abs"
  | "sqrt"
  | "floor"
  | "ceil"
  | "trunc"
  | "nearest"
  /** To the type of the result. A float becomes an integer by truncating and saturating. */
  | "convert"
  | "convertUnsigned"
  | "reinterpret"
  /** The upper word of an i64. */
  | "high";

export type BinaryName =
  | "add"
  | "sub"
  | "mul"
  | "div"
  | "divUnsigned"
  | "rem"
  | "remUnsigned"
  | "and"
  | "or"
  | "xor"
  | "shl"
  | "shr"
  | "shrUnsigned"
  | "rotl"
  | "rotr"
  | "min"
  | "max"
  | "copysign"
  | "eq"
  | "ne"
  | "lt"
  | "le"
  | "ltUnsigned"
  | "leUnsigned"
  /** An i64 of an upper and a lower word. */
  | "pair";

/** It has no effects, and reads nothing but locals. */
export type Expression = { readonly type: Word } & (
  | { readonly op: "constant"; readonly value: number | bigint }
  | { readonly op: "local"; readonly index: number }
  | { readonly op: "address"; readonly symbol: string }
  | { readonly op: "unary"; readonly name: UnaryName; readonly a: Expression }
  | { readonly op: "binary"; readonly name: BinaryName; readonly a: Expression; readonly b: Expression }
  | { readonly op: "select"; readonly condition: Expression; readonly a: Expression; readonly b: Expression }
  /** Until `settleShapes`. */
  | { readonly op: "classId" | "size"; readonly shape: Shape }
);

export interface Access {
  address: Expression;
  readonly offset: number;
  readonly bytes: number;
  readonly alias: number;
  readonly alignment?: number;
}

/** `local` takes the result. */
export type Statement = { readonly location: SourceLocation | undefined } & (
  | { readonly op: "assign"; local: number; value: Expression }
  | ({ readonly op: "load"; local: number; readonly isSigned: boolean } & Access)
  | ({ readonly op: "store"; value: Expression } & Access)
  /** A name is that of assembly, of one of the back end's intrinsics, or of something of AssemblyScript's. */
  | {
      readonly op: "call";
      local?: number;
      callee: TypedFunction | string;
      args: readonly Expression[];
    }
);

export type Exit = { readonly location: SourceLocation | undefined } & (
  | { readonly op: "jump" | "unreachable" }
  | { readonly op: "branch"; value: Expression }
  /** `value` goes to the successor of its number, or to the last. */
  | { readonly op: "switch"; value: Expression }
  | { readonly op: "return"; value: Expression | undefined }
  /** Until `settleShapes`: goes to the successor whose shapes have the class id `value`. */
  | { readonly op: "dispatch"; value: Expression; readonly arms: readonly (readonly (Shape | "string")[])[] }
  /** Until `splitCoroutine`. */
  | { readonly op: "resume"; value: Expression }
  | { readonly op: "suspend"; readonly state: number }
  /** Until `placePanics`: panics with the message at the `throw` of the number `value`. */
  | { readonly op: "panicAt"; value: Expression; readonly message: Expression }
);

export interface TypedBlock {
  statements: Statement[];
  exit: Exit;
  successors: TypedBlock[];
}

export interface TypedFunction {
  name: string;
  /** The parameters come first. */
  readonly locals: Word[];
  readonly parameters: number;
  readonly result: Word | undefined;
  readonly entry: TypedBlock;
  readonly hints: FunctionHints;
  /** Of a coroutine, whose first parameter is an object of this shape. */
  readonly frame?: Shape;
}

export interface Datum {
  readonly name: string;
  readonly size: number;
  readonly alignment: number;
  /** Present for an object with a header. */
  readonly classId?: number | Shape;
  readonly constant: boolean;
  region?: Region;
  /** Over these bytes, or over zeros. */
  readonly bytes?: Uint8Array;
  readonly parts: { readonly offset: number; readonly bytes: number; readonly value: Expression }[];
}

export interface TypedProgram {
  functions: TypedFunction[];
  readonly start: TypedFunction;
  readonly exports: Map<string, TypedFunction>;
  data: Datum[];
  /** The place of each `throw` that can be caught, by its number. */
  readonly throws: (SourceLocation | undefined)[];
  readonly leafClasses: Set<number>;
  readonly pointerFields: Map<number, { start: number; end: number }>;
}

/** In reverse postorder. */
export function blocksOf({ entry }: Pick<TypedFunction, "entry">): TypedBlock[] {
  if (entry.successors.length === 0) return [entry];
  const seen = new Set([entry]);
  const order: TypedBlock[] = [];
  const stack = [{ block: entry, left: entry.successors.length }];
  while (stack.length > 0) {
    const top = stack[stack.length - 1];
    const next = top.left > 0 ? top.block.successors[--top.left] : undefined;
    if (!next) order.push(stack.pop()!.block);
    else if (!seen.has(next)) stack.push({ block: next, left: next.successors.length });
    if (next) seen.add(next);
  }
  return order.reverse();
}

export function operandsOf(item: Statement | Exit): readonly Expression[] {
  switch (item.op) {
    case "load":
      return [item.address];
    case "store":
      return [item.address, item.value];
    case "call":
      return item.args;
    case "panicAt":
      return [item.value, item.message];
    default:
      return "value" in item && item.value ? [item.value] : [];
  }
}

export function forEachPart(expression: Expression, visit: (part: Expression) => void): void {
  visit(expression);
  if (expression.op === "select") forEachPart(expression.condition, visit);
  else if (expression.op !== "binary" && expression.op !== "unary") return;
  forEachPart(expression.a, visit);
  if (expression.op !== "unary") forEachPart(expression.b, visit);
}
