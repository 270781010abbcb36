// Identities of the floating-point routines. They matter because `number` is a double, and every operation on one is
// a call. Each rule gives exactly the bits that the original would.
import { asHelper, helperFor } from "../ir/helpers.ts";
import { isCallOf } from "../ir/inspect.ts";
import type { Call, Value } from "../ir/ir.ts";
import type { Rewriter } from "./algebra.ts";

const named = (operation: string): string => helperFor(operation).callee.name;
const ROUNDINGS = ["floor", "ceil", "trunc", "nearest"].map((name) => named(`f64.${name}`));
const COMPARISONS = new Map((["eq", "lt", "le"] as const).map((name) => [named(`f64.${name}`), name]));
/** A double has more than twice the digits of a float, so doing these in double and rounding again changes nothing. */
const NARROWABLE = new Map(["add", "sub", "mul", "div", "sqrt"].map((name) => [named(`f64.${name}`), `f32.${name}`]));

/** The words of a simpler result. */
export function simplifyFloat(r: Rewriter, call: Call): Value[] | undefined {
  const name = asHelper(call.callee)?.callee.name;
  const { args } = call;
  if (!name?.includes("f64")) return undefined;
  const callHelper = (operation: string, operands: Value[]): Value[] => [
    r.call(helperFor(operation).callee, operands, 1),
  ];
  const whole = integerOf(r, args[0], args[1]);
  const comparison = COMPARISONS.get(name);
  if (comparison) {
    const other = integerOf(r, args[2], args[3]);
    if (whole && other) return [r.compare(comparison, whole, other)];
    const floats = floatsOf(r, args);
    return floats && callHelper(`f32.${comparison}`, floats);
  }
  if (ROUNDINGS.includes(name)) return whole && [...args];
  const source = resultOf(args[0], args[1]);
  if (name === named("i32.trunc_sat_f64_s")) return whole ? [whole] : source && integerQuotient(r, source);
  if (name !== named("f32.demote_f64") || !source) return undefined;
  if (whole) return callHelper("f32.convert_i32_s", [whole]);
  const operation = "name" in source.callee && NARROWABLE.get(source.callee.name);
  const floats = operation ? floatsOf(r, source.args) : undefined;
  return operation && floats ? callHelper(operation, floats) : undefined;
}

/** The call whose two result words these are. */
function resultOf(low: Value, high: Value | undefined): Call | undefined {
  return low.op === "call" && high?.op === "second" && high.args[0] === low ? low : undefined;
}

function constantDouble(low: Value, high: Value | undefined): number | undefined {
  if (low.op !== "constant" || high?.op !== "constant") return undefined;
  return new Float64Array(Int32Array.of(low.value, high.value).buffer)[0];
}

/** The 32-bit integer that a double equals. */
function integerOf(r: Rewriter, low: Value, high: Value | undefined): Value | undefined {
  const fixed = constantDouble(low, high);
  if (fixed !== undefined) return Object.is(fixed, fixed | 0) ? r.value(fixed) : undefined;
  const source = resultOf(low, high);
  return source && isCallOf(source, named("f64.convert_i32_s")) ? source.args[0] : undefined;
}

/** The floats that a list of doubles equal. */
function floatsOf(r: Rewriter, words: Value[]): Value[] | undefined {
  const floats: Value[] = [];
  for (let at = 0; at < words.length; at += 2) {
    const fixed = constantDouble(words[at], words[at + 1]);
    const source = resultOf(words[at], words[at + 1]);
    if (fixed !== undefined && Math.fround(fixed) === fixed)
      floats.push(r.value(new Int32Array(Float32Array.of(fixed).buffer)[0]));
    else if (source && isCallOf(source, named("f64.promote_f32"))) floats.push(source.args[0]);
    else return undefined;
  }
  return floats;
}

/** The quotient of two 32-bit integers is never so near an integer that a double rounds it to one. */
function integerQuotient(r: Rewriter, division: Call): Value[] | undefined {
  if (!isCallOf(division, named("f64.div"))) return undefined;
  const [a, b] = [0, 2].map((at) => integerOf(r, division.args[at], division.args[at + 1]));
  return a && b && r.range(b).min > 0 ? [r.binary("divs", a, b)] : undefined;
}
