// Run-time checks, assertions and throws, as `__check` and `__panic`.
import * as as from "assemblyscript";
import { binaryen } from "../assemblyscript.ts";
import { messages } from "../messages.ts";
import { LocatingCompiler } from "./locations.ts";

type Ref = as.ExpressionRef;

export const INTRINSICS_FILE = "~lib/gbats/sdk/intrinsics";

/** The errors of AssemblyScript's library that are checks, by the name of their message there. */
const LIBRARY_CHECKS = new Map([
  ["E_INDEXOUTOFRANGE", "index out of range"],
  ["E_HOLEYARRAY", "this array element has not been set"],
]);

export class CheckingCompiler extends LocatingCompiler {
  /** Whether the current code has been inlined into an `unchecked(…)` expression. */
  protected inlinedUnchecked = false;

  /** Whether the current code is inside `unchecked(…)`. */
  get insideUnchecked(): boolean {
    return this.inlinedUnchecked || this.currentFlow.is(as.FlowFlags.UncheckedContext);
  }

  get checksAreOn(): boolean {
    return !this.context.options.unchecked && !this.insideUnchecked && this.currentOrigin !== "runtime";
  }

  /** Calls a function of sdk/intrinsics.ts. It leaves `currentType` alone. */
  intrinsic(name: string, operands: Ref[]): Ref {
    const prototype = this.program.filesByName.get(INTRINSICS_FILE)!.getMember(name) as as.FunctionPrototype;
    const instance = this.resolver.resolveFunction(prototype, null)!;
    this.compileFunction(instance);
    return this.module.call(instance.internalName, operands, instance.signature.returnType.toRef());
  }

  /** Panics unless `ok`, which must have no side effects, since unchecked code leaves it out. */
  makeCheck(ok: Ref, message: string): Ref {
    if (!this.checksAreOn) return this.module.nop();
    const type = this.currentType;
    const check = this.intrinsic("__check", [ok, this.ensureStaticString(message)]);
    this.currentType = type;
    return check;
  }

  override makeCallInline(instance: as.Function, operands: Ref[] | null, thisArgument?: Ref, dropped?: boolean): Ref {
    const before = this.inlinedUnchecked;
    this.inlinedUnchecked = this.insideUnchecked;
    const result = super.makeCallInline(instance, operands, thisArgument, dropped);
    this.inlinedUnchecked = before;
    return result;
  }

  override makeRuntimeNonNullCheck(value: Ref, type: as.Type): Ref {
    const checked = this.checksAreOn ? this.nonZero(value, type.nonNullableType, "unexpected null") : value;
    this.currentType = type.nonNullableType;
    return checked;
  }

  override makeDiv(left: Ref, right: Ref, type: as.Type): Ref {
    return this.checkDivisor(super.makeDiv(left, right, type), type);
  }

  override makeRem(left: Ref, right: Ref, type: as.Type, reportNode: as.Node): Ref {
    return this.checkDivisor(super.makeRem(left, right, type, reportNode), type);
  }

  override compileIfStatement(statement: as.IfStatement): Ref {
    const message = this.originOf(statement) === "standard" ? libraryCheckMessage(statement) : undefined;
    if (message === undefined) return super.compileIfStatement(statement);
    if (!this.checksAreOn) return this.module.nop();
    const { condition } = statement;
    const failed = this.makeIsTrueish(this.compileExpression(condition, as.Type.bool), this.currentType, condition);
    return this.makeCheck(this.module.unary(as.UnaryOp.EqzI32, failed), message);
  }

  override compileThrowStatement(statement: as.ThrowStatement): Ref {
    const message = this.compileThrownMessage(statement.value);
    this.currentFlow.set(as.FlowFlags.Throws | as.FlowFlags.Terminates);
    return this.makeStaticAbort(message);
  }

  override makeAbort(message: as.Expression | null): Ref {
    return this.makeStaticAbort(message ? this.compileString(message) : this.ensureStaticString("assertion failed"));
  }

  override makeStaticAbort(message: Ref): Ref {
    return this.module.block(null, [this.intrinsic("__panic", [message]), this.module.unreachable()]);
  }

  protected compileString(expression: as.Expression): Ref {
    return this.compileExpression(expression, this.program.stringInstance.type, as.Constraints.ConvImplicit);
  }

  private compileThrownMessage(thrown: as.Expression): Ref {
    // Nothing can catch, so one of the library's errors need not be made.
    if (thrown instanceof as.NewExpression) {
      const flow = this.currentFlow;
      const target = this.resolver.resolveTypeName(thrown.typeName, flow, flow.sourceFunction, as.ReportMode.Swallow);
      if (target?.file.source.internalPath === "~lib/error" && thrown.args.length <= 1) {
        return thrown.args[0] ? this.compileString(thrown.args[0]) : this.ensureStaticString(target.name);
      }
    }
    const value = this.compileExpression(thrown, as.Type.auto);
    const type = this.currentType;
    if (type === this.program.stringInstance.type) return value;
    const member = type.getClass()?.getMember("message");
    const getter = member instanceof as.PropertyPrototype && this.resolver.resolveProperty(member)?.getterInstance;
    if (getter && getter.signature.returnType === this.program.stringInstance.type) {
      return this.makeCallDirect(getter, [value], thrown);
    }
    this.context.reporter.error(messages.unthrowable(this.nameOf(type)), thrown.range);
    return this.module.unreachable();
  }

  /** A type as the user would write it. */
  nameOf(type: as.Type): string {
    return this.context.sources.withoutInternalPaths(type.toString());
  }

  private checkDivisor(division: Ref, type: as.Type): Ref {
    if (!type.isIntegerValue || !this.checksAreOn || this.currentOrigin === "standard") return division;
    const divisor = as.getBinaryRight(division);
    const constant = this.module.runExpression(divisor, as.ExpressionRunnerFlags.PreserveSideeffects);
    if (constant && as.isConstNonZero(constant)) return division;
    binaryen._BinaryenBinarySetRight(division, this.nonZero(divisor, type, "division by zero"));
    return division;
  }

  /** Gives `value` after checking that it is not zero. */
  private nonZero(value: Ref, type: as.Type, message: string): Ref {
    const { module } = this;
    const { index } = this.currentFlow.getTempLocal(type);
    const read = () => module.local_get(index, type.toRef());
    const ok = module.binary(type.size === 64 ? as.BinaryOp.NeI64 : as.BinaryOp.NeI32, read(), this.makeZero(type));
    return module.block(
      null,
      [module.local_set(index, value, false), this.makeCheck(ok, message), read()],
      type.toRef(),
    );
  }
}

/** The message for `if (…) throw new Error(E_…)`, if that is a check. */
function libraryCheckMessage({ ifTrue, ifFalse }: as.IfStatement): string | undefined {
  const only = ifTrue instanceof as.BlockStatement && ifTrue.statements.length === 1 ? ifTrue.statements[0] : ifTrue;
  if (ifFalse || !(only instanceof as.ThrowStatement && only.value instanceof as.NewExpression)) return undefined;
  const [argument] = only.value.args;
  return argument instanceof as.IdentifierExpression ? LIBRARY_CHECKS.get(argument.text) : undefined;
}
