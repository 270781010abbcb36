// Turns a chain of tests of one value against constants into jump tables and a binary search.
import { Builder, jump, newBlock, terminate, newSwitch } from "../ir/build.ts";
import { attach, detach, sortBlocks } from "../ir/edit.ts";
import type { Block, IrFunction, Value } from "../ir/ir.ts";

interface Case {
  value: number;
  target: Block;
}

const FEWEST_CASES = 4;
/** A table may have this many entries for each case. */
const SPARSEST = 4;

export function formSwitches(fn: IrFunction): boolean {
  const absorbed = new Set<Block>();
  for (const head of fn.blocks.slice()) {
    const chain = absorbed.has(head) ? [] : chainFrom(head);
    if (chain.length < FEWEST_CASES) continue;
    for (const { block } of chain) absorbed.add(block);
    const [tested] = head.terminator.args;
    const builder = new Builder(fn, head, head.terminator.location);
    // Each way out gets a block of its own, which carries its phi arguments whatever now leads to it.
    const landings = new Map<string, Block>();
    const landing = (from: Block, to: Block): Block => {
      const args = detach(from, to);
      const key = [to, ...args].map(({ id }) => id).join();
      let block = landings.get(key);
      if (!block) {
        landings.set(key, (block = newBlock(fn)));
        jump(block, to, builder.location);
        to.predecessors.pop();
        attach(block, to, args);
      }
      return block;
    };
    const cases = chain.map(({ block, value, equal }) => ({ value, target: landing(block, equal) }));
    const last = chain[chain.length - 1];
    const fallback = landing(last.block, last.unequal);
    for (const { block } of chain) block.successors = [];
    search(
      builder,
      tested,
      cases.sort((a, b) => a.value - b.value),
      fallback,
    );
  }
  if (absorbed.size > 0) sortBlocks(fn);
  return absorbed.size > 0;
}

function chainFrom(head: Block): { block: Block; value: number; equal: Block; unequal: Block }[] {
  const chain = [];
  const seen = new Set<number>();
  for (let block = head; ;) {
    const exit = block.terminator;
    if (exit.op !== "branch" || (exit.condition !== "eq" && exit.condition !== "ne")) return chain;
    const [tested, against] = exit.args;
    if (tested !== head.terminator.args[0] || against.op !== "constant" || seen.has(against.value)) return chain;
    const [equal, unequal] = exit.condition === "eq" ? block.successors : block.successors.toReversed();
    seen.add(against.value);
    chain.push({ block, value: against.value, equal, unequal });
    if (unequal.predecessors.length > 1 || unequal.instructions.length + unequal.phis.length > 0) return chain;
    block = unequal;
  }
}

function search(builder: Builder, tested: Value, cases: Case[], fallback: Block): void {
  const { fn, location } = builder;
  const [first] = cases;
  const end = cases[cases.length - 1].value + 1;
  const start = first.value >= 0 && first.value <= 2 ? 0 : first.value;
  if (cases.length >= FEWEST_CASES && end - start <= SPARSEST * cases.length) {
    const successors = new Map(
      [...new Set([fallback, ...cases.map(({ target }) => target)])].map((target, index) => [target, index]),
    );
    const table = Array.from({ length: end - start }, () => 0);
    for (const { value, target } of cases) table[value - start] = successors.get(target) ?? 0;
    const index = builder.binary("add", tested, -start);
    return terminate(builder.block, newSwitch(index, table, 0, location), ...successors.keys());
  }
  const split = cases.length >= FEWEST_CASES ? cases.length >> 1 : 1;
  const [yes, no] = [newBlock(fn), newBlock(fn)];
  if (split > 1) {
    builder.branch("lt", tested, cases[split].value, yes, no);
    search(new Builder(fn, yes, location), tested, cases.slice(0, split), fallback);
  } else {
    builder.branch("eq", tested, first.value, yes, no);
    jump(yes, first.target, location);
  }
  if (cases.length > split) search(new Builder(fn, no, location), tested, cases.slice(split), fallback);
  else jump(no, fallback, location);
}
