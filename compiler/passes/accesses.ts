// Simplifies single loads and stores.
import { AliasClass, HEADER_SIZE, Runtime } from "../abi.ts";
import { lowMask } from "../ir/arithmetic.ts";
import { address } from "../ir/build.ts";
import { readData } from "../ir/data.ts";
import { isCallOf, splitOffset } from "../ir/inspect.ts";
import type { Load, Store, Value } from "../ir/ir.ts";
import { demandBits, type Rewriter } from "./algebra.ts";

export function simplifyLoad(r: Rewriter, load: Load): Value | undefined {
  const [from] = load.args;
  if (from.op === "address" && from.target.kind === "data" && load.alias !== AliasClass.Volatile) {
    const inHeader = from.target.managed && from.offset < HEADER_SIZE;
    const word =
      from.target.constant || inHeader ? readData(from.target, from.offset, load.width, load.signed) : undefined;
    if (word !== undefined) return typeof word === "number" ? r.value(word) : address(r.fn, word.target, word.offset);
  }
  const [object, offset] = splitOffset(from);
  if (load.width === 4 && (offset === -4 || offset === -8) && isCallOf(object, Runtime.allocate)) {
    return object.args[offset === -4 ? 0 : 1];
  }
  return undefined;
}

export function simplifyStore(r: Rewriter, store: Store): void {
  if (store.width < 4) store.args[1] = demandBits(r, store.args[1], lowMask(8 * store.width));
}
