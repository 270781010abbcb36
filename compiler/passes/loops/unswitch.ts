// Where a hot loop keeps asking something that cannot change while it runs, asks once, and has a copy for each answer.
import { preheaderOf } from "../../analysis/induction.ts";
import type { Loop, Loops } from "../../analysis/loops.ts";
import { NEGATED } from "../../ir/arithmetic.ts";
import { Builder, constant, newBlock } from "../../ir/build.ts";
import { Duplicator } from "../../ir/copy.ts";
import { detach, jumpWith } from "../../ir/edit.ts";
import { sizeOf } from "../../ir/inspect.ts";
import type { Block, Branch, IrFunction, Select } from "../../ir/ir.ts";
import { prepareLoops } from "./form.ts";
import { mayRepeat } from "./unroll.ts";

const LARGEST_LOOP = 120;
/** The comparison, and the branch or the conditional moves, in instructions. */
const QUESTION_COST = 3;

type Question = Branch | Select;

export function unswitchLoops(fn: IrFunction): boolean {
  const loops = prepareLoops(fn);
  const plans = loops.all.flatMap((loop) => {
    const size = sizeOf(loop.blocks);
    if (loop.children.length > 0 || size > LARGEST_LOOP || !mayRepeat(fn, loop)) return [];
    const best = busiestQuestion(loops, loop);
    const saved = best && (best.frequency - preheaderOf(loop).frequency) * QUESTION_COST * fn.heat;
    return saved && saved > size * fn.placement.worth ? [{ loop, question: { ...best.question } }] : [];
  });
  const duplicator = new Duplicator(fn);
  for (const { loop, question } of plans) {
    const preheader = preheaderOf(loop);
    const [a, b] = question.args;
    const copy = duplicator.duplicate(loop.blocks);
    const starts = detach(preheader, loop.header);
    const [yes, no] = [loop.blocks, loop.blocks.map(copy.block)].map((blocks, side) => {
      for (const other of blocks.flatMap(questionsIn).filter((each) => isAlike(each, question))) {
        const isTrue = (other.condition === question.condition) === (side === 0);
        other.condition = isTrue ? "eq" : "ne";
        other.args = [constant(fn, 0), constant(fn, 0), ...other.args.slice(2)];
      }
      const entry = newBlock(fn);
      jumpWith(entry, blocks[0], starts);
      return entry;
    });
    new Builder(fn, preheader, question.location).branch(question.condition, a, b, yes, no);
  }
  return duplicator.finish();
}

function questionsIn({ instructions, terminator }: Block): Question[] {
  return [...instructions, terminator].filter((each) => each.op === "select" || each.op === "branch");
}

function isAlike(one: Question, other: Question): boolean {
  return (
    one.args[0] === other.args[0] &&
    one.args[1] === other.args[1] &&
    (one.condition === other.condition || one.condition === NEGATED[other.condition])
  );
}

function busiestQuestion(loops: Loops, loop: Loop): { question: Question; frequency: number } | undefined {
  const found: { question: Question; frequency: number }[] = [];
  for (const block of loop.blocks) {
    for (const question of questionsIn(block)) {
      if (!question.args.slice(0, 2).every((arg) => loops.isInvariant(loop, arg))) continue;
      const earlier = found.find((each) => isAlike(each.question, question));
      if (earlier) earlier.frequency += block.frequency;
      else found.push({ question, frequency: block.frequency });
    }
  }
  return found.sort((a, b) => b.frequency - a.frequency).at(0);
}
