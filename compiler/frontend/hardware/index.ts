// The compiler's side of the SDK's newtypes, register maps and access rights. It wraps methods of one AssemblyScript
// program and compiler, and leaves their classes alone.
import {
  CallExpression,
  ClassPrototype,
  ImportStatement,
  NamespaceDeclaration,
  type ClassDeclaration,
  type Compiler,
  type Program,
  type Source,
  type Statement,
  type Type,
} from "assemblyscript";
import { OwnClassDeclaration } from "../language/nodes.ts";
import { explainAccess } from "./access.ts";
import { isSdkFile, SUPPORT, supportName, type Context, type Report } from "./context.ts";
import { lowerNewtype } from "./newtype.ts";
import { layOutRegisterMaps, lowerRegisterMap, type RegisterMap } from "./register-map.ts";

/** Call once everything is parsed. The result must be called with the compiler before it compiles. */
export function installHardwareTypes(program: Program, report: Report): (compiler: Compiler) => void {
  const context = { program, report };
  const widths = new Map<ClassDeclaration, number>();
  const registerMaps: RegisterMap[] = [];
  const newtypes = new Set<Type>();
  for (const source of program.sources) lowerClasses(context, source.statements, widths, registerMaps);

  const initialize = program.initialize.bind(program);
  let initialized = false;
  program.initialize = () => {
    initialize();
    if (initialized) return;
    initialized = true;
    exposeSupport(program);
    narrowNewtypes(context, widths, newtypes);
    layOutRegisterMaps(context, registerMaps);
  };

  return (compiler) => {
    treatNewtypesAsValues(compiler);
    explainAccess(compiler, report);
  };
}

function lowerClasses(
  context: Context,
  statements: readonly Statement[],
  widths: Map<ClassDeclaration, number>,
  registerMaps: RegisterMap[],
): void {
  for (const declaration of statements) {
    if (declaration instanceof NamespaceDeclaration) lowerClasses(context, declaration.members, widths, registerMaps);
    if (!(declaration instanceof OwnClassDeclaration)) continue;
    const { baseCall, extendsType, range } = declaration;
    const width = Number(/^newtype(8|16|32)$/.exec(baseCall?.expression.range.toString() ?? "")?.[1]);
    if (!width && !(extendsType && isRegisterMapName(extendsType.name.identifier.text, range.source))) continue;
    if (declaration.typeParameters?.length) {
      context.report(declaration.name.range, "a newtype or register map cannot be generic", "Remove the type parameters.");
    }
    if (baseCall) {
      lowerNewtype(context, declaration, baseCall, width);
      declaration.baseCall = undefined;
      widths.set(declaration, width);
    } else {
      registerMaps.push(lowerRegisterMap(context, declaration));
    }
  }
}

function isRegisterMapName(name: string, source: Source): boolean {
  return source.statements.some(
    (statement) =>
      statement instanceof ImportStatement &&
      (statement.path.value === "gbats" || source.isLibrary) &&
      statement.declarations?.some((it) => it.name.text === name && it.foreignName.text === "RegisterMap"),
  );
}

function exposeSupport(program: Program): void {
  for (const [path, names] of Object.entries(SUPPORT)) {
    const file = [...program.filesByName.values()].find(({ source }) => isSdkFile(source, path));
    for (const name of names) {
      const element = file?.lookupExport(name);
      if (element) program.elementsByName.set(supportName(name), element);
    }
  }
}

/** Gives each newtype its width in memory, which `sizeof`, `load`, `store`, arrays and fields all go by. */
function narrowNewtypes(context: Context, widths: Map<ClassDeclaration, number>, newtypes: Set<Type>): void {
  const { resolver } = context.program;
  const resolveClass = resolver.resolveClass.bind(resolver);
  resolver.resolveClass = (prototype, ...rest) => {
    const instance = resolveClass(prototype, ...rest);
    const width = prototype instanceof ClassPrototype && widths.get(prototype.declaration as ClassDeclaration);
    if (instance && width && !newtypes.has(instance.type)) {
      Object.defineProperty(instance.type, "byteSize", { value: width / 8 });
      newtypes.add(instance.type);
    }
    return instance;
  };
}

/**
 * The library's arrays take a reference with no bits set for a hole, and would refuse to read the colour black.
 * An unmanaged class without fields can only be a value in disguise.
 */
function treatNewtypesAsValues(compiler: Compiler): void {
  const { resolver } = compiler.program;
  const compileCall = compiler.compileExpression.bind(compiler);
  compiler.compileExpression = (expression, ...rest) => {
    const compiled = compileCall(expression, ...rest);
    if (!(expression instanceof CallExpression) || expression.typeArguments?.length !== 1) return compiled;
    if (expression.expression.range.toString() !== "isReference") return compiled;
    const flow = compiler.currentFlow;
    const type = resolver.resolveType(expression.typeArguments[0], flow, flow.sourceFunction, flow.contextualTypeArguments);
    const instance = type?.classReference;
    return instance && !type.isManaged && instance.nextMemoryOffset === 0 ? compiler.module.i32(0) : compiled;
  };
}
