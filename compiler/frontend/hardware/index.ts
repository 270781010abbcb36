// The compiler's side of the SDK's newtypes, register maps and access rights. It wraps methods of one AssemblyScript
// program and compiler, and leaves their classes alone.
import * as as from "assemblyscript";
import { OwnClassDeclaration } from "../language/nodes.ts";
import { explainAccess } from "./access.ts";
import { isSdkFile, SUPPORT, supportName, type Context, type Report } from "./context.ts";
import { lowerNewtype } from "./newtype.ts";
import { layOutRegisterMaps, lowerRegisterMap, type RegisterMap } from "./register-map.ts";

/** Call once everything is parsed. The result must be called with the compiler before it compiles. */
export function installHardwareTypes(program: as.Program, report: Report): (compiler: as.Compiler) => void {
  const context = { program, report };
  const widths = new Map<as.Node, number>();
  const registerMaps: RegisterMap[] = [];
  for (const source of program.sources) lowerClasses(context, source.statements, widths, registerMaps);

  const initialize = program.initialize.bind(program);
  let initialized = false;
  program.initialize = () => {
    initialize();
    if (initialized) return;
    initialized = true;
    exposeSupport(program);
    narrowNewtypes(program, widths);
    layOutRegisterMaps(context, registerMaps);
  };

  return (compiler) => {
    treatNewtypesAsValues(compiler);
    explainAccess(compiler, report);
  };
}

function lowerClasses(
  context: Context,
  statements: readonly as.Statement[],
  widths: Map<as.Node, number>,
  registerMaps: RegisterMap[],
): void {
  for (const declaration of statements) {
    if (declaration instanceof as.NamespaceDeclaration)
      lowerClasses(context, declaration.members, widths, registerMaps);
    if (!(declaration instanceof OwnClassDeclaration)) continue;
    const { baseCall, extendsType, range } = declaration;
    const width = Number(/^newtype(8|16|32)$/.exec(baseCall?.expression.range.toString() ?? "")?.[1]);
    if (!width && !(extendsType && isRegisterMapName(extendsType.name.identifier.text, range.source))) continue;
    if (declaration.typeParameters?.length) {
      context.report(
        declaration.name.range,
        "a newtype or register map cannot be generic",
        "Remove the type parameters.",
      );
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

function isRegisterMapName(name: string, source: as.Source): boolean {
  return source.statements.some(
    (statement) =>
      statement instanceof as.ImportStatement &&
      (statement.path.value === "gbats" || source.isLibrary) &&
      statement.declarations?.some((it) => it.name.text === name && it.foreignName.text === "RegisterMap"),
  );
}

function exposeSupport(program: as.Program): void {
  for (const [path, names] of Object.entries(SUPPORT)) {
    const file = [...program.filesByName.values()].find(({ source }) => isSdkFile(source, path));
    for (const name of names) {
      const element = file?.lookupExport(name);
      if (element) program.elementsByName.set(supportName(name), element);
    }
  }
}

/** Gives each newtype its width in memory, which `sizeof`, `load`, `store`, arrays and fields all go by. */
function narrowNewtypes({ resolver }: as.Program, widths: ReadonlyMap<as.Node, number>): void {
  const resolveClass = resolver.resolveClass.bind(resolver);
  resolver.resolveClass = (prototype, ...rest) => {
    const instance = resolveClass(prototype, ...rest);
    const width = widths.get(prototype.declaration);
    if (instance && width) Object.defineProperty(instance.type, "byteSize", { value: width / 8 });
    return instance;
  };
}

/**
 * The library's arrays take a reference with no bits set for a hole, and would refuse to read the colour black. To the
 * library a newtype is therefore no reference, and converts to the `u32` that its maps and sets hash.
 */
function treatNewtypesAsValues(compiler: as.Compiler): void {
  const { resolver } = compiler.program;
  const compileExpression = compiler.compileExpression.bind(compiler);
  compiler.compileExpression = (expression, ...rest) => {
    const compiled = compileExpression(expression, ...rest);
    if (!(expression instanceof as.CallExpression) || expression.typeArguments?.length !== 1) return compiled;
    if (expression.expression.range.toString() !== "isReference") return compiled;
    const flow = compiler.currentFlow;
    const [argument] = expression.typeArguments;
    const type = resolver.resolveType(argument, flow, flow.sourceFunction, flow.contextualTypeArguments);
    return type && isValueClass(type) ? compiler.module.i32(0) : compiled;
  };

  const convert = compiler.convertExpression.bind(compiler);
  compiler.convertExpression = (expression, from, to, explicit, node) => {
    const isHashed = to === as.Type.u32 && node.range.source.internalPath === "~lib/util/hash" && isValueClass(from);
    return convert(expression, isHashed ? to : from, to, explicit, node);
  };
}

/** An unmanaged class without fields can only be a value in disguise. */
function isValueClass(type: as.Type): boolean {
  return !type.isManaged && type.classReference?.nextMemoryOffset === 0;
}
