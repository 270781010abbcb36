// Decides which copy of a function a call gets. Copies that turn out the same are merged again after lowering.
//
// - What std/ does with objects is copied for each call, so that each array, map and promise has types of its own.
// - So is a function of the user's that is generic, takes a callback, or says nothing of a parameter.
// - Any other is copied only for its type arguments and for the kinds of number that it is given.
import { type Bindings, type Declared, firm, guess, membersOf, numberKindOf, substitute } from "../graph/declared.ts";
import type { Graph, Value } from "../graph/graph.ts";
import { hasOwnArithmetic } from "../graph/kinds.ts";
import { isFunctionNode, ts } from "../sources/syntax.ts";
import { type Flow, newPlace } from "./flow.ts";
import type { Context, Instance, Shape } from "./model.ts";
import { isWithin, MAX_I32, MIN_I32 } from "./numbers.ts";
import { bindingsKey, guessDeclared, storedAs } from "./shapes.ts";
import { hasStrings, STRINGS, type Type } from "./types.ts";

const DEEPEST_COPIES = 4;
/** The values that all copies of one of the user's functions may have between them. */
const COPY_BUDGET = 6000;
const MOST_VARIANTS = 24;
const SMALL_FUNCTION = 60;
const MAKERS = new Set<Value["op"]>(["array", "object", "construct"]);

/** Whether a function of std/ takes and gives nothing but numbers, booleans and strings, so that one copy serves all. */
export function isClosed(flow: Flow, graph: Graph): boolean {
  return graph.fn.file.origin === "standard" && flow.memoFor(graph, "closed", () => isAllPlain(flow, graph));
}

function isAllPlain(flow: Flow, { fn, parameters, thisValue }: Graph): boolean {
  const isPlain = (declared: Declared | undefined): boolean =>
    declared !== undefined &&
    membersOf(declared).every(({ is }) => is === "number" || is === "boolean" || is === "string" || is === "absent");
  const result =
    isFunctionNode(fn.node) && fn.role.is === "function" ? flow.context.names.declarations.of(fn.node.type) : undefined;
  return (
    isPlain(result) &&
    parameters.every(({ declared }) => isPlain(declared)) &&
    (!thisValue || fn.owner?.name === "String")
  );
}

function wantsCopies(flow: Flow, graph: Graph): boolean {
  const { fn, parameters } = graph;
  if (graph.reflects || graph.isPerType || graph.isShared || fn.role.is === "coroutine" || fn.role.is === "written")
    return false;
  const isLambda = ts.isArrowFunction(fn.node) || ts.isFunctionExpression(fn.node);
  if (fn.file.origin === "standard") return !isLambda && !isClosed(flow, graph);
  const takes = (test: (declared: Declared) => boolean): boolean =>
    parameters.some(({ declared }) => declared && membersOf(declared).some(test));
  if (takes((it) => it.is === "object" && it.members.isCallable)) return true;
  if (fn.file.origin !== "user")
    return (
      fn.owner !== undefined &&
      fn.owner.typeParameters.length > 0 &&
      !fn.owner.isUnmanaged &&
      !/volatile/.test(fn.file.name)
    );
  if (fn.typeParameters.length > 0 || (fn.owner?.typeParameters.length ?? 0) > 0) return true;
  const isVague = fn.parameters.some(({ type, initializer }) =>
    type ? /^(any|unknown|object)\b/.test(type.getText()) : !initializer && !isLambda,
  );
  const makes = (): boolean => graph.blocks.some(({ values }) => values.some(({ op }) => MAKERS.has(op)));
  return (
    isVague || (graph.size <= SMALL_FUNCTION && !fn.owner && takes((it) => numberKindOf(it) === "number") && makes())
  );
}

function rootContext(flow: Flow, shape: Shape): Context {
  return flow.memoFor(shape, "root", () => ({
    id: flow.nextId(),
    parent: shape.context,
    fn: shape.fn,
    site: undefined,
    depth: shape.context?.depth ?? 0,
  }));
}

function contextFor(flow: Flow, caller: Instance, site: Value, shape: Shape, graph: Graph): Context {
  const { fn } = graph;
  if (!flow.memoFor(graph, "copies", () => wantsCopies(flow, graph))) return rootContext(flow, shape);
  return flow.memo(`context ${caller.context.id} ${flow.idOf(site.node)} ${site.id} ${flow.idOf(fn)}`, () => {
    const isStandard = fn.file.origin === "standard";
    // A recursive call shares the copy that it comes from.
    for (let outer: Context | undefined = caller.context; outer; outer = outer.parent) {
      if (outer.fn === fn && (!isStandard || outer.site === site.node)) return outer;
    }
    const spent = flow.memoFor(fn, "spent", () => ({ values: 0 }));
    if (!isStandard && (caller.context.depth >= DEEPEST_COPIES || (spent.values += graph.size) > COPY_BUDGET))
      return rootContext(flow, shape);
    return {
      id: flow.nextId(),
      parent: caller.context,
      fn,
      site: site.node,
      depth: caller.context.depth + (isStandard ? 0 : 1),
    };
  });
}

/** The values of a function's type parameters, and of those of its class and of the functions around it. */
export function bindingsFor(
  flow: Flow,
  shape: Shape,
  graph: Graph,
  self: Type,
  args: readonly Type[],
  typeArguments: readonly Declared[],
): Bindings {
  const { typeParameters, owner, file } = graph.fn;
  const inherited =
    owner && owner.typeParameters.length > 0 && graph.fn.role.is !== "coroutine" ? self.shapes[0]?.types : undefined;
  if (typeParameters.length === 0 && !inherited) return shape.types;
  const bindings = new Map(shape.types);
  for (const symbol of inherited ? owner!.typeParameters : [])
    if (inherited!.has(symbol)) bindings.set(symbol, inherited!.get(symbol)!);
  typeParameters.forEach((symbol, index) =>
    typeArguments[index] ? bindings.set(symbol, typeArguments[index]) : bindings.delete(symbol),
  );
  // In JavaScript nothing depends on a type that is inferred.
  if (
    typeArguments.length > 0 ||
    file.origin === "standard" ||
    (file.numbers === "javascript" && !/\b(sizeof|load|store|changetype|is[A-Z]\w+)</.test(graph.fn.node.getText()))
  )
    return bindings;
  const offer = (declared: Declared, value: Declared): void => {
    const known =
      declared.is === "parameter" && typeParameters.includes(declared.symbol)
        ? (bindings.get(declared.symbol) ?? null)
        : undefined;
    const isBetter =
      known === null ||
      (known?.is === "guess" && (value.is !== "guess" || (firm(known).key === "i32" && firm(value).key === "number")));
    if (isBetter && value.is !== "any") bindings.set((declared as Declared & { is: "parameter" }).symbol, value);
  };
  graph.parameters.forEach(({ declared }, index) => {
    const [first] = args[index]?.shapes ?? [];
    for (const member of declared && args[index] ? membersOf(declared) : []) {
      if (member.is === "parameter") offer(member, guessDeclared(flow, args[index]));
      else if (member.is === "array" && first?.elements)
        offer(
          member.element,
          file.numbers === "integer" && first.elements.declared?.key !== "number"
            ? storedAs(flow, first)
            : guess(storedAs(flow, first)),
        );
      else if (member.is === "class" && first) {
        const { typeParameters: own } = flow.context.classes.of(member.node);
        member.args.forEach((arg, at) => first.types.has(own[at]) && offer(arg, first.types.get(own[at])!));
      }
    }
  });
  return bindings;
}

function numberSignature({ numbers }: Type, graph: Graph): string {
  if (!numbers) return "";
  if (hasOwnArithmetic(numbers.kind)) return numbers.kind;
  return numbers.fraction ? "f" : graph.size <= 3 * SMALL_FUNCTION && !isWithin(numbers, MIN_I32, MAX_I32) ? "w" : "";
}

function typeSignature(type: Type, graph: Graph): string {
  const { flags, numbers, shapes } = type;
  const kind =
    numbers &&
    (numberSignature(type, graph) === ""
      ? "i"
      : numbers.kind + numberSignature(type, graph) + (isWithin(numbers, 0, 2 ** 32) ? "u" : ""));
  return `${flags & ~STRINGS} ${hasStrings(type) ? "s" : ""}${kind ?? ""} ${shapes.map(({ id }) => id).join()}`;
}

/** `args` have been converted to the types of the parameters. With no caller, the function is a root. */
export function instanceFor(
  flow: Flow,
  caller: { instance: Instance; value: Value } | undefined,
  shape: Shape,
  graph: Graph,
  types: Bindings,
  self: Type,
  args: readonly Type[],
): Instance {
  const { fn } = graph;
  const shared = caller ? contextFor(flow, caller.instance, caller.value, shape, graph) : rootContext(flow, shape);
  // What a method calls must be copied along with it, or one `push` would mix the keys of all maps and sets.
  const context =
    graph.isPerType && graph.thisValue && self.shapes.length === 1
      ? flow.memoFor(shared, self.shapes[0], () => ({ ...shared, id: flow.nextId() }))
      : shared;
  const isUnchecked =
    caller !== undefined &&
    (caller.value.isUnchecked || caller.instance.isUnchecked) &&
    fn.file.origin === "sdk" &&
    (graph.hints.inline === "always" || fn.node.getText().includes("__check("));
  const base = `${shape.id} ${context.id} ${bindingsKey(types)} ${+isUnchecked} ${self.shapes[0]?.kind === "value" && graph.thisValue ? self.shapes[0].id : ""}`;
  let variant = "";
  if (graph.isPerType) variant = [self, ...args].map((type) => typeSignature(type, graph)).join(";");
  else if (!context.site && !graph.reflects && !isClosed(flow, graph)) {
    const isFree = (index: number): boolean =>
      (numberKindOf(graph.parameters[index].declared && substitute(graph.parameters[index].declared, types)) ??
        "number") === "number";
    variant = args.map((type, index) => (isFree(index) ? numberSignature(type, graph) : "")).join(";");
    const variants = flow.memoFor(graph, `variants ${base}`, () => new Set<string>());
    if (variants.size >= MOST_VARIANTS && !variants.has(variant)) variant = "any";
    variants.add(variant);
  }
  return flow.memoFor(graph, `${base} ${variant}`, () => {
    const isForCaller = fn.file.origin === "standard" && context.site !== undefined;
    const numbers = isForCaller
      ? caller!.instance.numbers
      : fn.file.origin === "standard"
        ? shape.context
          ? shape.numbers
          : "javascript"
        : fn.file.numbers;
    const instance: Instance = {
      id: flow.nextId(),
      graph,
      shape,
      context,
      types,
      numbers,
      isUnchecked,
      facts: new Array<undefined>(graph.size).fill(undefined),
      progress: [],
      result: newPlace(),
      isGuarded: false,
      throws: false,
      isPoisoned: false,
    };
    flow.reach(instance, graph.blocks[0]);
    return instance;
  });
}
