// Replaces a loop that only fills or copies consecutive elements with a call of the routine that moves whole blocks.
import { Runtime } from "../../abi.ts";
import { describeLoops, Linear, type LoopShape, scale } from "../../analysis/induction.ts";
import type { Loops } from "../../analysis/loops.ts";
import { mayShareObject } from "../../analysis/memory-access.ts";
import { Builder } from "../../ir/build.ts";
import { keepOnlySuccessor, sortBlocks } from "../../ir/edit.ts";
import { findUsers, isPure, type User, isTerminator } from "../../ir/inspect.ts";
import type { IrFunction, Value } from "../../ir/ir.ts";
import { plainAccess } from "../redundant-accesses.ts";
import { prepareLoops } from "./form.ts";

/** Below this, the call costs more than it saves. */
const FEWEST_TURNS = 11;
const FILLS = { 1: Runtime.fill, 2: Runtime.fill16, 4: Runtime.fill32 } as const;

export function replaceBlockLoops(fn: IrFunction): boolean {
  const loops = prepareLoops(fn);
  const users = findUsers(fn);
  const replaced = describeLoops(fn, loops).filter((shape) => replace(fn, loops, shape, users));
  if (replaced.length > 0) sortBlocks(fn);
  return replaced.length > 0;
}

function replace(fn: IrFunction, loops: Loops, shape: LoopShape, users: (User[] | undefined)[]): boolean {
  const { loop, preheader, latch, test } = shape;
  if (loop.blocks.length > 1 || test?.overshoot === undefined || latch.frequency < FEWEST_TURNS * preheader.frequency)
    return false;
  const { counter, offset, bound, overshoot } = test;
  const accesses = latch.instructions.filter((instruction) => !isPure(instruction)).map(plainAccess);
  const [store, load] = accesses.toReversed();
  if (
    counter.step.op !== "constant" ||
    counter.step.value !== 1 ||
    store?.op !== "store" ||
    accesses.includes(undefined)
  )
    return false;
  const [, value] = store.args;
  const copies = accesses.length === 2 && value === load && load.width === store.width && !mayShareObject(load, store);
  if (!copies && (accesses.length > 1 || !loops.isInvariant(loop, value))) return false;
  const isUsedLater = (made: Value): boolean =>
    !!users[made.id]?.some((user) => user !== latch.terminator && (isTerminator(user) || user.block !== latch));
  if ([...latch.phis, ...latch.instructions].some(isUsedLater)) return false;

  const sums = (copies ? [store, load] : [store]).map((access) => Linear.of(fn, access.args[0], loops, loop));
  const steps = sums.map((sum) => sum.takeVarying(loops, loop));
  if (!steps.every((step) => step?.value === counter.phi && step.factor === store.width)) return false;
  const builder = new Builder(fn, preheader, store.location);
  for (const sum of sums) sum.pin(builder);
  const [to, from] = sums.map((sum) =>
    builder.binary("add", scale(builder, counter.start, store.width), sum.build(builder, sum.constant)),
  );
  const turns = builder.binary("sub", builder.binary("add", bound, overshoot - offset + 1), counter.start);
  const name = copies ? Runtime.copy : FILLS[store.width];
  const args = [to, copies ? from : value, scale(builder, turns, store.width)];
  const zones = { zone: store.zone, sourceZone: copies ? (load.zone ?? 0) : undefined };
  Object.assign(builder.call({ kind: "external", name }, args, 0), zones);
  latch.instructions = [];
  keepOnlySuccessor(latch, latch.successors[latch.successors[0] === latch ? 1 : 0]);
  return true;
}
