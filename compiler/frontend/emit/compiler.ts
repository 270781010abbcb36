// AssemblyScript's compiler, taught labels, the lines of the user's code, and addresses that are symbols. Its typings hide
// the members that are overridden here, which is why package.json pins its exact version.
import * as as from "assemblyscript";
import binaryenModule from "binaryen";
import { STRING_CLASS_ID } from "../../abi.ts";
import type { StaticData } from "../../program.ts";
import { addressAsOffset, type GbaModule } from "./module.ts";

type Ref = as.ExpressionRef;

interface Overridden {
  initDefaultMemory(end: unknown): void;
  initDefaultTable(): void;
  compileModuleExports(file: as.File): void;
  compileGlobal(global: as.Global): boolean;
  compileFunction(instance: as.Function, forceStdAlternative?: boolean): boolean;
  compileFunctionBody(instance: as.Function, statements: Ref[]): boolean;
  compileStatement(statement: as.Statement): Ref;
  compileThrowStatement(statement: as.ThrowStatement): Ref;
  compileExpression(expression: as.Expression, type: as.Type, constraints?: as.Constraints): Ref;
  compileCallExpressionBuiltin(prototype: as.FunctionPrototype, call: as.CallExpression, type: as.Type): Ref;
  addAlignedMemorySegment(bytes: Uint8Array, alignment?: number): as.MemorySegment;
  compileStaticArrayLiteral(literal: as.ArrayLiteralExpression, type: as.Type): Ref;
  ensureStaticString(text: string): Ref;
  makeStaticAbort(message: Ref, reportNode: as.Node): Ref;
}

const StockCompiler = as.Compiler as unknown as new (
  program: as.Program,
) => Omit<as.Compiler, keyof Overridden> & Overridden;

/** The parts of Binaryen's C interface that AssemblyScript does not pass on. */
const binaryen = binaryenModule as unknown as Record<
  "_BinaryenLoadSetAlign" | "_BinaryenStoreSetAlign",
  (access: Ref, alignment: number) => void
>;

/** The library moves several characters at once and calls that aligned. In these files it can count on two bytes. */
const ON_CHARACTERS = /^~lib\/(string|util\/(number|string|uri))$/;

export class GbaCompiler extends StockCompiler {
  declare readonly module: GbaModule;
  /** What the library's functions have brought with them. */
  readonly data: StaticData[] = [];
  /** Each statement, call and load of the written program, with its function and its line there. */
  readonly lines: [expression: Ref, owner: as.Function, line: number][] = [];
  private readonly written: ReadonlySet<as.Function>;
  private readonly source: as.Source;
  private readonly strings = new Map<string, string>();
  private isCompilingAll = false;
  private line = 0;

  constructor(program: as.Program, source: as.Source, written: ReadonlySet<as.Function>) {
    super(program);
    this.source = source;
    this.written = written;
    this.module.onEffect = (expression) => this.mark(expression);
  }

  private mark(expression: Ref): Ref {
    const owner = this.currentFlow.targetFunction;
    if (this.written.has(owner)) this.lines.push([expression, owner, this.line]);
    return expression;
  }

  /** AssemblyScript compiles a callee from inside its caller, which a long chain of calls would have overflow the stack. */
  override compileFunction(instance: as.Function, forceStdAlternative?: boolean): boolean {
    return this.written.has(instance) || super.compileFunction(instance, forceStdAlternative);
  }

  override compileModuleExports(): void {
    if (!this.isCompilingAll) for (const instance of this.written) super.compileFunction(instance);
    this.isCompilingAll = true;
  }

  override compileFunctionBody(instance: as.Function, statements: Ref[]): boolean {
    if (!this.written.has(instance)) return super.compileFunctionBody(instance, statements);
    for (const statement of (instance.prototype.bodyNode as as.BlockStatement).statements.splice(0)) {
      if (statement instanceof as.VariableStatement) {
        // Declared by AssemblyScript, each would be given a first value that nothing reads.
        for (const { name, type } of statement.declarations)
          this.currentFlow
            .addScopedLocal(name.text, this.resolver.resolveType(type!, null, instance)!)
            .set(as.CommonFlags.Scoped);
        for (const { index } of instance.localsByIndex) this.currentFlow.setLocalFlag(index, as.LocalFlags.Initialized);
      } else statements.push(this.compileStatement(statement));
    }
    statements.push(this.module.unreachable());
    return true;
  }

  override compileStatement(statement: as.Statement): Ref {
    const { module } = this;
    if (statement.range.source !== this.source || !this.written.has(this.currentFlow.targetFunction))
      return super.compileStatement(statement);
    const line = (this.line = this.source.lineAt(statement.range.start));
    const value = (expression: as.Expression): Ref => this.compileExpression(expression, as.Type.auto);
    const control = (node: as.Node | undefined): [string, as.Expression[]] | undefined => {
      const call =
        node instanceof as.ExpressionStatement && node.expression instanceof as.CallExpression
          ? node.expression
          : undefined;
      return call?.expression instanceof as.IdentifierExpression ? [call.expression.text, call.args] : undefined;
    };
    const label = (node: as.Expression): string => (node as as.IdentifierExpression).text;
    if (statement instanceof as.BlockStatement) {
      const [kind, args] = control(statement.statements[0]) ?? [];
      const isLabelled = kind === "__block" || kind === "__loop";
      const children = statement.statements.slice(+isLabelled).map((inner) => this.compileStatement(inner));
      const block = module.block(kind === "__block" ? label(args![0]) : null, children);
      return kind === "__loop" ? module.loop(label(args![0]), block) : block;
    }
    if (statement instanceof as.IfStatement) {
      const condition = this.mark(value(statement.condition));
      const whole = module.if(condition, this.compileStatement(statement.ifTrue));
      this.line = line;
      return this.mark(whole);
    }
    if (statement instanceof as.ReturnStatement)
      return this.mark(module.return(statement.value ? value(statement.value) : 0));
    const [kind, args = []] = control(statement) ?? [];
    if (kind === "__br") return module.br(label(args[0]));
    if (kind === "unreachable") return this.mark(module.unreachable());
    if (kind === "__table")
      return this.mark(module.switch(args.slice(1, -1).map(label), label(args.at(-1)!), value(args[0])));
    return this.mark(
      this.compileExpression(
        (statement as as.ExpressionStatement).expression,
        as.Type.void,
        as.Constraints.ConvImplicit,
      ),
    );
  }

  override compileCallExpressionBuiltin(prototype: as.FunctionPrototype, call: as.CallExpression, type: as.Type): Ref {
    const access = super.compileCallExpressionBuiltin(prototype, call, type);
    const id =
      ON_CHARACTERS.test(call.range.source.internalPath) && /^(load|store)/.test(prototype.name)
        ? as.getExpressionId(access)
        : undefined;
    if (id === as.ExpressionId.Load) binaryen._BinaryenLoadSetAlign(access, Math.min(as.getLoadBytes(access), 2));
    if (id === as.ExpressionId.Store) binaryen._BinaryenStoreSetAlign(access, Math.min(as.getStoreBytes(access), 2));
    return access;
  }

  override compileGlobal(global: as.Global): boolean {
    // AssemblyScript can inline only a number, and an address is none until the program is linked.
    if (/["'`[]|\bmemory\.data\b/.test(global.initializerNode?.range.toString() ?? ""))
      global.decoratorFlags &= ~as.DecoratorFlags.Inline;
    return super.compileGlobal(global);
  }

  private addData(data: Omit<StaticData, "name" | "pointers">): string {
    const name = `assemblyscript/data:${this.data.length}`;
    this.data.push({ ...data, name, pointers: [] });
    return name;
  }

  override addAlignedMemorySegment(bytes: Uint8Array, alignment = 4): as.MemorySegment {
    // The library's tables are never written; its one scratch buffer starts as zeros.
    const symbol = this.addData({ bytes, alignment, constant: bytes.some((byte) => byte !== 0) });
    return { buffer: bytes, offset: addressAsOffset(symbol) } as as.MemorySegment;
  }

  /** The library has one, a table of characters. */
  override compileStaticArrayLiteral({ elementExpressions }: as.ArrayLiteralExpression, type: as.Type): Ref {
    const bytes = new Uint8Array(Uint16Array.from(elementExpressions, ({ range }) => Number(range.toString())).buffer);
    this.currentType = type;
    return this.module.address(this.addData({ bytes, alignment: 4, classId: STRING_CLASS_ID, constant: true }));
  }

  override ensureStaticString(text: string): Ref {
    if (!this.strings.has(text))
      this.strings.set(
        text,
        this.addData({
          bytes: new Uint8Array(Buffer.from(text, "utf16le")),
          alignment: 4,
          classId: STRING_CLASS_ID,
          constant: true,
        }),
      );
    this.currentType = this.program.stringInstance.type;
    return this.module.address(this.strings.get(text)!);
  }

  override compileThrowStatement({ value }: as.ThrowStatement): Ref {
    const [message] = (value as as.NewExpression).args;
    const text = this.compileExpression(message, this.program.stringInstance.type);
    this.currentFlow.set(as.FlowFlags.Throws | as.FlowFlags.Terminates);
    return this.makeStaticAbort(text);
  }

  override makeStaticAbort(message: Ref): Ref {
    const { module } = this;
    if (!module.hasFunction("panic"))
      module.addFunctionImport("panic", "env", "__panic", as.TypeRef.I32, as.TypeRef.None);
    return module.block(null, [module.call("panic", [message], as.TypeRef.None), module.unreachable()]);
  }

  override initDefaultMemory(): void {}

  override initDefaultTable(): void {}
}
