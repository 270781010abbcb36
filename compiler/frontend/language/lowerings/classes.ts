// `new`, `super(…)`, `instanceof`, and the narrowing that tests give.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { libraryCall } from "../library.ts";
import {
  Closure,
  Narrowed,
  OwnClassDeclaration,
  OwnType,
  arrayLiteral,
  formOf,
  identifier,
  isName,
  knownType,
  method,
  type Value,
} from "../nodes.ts";
import { Unsettled, mayBeAbsent, presentType } from "../types/flavours.ts";
import { isShape } from "../types/shapes.ts";
import { arrayOf, spreadArguments } from "./arrays.ts";
import { convert } from "./conversions.ts";
import { inferTypeArguments } from "./generics.ts";
import { itemType } from "./loops.ts";
import { hasElements, namedElement } from "./members.ts";
import { isPresent, present, presentValue } from "./optionals.ts";
import { newUnsettled } from "./unsettled.ts";
import { Compatibility } from "./structure.ts";
import { truncated } from "./calls.ts";

type Create = (typeArguments: as.TypeNode[] | null, args: as.Expression[]) => Value;

export function lowerNew(
  c: LanguageCompiler,
  node: as.NewExpression,
  hint: as.Type,
  constraints: as.Constraints,
): Value {
  const { program, currentFlow: flow } = c;
  const { range, typeName } = node;
  const prototype = c.resolver.resolveTypeName(typeName, flow, flow.sourceFunction, as.ReportMode.Swallow);
  if (!(prototype instanceof as.ClassPrototype)) return c.stock(node, hint, constraints);
  const wanted = presentType(hint);
  const wantedArguments = wanted instanceof Unsettled ? null : wanted.getClass()?.getTypeArgumentsTo(prototype);
  const create: Create = (typeArguments, args) =>
    c.stock(as.Node.createNewExpression(typeName, typeArguments, args, range), as.Type.auto, constraints);
  const known = (types: readonly as.Type[]) => types.map((type) => knownType(type, range));
  let typeArguments = node.typeArguments ?? (wantedArguments ? known(wantedArguments) : null);
  let { args } = node;

  if (prototype === program.arrayPrototype && args.length > 1) {
    const element = typeArguments && c.resolve(typeArguments[0]);
    return c.value(arrayLiteral(args, range), element ? arrayOf(c, element) : as.Type.auto);
  }
  const isKeyed = prototype === program.mapPrototype || prototype === program.setPrototype;
  if (isKeyed && args.length === 1) return newFilledCollection(c, node, prototype, typeArguments, create);
  if (
    prototype.basePrototype === program.arrayBufferViewInstance.prototype &&
    args.length > 0 &&
    !c.isDialect(prototype.declaration)
  ) {
    return newTypedArray(c, node, prototype, create);
  }
  if (prototype.is(as.CommonFlags.Generic) && !typeArguments) {
    if (isKeyed || prototype === program.arrayPrototype)
      return newUnsettled(
        c,
        prototype,
        args.map((it) => c.valueAs(truncated(c, it), as.Type.i32)),
        wanted,
        range,
      );
    let maker: as.ClassPrototype | null = prototype;
    while (maker && !maker.constructorPrototype) maker = maker.basePrototype;
    const parameters = maker?.constructorPrototype?.functionTypeNode.parameters ?? [];
    const inferred = inferTypeArguments(c, { callee: prototype, parameters, args, wanted: as.Type.auto, range });
    if (!inferred) return c.made(c.module.unreachable(), hint, range);
    [typeArguments, args] = [known(inferred.types), inferred.args];
  }
  const instance = prototype.is(as.CommonFlags.Generic) ? null : c.resolver.resolveClass(prototype, null);
  if (instance?.constructorInstance) args = spreadArguments(c, args, instance.constructorInstance.signature);
  const created = create(typeArguments, args);
  notePromises(c, created.type);
  return created;
}

/** `new Map(pairs)` and `new Set(items)`. */
function newFilledCollection(
  c: LanguageCompiler,
  { args: [source], range }: as.NewExpression,
  prototype: as.ClassPrototype,
  stated: as.TypeNode[] | null,
  create: Create,
): Value {
  const isMap = prototype === c.program.mapPrototype;
  const types = stated?.map((node) => c.resolve(node) ?? as.Type.i32);
  const items = presentValue(c, source, types && arrayOf(c, isMap ? c.shapes.tuple(types).type : types[0]));
  const inferred = () => {
    const found = itemType(c, items);
    const halves = () =>
      hasElements(found)
        ? [0, 1].map(() => found.getClass()!.getArrayValueType())
        : c.types.membersOf(found).map(({ type }) => type);
    return (isMap ? halves() : [found]).map((type) => knownType(c.flavours.widened(type), range));
  };
  return c.value(
    libraryCall("collections", isMap ? "setAll" : "addAll", [create(stated ?? inferred(), []), items], range),
  );
}

/** From a length, a list of numbers or a buffer. */
function newTypedArray(
  c: LanguageCompiler,
  { args, range }: as.NewExpression,
  prototype: as.ClassPrototype,
  create: Create,
): Value {
  const first = presentValue(c, args[0]);
  if (!first.type.isReference) return create(null, [first]);
  const named = identifier(prototype.internalName, range);
  return c.value(
    method(
      named,
      first.type === c.program.arrayBufferInstance.type ? "wrap" : "from",
      [first, ...args.slice(1)],
      range,
    ),
  );
}

/** `implements` is for tsc to check. It matters here only to stock AssemblyScript's `instanceof` of an interface. */
function notePromises(c: LanguageCompiler, type: as.Type): void {
  for (let owner = type.getClass(); owner; owner = owner.base) {
    if (owner.declaration instanceof OwnClassDeclaration && owner.declaration.promised.length > 0)
      c.shapes.implementers.add(type.getClass()!);
  }
}

export function lowerSuperCall(c: LanguageCompiler, node: as.CallExpression): Value {
  const call = c.stock(node, as.Type.void);
  const { parent } = c.currentFlow.sourceFunction;
  if (!(parent instanceof as.Class)) return call;
  return c.made(
    c.module.flatten(c.makeFieldInitializationInConstructor(parent, [call.expr], true)),
    as.Type.void,
    node.range,
  );
}

export function lowerInstanceOf(c: LanguageCompiler, node: as.InstanceOfExpression): Value {
  const { module, currentFlow: flow } = c;
  const { range, isType } = node;
  const value = c.value(node.expression);
  const isBare = isType instanceof as.NamedTypeNode && !isType.hasTypeArguments;
  const named = isBare && c.resolver.resolveTypeName(isType.name, flow, flow.sourceFunction, as.ReportMode.Swallow);
  const target = named && named.is(as.CommonFlags.Generic) ? null : (c.resolve(isType)?.getClass() ?? null);
  const source = value.type.getClass();
  if (source && isShape(target) && new Compatibility(c, range).sharesBits(value.type, target.type)) {
    const isThere = mayBeAbsent(value.type) && !c.resolve(isType)?.isNullableReference;
    return c.made(
      isThere ? isPresent(c, value) : module.maybeDropCondition(value.expr, module.i32(1)),
      as.Type.bool,
      range,
    );
  }
  const mayBecome =
    source &&
    target &&
    !source.isAssignableTo(target) &&
    (isShape(source) || isShape(target) || target.extends(source));
  if (!mayBecome || !value.type.isManaged || !target.type.isManaged)
    return c.stock(as.Node.createInstanceOfExpression(value, isType, range));
  const { setup, read } = c.hold(value);
  const test = module.call(c.prepareInstanceOf(target), [read().expr], as.TypeRef.I32);
  return c.after(
    [setup],
    c.made(mayBeAbsent(value.type) ? module.if(isPresent(c, read()), test, module.i32(0)) : test, as.Type.bool, range),
  );
}

export function downcast(c: LanguageCompiler, value: Value, to: as.Type): Value {
  const { setup, read } = c.hold(value);
  const test = c.module.call(c.prepareInstanceOf(to.getClass()!), [read().expr], as.TypeRef.I32);
  return c.after([setup, c.makeCheck(test, "invalid downcast")], c.made(read().expr, to, value.range));
}

/** The type that `guard` shows its parameter number `index` to have when it returns true. */
export function guardedType(c: LanguageCompiler, guard: as.Expression, index: number): as.Type | null {
  const named = namedElement(c, guard);
  const declaration =
    guard instanceof Closure
      ? guard.declaration
      : named instanceof as.FunctionPrototype
        ? named.declaration
        : undefined;
  if (!(declaration instanceof as.FunctionDeclaration)) return null;
  const { parameters, returnType } = declaration.signature;
  const tested = parameters[index]?.name.text;
  const [first] = declaration.body instanceof as.BlockStatement ? declaration.body.statements : [];
  const result = formOf(returnType)?.is === "inferred" && first instanceof as.ReturnStatement ? first.value : null;
  const isStated =
    returnType instanceof OwnType && returnType.form.is === "predicate" && returnType.form.parameter === tested;
  const isEvident =
    result instanceof as.InstanceOfExpression && isName(result.expression) && result.expression.text === tested;
  const node = isStated ? returnType.operands[0] : isEvident ? result.isType : undefined;
  return node
    ? c.types.resolveIn(
        node,
        {
          flow: null,
          element: named?.parent ?? c.currentFlow.sourceFunction,
          types: c.currentFlow.contextualTypeArguments,
        },
        as.ReportMode.Swallow,
      )
    : null;
}

export function lowerNarrowed(
  c: LanguageCompiler,
  { value: subject, type: node }: Narrowed,
  wanted: as.Type,
  constraints: as.Constraints,
): Value {
  const { currentFlow: flow } = c;
  const form = formOf(node);
  const scope = { flow, element: flow.sourceFunction, types: flow.contextualTypeArguments };
  const type =
    form?.is === "guarded"
      ? guardedType(c, form.callee, form.index)
      : node && c.types.resolveIn(node, scope, as.ReportMode.Swallow);
  const value = c.value(subject, wanted, constraints & ~(as.Constraints.ConvImplicit | as.Constraints.ConvExplicit));
  const named = namedElement(c, subject);
  // Anything else may have been changed by a call since the test.
  const isSteady = named instanceof as.Local || named?.is(as.CommonFlags.Const);
  if (!node) return isSteady && !mayBeAbsent(wanted) && wanted !== as.Type.bool ? present(c, value) : value;
  if (!type?.isManaged || !value.type.isManaged) return value;
  if (presentType(value.type).isAssignableTo(type) || (wanted.isClass && value.type.isAssignableTo(wanted)))
    return value;
  return isSteady && !isShape(type.getClass())
    ? c.made(value.expr, type, value.range)
    : convert(c, present(c, value), type, true);
}
