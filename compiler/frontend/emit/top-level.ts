// Top-level code, variables and exports. The library's variables are made only if used, and before any of the user's
// statements, so that the back end works them out at build time however early the game touches the hardware.
import * as as from "assemblyscript";
import type { Context } from "../context.ts";
import { messages } from "../messages.ts";
import { FunctionCompiler, RUNTIME_FILE } from "./functions.ts";

type Ref = as.ExpressionRef;

/** Statements that run nothing themselves in a library file. */
const DECLARATIONS = new Set([
  as.NodeKind.Variable,
  as.NodeKind.EnumDeclaration,
  as.NodeKind.ClassDeclaration,
  as.NodeKind.NamespaceDeclaration,
]);

/** Statements that only lead to others, which are the steps. */
const CONTAINERS = new Set([
  as.NodeKind.Import,
  as.NodeKind.Export,
  as.NodeKind.ExportDefault,
  as.NodeKind.ClassDeclaration,
  as.NodeKind.NamespaceDeclaration,
]);

export class TopLevelCompiler extends FunctionCompiler {
  private readonly libraryStart: Ref[] = [];
  /** The initialisers of variables that a function used ahead of their declarations, to run when those are reached. */
  private readonly earlyInitializers = new Map<as.Global, Ref[]>();

  constructor(program: as.Program, context: Context) {
    super(program, context);
    this.module.onFirstValue = (assignment) => this.currentBody.push(assignment);
  }

  override compileFile(file: as.File): void {
    if (file.source.sourceKind === as.SourceKind.UserEntry) this.compileFile(this.runtimeFile);
    const outerBody = this.currentBody;
    if (!this.context.sources.isUser(file.source)) this.currentBody = this.libraryStart;
    this.apart(() => super.compileFile(file));
    this.currentBody = outerBody;
  }

  /** A file runs when it is imported, and not sooner because one of its functions gets compiled. */
  override maybeCompileEnclosingSource(): void {}

  override compileTopLevelStatement(statement: as.Statement, body: Ref[]): void {
    if (DECLARATIONS.has(statement.kind) && this.originOf(statement) !== "user") return;
    if (CONTAINERS.has(statement.kind)) return super.compileTopLevelStatement(statement, body);
    const start = body.length;
    this.at(statement.range, () => {
      super.compileTopLevelStatement(statement, body);
      if (body.length > start) body.splice(start, 0, this.intrinsic("__step", []));
    });
  }

  override compileGlobalLazy(global: as.Global, reportNode: as.Node): boolean {
    // A function may name a variable that is declared further down, as long as it is called later.
    const { sourceFunction } = this.currentFlow;
    const mayComeLater = sourceFunction !== global.file.startFunction || !this.isUsers(global);
    const isOwnInitializer = sourceFunction.name === initializerName(global);
    if (mayComeLater && !isOwnInitializer && this.pendingElements.has(global)) this.declareEarly(global);
    if (global.is(as.CommonFlags.Compiled) || !mayComeLater) return super.compileGlobalLazy(global, reportNode);
    if (this.runsOnDemand(global)) return this.compileGlobal(global);
    this.earlyInitializers.set(
      global,
      this.initializeApart(global, () => this.compileVariable(global)),
    );
    return !global.is(as.CommonFlags.Errored);
  }

  override compileGlobal(global: as.Global): boolean {
    if (global.is(as.CommonFlags.Compiled)) {
      this.currentBody.push(...(this.earlyInitializers.get(global) ?? []));
      this.earlyInitializers.delete(global);
    } else if (this.runsOnDemand(global)) {
      this.startOnDemand(global, () => this.compileVariable(global));
    } else {
      this.compileVariable(global);
    }
    return !global.is(as.CommonFlags.Errored);
  }

  override compileEnum(element: as.Enum): boolean {
    if (element.is(as.CommonFlags.Compiled) || this.currentFlow === element.file.startFunction.flow) {
      return super.compileEnum(element);
    }
    this.startOnDemand(element, () => super.compileEnum(element));
    return !element.is(as.CommonFlags.Errored);
  }

  override compileModuleExports(entry: as.File): void {
    const main = entry.lookupExport("main");
    const isCallable = (element: as.Element) =>
      element instanceof as.FunctionPrototype && !element.is(as.CommonFlags.Generic) && element.bodyNode;
    if (main && !(isCallable(main) && (main as as.FunctionPrototype).functionTypeNode.parameters.length === 0)) {
      this.context.reporter.error(messages.badMain(), main.identifierNode.range);
    }
    const ownMain = main ? null : entry.getMember("main");
    if (ownMain instanceof as.FunctionPrototype && !ownMain.instances) {
      this.context.reporter.warn(messages.mainNotExported(), ownMain.identifierNode.range);
    }
    const forRuntime = [...(this.runtimeFile.exports ?? [])].filter(([name]) => name.startsWith("__gbats_"));
    for (const [name, element] of [...forRuntime, ...this.exportsOf(entry, new Set())]) {
      if (!isCallable(element) || this.module.hasExport(name)) continue;
      this.at(element.identifierNode.range, () => {
        const instance = this.resolver.resolveFunction(element as as.FunctionPrototype, null);
        if (instance && this.compileFunction(instance)) this.module.addFunctionExport(instance.internalName, name);
      });
    }
  }

  /** AssemblyScript calls this once all code is compiled, just before it makes the start function of `currentBody`. */
  override initDefaultMemory(): void {
    this.currentBody.unshift(...this.libraryStart, this.intrinsic("__step", []));
  }

  override initDefaultTable(): void {
    this.module.ensureFunctionTable(as.CommonNames.DefaultTable);
  }

  private get runtimeFile(): as.File {
    return this.program.filesByName.get(RUNTIME_FILE)!;
  }

  private exportsOf(file: as.File, seen: Set<as.File>): [string, as.DeclaredElement][] {
    if (seen.has(file) || !this.context.sources.isUser(file.source)) return [];
    seen.add(file);
    return [...(file.exports ?? []), ...(file.exportsStar ?? []).flatMap((other) => this.exportsOf(other, seen))];
  }

  private isUsers(element: as.Element): boolean {
    return this.context.sources.isUser(element.file.source);
  }

  private runsOnDemand(global: as.Global): boolean {
    return !this.isUsers(global) || global.hasDecorator(as.DecoratorFlags.Lazy) || global.is(as.CommonFlags.Ambient);
  }

  private compileVariable(global: as.Global): void {
    const { initializerNode, declaration } = global;
    if (global.is(as.CommonFlags.Ambient) && !global.is(as.CommonFlags.Const) && this.isUsers(global)) {
      this.context.reporter.error(messages.mutableSymbol(global.name), declaration.range);
    }
    // AssemblyScript can inline only a number, and an address is none until the program is linked.
    if (initializerNode && holdsAddress(initializerNode)) global.decoratorFlags &= ~as.DecoratorFlags.Inline;
    const outer = this.currentGlobal;
    this.currentGlobal = global;
    // A function in the initialiser can have the type settled sooner, which AssemblyScript does not expect.
    global.setType = (type) => {
      global.type = type;
      global.set(as.CommonFlags.Resolved);
    };
    super.compileGlobal(global);
    this.currentGlobal = outer;
  }

  /** Lets a function in a variable's own initialiser name it, as in `const menu = new Menu(() => menu.close())`. */
  private declareEarly(global: as.Global): void {
    const type = this.resolver.getTypeOfElement(global);
    if (!type) return;
    this.module.addGlobal(global.internalName, type.toRef(), true, this.makeZero(type));
    this.pendingElements.delete(global);
  }

  private startOnDemand(element: as.DeclaredElement, compile: () => void): void {
    const call = this.initializeApart(element, compile);
    if (call.length === 0) return;
    const isEarly = !this.isUsers(element) || this.currentOrigin !== "user";
    (isEarly ? this.libraryStart : this.currentBody).push(this.intrinsic("__step", []), ...call);
  }

  /** Compiles the initialiser of `element` as a function of its own, and returns the call to it if one is needed. */
  private initializeApart(element: as.DeclaredElement, compile: () => void): Ref[] {
    const { program } = this;
    // With this flag AssemblyScript would put the initialiser's locals in the start function of the file.
    element.decoratorFlags &= ~as.DecoratorFlags.Lazy;
    const name = initializerName(element);
    const initializer = program.makeNativeFunction(
      name,
      as.Signature.create(program, [], as.Type.void),
      element.parent,
    );
    initializer.internalName = name;
    this.define(initializer, () => {
      const outerBody = this.currentBody;
      const body: Ref[] = (this.currentBody = []);
      compile();
      this.currentBody = outerBody;
      return body;
    });
    return initializer.is(as.CommonFlags.Compiled) ? [this.module.call(name, null, as.TypeRef.None)] : [];
  }
}

function initializerName({ internalName }: as.Element): string {
  return `start:${internalName}`;
}

function holdsAddress(initializer: as.Expression): boolean {
  return /["'`[]|=>|\bmemory\.data\b/.test(initializer.range.toString());
}
