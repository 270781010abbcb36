// Generates code until it fits: real sizes and stack frames are known only afterwards, and may send code back to ROM.
import { Runtime } from "../abi.ts";
import type { Assembly } from "../runtime/assembly-index.ts";
import { type EarlierCode, type GeneratedFunction, generateCode } from "../codegen/index.ts";
import { forEachUser } from "../ir/inspect.ts";
import type { Module } from "../ir/ir.ts";
import type { BackEndOptions } from "../options.ts";
import { IWRAM_BYTES, type Placer } from "./placement.ts";
import { measureStack, type StackNeeds } from "./stack.ts";

const TYPICAL_FRAME = 40;
/** Kept from the heap, for BIOS calls that go deeper than their allowance. */
const STACK_SLACK = 512;
/** The linker adds one for each routine in ROM that code in IWRAM branches to. */
const VENEER_BYTES = 12;

export function generateWithinIwram(
  module: Module,
  placer: Placer,
  assembly: Assembly,
  { stackSize, kept }: BackEndOptions,
): { functions: GeneratedFunction[]; stack: StackNeeds; fastHeap: number } {
  const options = { external: (name: string) => assembly.routine(name), data: module.data, kept };
  for (const earlier: EarlierCode = new Map(); ;) {
    const functions = generateCode(module.functions, options, earlier);
    const generated = new Map(functions.map((fn) => [fn.source, fn]));
    const moved = placer.fit(
      iwramRoom(module, assembly, functions, stackSize),
      (fn) => (generated.get(fn)?.chunk.size ?? 0) + 3,
    );
    if (moved) continue;
    for (const { chunk, source } of functions) chunk.reason = source.placement.reason;
    const stack = stackOf(module, assembly, functions, stackSize);
    const { forHeap, spare } = placer.leftOver;
    // Recursion can use any amount of stack, so it keeps most of what is spare.
    const fastHeap = Math.max(forHeap + (stack.recurses ? spare >> 2 : spare - STACK_SLACK), 0) & ~3;
    return { functions, stack, fastHeap };
  }
}

/** The IWRAM that assembly, veneers and the stack leave. `functions` is empty before any code has been generated. */
export function iwramRoom(
  module: Module,
  assembly: Assembly,
  functions: GeneratedFunction[],
  stackSize: number | undefined,
): number {
  const symbols = new Set<string>([Runtime.main]);
  for (const fn of module.functions) {
    forEachUser(fn, (user) => user.op === "call" && user.callee.kind === "external" && symbols.add(user.callee.name));
  }
  const branchedTo = new Set<string>();
  for (const { chunk } of functions) {
    for (const { symbol, kind } of chunk.relocations)
      (chunk.region === "iwram" && kind !== "word" ? [symbols, branchedTo] : [symbols]).forEach((set) =>
        set.add(symbol),
      );
  }
  for (const { pointers } of module.data)
    for (const { target } of pointers.values()) if (target.kind === "external") symbols.add(target.name);
  const inIwram = functions.filter(({ chunk }) => chunk.region === "iwram");
  for (const { source } of inIwram) branchedTo.delete(source.name);
  const veneers = (branchedTo.size + 8) * VENEER_BYTES;
  return (
    IWRAM_BYTES -
    assembly.bytesIn("iwram", [...symbols]) -
    veneers -
    stackOf(module, assembly, functions, stackSize).wanted
  );
}

function stackOf(
  module: Module,
  assembly: Assembly,
  functions: GeneratedFunction[],
  stackSize: number | undefined,
): StackNeeds {
  const frames = new Map(functions.map(({ source, frameSize }) => [source, frameSize]));
  return measureStack(module, assembly, (fn) => frames.get(fn) ?? TYPICAL_FRAME, stackSize);
}
