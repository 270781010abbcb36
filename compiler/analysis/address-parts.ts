import { evaluateBinary } from "../ir/arithmetic.ts";
import { constantOperand, splitOffset } from "../ir/inspect.ts";
import type { Value } from "../ir/ir.ts";

/** An address as `base + index * factor + offset`. */
export interface AddressParts {
  base: Value;
  index?: Value;
  factor: number;
  offset: number;
}

/** The constant that a multiplication or left shift multiplies its first operand by. */
export function factorOf(value: Value): number | undefined {
  const count = constantOperand(value, "shl");
  return count === undefined ? constantOperand(value, "mul") : evaluateBinary("shl", 1, count);
}

/** Finds the constant in `a[i + 1]` as well as the one in `object.field`. */
export function addressParts(address: Value): AddressParts {
  const [sum, offset] = splitOffset(address);
  if (sum.op !== "add") return { base: sum, factor: 0, offset };
  const [first, second] = sum.args;
  const isIndex =
    factorOf(first) !== undefined || second.op === "address" || (first.op === "add" && factorOf(second) === undefined);
  const [scaled, base] = isIndex ? [first, second] : [second, first];
  const factor = factorOf(scaled);
  const [index, step] = splitOffset(factor === undefined ? scaled : scaled.args[0]);
  return { base, index, factor: factor ?? 1, offset: (offset + Math.imul(step, factor ?? 1)) | 0 };
}
