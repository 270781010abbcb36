// Simplifies single loads and stores.
import { AliasClass, HEADER_SIZE, Runtime } from "../abi.ts";
import { lowMask } from "../ir/arithmetic.ts";
import { address } from "../ir/build.ts";
import { readData } from "../ir/data.ts";
import { constantOperand, isCallOf, splitOffset } from "../ir/inspect.ts";
import type { Load, Store, Value } from "../ir/ir.ts";
import { demandBits, factorOf, type Rewriter } from "./algebra.ts";

export function simplifyLoad(r: Rewriter, load: Load): Value | undefined {
  const from = (load.args[0] = withOffsetLast(r, load));
  if (from.op === "address" && from.target.kind === "data" && load.alias !== AliasClass.Volatile) {
    const inHeader = from.target.managed && from.offset < HEADER_SIZE;
    const word = from.target.constant || inHeader ? readData(from.target, from.offset, load.width, load.signed) : undefined;
    if (word !== undefined) return typeof word === "number" ? r.value(word) : address(r.fn, word.target, word.offset);
  }
  const [object, offset] = splitOffset(from);
  if (load.width === 4 && (offset === -4 || offset === -8) && isCallOf(object, Runtime.allocate)) {
    return object.args[offset === -4 ? 0 : 1];
  }
  return undefined;
}

export function simplifyStore(r: Rewriter, store: Store): void {
  store.args[0] = withOffsetLast(r, store);
  if (store.width < 4) store.args[1] = demandBits(r, store.args[1], lowMask(8 * store.width));
}

/**
 * Turns `base + (i + 1) * 4` into `(base + i * 4) + 4`, so that neighbouring elements share the sum. For an object that
 * may be on the heap the sum must stay where the collector recognises it, which limits the offset.
 */
function withOffsetLast(r: Rewriter, { args: [whole], width }: Load | Store): Value {
  const [sum, outer] = splitOffset(whole);
  if (sum.op !== "add") return whole;
  const offset = (offsetWithin(sum.args[0]) + offsetWithin(sum.args[1]) + outer) | 0;
  const isStatic = sum.args[1].op === "address";
  if (offset === outer || (isStatic ? Math.abs(offset) > 31 * width : offset > HEADER_SIZE || offset < -width)) return whole;
  return r.binary("add", r.binary("add", withoutOffset(r, sum.args[0]), withoutOffset(r, sum.args[1])), offset);
}

function offsetWithin(term: Value): number {
  const factor = factorOf(term);
  return Math.imul(factor ?? 1, constantOperand(factor === undefined ? term : term.args[0], "add") ?? 0);
}

function withoutOffset(r: Rewriter, term: Value): Value {
  const factor = factorOf(term);
  if (offsetWithin(term) === 0) return term;
  return factor === undefined ? term.args[0] : r.binary("mul", term.args[0].args[0], factor);
}
