// Where code is being added, and the values that it works on.
import type * as TypeScript from "typescript";
import { AliasClass, Runtime } from "../../abi.ts";
import type { Term } from "../flow/machine.ts";
import { writtenResult } from "../flow/roots.ts";
import { isNever, NEVER, type Type } from "../flow/types.ts";
import type { Code } from "../typed/code.ts";
import { i32, valueOf } from "../typed/expressions.ts";
import type { Expression } from "../typed/typed.ts";
import type { LoweringContext } from "./context.ts";

export interface Operand extends Term {
  /** In the representation of its type. It is cheap to repeat. */
  readonly code: Expression | undefined;
  /** A number that the source gives as a constant. */
  readonly known?: number | bigint;
  /** It is the quotient of these whole numbers, which rounding can use in its place. */
  readonly quotient?: readonly [Operand, Operand];
}

export const UNREACHED: Operand = { type: NEVER, code: undefined };

export interface Site {
  readonly context: LoweringContext;
  readonly code: Code;
  readonly checks: boolean;
  /** Whether this code runs at most once, so that what it makes of constants can be static data. */
  readonly runsOnce: boolean;
  readonly node: TypeScript.Node;
  /** For the names of static data. */
  readonly name: string;
  convert(value: Operand, type: Type): Operand;
}

export function operand({ code }: Site, type: Type, value: Expression | undefined): Operand {
  return { type, code: value && code.hold(value) };
}

/** The same word, and all that is known of it. */
export function retyped({ code, known, quotient }: Operand, type: Type): Operand {
  return { type, code, known, quotient };
}

/** Calls the function that std/index.ts exports as `__name`, with words of the types that it is written with. */
export function callHelper(s: Site, name: string, ...args: Expression[]): Expression {
  const instance = s.context.helper(name);
  const fn = s.context.functionFor(instance);
  const result: Operand = { type: instance.result.type, code: s.code.call(fn, args, fn.result) };
  const written = writtenResult(s.context.flow, instance.graph.fn);
  return isNever(written) ? i32(0) : s.convert(result, written).code!;
}

export function allocate(s: Site, size: Expression, classId: Expression): Expression {
  return s.code.call(s.context.functionFor(s.context.analysis.exports.get(Runtime.allocate)!), [size, classId], "i32");
}

export function check(s: Site, holds: Expression, message: string): void {
  if (s.checks && !valueOf(holds)) s.code.call("__check", [holds, s.context.string(message)]);
}

export function panic(s: Site, message: Expression): Operand {
  s.code.call("__panic", [message]);
  s.code.exit({ op: "unreachable" });
  return UNREACHED;
}

/** The class id at -8, or the size in bytes at -4. */
export function readHeader(s: Site, object: Expression, offset: -8 | -4): Expression {
  return s.code.load("i32", { address: object, offset, bytes: 4, alias: AliasClass.Header });
}
