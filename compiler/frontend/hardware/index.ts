// The compiler's side of the SDK's newtypes, register maps and access rights. It wraps methods of one AssemblyScript
// program and compiler, and leaves their classes alone.
import {
  CallExpression,
  ClassPrototype,
  ImportStatement,
  Node,
  type ClassDeclaration,
  type Compiler,
  type Program,
  type Source,
  type Type,
} from "assemblyscript";
import { explainAccess } from "./access.ts";
import { isSdkFile, SUPPORT, supportName, type Context, type Report } from "./context.ts";
import { lowerNewtype } from "./newtype.ts";
import { layOutRegisterMaps, lowerRegisterMap, type RegisterMap } from "./register-map.ts";

/** Call before anything is parsed. The result must be called with the compiler before it compiles. */
export function installHardwareTypes(program: Program, report: Report): (compiler: Compiler) => void {
  const context = { program, report };
  const widths = new Map<ClassDeclaration, number>();
  const registerMaps: RegisterMap[] = [];
  const newtypes = new Set<Type>();
  lowerClassesAsParsed(context, widths, registerMaps);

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

function lowerClassesAsParsed(context: Context, widths: Map<ClassDeclaration, number>, registerMaps: RegisterMap[]): void {
  const { parser } = context.program;
  const newtypeCall = /\s*newtype(8|16|32)\s*\(/y;
  const bases = new Map<Node, { call: CallExpression; width: number }>();

  // AssemblyScript reads a base class as a type, so a call there is handed to it as one.
  const parseType = parser.parseType.bind(parser);
  parser.parseType = (tokenizer, ...rest) => {
    newtypeCall.lastIndex = tokenizer.pos;
    const match = newtypeCall.exec(tokenizer.source.text);
    if (!match) return parseType(tokenizer, ...rest);
    const call = parser.parseExpression(tokenizer);
    if (!call) return null;
    const base = Node.createNamedType(Node.createSimpleTypeName(`newtype${match[1]}`, call.range), null, false, call.range);
    if (call instanceof CallExpression) bases.set(base, { call, width: Number(match[1]) });
    return base;
  };

  const parseClass = parser.parseClassOrInterface.bind(parser);
  parser.parseClassOrInterface = (tokenizer, ...rest) => {
    const declaration = parseClass(tokenizer, ...rest);
    const base = declaration?.extendsType;
    if (!base) return declaration;
    const newtype = bases.get(base);
    if (!newtype && !isRegisterMapName(base.name.identifier.text, tokenizer.source)) return declaration;
    if (declaration.typeParameters?.length) {
      context.report(declaration.name.range, "a newtype or register map cannot be generic", "Remove the type parameters.");
    }
    if (newtype) {
      lowerNewtype(context, declaration, newtype.call, newtype.width);
      widths.set(declaration, newtype.width);
    } else {
      registerMaps.push(lowerRegisterMap(context, declaration));
    }
    return declaration;
  };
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

  const resolveType = resolver.resolveType.bind(resolver);
  resolver.resolveType = (node, ...rest) => {
    const type = resolveType(node, ...rest);
    if (type && node.isNullable && newtypes.has(type.nonNullableType)) {
      context.report(
        node.range,
        `${type.classReference?.name} cannot be null: it is only its bits, and null would be the value with none set`,
        "Keep a boolean beside it, or give it a field that means none.",
      );
    }
    return type;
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
