// Types that are not written down. They come from compiling the code, so they follow the same rules as it does.
import * as as from "assemblyscript";
import { binaryen } from "../../assemblyscript.ts";
import type { LanguageCompiler } from "../compiler.ts";
import { messages } from "../messages.ts";
import {
  Closure,
  NewCell,
  declare,
  formOf,
  knownType,
  withoutParentheses,
  type TypeForm,
  type Value,
} from "../nodes.ts";
import { isNullLiteral, settledType } from "../types/flavours.ts";
import type { TypeScope } from "../types/resolver.ts";
import { operandHint } from "./arithmetic.ts";
import { commonType, convert } from "./conversions.ts";
import { namedElement } from "./members.ts";
import { inferredType } from "./variables.ts";

type Ref = as.ExpressionRef;

/** Compiles `node` for its type alone. Nothing refers to the code, so none of it reaches the ROM. */
export function typeOf(c: LanguageCompiler, node: as.Expression, flow: as.Flow, wanted: as.Type): as.Type {
  const { currentType } = c;
  const type = c.postponingCallees(() =>
    c.inFlow(flow.fork(), () => statedType(c, node) ?? c.value(node, wanted).type),
  );
  c.currentType = currentType;
  return type;
}

/** The type of a function expression that needs no look at its body. */
export function statedType(c: LanguageCompiler, node: as.Expression): as.Type | undefined {
  if (!(node instanceof Closure) || node.declaration.typeParameters) return undefined;
  const { parameters, returnType } = node.declaration.signature;
  const form = formOf(returnType);
  if ((form?.is === "inferred" && form.returnsValue) || parameters.some(({ type }) => as.isTypeOmitted(type)))
    return undefined;
  const signature = c.resolve(node.declaration.signature)?.getSignature();
  if (!signature) return undefined;
  const types = signature.parameterTypes.map((type, index) =>
    parameters[index].initializer ? c.flavours.optional(type, "undefined") : type,
  );
  return as.Signature.create(
    c.program,
    types,
    signature.returnType,
    null,
    signature.requiredParameters,
    signature.hasRest,
  ).type;
}

export function initializerType(
  c: LanguageCompiler,
  form: Extract<TypeForm, { is: "typeof" | "early" }>,
  scope: TypeScope,
): as.Type {
  const { value } = form;
  if (form.is === "early") {
    const flow = scope.flow!;
    const { range } = value;
    let type: as.Type | undefined;
    const errors = c.inFlow(flow, () =>
      c.trials.run(() => {
        c.compileStatement(declare(form.name, new NewCell(knownType(as.Type.i32, range), null, range)));
        type = statedType(c, value) ?? c.value(value).type;
      }),
    );
    const isSound = type && (errors.length === 0 || !withoutParentheses(value).isLiteralKind(as.LiteralKind.Object));
    return type && isSound ? c.flavours.widened(type) : c.fail(messages.usedEarly(form.name), range).type;
  }
  const owner = form.field ? scope.types?.get("this")?.getClass() : undefined;
  const inherited = form.field && owner?.base?.getMember(form.field);
  if (inherited instanceof as.PropertyPrototype) return c.resolver.resolveProperty(inherited)!.type;
  // A field's getter and setter must agree, even on an empty array.
  const key = owner && `${owner.internalName}#${form.field}`;
  const known = key && c.inferredFields.get(key);
  if (known) return known;

  let { flow } = scope;
  if (!flow) {
    const signature = as.Signature.create(c.program, [], as.Type.void, owner?.type);
    const flags = owner ? as.CommonFlags.Instance : as.CommonFlags.None;
    const scratch = c.program.makeNativeFunction(`type|${c.uniqueNumber()}`, signature, scope.element, flags);
    scratch.contextualTypeArguments = scope.types;
    flow = scratch.flow;
  }
  if (!form.isInitializer) {
    const named = c.inFlow(flow, () => namedElement(c, value));
    return named instanceof as.Enum || named instanceof as.Local ? named.type : typeOf(c, value, flow, as.Type.auto);
  }
  const found = typeOf(c, value, flow, as.Type.auto);
  const type = isNullLiteral(found)
    ? c.fail(messages.untyped(form.field ?? "parameter"), value.range).type
    : inferredType(c, value, found);
  if (key) c.inferredFields.set(key, type);
  return type;
}

interface Inferring {
  /** Each `return`, whose value is converted once the type of them all is known. */
  readonly exits: { statement: Ref; value: Value }[];
  type: as.Type | undefined;
  /** What the method that this one overrides returns. */
  readonly inherited: as.Type | undefined;
  /** The type that a recursive call was told. */
  assumed: as.Type | undefined;
}

export class ReturnInference {
  private readonly open = new Map<as.Function, Inferring>();
  private readonly c: LanguageCompiler;

  constructor(c: LanguageCompiler) {
    this.c = c;
  }

  isInferring(flow: as.Flow): boolean {
    return !flow.isInline && this.open.has(flow.targetFunction);
  }

  /** Compiles the function now, if its body has to say what it returns. */
  complete(instance: as.Function, inherited?: as.Type): void {
    const { c } = this;
    const form = formOf(instance.prototype.functionTypeNode.returnType);
    const recursion = this.open.get(instance);
    if (recursion)
      return this.setReturnType(
        instance,
        (recursion.assumed ??= recursion.inherited ?? recursion.type ?? guess(instance)),
      );
    if (form?.is !== "inferred" || !form.returnsValue || instance.is(as.CommonFlags.Compiled)) return;

    const state: Inferring = { exits: [], type: undefined, inherited, assumed: undefined };
    const { log } = c.context.reporter;
    const reported = log.length;
    this.open.set(instance, state);
    instance.set(as.CommonFlags.Compiled);
    c.defineFunction(instance, () => {
      const { module, currentFlow: flow } = c;
      const body = instance.prototype.bodyNode as as.BlockStatement;
      const statements = c.compileStatements(body.statements.filter((statement) => !statement.isEmpty));
      if (!flow.is(as.FlowFlags.Terminates)) {
        const isExhaustive = body.statements.findLast((it) => !it.isEmpty) instanceof as.SwitchStatement && state.type;
        statements.push(
          isExhaustive
            ? c.makeStaticAbort(c.ensureStaticString("no case matched"))
            : this.compileReturn(null, body.range.atEnd),
        );
      }
      const found = !state.type || state.type === c.flavours.literals.undefined ? as.Type.void : state.type;
      const isNarrower =
        inherited &&
        !state.assumed &&
        found.isClass &&
        found.constructor === as.Type &&
        found.isAssignableTo(inherited);
      const type = isNarrower ? found : (inherited ?? found);
      for (const { statement, value } of state.exits) {
        const result = convert(c, value, type).expr;
        binaryen._BinaryenBlockSetChildAt(
          statement,
          0,
          type === as.Type.void ? module.block(null, [result, module.return()]) : module.return(result),
        );
      }
      if (state.assumed && (state.assumed !== type || log.slice(reported).some(as.isError))) {
        log.length = reported;
        c.fail(messages.recursiveInference(instance.declaration.name.text), instance.identifierNode.range);
      }
      this.setReturnType(instance, type);
      return [...statements, module.unreachable()];
    });
    this.open.delete(instance);
  }

  /** Runs `compile`, and forgets the `return` statements that it met. */
  withoutEffect(compile: () => void): void {
    const owner = this.c.currentFlow.targetFunction;
    const state = this.open.get(owner);
    if (state) this.open.set(owner, { ...state, exits: [] });
    compile();
    if (state) this.open.set(owner, state);
  }

  compileReturn(node: as.Expression | null, range: as.Range): Ref {
    const { c } = this;
    const { module, currentFlow: flow } = c;
    const state = this.open.get(flow.targetFunction)!;
    const sofar = state.type && settledType(state.type);
    const hint = !sofar ? (state.inherited ?? as.Type.auto) : sofar.isReference ? sofar : operandHint(sofar);
    const { expr, type } = node ? c.value(node, hint) : c.made(module.i32(0), c.flavours.literals.undefined, range);
    const own = node && type.isShortIntegerValue ? inferredType(c, node, type) : type;
    const common =
      sofar === as.Type.void || own === as.Type.void ? as.Type.void : sofar ? commonType(c, sofar, own) : own;
    state.type =
      common ??
      state.inherited ??
      c.fail(messages.noCommonType(c.nameOf(sofar!), c.nameOf(own)), node?.range ?? range, sofar).type;
    // The named blocks keep AssemblyScript's analyses, which will by then be in another flow, from looking inside.
    const sealed = module.block(`value|${c.uniqueNumber()}`, [expr], type.toRef());
    const statement = module.block(`return|${c.uniqueNumber()}`, [module.unreachable()]);
    if (common || state.inherited) state.exits.push({ statement, value: c.made(sealed, type, node?.range ?? range) });
    flow.set(as.FlowFlags.Returns | as.FlowFlags.Terminates);
    return statement;
  }

  private setReturnType(instance: as.Function, type: as.Type): void {
    const { parameterTypes, thisType, requiredParameters, hasRest } = instance.signature;
    instance.signature = as.Signature.create(
      this.c.program,
      parameterTypes,
      type,
      thisType,
      requiredParameters,
      hasRest,
    );
    instance.type = instance.signature.type;
  }
}

/** For a function that calls itself before its first `return` is compiled. It is checked afterwards. */
function guess({ signature }: as.Function): as.Type {
  return signature.parameterTypes.find((type) => type.isFloatValue) ?? as.Type.i32;
}
