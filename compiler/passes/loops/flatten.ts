// Writes out every turn of a short counted loop, where knowing the counter lets much of the body fold away: shifts by
// it, tests of it, and reads of constant tables.
import { benefitOfDoubt } from "../../analysis/heat.ts";
import { describeLoops, type LoopShape, preheaderOf } from "../../analysis/induction.ts";
import type { Loop } from "../../analysis/loops.ts";
import { rootOf } from "../../analysis/memory-access.ts";
import { evaluateBinary, holds } from "../../ir/arithmetic.ts";
import { Duplicator } from "../../ir/copy.ts";
import { readData } from "../../ir/data.ts";
import {
  findUsers,
  incoming,
  isPure,
  isTerminator,
  sizeOf,
  sizeOfInstruction,
  splitOffset,
  type User,
} from "../../ir/inspect.ts";
import type { Block, Instruction, IrFunction, Pointer, Value } from "../../ir/ir.ts";
import { prepareLoops } from "./form.ts";
import { CONTROL_COST, mayRepeat, writeOut } from "./unroll.ts";

const MOST_TURNS = 32;
const LARGEST_RESULT = 320;
const DIVISION_COST = 40;
const ROM_LOAD_COST = 4;
/** Later passes tend to save this much more than the folding itself. */
const KNOCK_ON = 2;

/** Whatever its heat, a loop may be written out if it is this short and the result this small. */
const SHORT = { turns: 8, size: 400 };

/** A number or an address, or "entry" for a constant whose value does not matter here. */
type Known = number | Pointer | "entry";

/** Writes out the loops that index an array which is made just for them, so that it need not be made at all. */
export function flattenForObjects(fn: IrFunction): boolean {
  const isIndexed = ({ op, args: [address] }: Instruction): boolean => {
    const root = op === "load" || op === "store" ? rootOf(address) : undefined;
    return root?.op === "call" && root.args[0].op === "constant" && splitOffset(address)[0] !== root;
  };
  if (!fn.blocks.some(({ instructions }) => instructions.some(isIndexed))) return false;
  const shapes = describeLoops(fn, prepareLoops(fn));
  const users = findUsers(fn);
  const isPrivate = (address: Value): boolean =>
    (users[address.id] ?? []).every((user) =>
      user.op === "add" ? isPrivate(user) : (user.op === "load" || user.op === "store") && user.args[1] !== address,
    );
  const duplicator = new Duplicator(fn);
  for (const { loop, test } of shapes) {
    const turns = test?.turns ?? Infinity;
    if (loop.children.length > 0 || turns > SHORT.turns || turns * sizeOf(loop.blocks) > SHORT.size) continue;
    const accesses = loop.blocks.flatMap(({ instructions }) => instructions.filter(isIndexed));
    if (mayRepeat(fn, loop) && accesses.some(({ args }) => isPrivate(rootOf(args[0])!)))
      writeOut(duplicator, loop, turns);
  }
  return duplicator.finish();
}

/** Writes out a loop that shifts a constant until it runs out, as `x ** 2` does, if little of it is then left. */
export function flattenShifts(fn: IrFunction): boolean {
  const shifts = (phi: Value): boolean =>
    phi.args.some(({ op }) => op === "constant") &&
    phi.args.some(({ op, args }) => (op === "shr" || op === "sar") && args[0] === phi);
  if (!fn.blocks.some(({ phis }) => phis.some(shifts))) return false;
  const duplicator = new Duplicator(fn);
  for (const loop of prepareLoops(fn).all) {
    const turns = loop.children.length === 0 && loop.header.phis.some(shifts) ? countTurns(loop) : undefined;
    if (turns && turns * sizeOf(loop.blocks) <= SHORT.size / 4 && mayRepeat(fn, loop))
      writeOut(duplicator, loop, turns);
  }
  return duplicator.finish();
}

/** Absent unless the test at the bottom depends on constants alone, and soon fails. */
function countTurns(loop: Loop): number | undefined {
  const [latch] = loop.latches;
  const exit = latch.terminator;
  if (exit.op !== "branch" || loop.blocks.includes(latch.successors.find((next) => next !== loop.header)!))
    return undefined;
  let known = new Map<Value, Known | undefined>();
  const of = (value: Value): Known | undefined => (value.op === "constant" ? value.value : known.get(value));
  for (let turns = 1; turns <= SHORT.turns; turns++) {
    known = new Map(loop.header.phis.map((phi) => [phi, of(incoming(phi, turns === 1 ? preheaderOf(loop) : latch))]));
    for (const { instructions } of loop.blocks)
      for (const instruction of instructions) known.set(instruction, fold(instruction, instruction.args.map(of)));
    const [a, b] = exit.args.map(of);
    if (typeof a !== "number" || typeof b !== "number") return undefined;
    if (latch.successors[holds(exit.condition, a, b) ? 0 : 1] !== loop.header) return turns;
  }
  return undefined;
}

export function flattenLoops(fn: IrFunction): boolean {
  const all = describeLoops(fn, prepareLoops(fn));
  const shapes = all.filter(
    ({ loop, test }) => loop.children.length === 0 && (test?.turns ?? Infinity) <= MOST_TURNS && mayRepeat(fn, loop),
  );
  if (shapes.length === 0) return false;
  const users = findUsers(fn);
  const counted = new Set(all.filter(({ test }) => test?.turns).map(({ loop }) => loop));
  const isGuessed = (loop: Loop | undefined): boolean => !!loop && (!counted.has(loop) || isGuessed(loop.parent));
  const chosen = shapes.filter((shape) => {
    const { size, saved } = rehearse(fn, shape, users);
    return (
      size <= LARGEST_RESULT &&
      KNOCK_ON * saved * fn.heat * (isGuessed(shape.loop) ? benefitOfDoubt(fn, shape.loop) : 1) >
        (size - sizeOf(shape.loop.blocks)) * fn.placement.worth
    );
  });
  const duplicator = new Duplicator(fn);
  for (const { loop, test } of chosen) writeOut(duplicator, loop, test!.turns!);
  return duplicator.finish();
}

/** Goes through the turns with what is known in each. `saved` is in instructions for one call of the function. */
function rehearse(
  fn: IrFunction,
  { loop, preheader, latch, test }: LoopShape,
  users: (User[] | undefined)[],
): { size: number; saved: number } {
  const turns = test!.turns!;
  let known = new Map<Value, Known | undefined>();
  const of = (value: Value): Known | undefined => {
    return value.op === "address" ? value : value.op === "constant" ? value.value : known.get(value);
  };
  // Sums that only lead to addresses or to the next turn cost little in a loop too.
  const isBookkeeping = (value: Value, depth: number): boolean =>
    (value.op === "add" || value.op === "sub" || value.op === "shl" || value.op === "mul") &&
    (users[value.id] ?? []).every((user) =>
      user.op === "load" || user.op === "store"
        ? user.args[1] !== value
        : user === latch.terminator ||
          user === test!.counter.phi ||
          (!isTerminator(user) && depth > 0 && isBookkeeping(user, depth - 1)),
    );
  const bookkeeping = new Set(
    loop.blocks.flatMap(({ instructions }) => instructions.filter((each) => isBookkeeping(each, 4))),
  );
  // Unrolling in part would save much of the count and the branch as well.
  let saved = latch.frequency * CONTROL_COST[fn.placement.instructionSet] * Math.min(1, 4 / turns);
  let size = 0;
  for (let turn = 0; turn < turns && size <= LARGEST_RESULT; turn++) {
    known = new Map(loop.header.phis.map((phi) => [phi, of(incoming(phi, turn === 0 ? preheader : latch))]));
    const reached = new Set<Block>([loop.header]);
    for (const block of loop.blocks) {
      if (!reached.has(block)) continue;
      const weight = block.frequency / turns;
      for (const instruction of block.instructions) {
        const args = instruction.args.map(of);
        const result = fold(instruction, args);
        known.set(instruction, result);
        if (bookkeeping.has(instruction) && args.some((arg) => typeof arg === "number")) continue;
        if (result === undefined) size += sizeOfInstruction(instruction);
        const cost = instruction.op === "load" ? ROM_LOAD_COST : sizeOfInstruction(instruction);
        saved += weight * (result === undefined ? gainOfConstant(instruction, args) : cost);
      }
      const { terminator: exit, successors } = block;
      const [a, b] = exit.args.map(of);
      const isDecided = exit.op === "branch" && typeof a === "number" && typeof b === "number";
      for (const next of isDecided ? [successors[holds(exit.condition, a, b) ? 0 : 1]] : successors) reached.add(next);
      if (exit.op === "branch" && block !== latch) {
        if (isDecided) saved += 3 * weight;
        else size += 2;
      }
    }
  }
  return { size, saved };
}

function fold(instruction: Instruction, args: (Known | undefined)[]): Known | undefined {
  const [a, b] = args;
  if (a === undefined || (b === undefined && args.length > 1)) return undefined;
  const areNumbers = typeof a === "number" && typeof b === "number";
  switch (instruction.op) {
    case "load":
      if (typeof a !== "object" || a.target.kind !== "data" || !a.target.constant) return undefined;
      return readData(a.target, a.offset, instruction.width, instruction.signed) ?? "entry";
    case "check":
    case "compare":
      return areNumbers ? Number(holds(instruction.condition, a, b)) : "entry";
    case "select":
      return areNumbers ? args[holds(instruction.condition, a, b) ? 2 : 3] : undefined;
    case "store":
    case "directive":
    case "stackPointer":
      return undefined;
    case "call":
    case "second":
    case "addHigh":
    case "subHigh":
    case "mulHigh":
      return isPure(instruction) && !args.includes(undefined) ? "entry" : undefined;
    default: {
      if (areNumbers) return evaluateBinary(instruction.op, a, b);
      const [pointer, step] = typeof a === "object" ? [a, b] : [b, a];
      if (typeof pointer !== "object" || instruction.op !== "add") return "entry";
      return { target: pointer.target, offset: pointer.offset + (typeof step === "number" ? step : 0) };
    }
  }
}

/** What an instruction gains when its second operand turns out to be a constant. */
function gainOfConstant({ op, args }: Instruction, known: (Known | undefined)[]): number {
  if (known[1] === undefined || args[1].op === "constant") return 0;
  if (op === "divs" || op === "divu" || op === "rems" || op === "remu") return DIVISION_COST;
  return op === "shl" || op === "shr" || op === "sar" || op === "ror" || op === "mul" ? 2 : 0;
}
