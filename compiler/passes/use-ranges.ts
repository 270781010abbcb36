// Removes the checks, branches and masks that ranges and dominating tests make needless.
import { Prover } from "../analysis/prover.ts";
import { Ranges } from "../analysis/ranges.ts";
import { constant } from "../ir/build.ts";
import { applyReplacements, detach, keepOnlySuccessor, sortBlocks } from "../ir/edit.ts";
import { isPure } from "../ir/inspect.ts";
import type { Block, Instruction, IrFunction, Range, Switch, Value } from "../ir/ir.ts";
import { withoutNeedlessMask } from "./algebra.ts";

/** Returns whether anything changed. */
export function useRanges(fn: IrFunction): boolean {
  const prover = new Prover(new Ranges(fn));
  // The walk needs the function as it was, so changes wait until it is over.
  const changes: (() => void)[] = [];
  const replace = (value: Value, better: Value | undefined): unknown =>
    better && changes.push(() => (value.replacement = better));
  prover.walk({
    enter(block) {
      for (const phi of block.phis) replace(phi, asConstant(fn, prover.ranges.of(phi)));
    },
    instruction: (instruction) => replace(instruction, improve(fn, instruction, prover)),
    exit(block) {
      const exit = block.terminator;
      if (exit.op === "branch") {
        const outcome = prover.decide(exit.condition, exit.args[0], exit.args[1]);
        if (outcome !== undefined) changes.push(() => keepOnlySuccessor(block, block.successors[outcome ? 0 : 1]));
      } else if (exit.op === "switch" && exit.fallback !== undefined) {
        const { min, max } = prover.ranges.of(exit.args[0]);
        if (min >= 0 && max < exit.cases.length + 4) changes.push(() => coverCases(block, exit, max + 1));
      }
    },
  });
  if (changes.length === 0) return false;
  for (const change of changes) change();
  sortBlocks(fn);
  applyReplacements(fn);
  return true;
}

function asConstant(fn: IrFunction, { min, max }: Range): Value | undefined {
  return min === max ? constant(fn, min) : undefined;
}

function improve(fn: IrFunction, instruction: Instruction, prover: Prover): Value | undefined {
  const [a, b] = instruction.args;
  switch (instruction.op) {
    case "check":
      return prover.proves(instruction.condition, a, b) ? constant(fn, 0) : undefined;
    case "compare":
    case "select": {
      const outcome = prover.decide(instruction.condition, a, b);
      if (outcome === undefined) return undefined;
      return instruction.op === "compare" ? constant(fn, Number(outcome)) : instruction.args[outcome ? 2 : 3];
    }
    case "and":
    case "sar":
    case "shl":
    case "rems":
    case "remu": {
      const plain = withoutNeedlessMask(instruction, (value) => prover.ranges.of(value));
      if (plain) return plain;
    }
  }
  return isPure(instruction) && instruction.op !== "call" ? asConstant(fn, prover.ranges.of(instruction)) : undefined;
}

/** Gives the table an entry for each of the `count` possible values, so that it needs no range test. */
function coverCases(block: Block, exit: Switch, count: number): void {
  const targets = Array.from({ length: count }, (_, index) => block.successors[exit.cases[index] ?? exit.fallback]);
  const kept = [...new Set(targets)];
  for (const successor of block.successors) if (!kept.includes(successor)) detach(block, successor);
  block.successors = kept;
  exit.cases = targets.map((target) => kept.indexOf(target));
  exit.fallback = undefined;
}
