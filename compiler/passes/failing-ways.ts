// Where one side of a branch only leads to a check that must then fail, the branch becomes that check. Reading past the
// end of an array gives `undefined` in this way, and whatever then demands a number or an object gets its plain bounds check.
import { holds, NEGATED } from "../ir/arithmetic.ts";
import { Builder } from "../ir/build.ts";
import { keepOnlySuccessor, sortBlocks } from "../ir/edit.ts";
import { constantsOf, incoming, isPure, isVolatile } from "../ir/inspect.ts";
import type { Block, Check, IrFunction } from "../ir/ir.ts";

export function cutFailingWays(fn: IrFunction): boolean {
  let changed = false;
  for (const block of fn.blocks) {
    if (block.phis.length === 0) continue;
    for (const from of block.predecessors.slice()) {
      const check = block.predecessors.length > 1 && failingCheck(from, block);
      if (!check) continue;
      const isPassage =
        from.instructions.length === 0 && from.successors.length === 1 && from.predecessors.length === 1;
      const [source, side] = isPassage ? [from.predecessors[0], from] : [from, block];
      const { terminator, successors } = source;
      if (terminator.op !== "branch" || successors[0] === successors[1]) continue;
      const condition = successors[0] === side ? NEGATED[terminator.condition] : terminator.condition;
      new Builder(fn, source, check.location).check(condition, terminator.args[0], terminator.args[1], check.message);
      keepOnlySuccessor(source, successors[successors[0] === side ? 1 : 0]);
      changed = true;
    }
  }
  if (changed) sortBlocks(fn);
  return changed;
}

/** The check in `block` that fails for control that comes from `from`, before anything that can be noticed. */
function failingCheck(from: Block, block: Block): Check | undefined {
  for (const instruction of block.instructions) {
    if (instruction.op === "check") {
      const known = constantsOf(
        instruction.args.map((arg) => (arg.op === "phi" && arg.block === block ? incoming(arg, from) : arg)),
      );
      if (known && !holds(instruction.condition, known[0], known[1])) return instruction;
    } else if (!isPure(instruction) && (instruction.op !== "load" || isVolatile(instruction))) return undefined;
  }
  return undefined;
}
