// Runs a module in the IR interpreter, before and after the passes.
import { Interpreter, Panicked } from "../../compiler/evaluate/interpreter.ts";
import { NeedsConsole } from "../../compiler/evaluate/words.ts";
import { newManagedData, stringAt } from "../../compiler/ir/data.ts";
import { Placer } from "../../compiler/layout/placement.ts";
import { mergeVariables } from "../../compiler/layout/variables.ts";
import { Optimiser } from "../../compiler/pipeline/optimiser.ts";
import { FULL_BUILD, QUICK_BUILD } from "../../compiler/pipeline/order.ts";
import { randomModule, seeded } from "./random-module.ts";

class Console extends Interpreter {
  trace = [];

  constructor(seed, fuel) {
    super(fuel);
    this.random = seeded(seed);
  }

  load(from, ...rest) {
    return typeof from === "number" ? this.random.number() : super.load(from, ...rest);
  }

  store(to, word, ...rest) {
    if (typeof to === "number") this.trace.push(word);
    else super.store(to, word, ...rest);
  }

  willWrite(data) {
    if (data.constant) throw new Error(`${data.name} is written, but marked constant`);
  }

  call(callee, args) {
    return callee.name === "allocate"
      ? [{ target: newManagedData("", args[0], args[1]), offset: 8 }]
      : super.call(callee, args);
  }
}

/** What the module writes to the hardware, and how it ends. */
export function observe(module, seed, fuel) {
  const before = module.data.map((data) => data.bytes.slice());
  const machine = new Console(seed, fuel);
  try {
    machine.run(module.functions[0], []);
  } catch (error) {
    if (!(error instanceof NeedsConsole)) throw error;
    machine.trace.push(error instanceof Panicked ? stringAt(error.text) : error.message);
  }
  module.data.forEach((data, index) => data.bytes.set(before[index]));
  return machine.trace;
}

export function optimised(module, code, options = { verify: true }) {
  const optimiser = new Optimiser(module, new Set(), () => [], options);
  const steps = options.quick ? QUICK_BUILD : FULL_BUILD;
  optimiser.runSteps(steps.beforePlacement);
  optimiser.require("reach", "heat");
  const placer = new Placer(module, code);
  placer.placeCode(28000);
  optimiser.runSteps(steps.afterPlacement);
  optimiser.require("reach", "heat");
  mergeVariables(module, placer.placedByUser);
  return module;
}

/** The traces of one random program for several inputs, as written and as optimised. Endless runs are left out. */
export function compareRandomProgram(seed) {
  const original = randomModule(seed);
  const runs = [1, 2, 3, 4]
    .map((input) => [seed * 4 + input, observe(original, seed * 4 + input, 100_000)])
    .filter(([, trace]) => trace.at(-1) !== "runs for too long");
  const module = optimised(randomModule(seed), seed % 2 ? "rom" : "iwram", {
    verify: true,
    eager: seed % 3 === 0,
    quick: seed % 13 === 0,
  });
  return { expected: runs.map(([, trace]) => trace), actual: runs.map(([input]) => observe(module, input, 1_000_000)) };
}
