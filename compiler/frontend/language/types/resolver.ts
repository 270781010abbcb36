// AssemblyScript's resolver, taught our types. It leaves the types of all but the simplest expressions to the compiler,
// so that there is one set of rules.
import * as as from "assemblyscript";
import { fieldsOf } from "../../assemblyscript.ts";
import type { Context } from "../../context.ts";
import type { Problem } from "../../messages.ts";
import { libraryElement } from "../library.ts";
import { messages } from "../messages.ts";
import { OwnType, ShapeDeclaration, formOf, isName, withoutParentheses, type TypeForm } from "../nodes.ts";
import { Flavours, presentType, type Absence } from "./flavours.ts";
import { Shapes, isShape, type Member } from "./shapes.ts";
import { padParameters } from "./overrides.ts";

type Types = Map<string, as.Type> | null;

/** Where a type is written. */
export interface TypeScope {
  readonly flow: as.Flow | null;
  readonly element: as.Element;
  readonly types: Types;
}

/** What the resolver asks of the compiler. */
export interface Inference {
  typeOf(node: as.Expression, flow: as.Flow, wanted: as.Type): as.Type;
  initializerType(form: Extract<TypeForm, { is: "typeof" | "early" }>, scope: TypeScope): as.Type;
  assignedType(form: Extract<TypeForm, { is: "assigned" }>, range: as.Range): as.Type;
  /** Gives `instance` its return type, if that is still to be inferred. It must fit `inherited`. */
  completeSignature(instance: as.Function, inherited: as.Type | undefined): void;
}

/** Generic types that only tsc cares about, and that stand for their first argument. */
export const TRANSPARENT_TYPES = new Set(["Readonly", "Awaited"]);
export const ARRAY_TYPES = new Set(["ReadonlyArray", "Iterable"]);
const RENAMED_TYPES = new Map([
  ["ReadonlyMap", "Map"],
  ["ReadonlySet", "Set"],
  ["object", "Object"],
]);
const DEEPEST_TYPE = 100;

interface ResolverMethods {
  finishResolveClass(instance: as.Class, reportMode: as.ReportMode): void;
}
const StockResolver = as.Resolver as unknown as new (
  program: as.Program,
) => Omit<as.Resolver, keyof ResolverMethods | Overridden> & ResolverMethods & OverriddenMethods;
type Overridden = keyof OverriddenMethods;
interface OverriddenMethods {
  emitDiagnostic(...diagnostic: Parameters<as.Resolver["emitDiagnostic"]>): void;
  resolveType(
    node: as.TypeNode,
    flow: as.Flow | null,
    element: as.Element,
    types?: Types,
    mode?: as.ReportMode,
  ): as.Type | null;
  resolveFunction(
    prototype: as.FunctionPrototype,
    typeArguments: as.Type[] | null,
    types?: Map<string, as.Type>,
    mode?: as.ReportMode,
  ): as.Function | null;
  lookupExpression(node: as.Expression, flow: as.Flow, wanted?: as.Type, mode?: as.ReportMode): as.Element | null;
  resolveExpression(node: as.Expression, flow: as.Flow, wanted?: as.Type, mode?: as.ReportMode): as.Type | null;
}

export class LanguageResolver extends StockResolver {
  readonly flavours = new Flavours();
  readonly shapes: Shapes;
  inference!: Inference;
  private readonly context: Context;
  private depth = 0;
  /** The return types that overriding methods take from their base classes while they are resolved. */
  private readonly inheritedReturns = new Map<as.TypeNode, as.Type>();

  constructor(program: as.Program, context: Context) {
    super(program);
    this.context = context;
    this.shapes = new Shapes(program);
  }

  resolveIn(node: as.TypeNode, { flow, element, types }: TypeScope, mode?: as.ReportMode): as.Type | null {
    return this.resolveType(node, flow, element, new Map(types), mode);
  }

  override resolveType(
    node: as.TypeNode,
    flow: as.Flow | null,
    element: as.Element,
    types: Types = null,
    mode?: as.ReportMode,
  ) {
    if (node instanceof OwnType && node.form.is === "known") return node.form.type;
    if (this.depth > DEEPEST_TYPE) return this.refuse(messages.circularType(), node);
    const scope = { flow, element, types };
    this.depth++;
    // Inferring a type compiles code, which may rightly come back to this node.
    node.currentlyResolving = false;
    const own = node instanceof OwnType ? this.resolveForm(node, scope, mode) : this.resolveUtility(node, scope, mode);
    const type = own === undefined ? super.resolveType(node, flow, element, types, mode) : own;
    this.depth--;
    return type;
  }

  override resolveFunction(
    prototype: as.FunctionPrototype,
    typeArguments: as.Type[] | null,
    types?: Map<string, as.Type>,
    mode?: as.ReportMode,
  ) {
    const { returnType, parameters } = prototype.functionTypeNode;
    const base = this.context.sources.isDialect(returnType.range.source)
      ? this.overridden(prototype, typeArguments)
      : null;
    if (base && !prototype.is(as.CommonFlags.Set)) padParameters(parameters, base.signature, returnType.range);
    if (formOf(returnType)?.is !== "inferred" || prototype.isAny(as.CommonFlags.Constructor | as.CommonFlags.Set)) {
      return super.resolveFunction(prototype, typeArguments, types, mode);
    }
    const inherited = base?.signature.returnType;
    if (inherited) this.inheritedReturns.set(returnType, inherited);
    const instance = super.resolveFunction(prototype, typeArguments, types, mode);
    this.inheritedReturns.delete(returnType);
    if (instance && (!inherited || inherited.isClass)) this.inference.completeSignature(instance, inherited);
    return instance;
  }

  override lookupExpression(node: as.Expression, flow: as.Flow, wanted = as.Type.auto, mode?: as.ReportMode) {
    const type = this.compiledType(node, flow, wanted);
    return type ? this.getElementOfType(presentType(type)) : super.lookupExpression(node, flow, wanted, mode);
  }

  override resolveExpression(node: as.Expression, flow: as.Flow, wanted = as.Type.auto, mode?: as.ReportMode) {
    return this.compiledType(node, flow, wanted) ?? super.resolveExpression(node, flow, wanted, mode);
  }

  override finishResolveClass(instance: as.Class, mode: as.ReportMode): void {
    if (isShape(instance)) {
      const { prototype } = instance;
      const fields = this.declaredFields(instance, new Set());
      prototype.instanceMembers = new Map(
        fields.map((field) => {
          const { text } = field.name;
          return [text, as.PropertyPrototype.forField(text, prototype, field, as.DecoratorFlags.None)];
        }),
      );
    }
    super.finishResolveClass(instance, mode);
  }

  /** The stock method would not repeat what it said in a trial. */
  override emitDiagnostic(
    ...[code, category, range, relatedRange, ...details]: Parameters<as.Resolver["emitDiagnostic"]>
  ): void {
    this.diagnostics.push(
      Object.assign(as.DiagnosticMessage.create(code, category, ...details), { range, relatedRange }),
    );
  }

  /** The fields of an object type or class. An object literal keeps a getter in a field named "get name". */
  membersOf(type: as.Type): Member[] {
    const fields = type.classReference
      ? fieldsOf(type.classReference).filter(({ name }) => !name.startsWith("set "))
      : [];
    return fields.map((field) => {
      const getter = field.name.startsWith("get ") && field.type.getSignature();
      return getter ? { name: field.name.slice("get ".length), type: getter.returnType } : field;
    });
  }

  private compiledType(expression: as.Expression, flow: as.Flow, wanted: as.Type): as.Type | undefined {
    const node = withoutParentheses(expression);
    if (node instanceof as.CompiledExpression) return node.type;
    if (node instanceof as.IdentifierExpression || node instanceof as.PropertyAccessExpression) return undefined;
    const isLowered =
      node instanceof as.ElementAccessExpression
        ? node.expression instanceof as.CompiledExpression
        : node instanceof as.ArrayLiteralExpression && wanted.getClass()?.prototype === this.program.arrayPrototype;
    if (isLowered || !this.context.sources.isDialect(node.range.source)) return undefined;
    return this.inference.typeOf(node, flow, wanted);
  }

  private overridden(prototype: as.FunctionPrototype, typeArguments: as.Type[] | null): as.Function | null {
    const member = prototype.getBoundClassOrInterface()?.base?.getMember(prototype.declaration.name.text);
    if (!member || !prototype.is(as.CommonFlags.Instance) || prototype.is(as.CommonFlags.Constructor)) return null;
    if (member instanceof as.PropertyPrototype) return this.resolveProperty(member)?.getterInstance ?? null;
    const matches =
      member instanceof as.FunctionPrototype && member.is(as.CommonFlags.Generic) === Boolean(typeArguments?.length);
    return matches ? this.resolveFunction(member, typeArguments) : null;
  }

  /** With those of its parents, which may not be laid out yet. */
  private declaredFields(instance: as.Class, seen: Set<as.Class>): as.FieldDeclaration[] {
    const { declaration, prototype, contextualTypeArguments: types } = instance;
    if (seen.has(instance)) return [];
    seen.add(instance);
    const scoped = (name: as.IdentifierExpression, form: TypeForm) =>
      as.Node.createFieldDeclaration(
        name,
        null,
        as.CommonFlags.Instance,
        new OwnType(form, [], name.range),
        null,
        name.range,
      );
    if (!(declaration instanceof ShapeDeclaration)) {
      return fieldsOf(instance).map(({ identifierNode, type }) => scoped(identifierNode, { is: "known", type }));
    }
    const element = prototype.parent;
    const inherited = declaration.parents.flatMap((node) => {
      const parent = this.resolveIn(node, { flow: null, element, types })?.getClass();
      return parent ? this.declaredFields(parent, seen) : [];
    });
    const withThis = new Map(types).set("this", instance.type);
    return [
      ...inherited,
      ...declaration.fields.map(({ name, type }) =>
        scoped(name, { is: "scoped", node: type!, element, types: withThis }),
      ),
    ];
  }

  private resolveForm(node: OwnType, scope: TypeScope, mode?: as.ReportMode): as.Type | null {
    const { form } = node;
    switch (form.is) {
      case "known":
        return form.type;
      case "scoped":
        return this.resolveIn(form.node, { flow: null, ...form }, mode);
      case "inferred":
        return this.inheritedReturns.get(node) ?? as.Type.void;
      case "literal":
      case "keyof":
        return this.program.stringInstance.type;
      case "predicate":
        return as.Type.bool;
      case "getter": {
        const property = scope.element.getMember(form.name);
        const getter = property instanceof as.PropertyPrototype ? property.getterPrototype : null;
        return getter
          ? (this.resolveFunction(getter, null)?.signature.returnType ?? null)
          : this.refuse(messages.untyped(`${node.range}`), node);
      }
      case "guarded":
        return null;
      case "assigned":
        return this.inference.assignedType(form, node.range);
      case "typeof":
      case "early":
        return this.inference.initializerType(form, scope);
      case "union":
        return this.resolveUnion(node, scope, mode);
      case "object": {
        const types = this.resolveAll(
          form.fields.map(({ type }) => type!),
          scope,
          mode,
        );
        return (
          types && this.shapes.object(form.fields.map(({ name }, i) => ({ name: name.text, type: types[i] }))).type
        );
      }
      case "tuple": {
        const types = this.resolveAll(node.operands, scope, mode);
        return types && this.shapes.tuple(types).type;
      }
      case "intersection": {
        const types = this.resolveAll(node.operands, scope, mode);
        // In `i32 & { brand: "id" }` the object is for tsc alone.
        const branded = types?.find((type) => !type.isReference || type === this.program.stringInstance.type);
        const members = new Map(types?.flatMap((type) => this.membersOf(type)).map((member) => [member.name, member]));
        return types && (branded ?? this.shapes.object([...members.values()]).type);
      }
      case "indexed":
        return this.resolveIndexed(node, scope, mode);
    }
  }

  private resolveAll(nodes: readonly as.TypeNode[], scope: TypeScope, mode?: as.ReportMode): as.Type[] | null {
    const types = nodes.map((node) => this.resolveIn(node, scope, mode));
    return types.every((type) => type !== null) ? types : null;
  }

  private resolveUnion(node: OwnType, scope: TypeScope, mode?: as.ReportMode): as.Type | null {
    const absences = node.operands.map(absenceNamedBy);
    const types = this.resolveAll(
      node.operands.filter((_, i) => !absences[i]),
      scope,
      mode,
    );
    if (!types) return null;
    const absence = absences.includes("undefined") ? "undefined" : absences.find(Boolean);
    const [first] = types;
    if (!first) return this.flavours.literals[absence!];
    const isLiterals = node.operands.every(({ range }, i) => absences[i] || !Number.isNaN(Number(range.toString())));
    const type = isLiterals
      ? (types.find((it) => it.isFloatValue) ?? first)
      : (types.find((it) => presentType(it) !== it) ?? first);
    if (!isLiterals && types.some((it) => presentType(it) !== presentType(first)))
      return this.refuse(messages.union(), node);
    return absence ? this.flavours.optional(type, absence) : type;
  }

  private resolveIndexed(node: OwnType, scope: TypeScope, mode?: as.ReportMode): as.Type | null {
    const [subject, index] = node.operands;
    const instance = this.resolveIn(subject, scope, mode)?.getClass();
    if (!instance) return this.refuse(messages.unsupportedType("indexed"), node);
    const name = literalsOf(index)[0] ?? index.range.toString();
    const members = this.membersOf(instance.type);
    const element = instance.lookupOverload(as.OperatorKind.IndexedGet)?.signature.returnType;
    return element ?? (members.find((member) => member.name === name) ?? members[0])?.type ?? null;
  }

  /** The types of TypeScript's own library. Gives undefined for any other name, and for one that the program declares. */
  private resolveUtility(node: as.TypeNode, scope: TypeScope, mode?: as.ReportMode): as.Type | null | undefined {
    if (!(node instanceof as.NamedTypeNode) || node.name.next || !this.context.sources.isDialect(node.range.source))
      return undefined;
    const { text } = node.name.identifier;
    if (scope.types?.has(text) || this.resolveTypeName(node.name, scope.flow, scope.element, as.ReportMode.Swallow))
      return undefined;
    const operands = node.typeArguments ?? [];
    const renamed = ARRAY_TYPES.has(text)
      ? "Array"
      : text === "Record"
        ? libraryElement("records", "Dictionary")
        : RENAMED_TYPES.get(text);
    if (renamed) {
      const name = as.Node.createSimpleTypeName(renamed, node.range);
      return this.resolveIn(as.Node.createNamedType(name, operands, false, node.range), scope, mode);
    }
    if (text === "never") return this.flavours.never;
    if (text === "null" || text === "undefined") return this.flavours.literals[text];
    if (operands.length === 0 || !UTILITIES.has(text)) return undefined;
    const subject = this.resolveIn(operands[0], scope, mode);
    if (!subject || TRANSPARENT_TYPES.has(text)) return subject;
    if (text === "__widened") return this.flavours.widened(subject);
    if (text === "NonNullable") return presentType(subject);
    if (text === "ReturnType")
      return subject.getSignature()?.returnType ?? this.refuse(messages.unsupportedType(text), node);
    if (!isShape(subject.getClass()) && subject.getClass()?.lookupOverload(as.OperatorKind.IndexedGet)) return subject;
    const keys = operands[1] ? literalsOf(operands[1]) : [];
    if (operands[1] && keys.length === 0) return this.refuse(messages.unsupportedType(text), node);
    const members = this.membersOf(subject).filter(
      ({ name }) => !operands[1] || keys.includes(name) === (text === "Pick"),
    );
    const adjusted = (type: as.Type) =>
      text === "Partial" ? this.flavours.optional(type, "undefined") : text === "Required" ? presentType(type) : type;
    return this.shapes.object(members.map(({ name, type }) => ({ name, type: adjusted(type) }))).type;
  }

  private refuse(problem: Problem, node: as.Node): null {
    this.context.reporter.error(problem, node.range);
    return null;
  }
}

const UTILITIES = new Set([
  ...TRANSPARENT_TYPES,
  "__widened",
  "NonNullable",
  "ReturnType",
  "Partial",
  "Required",
  "Pick",
  "Omit",
]);

export function absenceNamedBy(node: as.TypeNode): Absence | undefined {
  const name = node instanceof as.NamedTypeNode && isName(node.name.identifier) ? node.name.identifier.text : "";
  return name === "null" || name === "undefined" ? name : undefined;
}

function literalsOf(node: as.TypeNode): string[] {
  if (!(node instanceof OwnType)) return [];
  return node.form.is === "literal"
    ? [node.form.value]
    : node.form.is === "union"
      ? node.operands.flatMap(literalsOf)
      : [];
}
