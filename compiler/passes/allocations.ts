// Chooses how each object is taken from the heap. Other passes know the allocator by name, so this comes last.
import { AliasClass, HEADER_SIZE, Runtime } from "../abi.ts";
import { address, Builder, constant } from "../ir/build.ts";
import { inlineCalls } from "../ir/inline-call.ts";
import { blockOf, callsIn, isCallOf, isPure, splitOffset } from "../ir/inspect.ts";
import type { Call, External, IrFunction, Value } from "../ir/ir.ts";

/** As in crt0/heap.s: the cells up to this size come in steps of 8 bytes from 16, and there are 13 sizes in all. */
const LARGEST_REGULAR_CELL = 80;
const SIZE_CLASSES = 13;
const SIZE_CLASS_BYTES = 16;
/** In instructions, by knowing the size class and not clearing the object. */
const SAVING = 20;

export type AllocatorRoutines = Record<"lasting" | "unset" | "sizeClasses", External>;

export function allocatorRoutines(): AllocatorRoutines {
  const external = (name: string): External => ({ kind: "external", name });
  return {
    lasting: external(Runtime.allocateLasting),
    unset: external(Runtime.allocateUnset),
    sizeClasses: external(Runtime.sizeClasses),
  };
}

/** Returns whether there was any. */
export function lowerAllocations(fn: IrFunction, routines: AllocatorRoutines): boolean {
  const calls = callsIn(fn).filter((call) => isCallOf(call, Runtime.allocate));
  const plain = calls.filter((call) => {
    // The random programs of the tests have an allocator of their own.
    if (call.callee.kind !== "function" || !callsIn(call.callee).some(reachesHeap)) return true;
    if (leaveUncleared(fn, call, routines)) return false;
    if (call.isLasting) call.callee = routines.lasting;
    return !call.isLasting;
  });
  if (plain.length > 0) inlineCalls(fn, plain);
  return calls.length > 0;
}

function reachesHeap({ callee }: Call): boolean {
  return callee.kind === "external" && callee.callbacks !== undefined;
}

/** Where it is busy enough, clears only the words that are not about to be set. */
function leaveUncleared(fn: IrFunction, call: Call, routines: AllocatorRoutines): boolean {
  const [size, classId] = call.args;
  if (size.op !== "constant" || size.value < 0 || size.value + HEADER_SIZE > LARGEST_REGULAR_CELL) return false;
  const block = blockOf(call);
  const at = block.instructions.indexOf(call);
  const set = wordsSetAtOnce(call, at);
  const unset = Array.from({ length: Math.ceil(size.value / 4) }, (_, index) => 4 * index).filter(
    (offset) => !set.has(offset),
  );
  if (
    SAVING * fn.heat * block.frequency <
    ((2 + unset.length) * fn.placement.worth) / (fn.placement.instructionSet === "arm" ? 8 : 1)
  )
    return false;
  const sizeClass = Math.max(Math.ceil(size.value / 8) - 1, 0) + (call.isLasting ? SIZE_CLASSES : 0);
  call.callee = routines.unset;
  call.args = [classId, size, address(fn, routines.sizeClasses, sizeClass * SIZE_CLASS_BYTES)];
  const rest = block.instructions.splice(at + 1);
  const builder = new Builder(fn, block, call.location);
  for (const offset of unset) builder.store(builder.binary("add", call, offset), constant(fn, 0), 4, AliasClass.Any);
  block.instructions = block.instructions.concat(rest);
  return true;
}

/** The offsets of the words that are stored before anything can see the object, the collector included. */
function wordsSetAtOnce(allocation: Call, at: number): Set<number> {
  const set = new Set<number>();
  const isInObject = (value: Value): boolean => splitOffset(value)[0] === allocation;
  const { instructions } = blockOf(allocation);
  for (let index = at + 1; index < instructions.length; index++) {
    const instruction = instructions[index];
    const { op, args } = instruction;
    if (op === "store" && isInObject(args[0]) && !isInObject(args[1])) {
      if (instruction.width === 4) set.add(splitOffset(args[0])[1]);
    } else if ((op === "call" && !isPure(instruction)) || (args.some(isInObject) && !isInObject(instruction))) {
      break;
    }
  }
  return set;
}
