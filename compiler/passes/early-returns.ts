// Moves the tests with which a function returns at once into its callers, so that those calls are never made. In a
// recursion over a tree, half of the calls end there.
import { estimateFrequencies } from "../analysis/frequencies.ts";
import { likelyHeat } from "../analysis/heat.ts";
import { Builder, jump, newBlock, terminate } from "../ir/build.ts";
import { copyFunction } from "../ir/copy.ts";
import { redirect, sortBlocks } from "../ir/edit.ts";
import { blockOf, callsIn, isPure, isVolatile, sizeOf } from "../ir/inspect.ts";
import type { Block, Call, Instruction, IrFunction, Module } from "../ir/ir.ts";
import { newExit } from "../ir/node.ts";
import { knownCalls } from "./across-calls.ts";
import { inlineCalls } from "../ir/inline-call.ts";

const LARGEST_TESTS = 28;
const LARGEST_RETURN = 3;
/** Passing the arguments, saving and restoring registers, and two jumps, in instructions. */
export const CALL_COST = 16;
/** The share of the program's time that each added instruction must save. */
const WORTH_OF_AN_INSTRUCTION = 0.0005;

/** The blocks at the start of a function that only look, and the edges by which they return. */
interface Opening {
  blocks: Block[];
  returns: [from: Block, to: Block][];
}

/** Requires `estimateHeat`. Returns the functions that it has changed. */
export function moveEarlyReturns(module: Module, eager = false): Set<IrFunction> {
  const closed = knownCalls(module);
  const callers = new Map<Call["callee"], Set<IrFunction>>();
  for (const fn of module.functions)
    for (const { callee } of callsIn(fn)) callers.set(callee, (callers.get(callee) ?? new Set()).add(fn));
  const changed = new Set<IrFunction>();
  for (const fn of closed.keys()) {
    const opening = fn.hints.inline === "never" || fn.hints.operation || fn.results > 1 ? undefined : findOpening(fn);
    if (!opening) continue;
    const sites = [...(callers.get(fn) ?? [])].map(
      (caller) => [caller, callsIn(caller).filter(({ callee }) => callee === fn)] as const,
    );
    if (sites.length === 0 || !(eager || isWorthMoving(fn, opening, sites))) continue;
    const guard = makeGuard(fn);
    for (const [from, to] of opening.returns) divert(fn, from, to);
    for (const block of opening.blocks) block.instructions = block.instructions.filter(({ op }) => op !== "check");
    for (const [caller, calls] of sites) {
      for (const call of calls) call.callee = guard;
      inlineCalls(caller, calls);
      estimateFrequencies(caller);
      changed.add(caller);
    }
    sortBlocks(fn);
    changed.add(fn);
  }
  return changed;
}

function onlyLooks(instruction: Instruction): boolean {
  const { op } = instruction;
  return op === "check" || (op === "load" ? !isVolatile(instruction) : op !== "call" && isPure(instruction));
}

function findOpening(fn: IrFunction): Opening | undefined {
  const isReturn = (block: Block): boolean =>
    block.terminator.op === "return" && sizeOf([block]) <= LARGEST_RETURN && block.instructions.every(onlyLooks);
  const quiet = new Set<Block>();
  let room = LARGEST_TESTS;
  for (const block of fn.blocks) {
    const { predecessors, instructions, terminator } = block;
    const size = sizeOf([block]);
    const fits = size <= room && (terminator.op === "branch" || terminator.op === "jump");
    if (!fits || !predecessors.every((from) => quiet.has(from)) || !instructions.every(onlyLooks)) continue;
    quiet.add(block);
    room -= size;
  }
  const leading = new Set<Block>();
  for (const block of [...quiet].reverse())
    if (block.successors.some((next) => isReturn(next) || leading.has(next))) leading.add(block);
  const blocks = [...leading].reverse();
  const edges = blocks.flatMap((from) => from.successors.map((to): [Block, Block] => [from, to]));
  const goesOn = edges.some(([, to]) => !leading.has(to) && !isReturn(to));
  return goesOn ? { blocks, returns: edges.filter(([, to]) => isReturn(to)) } : undefined;
}

function isWorthMoving(
  fn: IrFunction,
  { blocks, returns }: Opening,
  sites: (readonly [IrFunction, Call[]])[],
): boolean {
  const isRecursive = sites.some(([caller]) => caller === fn);
  // A test that only skips a loop seldom does.
  if (returns.length === 1 && !isRecursive && fn.blocks.some(({ frequency }) => frequency > 2)) return false;
  const calls = sites.flatMap(([caller, own]) => own.map(blockOf).map(likelyHeat(caller)));
  const saving = calls.reduce((sum, share) => sum + share, 0) * CALL_COST * 0.5;
  return saving > (calls.length - 0.5) * sizeOf(blocks) * WORTH_OF_AN_INSTRUCTION;
}

/** A function that has the opening of `fn`, and calls `fn` where that goes on. */
function makeGuard(fn: IrFunction): IrFunction {
  const guard = copyFunction(fn);
  const { blocks, returns } = findOpening(guard)!;
  const kept = new Set([...blocks, ...returns.map(([, to]) => to)]);
  const rest = newBlock(guard);
  const result = new Builder(guard, rest).call(fn, [...guard.parameters], fn.results);
  terminate(rest, newExit("return", fn.results > 0 ? [result] : []));
  for (const from of blocks) {
    for (const to of from.successors.filter((next) => !kept.has(next))) jump(divert(guard, from, to), rest);
  }
  sortBlocks(guard);
  return guard;
}

/** Makes an edge end in a new block, which is unreachable until it is given another end. */
function divert(fn: IrFunction, from: Block, to: Block): Block {
  const block = newBlock(fn);
  redirect(from, to, block, []);
  return block;
}
