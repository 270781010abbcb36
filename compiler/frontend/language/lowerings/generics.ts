// Type arguments inferred from a call's arguments. Each argument is compiled once, callbacks last, when the types of
// their parameters are known.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { messages } from "../messages.ts";
import { Closure, OwnType, ShapeDeclaration, formOf, isSpread, spread, withoutParentheses } from "../nodes.ts";
import { contains } from "../scopes/walk.ts";
import { Unsettled, isNullLiteral, plainType, presentType } from "../types/flavours.ts";
import { ARRAY_TYPES, TRANSPARENT_TYPES, absenceNamedBy } from "../types/resolver.ts";
import { isNumberLiteral } from "./literals.ts";
import { compileClosure } from "./closures.ts";
import { commonType } from "./conversions.ts";
import { calling, isOnlyCallable } from "./function-values.ts";
import { itemType } from "./loops.ts";
import { hasElements, namedElement } from "./members.ts";
import { memberType } from "./structure.ts";

/** How firmly a type argument is known. A firmer finding replaces a looser one. */
const Evidence = { Wanted: 0, Literal: 1, Value: 2, Exact: 3 } as const;
type Evidence = (typeof Evidence)[keyof typeof Evidence];

interface Slot {
  type?: as.Type | undefined;
  evidence: Evidence;
}

/** A type as written, whose names may stand for slots or, inside an alias, for other patterns. */
interface Pattern {
  readonly node: as.TypeNode;
  readonly element: as.Element;
  readonly names: ReadonlyMap<string, Slot | Pattern>;
}

type Part = [pattern: Pattern, actual: as.Type | undefined, isExact: boolean];

export interface GenericCall {
  readonly callee: as.FunctionPrototype | as.ClassPrototype;
  readonly parameters: as.ParameterNode[];
  readonly args: as.Expression[];
  readonly wanted: as.Type;
  readonly range: as.Range;
}

export function inferTypeArguments(
  c: LanguageCompiler,
  request: GenericCall,
): { types: as.Type[]; args: as.Expression[] } | undefined {
  const { callee, parameters, wanted, range } = request;
  const solver = new Solver(c);
  const typeParameters = callee.typeParameterNodes ?? [];
  const slots = new Map<string, Slot>(typeParameters.map(({ name }) => [name.text, { evidence: Evidence.Wanted }]));
  const owner = callee.getBoundClassOrInterface();
  const outer = [...(owner?.contextualTypeArguments ?? []), ...(owner ? [["this", owner.type] as const] : [])];
  const names = new Map<string, Slot>([
    ...outer.map(([name, type]) => [name, { type, evidence: Evidence.Exact }] as const),
    ...slots,
  ]);
  const pattern = (node: as.TypeNode): Pattern => ({ node, element: callee.parent, names });
  const isOpen = (node: as.TypeNode) => mentionedNames(node).some((name) => slots.has(name));
  if (
    callee instanceof as.FunctionPrototype &&
    wanted !== as.Type.auto &&
    wanted !== as.Type.void &&
    wanted !== as.Type.bool
  ) {
    solver.match(pattern(callee.functionTypeNode.returnType), wanted, Evidence.Wanted);
  }

  const callbacks: [index: number, closure: Closure, type: Pattern][] = [];
  const args = request.args.map((given, index) => {
    const parameter = parameters[Math.min(index, parameters.length - 1)];
    if (!parameter || !isOpen(parameter.type)) return given;
    const isRest = parameter.parameterKind === as.ParameterKind.Rest;
    const type = pattern(
      isRest ? ((parameter.type as as.NamedTypeNode).typeArguments?.[0] ?? parameter.type) : parameter.type,
    );
    const node = withoutParentheses(given);
    const closure = isOnlyCallable(c, node) ? calling(c, node) : node;
    if (closure instanceof Closure) {
      callbacks.push([index, closure, type]);
      return given;
    }
    if (isSpread(node)) {
      const items = c.value(node.operand);
      solver.match(type, itemType(c, items), Evidence.Value);
      return spread(items);
    }
    const isFunction = namedElement(c, node) instanceof as.FunctionPrototype;
    const isRecompiled = isNumberLiteral(node) || isFunction;
    const value = c.value(node, (!isRecompiled && solver.resolve(type)) || as.Type.auto);
    solver.match(
      type,
      value.type,
      isNumberLiteral(node) || value.type instanceof Unsettled ? Evidence.Literal : Evidence.Value,
    );
    return isRecompiled ? node : value;
  });
  for (const [index, closure, type] of callbacks) args[index] = solver.matchCallback(closure, type);

  const types: as.Type[] = [];
  for (const { name, defaultType } of typeParameters) {
    const slot = slots.get(name.text)!;
    const fromDefault = parameters
      .slice(args.length)
      .find(({ type, initializer }) => initializer && type.range.toString() === name.text);
    slot.type ??=
      (defaultType && solver.resolve(pattern(defaultType))) ?? (fromDefault && c.value(fromDefault.initializer!).type);
    if (!slot.type) return void c.fail(messages.unknownTypeArgument(name.text, callee.name), range);
    types.push(slot.type);
  }
  return { types, args };
}

function mentionedNames(type: as.TypeNode): string[] {
  const names: string[] = [];
  contains(type, (node) => node instanceof as.TypeName && names.push(node.identifier.text) < 0);
  return names;
}

class Solver {
  private readonly c: LanguageCompiler;
  private depth = 0;

  constructor(c: LanguageCompiler) {
    this.c = c;
  }

  /** Gives nothing while a slot that the pattern needs is empty. */
  resolve({ node, element, names }: Pattern): as.Type | undefined {
    const types = new Map<string, as.Type>();
    for (const name of mentionedNames(node)) {
      const meaning = names.get(name);
      if (!meaning) continue;
      const type = "node" in meaning ? this.resolve(meaning) : meaning.type;
      if (!type) return undefined;
      types.set(name, type);
    }
    return this.c.types.resolveIn(node, { flow: null, element, types }, as.ReportMode.Swallow) ?? undefined;
  }

  match(written: Pattern, actual: as.Type, evidence: Evidence): void {
    const pattern = this.unfold(written);
    if (!("node" in pattern)) return this.bind(pattern, actual, evidence);
    // A recursive object type would lead on for ever.
    if (isNullLiteral(actual) || this.depth > 4) return;
    this.depth++;
    for (const [part, type, isExact] of this.parts(pattern, presentType(actual))) {
      if (type) this.match(part, type, isExact && evidence === Evidence.Value ? Evidence.Exact : evidence);
    }
    this.depth--;
  }

  /** Gives the callback compiled, if that was needed to learn what it returns. */
  matchCallback(closure: Closure, written: Pattern): as.Expression {
    const { c } = this;
    const pattern = this.unfold(written);
    if (!("node" in pattern) || !(pattern.node instanceof as.FunctionTypeNode)) {
      const value = c.value(closure, this.resolve(written) ?? as.Type.auto);
      this.match(written, value.type, Evidence.Value);
      return value;
    }
    const parameters = pattern.node.parameters.map(({ type }) => ({ ...pattern, node: type }));
    const result = { ...pattern, node: pattern.node.returnType };
    closure.declaration.signature.parameters.forEach(({ type }, index) => {
      const stated = parameters[index] && !as.isTypeOmitted(type) && c.resolve(type);
      if (stated) this.match(parameters[index], stated, Evidence.Value);
    });
    const slot = this.unfold(result);
    const isOpen =
      "node" in slot
        ? !this.resolve(result)
        : !slot.type || (slot.evidence === Evidence.Literal && slot.type.isIntegerValue);
    const parameterTypes = parameters.map((parameter) => this.resolve(parameter));
    if (!isOpen || !parameterTypes.every((type) => type !== undefined)) return closure;
    const { value } = compileClosure(c, closure, { parameterTypes });
    const returned = value.type.getSignature()?.returnType;
    if (returned) this.match(result, c.flavours.widened(returned), Evidence.Value);
    // In `reduce((sum, x) => sum + x, 0)` over floats, the callback has just shown that the sum is one.
    return this.resolve(pattern) === value.type ? value : closure;
  }

  private bind(slot: Slot, actual: as.Type, evidence: Evidence): void {
    const type = plainType(actual);
    const { type: known } = slot;
    if (known && slot.evidence === Evidence.Exact) return;
    const keepsWanted =
      evidence === Evidence.Literal &&
      known &&
      (known.isFloatValue || (type.isIntegerValue && known.isIntegerValue) || type instanceof Unsettled);
    const isFirm = slot.evidence !== Evidence.Wanted || keepsWanted;
    const outranksLiteral =
      slot.evidence === Evidence.Literal &&
      evidence > Evidence.Literal &&
      (type.isFloatValue || (known?.isIntegerValue && type.size >= 32));
    if (!known || !isFirm || evidence === Evidence.Exact || outranksLiteral) slot.type = type;
    else if (!(evidence === Evidence.Literal && known.isFloatValue))
      slot.type = commonType(this.c, known, type) ?? known;
    if (evidence > slot.evidence) slot.evidence = evidence;
  }

  /** Follows names and aliases to a slot or to a type with a structure. */
  private unfold(pattern: Pattern): Slot | Pattern {
    const { node, element, names } = pattern;
    const there =
      node instanceof OwnType && node.form.is === "union" ? node.operands.filter((it) => !absenceNamedBy(it)) : [];
    if (there.length === 1 && there[0] instanceof as.FunctionTypeNode) return { ...pattern, node: there[0] };
    if (!(node instanceof as.NamedTypeNode) || node instanceof OwnType) return pattern;
    const { text } = node.name.identifier;
    const meaning = names.get(text);
    if (meaning) return "node" in meaning ? this.unfold(meaning) : meaning;
    const named = this.c.resolver.resolveTypeName(node.name, null, element, as.ReportMode.Swallow);
    if (!named && TRANSPARENT_TYPES.has(text)) return this.unfold({ ...pattern, node: node.typeArguments![0] });
    if (!(named instanceof as.TypeDefinition) || named.hasDecorator(as.DecoratorFlags.Builtin)) return pattern;
    return this.unfold(inside(named, named.typeNode, pattern));
  }

  /** The patterns inside `pattern`, each with the type in the same place of `actual`. */
  private parts(pattern: Pattern, actual: as.Type): Part[] {
    const { c } = this;
    const { node, element } = pattern;
    const part = (inner: as.TypeNode) => ({ ...pattern, node: inner });
    const owner = actual.getClass();
    const member = (name: string) => (owner ? memberType(c, owner, name) : undefined);
    if (node instanceof as.FunctionTypeNode) {
      const signature = actual.getSignature();
      const parameters = node.parameters.map(({ type }, i): Part => [part(type), signature?.parameterTypes[i], false]);
      return [...parameters, [part(node.returnType), signature?.returnType, false]];
    }
    if (!(node instanceof as.NamedTypeNode)) return [];
    const form = formOf(node);
    const operands = (node.typeArguments ?? []).filter((it) => !absenceNamedBy(it));
    if (form?.is === "union") return operands.map((it) => [part(it), actual, false]);
    if (form?.is === "object") return form.fields.map(({ name, type }) => [part(type!), member(name.text), false]);
    if (form?.is === "tuple")
      return operands.map((it, i) => [
        part(it),
        hasElements(actual) ? owner!.getArrayValueType() : member(`${i}`),
        true,
      ]);
    if (form || !owner || actual instanceof Unsettled) return [];
    const named = c.resolver.resolveTypeName(node.name, null, element, as.ReportMode.Swallow);
    const { text } = node.name.identifier;
    const prototype =
      named ??
      (ARRAY_TYPES.has(text)
        ? c.program.arrayPrototype
        : text === "ReadonlySet"
          ? c.program.setPrototype
          : c.program.mapPrototype);
    const typeArguments = prototype instanceof as.ClassPrototype ? owner.getTypeArgumentsTo(prototype) : null;
    if (typeArguments) return operands.map((it, i) => [part(it), typeArguments[i], true]);
    if (!(named instanceof as.ClassPrototype && named.declaration instanceof ShapeDeclaration)) return [];
    return named.declaration.fields.map(({ name, type }) => [inside(named, type!, pattern), member(name.text), false]);
  }
}

/** `node`, which is written inside the generic declaration that `use` names. */
function inside(generic: as.TypeDefinition | as.ClassPrototype, node: as.TypeNode, use: Pattern): Pattern {
  const given = (use.node as as.NamedTypeNode).typeArguments ?? [];
  const names = new Map(
    (generic.typeParameterNodes ?? []).flatMap(({ name, defaultType }, index) => {
      const argument = given[index] ?? defaultType;
      return argument ? [[name.text, { ...use, node: argument }] as const] : [];
    }),
  );
  return { node, element: generic.parent, names };
}
