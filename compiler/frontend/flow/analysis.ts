// Follows values through the whole program: from the top-level code and the exports, through all that they can reach.
import { addTo, NONE } from "../../../support/lists.ts";
import type * as TypeScript from "typescript";
import { interruptsGame } from "../../abi.ts";
import type { BuildContext } from "../build/context.ts";
import type { Value } from "../graph/graph.ts";
import { CONTENT, isHidden } from "../graph/keys.ts";
import { messages, type Problem } from "../messages.ts";
import type { FrontEndOptions } from "../options.ts";
import { ts } from "../sources/syntax.ts";
import { Flow } from "./flow.ts";
import type { Case, Machine, Primitive, Term } from "./machine.ts";
import type { Fact, Instance, Slot } from "./model.ts";
import { exactly } from "./numbers.ts";
import { evaluate } from "./operations/index.ts";
import { settleLoads } from "./operations/saves/offers.ts";
import { startExport, startLibrary, startRoot } from "./roots.ts";
import { write } from "./slots.ts";
import { booleanType, isNever, join, joinAll, NEVER, numbersType, truthiness, type Type, UNDEFINED } from "./types.ts";

export interface Analysis {
  readonly flow: Flow;
  /** The top-level code of each file, in order. */
  readonly modules: readonly Instance[];
  /** By the name that assembly or the back end knows it by. */
  readonly exports: ReadonlyMap<string, Instance>;
  /** Every instance that these can reach. */
  readonly live: ReadonlySet<Instance>;
}

export function checksAreOn({ options }: Flow, instance: Instance, value: Value): boolean {
  return (
    !options.unchecked && !value.isUnchecked && !instance.isUnchecked && instance.graph.fn.file.origin !== "runtime"
  );
}

export function analyse(
  context: BuildContext,
  options: FrontEndOptions,
  files: readonly TypeScript.SourceFile[],
): Analysis {
  const { names, sources, reporter } = context;
  const starved = new Set<Slot>();
  const flow: Flow = new Flow(context, options, (fact) => new TypeMachine(flow, fact, starved).run());
  const settle = (instance: Instance): Instance => {
    flow.run();
    return instance;
  };
  const modules = files.map((file) => settle(startRoot(flow, names.function(file))));
  const main = names.exportsOf(sources.entry).find(({ name }) => name === "main");
  const exports = new Map([["main", settle(startMain(flow, main))]]);
  for (const file of [sources.entry, sources.runtime]) {
    for (const symbol of names.exportsOf(file).filter((it) => it !== main)) {
      const binding = names.ofSymbol(symbol);
      if (binding.is === "function" && isForAssembly(flow, file, symbol.name, binding.fn))
        exports.set(symbol.name, settle(startExport(flow, binding.fn)));
    }
  }
  settleLoads(flow);
  // What is read before anything has been stored in it holds its blank value.
  for (const slot of starved) {
    if (!isNever(slot.type)) continue;
    write(flow, slot, blankOf(slot));
    flow.run();
  }
  const ownMain = sources.entry.statements.find((node) => ts.isFunctionDeclaration(node) && node.name?.text === "main");
  if (ownMain && !main && sources.entry.text.match(/\bmain\b/g)!.length === 1)
    reporter.warn(messages.mainNotExported(), (ownMain as TypeScript.FunctionDeclaration).name!);
  return { flow, modules, exports, live: reachableFrom([...modules, ...exports.values()]) };
}

/** An export that no assembly names is not compiled for its own sake, since its parameters could then be anything. */
function isForAssembly(
  { context, options }: Flow,
  file: TypeScript.SourceFile,
  name: string,
  fn: { typeParameters: readonly unknown[] },
): boolean {
  if (file === context.sources.runtime) return name.startsWith("__gbats_");
  return (
    fn.typeParameters.length === 0 &&
    (options.keepsExports === true || [name, ".include"].some((word) => context.sources.assemblyNames().has(word)))
  );
}

function startMain(flow: Flow, symbol: TypeScript.Symbol | undefined): Instance {
  const { names, reporter, sources } = flow.context;
  const binding = symbol && names.ofSymbol(symbol);
  const main =
    binding?.is === "function" && binding.fn.parameters.length === 0
      ? binding.fn
      : binding?.is === "variable"
        ? binding.variable
        : undefined;
  if (symbol && !main) reporter.error(messages.badMain(), ts.getNameOfDeclaration(symbol.declarations?.[0]));
  return startRoot(flow, names.makeFunction("(start)", sources.standard, { is: "main", main }));
}

function blankOf({ variable, declared }: Slot): Type {
  const text = (variable?.node as Partial<TypeScript.VariableDeclaration> | undefined)?.initializer?.getText() ?? "";
  if (declared?.is === "number" || /^-?\d/.test(text)) return numbersType(exactly("i32", 0));
  return declared?.is === "boolean" || /^(true|false)$/.test(text) ? booleanType(false) : UNDEFINED;
}

export function factsOf(instances: Iterable<Instance>): Fact[] {
  const all: Fact[] = [];
  for (const { facts } of instances) for (const fact of facts) if (fact) all.push(fact);
  return all;
}

export function reachableFrom(roots: readonly Instance[]): Set<Instance> {
  const live = new Set(roots);
  for (const { facts } of live) for (const fact of facts) for (const callee of fact?.callees ?? NONE) live.add(callee);
  return live;
}

/** Reports what cannot be compiled. A fault inside the library is at each line of the user's that leads to it. */
export function reportProblems({ flow, live, exports }: Analysis): void {
  const { reporter } = flow.context;
  const isUsers = ({ graph }: Instance): boolean => graph.fn.file.origin === "user" && graph.fn.role.is !== "written";
  const callers = new Map<Instance, Fact[]>();
  const pending: [Fact, Fact["problems"][number]][] = [];
  for (const fact of factsOf(live)) {
    for (const callee of fact.callees) if (!isUsers(callee)) addTo(callers, callee, fact);
    for (const found of fact.problems) pending.push([fact, found]);
  }
  const inHandlers = reachableFrom(
    [...exports].flatMap(([name, instance]) => (interruptsGame({ name }) ? [instance] : [])),
  );
  const inHandler = { problem: messages.inHandler(), isError: true };
  for (const fact of factsOf(inHandlers)) {
    if (fact.value.op === "intrinsic" && fact.value.name === "notInHandler") pending.push([fact, inHandler]);
  }
  const passed = new Set<string>();
  for (const [{ instance, value }, found] of pending) {
    const { problem, isError } = found;
    const above = isUsers(instance)
      ? undefined
      : callers.get(instance)?.filter((it) => found !== inHandler || inHandlers.has(it.instance));
    if (!above) reporter[isError ? "error" : "warn"](problem, value.node);
    else if (!passed.has(`${instance.id} ${isError}`))
      pending.push(...above.map((caller): (typeof pending)[number] => [caller, found]));
    passed.add(`${instance.id} ${isError}`);
  }
}

/** Works an operation out on types alone. */
class TypeMachine implements Machine {
  readonly flow: Flow;
  readonly instance: Instance;
  readonly value: Value;
  private readonly fact: Fact;
  private readonly starved: Set<Slot>;

  constructor(flow: Flow, fact: Fact, starved: Set<Slot>) {
    this.flow = flow;
    this.fact = fact;
    this.instance = fact.instance;
    this.value = fact.value;
    this.starved = starved;
  }

  get checks(): boolean {
    return checksAreOn(this.flow, this.instance, this.value);
  }

  run(): Type {
    const { flow, instance, value } = this;
    const args = value.args.map((arg): Term => ({ type: instance.facts[arg.id]!.type }));
    if (value.op === "return")
      flow.set(
        instance.result,
        flow.grown(instance.result, instance.result.type, args[0].type, instance.graph.reflects),
      );
    else if (value.op === "unwind") this.passOn();
    else if (value.op !== "unreachable") return evaluate(this, args).type;
    return NEVER;
  }

  private passOn(): void {
    if (this.instance.isGuarded) this.flow.raise(this.instance);
    else this.fact.callees = [...this.fact.callees, startLibrary(this.flow, "uncaught")];
  }

  typeOf(value: Value): Type {
    // Control may not have reached it yet, and until then it has no fact.
    const fact = this.instance.facts[value.id];
    if (!fact) this.flow.expect(this.instance, value, this.fact);
    return fact ? this.flow.read(fact) : NEVER;
  }

  constant(type: Type): Term {
    return { type };
  }

  narrow(value: Term, type: Type): Term {
    return isNever(value.type) ? value : { type };
  }

  split(_: Term, cases: readonly Case[]): Term {
    let all = NEVER;
    for (const { 0: type, 1: run } of cases)
      if (!isNever(type)) all = join(all, run({ type }).type, this.instance.graph.reflects);
    return { type: all };
  }

  choose(condition: Term, yes: () => Term, no: () => Term): Term {
    const [canBeTrue, canBeFalse] = truthiness(condition.type);
    return {
      type: joinAll([canBeTrue ? yes().type : NEVER, canBeFalse ? no().type : NEVER], this.instance.graph.reflects),
    };
  }

  apply(primitive: Primitive, result: Type, ...operands: Term[]): Term {
    const { flow, fact, instance, value } = this;
    if (operands.some(({ type }) => isNever(type))) return { type: NEVER };
    if (primitive.is === "call") {
      const callee = primitive.instance;
      fact.callees = [...fact.callees, callee];
      if (value.landing?.catches || instance.isGuarded) flow.guard(callee);
      if (callee.throws && value.landing) flow.reach(instance, value.landing.block);
      else if (callee.throws) this.passOn();
    } else if (primitive.is === "suspend") {
      flow.set(instance.result, join(instance.result.type, booleanType(false)));
    } else if (primitive.is === "load" || primitive.is === "store") {
      const { slots } = primitive;
      if (slots.length > 1 && !instance.graph.reflects) fact.groups = [...fact.groups, slots];
      const isStarved =
        primitive.is === "load" && isNever(result) && (!isHidden(slots[0].key) || slots[0].key === CONTENT);
      if (isStarved) this.starved.add(slots[0]);
    } else if (
      !instance.graph.reflects &&
      (primitive.is === "element" || primitive.is === "setElement" || primitive.is === "length")
    ) {
      const { shapes } = operands[0].type;
      if (shapes.length > 1) fact.groups = [...fact.groups, shapes.map(({ elements }) => elements!)];
    }
    return { type: result };
  }

  fail(): Term {
    return { type: NEVER };
  }

  refuse(problem: Problem): Term {
    this.fact.problems = [...this.fact.problems, { problem, isError: true }];
    return { type: NEVER };
  }

  warn(problem: Problem): void {
    this.fact.problems = [...this.fact.problems, { problem, isError: false }];
  }
}
