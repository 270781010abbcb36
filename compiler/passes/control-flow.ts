// Tidies the control-flow graph: joins straight runs, skips empty blocks, and turns branches into checks and selects.
import { holds, NEGATED } from "../ir/arithmetic.ts";
import { address, Builder, newBlock } from "../ir/build.ts";
import {
  applyReplacements,
  edgeArguments,
  keepOnlySuccessor,
  moveExit,
  redirect,
  resolve,
  sortBlocks,
} from "../ir/edit.ts";
import { incoming } from "../ir/inspect.ts";
import type { Block, Branch, IrFunction } from "../ir/ir.ts";
import { newExit } from "../ir/node.ts";
import { hasEffect } from "./dead-code.ts";
import { decidingPhi, settles } from "./thread-jumps.ts";

/** Returns whether it has given `simplify` anything new to work on. */
export function simplifyControlFlow(fn: IrFunction): boolean {
  let moved = false;
  let made = false;
  for (const block of fn.blocks) {
    if (block.predecessors.length === 0 && block !== fn.blocks[0]) continue;
    for (;;) {
      if (absorbSuccessor(block) || skipEmptySuccessors(block)) moved = true;
      else if (dropDeadEnd(fn, block) || failEarly(fn, block) || joinArms(fn, block)) made = true;
      else break;
    }
  }
  if (moved || made) {
    sortBlocks(fn);
    applyReplacements(fn);
  }
  return made;
}

function absorbSuccessor(block: Block): boolean {
  const [next] = block.successors;
  if (block.terminator.op !== "jump" || next === block || next.predecessors.length > 1) return false;
  for (const phi of next.phis) phi.replacement ??= phi.args[0];
  for (const instruction of next.instructions) {
    instruction.block = block;
    block.instructions.push(instruction);
  }
  next.predecessors = [];
  moveExit(next, block);
  return true;
}

function isEmpty(block: Block): boolean {
  return (
    block.terminator.op === "jump" &&
    block.phis.length + block.instructions.length === 0 &&
    block.successors[0] !== block
  );
}

function skipEmptySuccessors(block: Block): boolean {
  let changed = false;
  for (const next of block.successors) {
    const [target] = next.successors;
    // Empty blocks may form an endless loop, so only the last of a run is skipped.
    if (!isEmpty(next) || isEmpty(target) || block.successors.includes(target)) continue;
    redirect(block, next, target, edgeArguments(next, target));
    if (next.predecessors.length === 0) discard(next);
    changed = true;
  }
  return changed;
}

/** Unhooks a block that nothing leads to any more, so that it does not count as a predecessor. */
function discard(block: Block): void {
  const [next] = block.successors;
  const index = next.predecessors.indexOf(block);
  next.predecessors.splice(index, 1);
  for (const phi of next.phis) phi.args.splice(index, 1);
  block.successors = [];
}

/** A branch to a panic with a constant message is a check; one to unreachable code is no branch at all. */
function dropDeadEnd(fn: IrFunction, block: Block): boolean {
  const branch = block.terminator;
  if (branch.op !== "branch") return false;
  for (const [index, { terminator: end, instructions }] of block.successors.entries()) {
    if ((end.op !== "panic" && end.op !== "unreachable") || instructions.some(hasEffect)) continue;
    if (end.op === "panic") {
      const message = resolve(end.args[0]);
      if (message.op !== "address") continue;
      const passes = index === 0 ? NEGATED[branch.condition] : branch.condition;
      new Builder(fn, block, end.location).check(passes, branch.args[0], branch.args[1], message);
    }
    keepOnlySuccessor(block, block.successors[1 - index]);
    return true;
  }
  return false;
}

/** If what this block passes on is sure to fail the next one's first check, it panics at once. The branch to it is then the check. */
function failEarly(fn: IrFunction, block: Block): boolean {
  for (const next of block.successors) {
    const check = next.phis.length > 0 && next.predecessors.length > 1 ? next.instructions.at(0) : undefined;
    if (check?.op !== "check") continue;
    const [tested, against] = check.args.map(resolve);
    const passed = tested.op === "phi" && tested.block === next ? resolve(incoming(tested, block)) : undefined;
    if (passed?.op !== "constant" || against.op !== "constant" || holds(check.condition, passed.value, against.value))
      continue;
    const failed = newBlock(fn);
    failed.terminator = newExit("panic", [address(fn, check.message.target, check.message.offset)], check.location);
    redirect(block, next, failed, []);
    return true;
  }
  return false;
}

/** Both arms are empty and meet at once: the branch only chooses the value of at most one phi. */
function joinArms(fn: IrFunction, block: Block): boolean {
  if (block.terminator.op !== "branch") return false;
  // A branch on a flag is better threaded.
  if (decidingPhi(block)?.args.some((arg, index) => settles(arg, block.predecessors[index]))) return false;
  const branch: Branch = block.terminator;
  const [yes, no] = block.successors.map((arm) =>
    isEmpty(arm) ? { from: arm, to: arm.successors[0] } : { from: block, to: arm },
  );
  if (yes.to !== no.to) return false;
  const join = yes.to;
  const [whenYes, whenNo] = [yes, no].map(({ from }) => edgeArguments(from, join).map(resolve));
  const differing = whenYes.flatMap((value, index) => (value === whenNo[index] ? [] : [index]));
  // With other ways in, the join would keep its phi, and the select would only add a second branch.
  // Other ways into an arm would not pass the select at all.
  const isClosed =
    join.predecessors.length === 2 && [yes, no].every(({ from }) => from === block || from.predecessors.length === 1);
  if (differing.length > (isClosed ? 1 : 0)) return false;
  const builder = new Builder(fn, block, branch.location);
  const chosen = differing.map((index) =>
    builder.select(branch.condition, branch.args[0], branch.args[1], whenYes[index], whenNo[index]),
  );
  const [kept, dropped] = block.successors;
  keepOnlySuccessor(block, kept);
  if (dropped.predecessors.length === 0) discard(dropped);
  differing.forEach((index, at) => (join.phis[index].args[join.predecessors.indexOf(yes.from)] = chosen[at]));
  return true;
}
