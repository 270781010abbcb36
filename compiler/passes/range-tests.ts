// Turns `x < low || x > high`, and its negation, into one unsigned comparison.
import { MAX_WORD, MIN_WORD } from "../analysis/range.ts";
import { edgeAssumption } from "../analysis/ranges.ts";
import { Builder } from "../ir/build.ts";
import { edgeArguments, keepOnlySuccessor } from "../ir/edit.ts";
import type { Block, IrFunction, Value } from "../ir/ir.ts";

/** Returns whether any pair of tests was merged. */
export function mergeRangeTests(fn: IrFunction): boolean {
  let merged = false;
  for (const second of fn.blocks) {
    const [first] = second.predecessors;
    if (second.predecessors.length !== 1 || second.instructions.length + second.phis.length > 0) continue;
    const outside = first.successors.find((next) => next !== second);
    const inside = second.successors.find((next) => next !== outside);
    if (!outside || !inside || !second.successors.includes(outside) || second.terminator.op !== "branch") continue;
    const [a, b] = [passingRange(first, second), passingRange(second, inside)];
    const passed = edgeArguments(second, outside);
    if (!a || !b || a.tested !== b.tested || edgeArguments(first, outside).some((arg, index) => arg !== passed[index]))
      continue;
    const [min, max] = [Math.max(a.min, b.min), Math.min(a.max, b.max)];
    if (min === MIN_WORD || max === MAX_WORD || min > max) continue;
    const builder = new Builder(fn, second, second.terminator.location);
    second.terminator.args = [builder.binary("add", a.tested, -min), builder.value(max - min)];
    second.terminator.condition = second.successors[0] === inside ? "leu" : "gtu";
    second.terminator.probability ??= second.successors[0] === inside ? 0.8 : 0.2;
    keepOnlySuccessor(first, second);
    merged = true;
  }
  return merged;
}

function passingRange(from: Block, to: Block): { tested: Value; min: number; max: number } | undefined {
  const test = edgeAssumption(from, to);
  if (test?.b.op !== "constant") return undefined;
  const [tested, limit] = [test.a, test.b.value];
  switch (test.condition) {
    case "lt":
      return { tested, min: MIN_WORD, max: limit - 1 };
    case "le":
      return { tested, min: MIN_WORD, max: limit };
    case "gt":
      return { tested, min: limit + 1, max: MAX_WORD };
    case "ge":
      return { tested, min: limit, max: MAX_WORD };
    default:
      return undefined;
  }
}
