// AssemblyScript's classes with the members that we override declared as methods. Its typings hide the private ones,
// which is why package.json pins its exact version.
import * as as from "assemblyscript";
import binaryenModule from "binaryen";

type Ref = as.ExpressionRef;

/** TypeScript lets a subclass override only what is listed here. */
export interface CompilerMethods {
  compile(): as.Module;
  initDefaultMemory(end: unknown): void;
  initDefaultTable(): void;
  compileModuleExports(file: as.File): void;
  compileFile(file: as.File): void;
  maybeCompileEnclosingSource(expression: as.Expression): void;
  compileGlobalLazy(global: as.Global, reportNode: as.Node): boolean;
  compileGlobal(global: as.Global): boolean;
  compileEnum(element: as.Enum): boolean;
  compileFunction(instance: as.Function, forceStdAlternative?: boolean): boolean;
  compileFunctionBody(instance: as.Function, statements: Ref[]): boolean;
  makeBuiltinFieldGetter(property: as.Property): as.FunctionRef;
  makeBuiltinFieldSetter(property: as.Property): as.FunctionRef;
  addAlignedMemorySegment(bytes: Uint8Array, alignment?: number): as.MemorySegment;
  ensureStaticString(text: string): Ref;
  ensureRuntimeFunction(instance: as.Function): unknown;
  ensureArgumentsLength(): string;
  finalizeOverrideStub(instance: as.Function): void;
  finalizeInstanceOf(instance: as.Class, name: string): void;
  finalizeAnyInstanceOf(prototype: as.ClassPrototype, name: string): void;
  addDebugLocation(expression: Ref, range: as.Range): void;

  compileTopLevelStatement(statement: as.Statement, body: Ref[]): void;
  compileStatement(statement: as.Statement): Ref;
  compileExpressionStatement(statement: as.ExpressionStatement): Ref;
  compileIfStatement(statement: as.IfStatement): Ref;
  compileThrowStatement(statement: as.ThrowStatement): Ref;

  compileExpression(expression: as.Expression, type: as.Type, constraints?: as.Constraints): Ref;
  compileArrayLiteral(expression: as.ArrayLiteralExpression, type: as.Type, constraints: as.Constraints): Ref;
  compileTemplateLiteral(expression: as.TemplateLiteralExpression, constraints: as.Constraints): Ref;
  compileNewExpression(expression: as.NewExpression, type: as.Type, constraints: as.Constraints): Ref;
  compileCallExpressionBuiltin(prototype: as.FunctionPrototype, call: as.CallExpression, type: as.Type): Ref;
  compileIdentifierExpressionBuiltin(element: as.Global, expression: as.IdentifierExpression, type: as.Type): Ref;

  convertExpression(value: Ref, from: as.Type, to: as.Type, explicit: boolean, reportNode: as.Node): Ref;
  compileCallDirect(
    instance: as.Function,
    args: as.Expression[],
    reportNode: as.Node,
    thisArgument?: Ref,
    constraints?: as.Constraints,
  ): Ref;
  checkFieldInitialization(instance: as.Class, reportNode?: as.Node | null): void;
  prepareInstanceOf(instance: as.Class): string;
  emitDiagnostic(...diagnostic: Parameters<as.Compiler["emitDiagnostic"]>): void;

  makeIsTrueish(value: Ref, type: as.Type, reportNode: as.Node): Ref;
  makeCallIndirect(signature: as.Signature, target: Ref, reportNode: as.Node, operands?: Ref[] | null): Ref;
  makeFieldInitializationInConstructor(instance: as.Class, statements?: Ref[]): Ref[];
  makeDiv(left: Ref, right: Ref, type: as.Type): Ref;
  makeRem(left: Ref, right: Ref, type: as.Type, reportNode: as.Node): Ref;
  makeCallInline(instance: as.Function, operands: Ref[] | null, thisArgument?: Ref, dropped?: boolean): Ref;
  makeCallDirect(instance: as.Function, operands: Ref[] | null, reportNode: as.Node, dropped?: boolean): Ref;
  makeAbort(message: as.Expression | null, reportNode: as.Node): Ref;
  makeStaticAbort(message: Ref, reportNode: as.Node): Ref;
  makeRuntimeNonNullCheck(value: Ref, type: as.Type, reportNode: as.Node): Ref;
}

export const StockCompiler = as.Compiler as unknown as new (
  program: as.Program,
) => Omit<as.Compiler, keyof CompilerMethods> & CompilerMethods;

/** The parts of Binaryen's C interface that AssemblyScript does not pass on. */
export const binaryen = binaryenModule as unknown as {
  _BinaryenLoadSetPtr(load: Ref, address: Ref): void;
  _BinaryenLoadSetAlign(load: Ref, alignment: number): void;
  _BinaryenLoadGetAlign(load: Ref): number;
  _BinaryenStoreSetPtr(store: Ref, address: Ref): void;
  _BinaryenStoreSetAlign(store: Ref, alignment: number): void;
  _BinaryenStoreGetAlign(store: Ref): number;
  _BinaryenBinarySetRight(binary: Ref, right: Ref): void;
  _BinaryenBlockSetChildAt(block: Ref, index: number, child: Ref): void;
  _BinaryenConstSetValueI32(constant: Ref, value: number): void;
  _BinaryenGetNumFunctions(module: as.ModuleRef): number;
  _BinaryenGetFunctionByIndex(module: as.ModuleRef, index: number): as.FunctionRef;
};

/** The value of a string literal, or undefined for any other node. */
export function stringValue(node: as.Node): string | undefined {
  return node instanceof as.StringLiteralExpression ? node.value : undefined;
}

/** A class's fields, inherited ones included. */
export function fieldsOf(instance: as.Class): as.Property[] {
  return [...(instance.members?.values() ?? [])].flatMap((member) =>
    member instanceof as.PropertyPrototype && member.instance?.isField ? [member.instance] : [],
  );
}
