// Where one way into a small block settles the branch at its end, gives that way its own copy, which then folds. This
// is what turns `a && b`, inlined predicates and "did the search end early?" into plain branches.
import { Dominators } from "../ir/dominators.ts";
import { Prover } from "../analysis/prover.ts";
import { Ranges } from "../analysis/ranges.ts";
import { Duplicator } from "../ir/copy.ts";
import { edgeArguments, keepOnlySuccessor, redirect } from "../ir/edit.ts";
import { incoming, isPure } from "../ir/inspect.ts";
import type { Block, IrFunction, Phi, Value } from "../ir/ir.ts";

const MOST_INSTRUCTIONS = 2;

/** Goes by the look of the phi that a block tests. Returns whether anything was copied. */
export function threadJumps(fn: IrFunction): boolean {
  const candidates = fn.blocks.filter(decidingPhi);
  if (candidates.length === 0) return false;
  const dominators = Dominators.of(fn);
  const duplicator = new Duplicator(fn);
  for (const block of candidates.filter((candidate) => !isHeader(candidate, dominators))) {
    const phi = decidingPhi(block);
    for (const from of block.predecessors.filter(
      (predecessor) => phi && settles(incoming(phi, predecessor), predecessor),
    )) {
      if (block.predecessors.length > 1) copyFor(from, block, duplicator);
    }
  }
  return duplicator.finish();
}

/** Goes by what is proven on each edge. Returns whether anything was copied. */
export function threadProvenJumps(fn: IrFunction): boolean {
  const dominators = Dominators.of(fn);
  const candidates = new Set(
    fn.blocks.filter((block) => isSmallJoin(block) && block.terminator.op === "branch" && !isHeader(block, dominators)),
  );
  if (candidates.size === 0) return false;
  const prover = new Prover(new Ranges(fn, dominators));
  const settled: { from: Block; to: Block; outcome: boolean }[] = [];
  prover.walk({
    edge(from, to) {
      if (!candidates.has(to) || to.terminator.op !== "branch") return;
      const [a, b] = to.terminator.args.map((arg) =>
        arg.block !== to ? arg : arg.op === "phi" ? incoming(arg, from) : undefined,
      );
      const outcome = a && b && prover.decide(to.terminator.condition, a, b);
      if (outcome !== undefined) settled.push({ from, to, outcome });
    },
  });
  const duplicator = new Duplicator(fn);
  for (const { from, to, outcome } of settled) {
    const copy = copyFor(from, to, duplicator);
    keepOnlySuccessor(copy, copy.successors[outcome ? 0 : 1]);
  }
  return duplicator.finish();
}

function copyFor(from: Block, block: Block, duplicator: Duplicator): Block {
  const copy = duplicator.duplicate([block]).block(block);
  redirect(from, block, copy, edgeArguments(from, block));
  return copy;
}

/** A second way into a loop would hide it from every later pass. */
function isHeader(block: Block, dominators: Dominators): boolean {
  return block.predecessors.some((from) => dominators.dominates(block, from));
}

function isSmallJoin({ predecessors, instructions }: Block): boolean {
  return (
    predecessors.length > 1 &&
    instructions.length <= MOST_INSTRUCTIONS &&
    instructions.every((each) => isPure(each) && each.op !== "call")
  );
}

export function decidingPhi(block: Block): Phi | undefined {
  const { terminator } = block;
  if (terminator.op !== "branch" && terminator.op !== "switch") return undefined;
  const [tested, against] = terminator.args;
  if (tested.op !== "phi" || tested.block !== block || (terminator.op === "branch" && against.op !== "constant"))
    return undefined;
  return isSmallJoin(block) ? tested : undefined;
}

/** The branch folds, or merges with the comparison that made the value, or repeats the one that led here. */
export function settles(value: Value, from: Block): boolean {
  if (value.op === "constant" || value.op === "address" || value.op === "compare") return true;
  if (value.op === "select") return value.args[2].op === "constant" && value.args[3].op === "constant";
  const { terminator } = from.predecessors.length === 1 && from.terminator.op === "jump" ? from.predecessors[0] : from;
  return terminator.op === "branch" && terminator.args[0] === value && terminator.args[1].op === "constant";
}
