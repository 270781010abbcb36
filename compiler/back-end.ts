// From a `Program` to a linked ROM.
import type { Chunk } from "../linker/chunk.ts";
import type { Image } from "../linker/image.ts";
import { link } from "../linker/link.ts";
import { InputError } from "../support/diagnostic.ts";
import { interruptsGame, Runtime } from "./abi.ts";
import { CallGraph } from "./analysis/call-graph.ts";
import { Assembly } from "./runtime/assembly-index.ts";
import { callSiteTable } from "./runtime/call-site-table.ts";
import { WORTH_OF_AN_INSTRUCTION } from "./ir/build.ts";
import { callsIn } from "./ir/inspect.ts";
import type { Module } from "./ir/ir.ts";
import { printModule } from "./ir/print.ts";
import { dataChunk } from "./layout/data-chunks.ts";
import { generateWithinIwram, iwramRoom } from "./layout/fit.ts";
import { Placer } from "./layout/placement.ts";
import { addStackChecks } from "./layout/stack.ts";
import { mergeVariables } from "./layout/variables.ts";
import { Optimiser } from "./pipeline/optimiser.ts";
import { FULL_BUILD, QUICK_BUILD } from "./pipeline/order.ts";
import type { BackEndOptions } from "./options.ts";
import type { Program } from "./program.ts";
import { heapOptionsChunk, logGateChunk, runtimeChunks } from "./runtime/chunks.ts";
import { readProgram } from "./wasm/read.ts";

export interface CompiledProgram {
  image: Image;
  emit(kind: "ir" | "asm" | "map"): string;
}

/** `imported` is the game's own assembly. */
export function compileProgram(
  program: Program,
  options: BackEndOptions = {},
  imported: Chunk[] = [],
  sourceFolder?: string,
): CompiledProgram {
  if (options.quick) {
    try {
      return runBackEnd(program, options, QUICK_BUILD, imported, sourceFolder);
    } catch (error) {
      // Only the full build can tell whether a game fits, or whether a handler still allocates.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return runBackEnd(program, options, FULL_BUILD, imported, sourceFolder);
}

function runBackEnd(
  program: Program,
  options: BackEndOptions,
  steps: typeof FULL_BUILD,
  imported: Chunk[],
  sourceFolder: string | undefined,
): CompiledProgram {
  const { code = "auto", unchecked = false, header, multiboot, waitStates, heapSize, stackSize } = options;
  const assembly = new Assembly(runtimeChunks({ ...program, multiboot, waitStates }), imported);
  const module = readProgram(program, !unchecked);
  const optimiser = new Optimiser(module, program.leafClasses, (symbol) => assembly.references(symbol), options);
  optimiser.runSteps(steps.beforePlacement);
  optimiser.require("reach", "heat");
  const placer = new Placer(module, code);
  placer.placeCode(iwramRoom(module, assembly, [], stackSize));
  optimiser.runSteps(steps.afterPlacement);
  optimiser.require("reach", "heat");
  if (!unchecked) addStackChecks(module);
  if (steps === QUICK_BUILD) roundHeat(module);
  else mergeVariables(module, placer.placedByUser);
  options.kept?.startBuild();
  const { functions, stack, fastHeap } = generateWithinIwram(module, placer, assembly, options);
  const compiled = functions.map(({ chunk }) => chunk);
  const tables = [
    callSiteTable(compiled),
    heapOptionsChunk(!!module.hasBarriers, heapSize, module.hasLastingObjects),
    logGateChunk(handlersLog(module, assembly)),
  ];
  const chunks = [...assembly.chunks, ...compiled, ...module.data.map(dataChunk), ...tables];
  const iwramHeap = module.functions.some(({ name }) => name === Runtime.allocateSlowly) ? fastHeap : 0;
  const image = link(chunks, {
    header,
    multiboot,
    iwramHeap,
    stackSize: stack.least,
    stackMargin: stack.margin,
    sourceFolder,
  });
  const texts = {
    ir: () => printModule(module),
    asm: () => functions.map((fn) => fn.assembly()).join("\n"),
    map: () => image.map,
  };
  return { image, emit: (kind) => texts[kind]() };
}

/** So that an edit to one function leaves the code of the others as it was. */
function roundHeat({ functions }: Module): void {
  for (const fn of functions) {
    fn.heat = fn.placement.region === "iwram" ? 1e-4 : 1e-6;
    fn.placement.worth = WORTH_OF_AN_INSTRUCTION;
  }
}

function handlersLog({ functions }: Module, assembly: Assembly): boolean {
  const inHandlers = new CallGraph(functions).reachableFrom(functions.filter(interruptsGame));
  return [...inHandlers]
    .flatMap(callsIn)
    .some(({ callee }) => callee.kind === "external" && assembly.references(callee.name).includes(Runtime.logGate));
}
