// Functions and direct calls: hints for the back end, omitted arguments, and inlining into `unchecked(…)`.
import * as as from "assemblyscript";
import type { FunctionHints } from "../../program.ts";
import { binaryen, stringValue } from "../assemblyscript.ts";
import { readDirectives } from "../directives.ts";
import { isEndlessGeneric } from "../limits.ts";
import { messages } from "../messages.ts";
import { accessedField } from "./accesses.ts";
import { INTRINSICS_FILE } from "./checks.ts";
import { LiteralCompiler } from "./literals.ts";
import { ARGUMENTS_LENGTH } from "./module.ts";

type Ref = as.ExpressionRef;

export const RUNTIME_FILE = "~lib/gbats/crt0/runtime";

/** The methods of AssemblyScript's library that come to a check and an access. */
const LIBRARY_ACCESSORS = new Set(["__get", "__set", "__uget", "__uset", "charCodeAt", "pop"]);

/** AssemblyScript compiles a callee from inside its caller. Past this depth it waits, to spare the stack. */
const DEEPEST_CALL_CHAIN = 24;

export class FunctionCompiler extends LiteralCompiler {
  private readonly directives = new Map<as.Statement | null, FunctionHints>();
  private readonly defaultsStubs = new Map<string, as.Function>();
  private readonly waiting = new Map<as.Function, as.Range | undefined>();
  private depth = 0;

  override compileFunction(instance: as.Function, forceStdAlternative?: boolean): boolean {
    if (instance.is(as.CommonFlags.Compiled)) return !instance.is(as.CommonFlags.Errored);
    if (isEndlessGeneric(instance.internalName)) {
      this.context.reporter.error(messages.endlessGeneric(), this.context.reporter.site);
      this.context.reporter.stopOnErrors();
    }
    const canWait = instance.prototype.bodyNode && !instance.is(as.CommonFlags.Constructor) && !instance.flow.outer;
    if (this.depth >= DEEPEST_CALL_CHAIN && canWait) {
      this.waiting.set(instance, this.context.reporter.site);
      return true;
    }
    this.depth++;
    const compiled = this.apart(() => super.compileFunction(instance, forceStdAlternative));
    if (this.depth === 1) {
      for (const [next, site] of this.waiting) this.at(site, () => this.compileFunction(next));
      this.waiting.clear();
    }
    this.depth--;
    return compiled;
  }

  override compileExpressionStatement(statement: as.ExpressionStatement): Ref {
    const isDirective = stringValue(statement.expression) !== undefined;
    return isDirective ? this.module.nop() : super.compileExpressionStatement(statement);
  }

  override ensureArgumentsLength(): string {
    return ARGUMENTS_LENGTH;
  }

  override makeCallDirect(instance: as.Function, operands: Ref[] | null, reportNode: as.Node, dropped?: boolean): Ref {
    const { module } = this;
    const given = operands ?? [];
    const isOmittedCheck = instance.internalName === `${INTRINSICS_FILE}/__check` && !this.checksAreOn;
    if (isOmittedCheck || (instance.name === "__link" && this.currentOrigin === "standard")) {
      this.currentType = as.Type.void;
      return module.nop();
    }
    if (this.insideUnchecked && this.hidesChecks(instance)) {
      const isMethod = instance.is(as.CommonFlags.Instance);
      this.inlineStack.push(instance);
      const inlined = this.makeCallInline(instance, given.slice(isMethod ? 1 : 0), isMethod ? given[0] : 0, dropped);
      this.inlineStack.pop();
      return inlined;
    }
    const count = given.length - (instance.is(as.CommonFlags.Instance) ? 1 : 0);
    const omitted = instance.prototype.functionTypeNode.parameters.slice(
      count,
      instance.signature.parameterTypes.length,
    );
    const isInlined = instance.hasDecorator(as.DecoratorFlags.Inline) && !instance.is(as.CommonFlags.Overridden);
    if (isInlined || omitted.every(({ initializer }) => initializer?.compilesToConst)) {
      return super.makeCallDirect(instance, operands, reportNode, dropped);
    }
    const stub = this.defaultsStub(instance, count, reportNode);
    const { parameterTypes, returnType } = instance.signature;
    const padding = parameterTypes.slice(count).map((type) => this.makeZero(type));
    this.currentType = returnType;
    return module.call(stub.internalName, [...given, ...padding], returnType.toRef());
  }

  /** Runs `compile` free of the surroundings of the expression that led to it, which AssemblyScript would keep. */
  protected apart<T>(compile: () => T): T {
    const { currentParent, currentGlobal, currentType, inlineStack, inlinedUnchecked } = this;
    Object.assign(this, { currentParent: null, currentGlobal: undefined, inlineStack: [], inlinedUnchecked: false });
    const result = compile();
    Object.assign(this, { currentParent, currentGlobal, currentType, inlineStack, inlinedUnchecked });
    return result;
  }

  /** Adds `instance` to the module with the body that `generate` makes in its flow. */
  protected define(instance: as.Function, generate: () => Ref[]): void {
    const outerFlow = this.currentFlow;
    this.currentFlow = instance.flow;
    const statements = this.apart(generate);
    this.currentFlow = outerFlow;
    if (statements.length === 0) return;
    const { paramRefs, resultRefs } = instance.signature;
    const locals = as.typesToRefs(instance.getNonParameterLocalTypes());
    const body = this.module.flatten(statements, resultRefs);
    instance.set(as.CommonFlags.Compiled);
    instance.finalize(this.module, this.module.addFunction(instance.internalName, paramRefs, resultRefs, locals, body));
  }

  protected functionHints(): Map<string, FunctionHints> {
    const { ref } = this.module;
    const instances = new Map<string, as.Element>(this.program.instancesByName);
    for (const element of instances.values()) instances.set(element.internalName, element);
    const hints = new Map<string, FunctionHints>();
    for (let i = 0; i < binaryen._BinaryenGetNumFunctions(ref); i++) {
      const name = as.getFunctionName(binaryen._BinaryenGetFunctionByIndex(ref, i))!;
      const instance = instances.get(name);
      hints.set(name, instance instanceof as.Function ? this.hintsFor(instance) : { library: true });
    }
    return hints;
  }

  private hintsFor(instance: as.Function): FunctionHints {
    const { sources } = this.context;
    const { range } = instance.declaration.name;
    const hints: FunctionHints = instance.is(as.CommonFlags.Stub) ? {} : { ...this.directivesOf(instance) };
    if (instance.name.startsWith("start:")) hints.topLevel = true;
    if (this.isTiny(instance)) hints.inline ??= "always";
    if (!sources.isUser(range.source.isNative ? instance.file.source : range.source)) hints.library = true;
    else if (sources.isUser(range.source)) hints.location = this.locate(range, instance);
    return hints;
  }

  private directivesOf({ prototype: { bodyNode } }: as.Function): FunctionHints {
    const hints = this.directives.get(bodyNode) ?? readDirectives(bodyNode, this.context.reporter);
    this.directives.set(bodyNode, hints);
    return hints;
  }

  private isTiny(instance: as.Function): boolean {
    if (instance.is(as.CommonFlags.Stub)) return this.defaultsStubs.has(instance.internalName);
    if (instance.internalName === `${RUNTIME_FILE}/__new`) return true;
    if (accessedField(instance) || instance.parent === this.program.objectInstance) return true;
    if (this.originOf(instance.declaration) !== "standard" || !instance.is(as.CommonFlags.Instance)) return false;
    return instance.is(as.CommonFlags.Get) || LIBRARY_ACCESSORS.has(instance.prototype.name);
  }

  /** Whether a library function has checks of its own that `unchecked(…)` around a call should drop. */
  private hidesChecks(instance: as.Function): boolean {
    const body = instance.prototype.bodyNode;
    if (!body || this.originOf(body) === "user" || this.inlineStack.includes(instance)) return false;
    if (instance.isAny(as.CommonFlags.Overridden | as.CommonFlags.Constructor) || instance.signature.hasRest) {
      return false;
    }
    const { inline = this.isTiny(instance) ? "always" : undefined } = this.directivesOf(instance);
    return inline === "always" || (inline === undefined && body.range.toString().includes("__check("));
  }

  /** A function that works out the arguments of `instance` from number `count` on, and calls it. */
  private defaultsStub(instance: as.Function, count: number, reportNode: as.Node): as.Function {
    const suffix = `${reportNode.isAccessOnSuper ? "super" : "with"}${count}`;
    const known = this.defaultsStubs.get(instance.internalName + as.STUB_DELIMITER + suffix);
    if (known) return known;
    const stub = instance.newStub(suffix);
    this.defaultsStubs.set(stub.internalName, stub);
    this.define(stub, () => {
      const { module } = this;
      const first = instance.is(as.CommonFlags.Instance) ? 1 : 0;
      const locals = stub.localsByIndex.slice();
      const assignments = locals.slice(first + count).map(({ index, type }) => {
        const { initializer, parameterKind, range } = instance.prototype.functionTypeNode.parameters[index - first];
        const isRest = parameterKind === as.ParameterKind.Rest;
        const value = isRest ? as.Node.createArrayLiteralExpression([], range) : initializer;
        const compiled = value ? this.compileExpression(value, type, as.Constraints.ConvImplicit) : this.makeZero(type);
        return module.local_set(index, compiled, false);
      });
      const operands = locals.map(({ index, type }) => module.local_get(index, type.toRef()));
      return [...assignments, this.makeCallDirect(instance, operands, reportNode)];
    });
    return stub;
  }
}
