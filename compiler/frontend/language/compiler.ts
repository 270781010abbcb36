// The top layer of the compiler. It hands each construct of the game, the SDK and the runtime to its lowering, and
// leaves AssemblyScript's own library to AssemblyScript's rules.
import * as as from "assemblyscript";
import type { Context } from "../context.ts";
import { GbaCompiler } from "../emit/compiler.ts";
import type { Problem } from "../messages.ts";
import { lowerArguments } from "./lowerings/calls.ts";
import { callThrough } from "./lowerings/closures.ts";
import { convert } from "./lowerings/conversions.ts";
import { lowerExpression } from "./lowerings/expressions.ts";
import { ReturnInference, initializerType, typeOf } from "./lowerings/inference.ts";
import { LateFunctions } from "./lowerings/late-functions.ts";
import { truthOf } from "./lowerings/optionals.ts";
import { Labels, finishBody, lowerStatement } from "./lowerings/statements.ts";
import { Compatibility } from "./lowerings/structure.ts";
import { prepareGlobal } from "./lowerings/variables.ts";
import { TypeImport } from "./syntax/declarations.ts";
import { OptionalValue, presentType, settledType, type Flavours } from "./types/flavours.ts";
import type { LanguageResolver } from "./types/resolver.ts";
import { isShape, type Shapes } from "./types/shapes.ts";
import { withoutParentheses, type Value } from "./nodes.ts";
import { Trials } from "./lowerings/trials.ts";
import { losesFractions, widenPlace } from "./lowerings/widening.ts";

type Ref = as.ExpressionRef;

/** A value that has been worked out once and can be read many times, after `setup` has run. */
export interface Held {
  readonly setup: Ref;
  read(): Value;
}

/** Advice of AssemblyScript's that is about wasm, or that tsc's rules make wrong. */
const UNWANTED_WARNINGS = new Set([
  as.DiagnosticCode.Conversion_from_type_0_to_1_will_require_an_explicit_cast_when_switching_between_32_64_bit,
  as.DiagnosticCode.Definitive_assignment_has_no_effect_on_local_variables,
  as.DiagnosticCode.Property_0_is_always_assigned_before_being_used,
]);

export class LanguageCompiler extends GbaCompiler {
  readonly types: LanguageResolver;
  readonly flavours: Flavours;
  readonly shapes: Shapes;
  readonly late = new LateFunctions(this);
  readonly returns = new ReturnInference(this);
  readonly trials = new Trials(this);
  readonly labels = new Labels(this);
  /** Functions made for a named function and a type that it is used as, so that each such value stays one object. */
  readonly adapters = new Map<string, as.Function>();
  /** The inferred types of fields, by internal name. */
  readonly inferredFields = new Map<string, as.Type>();
  private serial = 0;
  private postponing = 0;
  private readonly postponed = new Map<as.Function, as.Range | undefined>();

  constructor(program: as.Program, context: Context) {
    super(program, context);
    this.types = program.resolver as unknown as LanguageResolver;
    this.flavours = this.types.flavours;
    this.shapes = this.types.shapes;
    for (const type of [as.Type.f32, as.Type.f64]) {
      program.wrapperClasses.set(this.flavours.whole(type), program.wrapperClasses.get(type)!);
    }
    program.wrapperClasses.set(this.flavours.looseUnsigned, program.wrapperClasses.get(as.Type.u32)!);
    program.wrapperClasses.set(this.flavours.never, program.wrapperClasses.get(as.Type.i32)!);
    this.types.inference = {
      typeOf: (node, flow, wanted) => typeOf(this, node, flow, wanted),
      initializerType: (form, scope) => initializerType(this, form, scope),
      assignedType: (form, range) => this.trials.assignedType(form, range),
      completeSignature: (instance, inherited) => this.returns.complete(instance, inherited),
    };
  }

  get stringType(): as.Type {
    return this.program.stringInstance.type;
  }

  isDialect(node: as.Node): boolean {
    return this.context.sources.isDialect(node.range.source);
  }

  uniqueNumber(): number {
    return this.serial++;
  }

  /** Compiles `node`. `wanted` guides literals, and is enforced only if `constraints` say so. */
  value(node: as.Expression, wanted = as.Type.auto, constraints = as.Constraints.None): Value {
    const code = this.compileExpression(node, wanted, constraints);
    return this.made(code, this.currentType, node.range);
  }

  /** Compiles `node` as a value of exactly `type`. */
  valueAs(node: as.Expression, type: as.Type, constraints = as.Constraints.None): Value {
    return this.made(this.compileExpression(node, type, constraints | as.Constraints.ConvImplicit), type, node.range);
  }

  /** Compiles `node` itself by AssemblyScript's rules. Its operands still come back here. */
  stock(node: as.Expression, wanted = as.Type.auto, constraints = as.Constraints.None): Value {
    const converting = as.Constraints.ConvImplicit | as.Constraints.ConvExplicit;
    const code = super.compileExpression(node, wanted, constraints & ~converting);
    return this.made(code, this.currentType, node.range);
  }

  stockStatement(statement: as.Statement): Ref {
    return super.compileStatement(statement);
  }

  stockConversion(code: Ref, from: as.Type, to: as.Type, explicit: boolean, node: as.Node): Ref {
    return super.convertExpression(code, from, to, explicit, node);
  }

  made(code: Ref, type: as.Type, range: as.Range): Value {
    return new as.CompiledExpression(code, type === as.Type.auto ? as.Type.i32 : settledType(type), range);
  }

  condition(node: as.Expression): Ref {
    const { expr, type } = this.value(node, as.Type.bool);
    return this.makeIsTrueish(expr, type, node);
  }

  /** The truth of `value`, as 0 or 1. */
  asBoolean(value: Value): Value {
    const { expr, type, range } = value;
    if (type === as.Type.bool) return value;
    const truth = this.module.binary(as.BinaryOp.NeI32, this.makeIsTrueish(expr, type, value), this.module.i32(0));
    return this.made(truth, as.Type.bool, range);
  }

  hold({ expr, type, range }: Value): Held {
    const { index } = this.currentFlow.getTempLocal(type);
    const read = () => this.made(this.module.local_get(index, type.toRef()), type, range);
    return { setup: this.module.local_set(index, expr, false), read };
  }

  after(setups: readonly Ref[], { expr, type, range }: Value): Value {
    return this.made(this.module.flatten([...setups, expr], type.toRef()), type, range);
  }

  /** Runs `compile` in a block scope of its own. */
  scoped<Result>(compile: (flow: as.Flow) => Result): Result {
    const outer = this.currentFlow;
    const inner = outer.fork();
    const result = this.inFlow(inner, () => compile(inner));
    outer.inherit(inner);
    return result;
  }

  inFlow<Result>(flow: as.Flow, compile: () => Result): Result {
    const outer = this.currentFlow;
    this.currentFlow = flow;
    const result = compile();
    this.currentFlow = outer;
    return result;
  }

  resolve(node: as.TypeNode): as.Type | null {
    const flow = this.currentFlow;
    return this.types.resolveIn(node, { flow, element: flow.sourceFunction, types: flow.contextualTypeArguments });
  }

  /** Reports an error, and gives a value for compilation to go on with. */
  fail(problem: Problem, range: as.Range, type = as.Type.i32): Value {
    this.context.reporter.error(problem, range);
    return this.made(this.module.unreachable(), type, range);
  }

  defineFunction(instance: as.Function, generate: () => Ref[]): void {
    this.define(instance, generate);
  }

  /** Runs `compile`, and leaves the functions that it calls for later: they may need what it is still working out. */
  postponingCallees<Result>(compile: () => Result): Result {
    this.postponing++;
    const result = compile();
    this.postponing--;
    return result;
  }

  /** Gives whether there were any. */
  compilePostponed(): boolean {
    if (this.postponing > 0 || this.postponed.size === 0) return false;
    for (const [instance, site] of this.postponed) {
      this.postponed.delete(instance);
      this.at(site, () => this.compileFunction(instance));
    }
    return true;
  }

  override nameOf(type: as.Type): string {
    return super
      .nameOf(type)
      .replace(/\bString\b/g, "string")
      .replace(/\bwhole /g, "")
      .replace(/<\?\d+>/g, "<?>");
  }

  override compileExpression(expression: as.Expression, wanted: as.Type, constraints = as.Constraints.None): Ref {
    const node = withoutParentheses(expression);
    if (node instanceof as.CompiledExpression || !this.isDialect(node))
      return super.compileExpression(node, wanted, constraints);
    const value = this.at(node.range, () => lowerExpression(this, node, settledType(wanted), constraints));
    const isArrayConversion = constraints & as.Constraints.ConvImplicit && value.type !== wanted && wanted.isClass;
    if (isArrayConversion && losesFractions(this, wanted, value.type)) widenPlace(this, node, wanted);
    return super.compileExpression(this.made(value.expr, value.type, node.range), wanted, constraints);
  }

  override compileStatement(statement: as.Statement): Ref {
    if (!this.isDialect(statement)) return super.compileStatement(statement);
    return this.at(statement.range, () => lowerStatement(this, statement));
  }

  override convertExpression(code: Ref, from: as.Type, to: as.Type, explicit: boolean, node: as.Node): Ref {
    const isOurs = this.isDialect(node) || from.constructor !== as.Type || to.constructor !== as.Type;
    const converted = isOurs
      ? convert(this, this.made(code, from, node.range), to, explicit).expr
      : super.convertExpression(code, from, to, explicit, node);
    this.currentType = to;
    return converted;
  }

  override makeIsTrueish(code: Ref, type: as.Type, node: as.Node): Ref {
    const isOurs = type instanceof OptionalValue || (presentType(type) === this.stringType && this.isDialect(node));
    return isOurs ? truthOf(this, this.made(code, type, node.range)) : super.makeIsTrueish(code, type, node);
  }

  override compileCallDirect(
    instance: as.Function,
    args: as.Expression[],
    node: as.Node,
    self?: Ref,
    constraints?: as.Constraints,
  ): Ref {
    return super.compileCallDirect(
      instance,
      this.isDialect(node) ? lowerArguments(this, instance, args) : args,
      node,
      self,
      constraints,
    );
  }

  override makeCallIndirect(signature: as.Signature, target: Ref, _node: as.Node, operands: Ref[] | null = null): Ref {
    return callThrough(this, signature, target, operands ?? []);
  }

  override compileFunction(instance: as.Function, forceStdAlternative?: boolean): boolean {
    const body = instance.prototype.bodyNode;
    const isOnTrial = this.trials.isRunning && instance.name.includes("|");
    if (this.postponing === 0 || isOnTrial || !body || !this.isDialect(body) || instance.is(as.CommonFlags.Compiled)) {
      return super.compileFunction(instance, forceStdAlternative);
    }
    if (!this.postponed.has(instance)) this.postponed.set(instance, this.context.reporter.site);
    return true;
  }

  override compileFunctionBody(instance: as.Function, statements: Ref[]): boolean {
    const body = instance.prototype.bodyNode;
    if (body instanceof as.BlockStatement && this.isDialect(body)) finishBody(body);
    const compiled = super.compileFunctionBody(instance, statements);
    if (instance.is(as.CommonFlags.Constructor) && this.hasOwnConstructor(instance.parent)) {
      this.checkFieldInitializationInFlow(instance.parent, this.currentFlow);
    }
    return compiled;
  }

  /** A constructor of ours is checked when it ends, so that it may call methods before it has set every field. */
  override checkFieldInitialization(instance: as.Class, node?: as.Node | null): void {
    if (!this.hasOwnConstructor(instance)) super.checkFieldInitialization(instance, node);
  }

  /** JavaScript sets the fields of a subclass when `super(…)` returns, where lowerings/classes.ts asks for them. */
  override makeFieldInitializationInConstructor(instance: as.Class, statements: Ref[] = [], afterSuper = false): Ref[] {
    const waitsForSuper = this.hasOwnConstructor(instance) && instance.prototype.basePrototype;
    return waitsForSuper && !afterSuper ? statements : super.makeFieldInitializationInConstructor(instance, statements);
  }

  override compileGlobal(global: as.Global): boolean {
    if (global.is(as.CommonFlags.Compiled) || !this.isDialect(global.declaration)) return super.compileGlobal(global);
    return this.preparingGlobal(global, () => super.compileGlobal(global));
  }

  override compileGlobalLazy(global: as.Global, node: as.Node): boolean {
    if (global.is(as.CommonFlags.Compiled) || !this.isDialect(global.declaration))
      return super.compileGlobalLazy(global, node);
    return this.preparingGlobal(global, () => super.compileGlobalLazy(global, node));
  }

  override compileTopLevelStatement(statement: as.Statement, body: Ref[]): void {
    if (!(statement instanceof TypeImport)) super.compileTopLevelStatement(statement, body);
    this.compilePostponed();
  }

  override compileModuleExports(entry: as.File): void {
    super.compileModuleExports(entry);
    this.late.finish();
  }

  /** Stock AssemblyScript can ask whether a value implements an interface. */
  override finalizeInstanceOf(instance: as.Class, name: string): void {
    if (isShape(instance)) {
      const fits = (source: as.Class) => new Compatibility(this, instance.declaration.range).fits(source, instance);
      instance.extenders = new Set(
        [...this.shapes.implementers, ...this.shapes.sourcesOf(instance).keys()].filter(fits),
      );
    }
    super.finalizeInstanceOf(instance, name);
  }

  override emitDiagnostic(...diagnostic: Parameters<as.Compiler["emitDiagnostic"]>): void {
    const [code, category, range, related, ...details] = diagnostic;
    if (UNWANTED_WARNINGS.has(code)) return;
    // The stock method would not repeat what it said in a trial.
    const message = as.DiagnosticMessage.create(code, category, ...details);
    this.diagnostics.push(Object.assign(message, { range, relatedRange: related }));
  }

  private preparingGlobal(global: as.Global, compile: () => boolean): boolean {
    return this.postponingCallees(() => {
      prepareGlobal(this, global);
      return compile();
    });
  }

  private hasOwnConstructor(owner: as.Element): owner is as.Class {
    const constructor = owner instanceof as.Class ? owner.prototype.constructorPrototype : null;
    return constructor !== null && this.isDialect(constructor.declaration);
  }
}
