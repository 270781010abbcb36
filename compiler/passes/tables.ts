// Learns what a load from a constant table can give, whichever entry it reads, and follows that through tables of
// objects or of arrays. Rows that all have one length then need no bounds check, and an entry is known not to be null.
import { AliasClass, HEADER_SIZE } from "../abi.ts";
import { ANY, between, exactly, intersect, isWithin, union } from "../analysis/range.ts";
import { constant } from "../ir/build.ts";
import { readData } from "../ir/data.ts";
import { applyReplacements } from "../ir/edit.ts";
import type { DataObject, IrFunction, Load, Range, Value } from "../ir/ir.ts";

const MOST_OBJECTS = 256;
const MOST_WORDS = 4096;
const ADDRESS: Range = between(0x2000000, 0xa000000);

/** Somewhere in a constant object. */
interface Spot {
  target: DataObject;
  /** Absent if it depends on an index. */
  offset: number | undefined;
}

/** Returns whether anything was learnt. */
export function readTables(fn: IrFunction): boolean {
  let learnt = false;
  forEachTableLoad(fn, (load, _, range) => {
    if (!range) return;
    if (range.min === range.max) load.replacement = constant(fn, range.min);
    if (load.replacement || !isWithin(load.range ?? ANY, range)) learnt = true;
    load.range = intersect(load.range ?? ANY, range);
  });
  if (learnt) applyReplacements(fn);
  return learnt;
}

/** Visits each load that can only read constants, with where it may read and, if that is known, what it may find. */
export function forEachTableLoad(
  fn: IrFunction,
  visit: (load: Load, from: Spot[], range: Range | undefined) => void,
): void {
  const known = new Map<Value, Spot[] | undefined>();
  const spotsOf = (value: Value): Spot[] | undefined =>
    value.op === "address" && value.target.kind === "data" && value.target.constant
      ? [{ target: value.target, offset: value.offset }]
      : known.get(value);
  for (const { instructions } of fn.blocks) {
    for (const instruction of instructions) {
      const [a, b] = instruction.args;
      if (instruction.op === "add") {
        const [left, right] = [spotsOf(a), spotsOf(b)];
        const step = b.op === "constant" ? b.value : undefined;
        const moved = (left && right ? undefined : (left ?? right))?.map(({ target, offset }) => ({
          target,
          offset: offset === undefined || step === undefined ? undefined : offset + step,
        }));
        if (moved) known.set(instruction, moved);
      } else if (instruction.op === "load" && instruction.alias !== AliasClass.Volatile) {
        const from = spotsOf(a);
        if (!from) continue;
        const found = read(instruction, from);
        known.set(instruction, found?.spots);
        visit(instruction, from, found?.range);
      }
    }
  }
}

/** `spots` is present if every word but null is the address of a constant. */
function read({ width, signed, alias }: Load, from: Spot[]): { range: Range; spots: Spot[] | undefined } | undefined {
  let range: Range | undefined;
  let spots: Spot[] | undefined = [];
  let budget = MOST_WORDS;
  for (const { target, offset } of from) {
    if (offset === undefined && alias === AliasClass.Header) return undefined;
    const start = offset ?? (target.managed ? HEADER_SIZE : 0);
    const end = offset === undefined ? target.bytes.length - width : offset;
    if ((budget -= (end - start) / width) < 0 || target.alignment < width) return undefined;
    for (let at = start; at <= end; at += width) {
      const word = readData(target, at, width, signed);
      if (word === undefined || (typeof word !== "number" && word.target.kind === "external")) return undefined;
      const own = typeof word === "number" ? exactly(word) : ADDRESS;
      range = range ? union(range, own) : own;
      if (typeof word !== "number" && word.target.kind === "data" && word.target.constant)
        spots?.push({ target: word.target, offset: word.offset });
      else if (word !== 0) spots = undefined;
    }
  }
  return range && { range, spots: spots?.length && spots.length <= MOST_OBJECTS ? spots : undefined };
}
