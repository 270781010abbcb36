// A function value is an object whose first word is the address of its code, followed by copies of the variables it
// captures. A call passes that object as an extra last argument, which a function that captures nothing ignores.
import * as as from "assemblyscript";
import { fieldsOf } from "../../assemblyscript.ts";
import type { LanguageCompiler } from "../compiler.ts";
import { libraryElement } from "../library.ts";
import { messages } from "../messages.ts";
import {
  CAPTURED_THIS,
  Closure,
  Coalesce,
  Deferred,
  HIDDEN,
  NewCell,
  Variable,
  arrayLiteral,
  block,
  declare,
  formOf,
  identifier,
  knownType,
  parameter,
  type Value,
} from "../nodes.ts";
import { isNullLiteral, mayBeAbsent, presentType } from "../types/flavours.ts";
import { convert } from "./conversions.ts";
import { inferredType } from "./variables.ts";
import { isBlamed } from "./widening.ts";

type Ref = as.ExpressionRef;

/** What the place where a function is used says about it. */
export interface Expectation {
  readonly parameterTypes: as.Type[];
  /** Absent when it is to be inferred. */
  readonly returnType?: as.Type;
  readonly requiredParameters?: number;
  readonly hasRest?: boolean;
}

interface Capture {
  readonly name: string;
  readonly value: Value;
  /** For a constant, which needs no room in the object. */
  readonly constant?: as.Local;
}

function codeField(c: LanguageCompiler, type: as.Type): as.Property {
  return fieldsOf(c.resolver.resolveClass(c.program.functionPrototype, [type])!)[0];
}

export function callThrough(c: LanguageCompiler, signature: as.Signature, target: Ref, operands: Ref[]): Ref {
  const { module } = c;
  const { range } = as.Source.native;
  const { setup, read } = c.hold(c.made(target, signature.type, range));
  const types = [...(signature.thisType ? [signature.thisType] : []), ...signature.parameterTypes];
  const omitted = types
    .slice(operands.length)
    .map((type, index, { length }) =>
      signature.hasRest && index === length - 1 ? c.stock(arrayLiteral([], range), type).expr : c.makeZero(type),
    );
  const code = c.loadField(codeField(c, signature.type), read().expr);
  const parameters = as.createType([...as.typesToRefs(types), as.TypeRef.I32]);
  module.ensureFunctionTable(as.CommonNames.DefaultTable);
  const invocation = module.call_indirect(
    null,
    code,
    [...operands, ...omitted, read().expr],
    parameters,
    signature.resultRefs,
  );
  c.currentType = signature.returnType;
  return module.block(null, [setup, invocation], signature.resultRefs);
}

export function lowerClosure(c: LanguageCompiler, node: Closure, wanted: as.Type): Value {
  const expected = presentType(wanted).getSignature();
  return expected?.thisType || node.declaration.signature.explicitThisType
    ? c.stock(node, wanted)
    : compileClosure(c, node, expected ?? undefined).value;
}

/** `instance` is given if the closure captures nothing, and so is static data. */
export function compileClosure(
  c: LanguageCompiler,
  node: Closure,
  expected?: Expectation,
): { value: Value; instance?: as.Function } {
  const { declaration, range, selfName } = node;
  const { program, module } = c;
  if (declaration.typeParameters) return { value: c.fail(messages.genericClosure(), range) };
  const own = declaration.signature.parameters;
  const { types, nodes, prologue } = planParameters(c, own, expected, range);
  const required = expected?.requiredParameters ?? (expected ? types.length : own.findLastIndex(isRequired) + 1);
  const hasRest = expected ? (expected.hasRest ?? false) : own.at(-1)?.parameterKind === as.ParameterKind.Rest;
  const typeFor = (result: as.Type) => as.Signature.create(program, types, result, null, required, hasRest).type;
  const form = formOf(declaration.signature.returnType);
  const stated =
    form?.is === "inferred"
      ? form.returnsValue
        ? undefined
        : as.Type.void
      : (c.resolve(declaration.signature.returnType) ?? as.Type.void);
  const returnType = expected?.returnType ?? stated;
  if (returnType?.isNumericValue && stated?.isNumericValue && returnType !== stated) {
    // The result takes the stated type before the wanted one.
    const exact = compileClosure(c, node, { parameterTypes: types, requiredParameters: required, hasRest });
    return { value: convert(c, exact.value, typeFor(returnType)) };
  }
  if (selfName && !returnType) return { value: c.fail(messages.recursiveInference(selfName), range) };

  const captures = node.captures.map((name) => captureOf(c, name, range));
  const stored = captures.filter(({ constant }) => !constant);
  const layout = c.shapes.object([
    { name: "code", type: as.Type.u32 },
    ...stored.map(({ name, value }) => ({ name: HIDDEN + name, type: value.type })),
  ]);
  const [, ...fields] = fieldsOf(layout);
  const self = () => module.local_get(types.length, as.TypeRef.I32);
  const restore = (name: string, type: as.Type, read: () => Ref) =>
    declare(name, new Deferred(range, () => c.made(read(), type, range)));
  const restored = captures.map((capture) => {
    const {
      name,
      value: { type },
      constant,
    } = capture;
    return restore(name, type, () =>
      constant
        ? c.compileInlineConstant(constant, type, as.Constraints.None)
        : c.loadField(fields[stored.indexOf(capture)], self()),
    );
  });
  if (selfName && returnType) restored.push(restore(selfName, typeFor(returnType), self));

  const needsObject = stored.length > 0 || selfName !== undefined;
  const copy = declaration.clone();
  const last = needsObject ? [parameter(`${HIDDEN}closure`, range)] : [];
  copy.signature = as.Node.createFunctionType(
    [...nodes, ...last],
    declaration.signature.returnType,
    null,
    false,
    range,
  );
  copy.body = block(
    [...restored, ...prologue, ...(declaration.body as as.BlockStatement).statements],
    declaration.body!.range,
  );
  const instance = declareInside(
    c,
    copy,
    as.Signature.create(program, needsObject ? [...types, as.Type.usize32] : types, returnType ?? as.Type.void),
  );
  if (returnType) c.compileFunction(instance);
  else c.returns.complete(instance);
  const type = typeFor(returnType ?? instance.signature.returnType);
  if (stored.length === 0) return { value: c.made(staticObject(c, instance), type, range), instance };

  const { setup, read } = c.hold(c.made(c.makeAllocation(layout), type, range));
  const stores = stored.map(({ value }, index) => c.storeField(fields[index], read().expr, value.expr));
  const code = c.storeField(codeField(c, type), read().expr, module.address(c.codeSymbol(instance)));
  return { value: c.after([setup, code, ...stores], read()) };
}

/** The new function sees the types of the current one, but none of its variables. */
function declareInside(c: LanguageCompiler, declaration: as.FunctionDeclaration, signature: as.Signature): as.Function {
  const flow = c.currentFlow;
  const { name, parent, flags } = flow.sourceFunction;
  const scope = new as.Namespace(
    name,
    parent,
    c.program.makeNativeNamespaceDeclaration(name, flags & as.CommonFlags.Instance),
  );
  const prototype = new as.FunctionPrototype(
    `${declaration.name.text || "anonymous"}|${c.uniqueNumber()}`,
    scope,
    declaration,
  );
  const instance = new as.Function(prototype.name, prototype, null, signature, new Map(flow.contextualTypeArguments));
  for (let outer: as.Flow | null = flow; outer; outer = outer.parent) {
    for (const [alias, meaning] of outer.scopedTypeAlias ?? []) {
      if (!instance.flow.lookupScopedTypeAlias(alias)) instance.flow.addScopedTypeAlias(alias, meaning);
    }
  }
  return instance;
}

export function staticObject(c: LanguageCompiler, instance: as.Function): Ref {
  return c.module.i32(i64_low(c.ensureRuntimeFunction(instance) as i64));
}

export function isRequired({ parameterKind }: as.ParameterNode): boolean {
  return parameterKind === as.ParameterKind.Default;
}

function captureOf(c: LanguageCompiler, name: string, range: as.Range): Capture {
  const local = c.currentFlow.lookupLocal(name);
  if (!local && name === CAPTURED_THIS) return { name, value: c.value(as.Node.createThisExpression(range)) };
  return {
    name,
    value: c.value(identifier(name, range)),
    constant: local?.is(as.CommonFlags.Inlined) ? local : undefined,
  };
}

/** The function takes what its callers pass. The prologue makes of that the parameters as they are written. */
function planParameters(c: LanguageCompiler, own: as.ParameterNode[], expected: Expectation | undefined, at: as.Range) {
  const types = [...(expected?.parameterTypes ?? [])];
  const nodes = types.map((_, index) => parameter(`${HIDDEN}argument${index}`, at));
  const prologue: as.Statement[] = [];
  own.forEach((node, index) => {
    const { name, initializer, range } = node;
    const isOmitted =
      as.isTypeOmitted(node.type) || (formOf(node.type)?.is === "typeof" && initializer && index < types.length);
    const stated = isOmitted ? undefined : (c.resolve(node.type) ?? as.Type.i32);
    if (!expected) {
      const type = stated ?? c.fail(messages.untyped(name.text), range).type;
      types.push(initializer ? c.flavours.optional(type, "undefined") : type);
      nodes.push(parameter(`${HIDDEN}argument${index}`, range));
    }
    const given: as.Type | undefined = types[index];
    if (!given && !initializer) c.fail(messages.extraParameter(types.length), range);
    const type = stated ?? (given ? c.flavours.widened(initializer ? presentType(given) : given) : as.Type.i32);
    if (given === type) return void (nodes[index] = parameter(name.text, range));
    const passed = given && identifier(nodes[index].name.text, range);
    const value =
      passed && initializer && mayBeAbsent(given) ? new Coalesce(passed, initializer, range) : (passed ?? initializer);
    prologue.push(
      as.Node.createVariableStatement(
        null,
        [new Variable(name, null, as.CommonFlags.Let, knownType(type, range), value, range)],
        range,
      ),
    );
  });
  return { types, nodes, prologue };
}

export function lowerNewCell(c: LanguageCompiler, node: NewCell): Value {
  const { range } = node;
  const isWidened = !node.type && node.value && isBlamed(c, node.value);
  const stated = isWidened
    ? inferredType(c, node.value!, c.value(node.value!).type)
    : node.type && c.resolve(node.type);
  const value = node.value && (stated ? c.valueAs(node.value, stated) : c.value(node.value));
  const type = stated ?? (value && c.flavours.widened(value.type));
  if (!type || isNullLiteral(type)) return c.fail(messages.untyped(range.toString()), range);
  const cell = c.resolver.resolveClass(c.program.lookup(libraryElement("records", "Cell")) as as.ClassPrototype, [
    type,
  ])!;
  const first = value && c.hold(convert(c, value, type));
  const { setup, read } = c.hold(c.made(c.makeAllocation(cell), cell.type, range));
  return c.after(
    first ? [first.setup, setup, c.storeField(fieldsOf(cell)[0], read().expr, first.read().expr)] : [setup],
    read(),
  );
}
