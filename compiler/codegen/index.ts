// From optimised IR to the linker's chunks. docs/code-generation.md describes the stages.
import type { Chunk } from "../../linker/chunk.ts";
import type { Loops } from "../analysis/loops.ts";
import type { DataObject, IrFunction } from "../ir/ir.ts";
import { allocateRegisters } from "./allocate/allocate.ts";
import { CallConventions, type CodePlace } from "./calls.ts";
import { ArmWriter } from "./emit/arm.ts";
import { placeIslands } from "./emit/islands.ts";
import { makeChunk, type Output, printOutput } from "./emit/output.ts";
import { ThumbWriter } from "./emit/thumb.ts";
import { expandOperations } from "./finish/expand.ts";
import { reuseFlags } from "./finish/flags.ts";
import { simplifyFlow, speculate } from "./finish/flow.ts";
import { forwardValues, removeUnused } from "./finish/forward.ts";
import { type Frame, epilogueLength, layOutFrame } from "./finish/frame.ts";
import { foldPointerSteps } from "./finish/indexing.ts";
import { layOut } from "./finish/layout.ts";
import { joinAccesses } from "./finish/multiples.ts";
import { predicate } from "./finish/predicate.ts";
import { repeatLoops } from "./finish/repeat.ts";
import { shareCode } from "./finish/share.ts";
import { describeFunction, type KeptCode } from "./kept.ts";
import type { MachineFunction } from "./machine.ts";
import { placeConstants } from "./prepare/constants.ts";
import { removeDeadCode } from "./prepare/dead-code.ts";
import { expandSelects } from "./prepare/diamonds.ts";
import { gatherNeighbours } from "./prepare/neighbours.ts";
import { schedule } from "./prepare/schedule.ts";
import { sink } from "./prepare/sink.ts";
import { stepLast } from "./prepare/steps.ts";
import { prepareForSelection, selectInstructions } from "./select/select.ts";

export interface CodegenOptions {
  /** Where an assembly routine is. Reaching one that is not known is left to the linker. */
  external(name: string): CodePlace | undefined;
  /** The program's data, which may hold the addresses of functions. */
  data: DataObject[];
  kept?: KeptCode;
}

/** It holds nothing of the IR, so that it can outlive a build. */
export interface FunctionCode {
  chunk: Chunk;
  /** The most stack that it uses itself, in bytes. */
  frameSize: number;
  /** The scratch registers that it may change. */
  clobbers: number;
  /** The assembly routines that it calls although its IR does not. */
  helpers: string[];
  output: Output;
}

export interface GeneratedFunction extends FunctionCode {
  source: IrFunction;
  /** In GNU syntax. */
  assembly(): string;
}

/** A Thumb function of more operations than this is sure to have jumps that `b` cannot make. */
const SURELY_LARGE = 1500;

/** What was generated for each function, and all that it depended on besides the function's IR. */
export type EarlierCode = Map<IrFunction, { linkage: string; generated: GeneratedFunction }>;

/**
 * Compiles a whole program's functions, and returns them in the order given. If only placements have changed since the
 * call that filled `earlier`, the functions that they do not affect are taken from there.
 */
export function generateCode(
  functions: IrFunction[],
  options: CodegenOptions,
  earlier: EarlierCode = new Map(),
): GeneratedFunction[] {
  const calls = new CallConventions(functions, options.data, options.external);
  calls.order.forEach((source, number) => {
    const linkage = calls.describe(source);
    let entry = earlier.get(source);
    if (entry?.linkage !== linkage) {
      const loops = prepareForSelection(source);
      const make = (): FunctionCode => generate(source, loops, calls, false) ?? generate(source, loops, calls, true)!;
      const code = options.kept?.get(`${linkage}\n${describeFunction(source, loops)}`, make) ?? make();
      const chunk = { ...code.chunk, reason: source.placement.reason };
      entry = { linkage, generated: { ...code, chunk, source, assembly: () => printOutput(code.output, number) } };
      earlier.set(source, entry);
    }
    calls.noteClobbers(source, entry.generated.clobbers);
  });
  return functions.map((source) => earlier.get(source)!.generated);
}

/** Fails if the function turns out to be large, unless it was taken for that. */
function generate(source: IrFunction, loops: Loops, calls: CallConventions, large: boolean): FunctionCode | undefined {
  const fn = selectInstructions(source, loops, (callee) => calls.targetOf(source, callee));
  prepare(fn);
  const { thumb } = fn.target;
  fn.large = thumb && (large || fn.blocks.reduce((sum, { operations }) => sum + operations.length, 0) > SURELY_LARGE);
  const outgoing = allocateRegisters(fn);
  const frame = finish(fn, outgoing, calls.interworks(source), source.placement.worth);

  const writer = thumb ? new ThumbWriter(fn, frame) : new ArmWriter(fn, frame);
  writer.write(source.hints.location);
  const items = placeIslands(writer.items, thumb, fn.large);
  if (!items) return undefined;
  const { region, instructionSet } = source.placement;
  const output = { name: source.name, region, instructionSet, items };
  const chunk = makeChunk(output);
  const frameSize = chunk.frames!.reduce((most, { size }) => Math.max(most, size), 0);
  return { chunk, frameSize, clobbers: frame.clobbers, helpers: [...writer.helpers], output };
}

function prepare(fn: MachineFunction): void {
  removeDeadCode(fn);
  schedule(fn);
  expandSelects(fn);
  sink(fn);
  stepLast(fn);
  removeDeadCode(fn);
  if (!fn.target.thumb) gatherNeighbours(fn);
  placeConstants(fn);
}

function finish(fn: MachineFunction, outgoing: number, interworks: boolean, worth: number): Frame {
  expandOperations(fn, outgoing);
  simplifyFlow(fn);
  forwardValues(fn, outgoing);
  if (removeUnused(fn, outgoing)) removeUnused(fn, outgoing);
  simplifyFlow(fn);
  shareCode(fn);
  if (fn.target.thumb) {
    foldPointerSteps(fn, outgoing);
    joinAccesses(fn, outgoing);
    speculate(fn, outgoing);
    simplifyFlow(fn);
  } else {
    joinAccesses(fn, outgoing);
    foldPointerSteps(fn, outgoing);
    predicate(fn);
  }
  reuseFlags(fn);
  const frame = layOutFrame(fn, outgoing, interworks);
  repeatLoops(fn, worth);
  layOut(fn, epilogueLength(frame));
  return frame;
}
