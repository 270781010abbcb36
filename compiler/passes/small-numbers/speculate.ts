// Gives busy code on whole numbers of any size a second version, for when they are all small, as they nearly always are.
//
// The code is cut into pieces, in each of which the calls on such numbers come before anything that has an effect. A
// piece can therefore be given up at any of them and run again from its start. Its copy keeps the calls and is seldom
// run; the piece itself gets 32-bit arithmetic, and tests that leave for the copy. The copies go on to each other for as
// long as a later piece needs what they have worked out, so that on the fast way that is known to be small.
import { Loops } from "../../analysis/loops.ts";
import { Ranges } from "../../analysis/ranges.ts";
import { Builder, constant, jump, newBlock } from "../../ir/build.ts";
import { Duplicator } from "../../ir/copy.ts";
import {
  applyReplacements,
  detach,
  keepOnlySuccessor,
  redirect,
  sortBlocks,
  splitBlock,
  splitEdge,
} from "../../ir/edit.ts";
import { isTerminator, operationOf, sizeOf, type User } from "../../ir/inspect.ts";
import type { Block, IrFunction } from "../../ir/ir.ts";
import { canRepeat, SmallArithmetic } from "./arithmetic.ts";

/** The share of the program's time that one instruction of a block must take, in `Placement.worth`. IWRAM is scarce. */
const LEAST_HEAT = { arm: 2e-3, thumb: 2e-4 };
/** Of the blocks that are copied only because they lie between two pieces. */
const LARGEST_BRIDGE = 24;

/** Requires `estimateHeat`. Returns whether there was any such code. */
export function speculateOnSmallNumbers(fn: IrFunction): boolean {
  const least = LEAST_HEAT[fn.placement.instructionSet] * fn.placement.worth;
  const busy = fn.blocks.filter((block) => fn.heat * block.frequency >= least && block.instructions.some(operationOf));
  if (busy.length === 0 || fn.hints.operation) return false;
  const pieces = new Set(busy.flatMap((block) => cutIntoPieces(fn, block)));
  const onward = blocksOnTheWay(fn, pieces);
  const gates = new Map([...pieces].map((piece) => [piece, splitEdge(fn, piece.predecessors[0], piece)]));

  const duplicator = new Duplicator(fn);
  const copied = new Set([...pieces, ...onward]);
  const copy = duplicator.duplicate([...copied]);
  const ways = new Map<Block, Block>();
  for (const [piece, gate] of gates) {
    const [before] = gate.predecessors.filter((from) => copied.has(from));
    if (before && onward.has(piece)) redirect(copy.block(before), gate, copy.block(piece), []);
    // Until the tests exist, the gate stands for them.
    const way = newBlock(fn);
    jump(way, copy.block(piece));
    detach(gate, piece);
    new Builder(fn, gate).branch("eq", constant(fn, 0), 0, piece, way);
    ways.set(piece, way);
  }
  duplicator.finish();

  const ranges = new Ranges(fn);
  const rewriter = new SmallArithmetic(fn, ranges);
  for (const block of ranges.dominators.order) if (ways.has(block)) rewriter.rewrite(block, ways.get(block)!);
  for (const [piece, gate] of gates) keepOnlySuccessor(gate, piece);
  sortBlocks(fn);
  applyReplacements(fn);
  return true;
}

/** Each piece is a block of its own, with one way in. It starts with the loads of its operands' lower words. */
function cutIntoPieces(fn: IrFunction, block: Block): Block[] {
  const spans: { start: number; end: number }[] = [];
  const all = [...block.instructions, block.terminator];
  const results = new Set<User>();
  let quietFrom = 0;
  all.forEach((user, index) => {
    if (operationOf(user)) {
      if (spans.length === 0 || spans.at(-1)!.start < quietFrom) spans.push({ start: index, end: index });
      const loads = user.args.map((arg) => (arg.op === "load" ? all.indexOf(arg, quietFrom) : -1));
      spans.at(-1)!.start = Math.min(spans.at(-1)!.start, ...loads.filter((at) => at >= 0));
    }
    const usesResult = user.args.some((arg) => results.has(arg as User));
    if (operationOf(user) || (user.op === "second" && usesResult)) results.add(user);
    if (usesResult || results.has(user)) spans.at(-1)!.end = index + 1;
    if (!isTerminator(user) && !canRepeat(user)) quietFrom = index + 1;
  });
  const cut = (from: Block, index: number): Block => {
    const rest = splitBlock(fn, from, index);
    jump(from, rest);
    return rest;
  };
  return spans.toReversed().map(({ start, end }) => {
    // A call is never parted from its second word.
    const until = all[end]?.op === "second" ? end + 1 : end;
    if (until < block.instructions.length || (until < all.length && block.terminator === all.at(-1))) cut(block, until);
    return cut(block, start);
  });
}

/** The blocks that lie between a piece and a later one in the same turn of a loop that uses its result, with that one. */
function blocksOnTheWay(fn: IrFunction, pieces: ReadonlySet<Block>): Set<Block> {
  const loops = new Loops(fn);
  const found = new Set<Block>();
  for (const piece of pieces) {
    const operands = piece.instructions.filter(operationOf).flatMap(({ args }) => args);
    for (const source of new Set(operands.flatMap((arg) => (arg.op === "second" && arg.block) || []))) {
      if (source === piece || !pieces.has(source)) continue;
      const between = new Set([piece]);
      for (const { predecessors } of between) {
        if (between.size > LARGEST_BRIDGE) break;
        for (const from of predecessors) if (from !== source) between.add(from);
      }
      const isInTurn = (block: Block): boolean =>
        loops.of(block) === loops.of(source) && loops.of(block)?.header !== block;
      const bridge = [...between].filter((block) => !pieces.has(block));
      if (between.size <= LARGEST_BRIDGE && [...between].every(isInTurn) && sizeOf(bridge) <= LARGEST_BRIDGE)
        for (const block of between) found.add(block);
    }
  }
  return found;
}
