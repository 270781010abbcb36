// What each name stands for. TypeScript binds the names; a global of types/ is the export of std/ with its name.
import type * as TypeScript from "typescript";
import { closestName } from "../../../support/suggest.ts";
import { Declarations } from "../graph/declarations.ts";
import { ABSENT, unionType } from "../graph/declared.ts";
import type { ClassInfo, Role, SourceFunction, Variable } from "../graph/entities.ts";
import { hidden, ITERATOR, TO_PRIMITIVE, unlisted } from "../graph/keys.ts";
import { messages, type Problem, UNAVAILABLE } from "../messages.ts";
import { SDK_ENTRY } from "../sources/resolve.ts";
import { Sources } from "../sources/sources.ts";
import { hasDecorator, isAmbient, isFunctionNode, isTypesOnly, ts, uncast } from "../sources/syntax.ts";
import { argumentsOwner, usesArguments } from "./arguments.ts";
import { onlyFails } from "./unavailable.ts";

export type Binding =
  | { readonly is: "variable"; readonly variable: Variable }
  /** Declared at the top level. */
  | { readonly is: "function"; readonly fn: SourceFunction }
  | { readonly is: "class"; readonly node: TypeScript.ClassLikeDeclaration }
  /** A namespace, an enum or a module. */
  | { readonly is: "namespace"; readonly symbol: TypeScript.Symbol }
  | { readonly is: "constant"; readonly value: string | number | undefined }
  /** One that the compiler carries out itself, if it knows the name. */
  | { readonly is: "builtin"; readonly name: string }
  | { readonly is: "declared"; readonly node: TypeScript.FunctionDeclaration | TypeScript.VariableDeclaration }
  | { readonly is: "error"; readonly problem: Problem };

const CONSTANTS = new Map([
  ["undefined", undefined],
  ["NaN", NaN],
  ["Infinity", Infinity],
]);

export class Names {
  readonly sources: Sources;
  readonly declarations: Declarations;
  /** Stands for `this` where an arrow function or a coroutine captures it. */
  readonly thisVariable: Variable;
  private readonly bindings = new Map<TypeScript.Node | TypeScript.Symbol, Binding>();
  private readonly variables = new Map<TypeScript.Node, Variable>();
  private readonly functions = new Map<TypeScript.Node, SourceFunction>();
  private readonly standardNames: Map<string, TypeScript.Symbol>;
  private readonly made = new Set<SourceFunction>();
  private readonly library: Names | undefined;

  /** `library` is asked about all that is declared outside the user's files. */
  constructor(sources: Sources, library?: Names) {
    this.sources = sources;
    this.library = library;
    this.standardNames = new Map(this.exportsOf(sources.standard).map((symbol) => [symbol.name, symbol]));
    this.declarations = new Declarations(sources, library?.declarations, (name) => {
      const binding = this.standardNames.has(name) ? this.standard(name) : undefined;
      return binding?.is === "class" ? binding.node : undefined;
    });
    this.thisVariable = { name: "this", node: sources.entry, isGlobal: false, isConstant: true };
  }

  /** An export of std/index.ts. Those that only the compiler calls start with `__`. */
  standard(name: string): Binding {
    const symbol = this.standardNames.get(name);
    if (!symbol) throw new Error(`std/ has no ${name}`);
    return this.ofSymbol(symbol);
  }

  exportsOf(module: TypeScript.SourceFile): TypeScript.Symbol[] {
    const symbol = this.sources.checker.getSymbolAtLocation(module);
    return symbol ? this.sources.checker.getExportsOfModule(symbol) : [];
  }

  resolve(name: TypeScript.Identifier): Binding {
    let binding = this.bindings.get(name);
    if (!binding) {
      const { checker } = this.sources;
      const symbol = ts.isShorthandPropertyAssignment(name.parent)
        ? checker.getShorthandAssignmentValueSymbol(name.parent)
        : checker.getSymbolAtLocation(name);
      const declaration = symbol?.declarations?.[0];
      const isGlobal = !declaration || (isTypesOnly(declaration) && !this.sources.isUser(declaration));
      const list = isGlobal && name.text === "arguments" && argumentsOwner(name)?.body;
      if (list) binding = { is: "variable", variable: this.variable(list) };
      else binding = isGlobal ? this.global(name.text) : this.ofSymbol(symbol);
      this.bindings.set(name, binding);
    }
    return binding;
  }

  /** What `a` or `a.b.c` stands for, if that is settled without running anything. */
  resolveStatically(expression: TypeScript.Expression): Binding | undefined {
    const node = uncast(expression);
    if (ts.isIdentifier(node)) return this.resolve(node);
    const key = ts.isPropertyAccessExpression(node)
      ? node.name
      : ts.isElementAccessExpression(node) &&
        ts.isStringLiteralLike(node.argumentExpression) &&
        node.argumentExpression;
    const outer = key && this.resolveStatically((node as TypeScript.AccessExpression).expression);
    return outer ? this.memberOf(outer, key.text) : undefined;
  }

  /** A member of a namespace, which may have been merged with a function or a class. */
  memberOf(outer: Binding, name: string): Binding | undefined {
    const { checker } = this.sources;
    if (outer.is === "builtin") return { is: "builtin", name: `${outer.name}.${name}` };
    if (outer.is === "error") return outer;
    const node = outer.is === "function" ? outer.fn.node : outer.is === "class" ? outer.node : undefined;
    const label = node && ts.getNameOfDeclaration(node as TypeScript.Declaration);
    const symbol = outer.is === "namespace" ? outer.symbol : label && checker.getSymbolAtLocation(label);
    if (!symbol || !(symbol.flags & (ts.SymbolFlags.Module | ts.SymbolFlags.Enum))) return undefined;
    const member =
      symbol.exports?.get(ts.escapeLeadingUnderscores(name)) ?? checker.tryGetMemberInModuleExports(name, symbol);
    const declaration = member?.declarations?.[0];
    return declaration && !ts.isClassElement(declaration) && !ts.isExpression(declaration)
      ? this.ofSymbol(member)
      : undefined;
  }

  private global(name: string): Binding {
    if (CONSTANTS.has(name)) return { is: "constant", value: CONSTANTS.get(name) };
    if (this.standardNames.has(name)) return this.standard(name);
    const unavailable = UNAVAILABLE.get(name);
    if (unavailable) return { is: "error", problem: unavailable };
    for (const { statements } of this.library ? this.sources.userFiles() : []) {
      const marked = statements.filter((statement) => hasDecorator(statement, "global"));
      const found = marked.map((node) => ts.getNameOfDeclaration(node as TypeScript.DeclarationStatement));
      const label = found.find((it) => it?.getText() === name);
      if (label) return this.ofSymbol(this.sources.checker.getSymbolAtLocation(label)!);
    }
    return { is: "builtin", name };
  }

  ofSymbol(named: TypeScript.Symbol): Binding {
    let binding = this.bindings.get(named);
    if (!binding) this.bindings.set(named, (binding = this.bind(named)));
    return binding;
  }

  private bind(named: TypeScript.Symbol): Binding {
    const { checker } = this.sources;
    const symbol = named.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named;
    const declarations = symbol.declarations ?? [];
    const isValue = (node: TypeScript.Node): boolean => isFunctionNode(node) || ts.isClassLike(node);
    const node = declarations.find(isValue) ?? symbol.valueDeclaration;
    if (!node) return { is: "error", problem: this.whyMissing(named, declarations.length > 0) };
    if (ts.isEnumMember(node)) {
      const value = checker.getConstantValue(node);
      if (value !== undefined) return { is: "constant", value };
    }
    const isJson = ts.isSourceFile(node) && node.flags & ts.NodeFlags.JsonFile;
    if (ts.isModuleDeclaration(node) || ts.isEnumDeclaration(node) || (ts.isSourceFile(node) && !isJson)) {
      return { is: "namespace", symbol };
    }
    // `declare const Symbol: any` is about JavaScript's global, and no symbol of assembly.
    const isAddress = ts.isVariableDeclaration(node) && /^([iu]\d+|usize)$/.test(node.type?.getText() ?? "");
    const isKnown = this.standardNames.has(symbol.name) || UNAVAILABLE.has(symbol.name);
    if (ts.isVariableDeclaration(node) && isAmbient(node) && isKnown && !isAddress) return this.global(symbol.name);
    if ((ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node)) && isAmbient(node))
      return { is: "declared", node };
    if (isAmbient(node)) return { is: "error", problem: messages.onlyDeclared(symbol.name) };
    if (ts.isFunctionDeclaration(node) && isAtTopLevel(node)) return { is: "function", fn: this.function(node) };
    if (ts.isClassDeclaration(node) && this.isTopLevelClass(node)) return { is: "class", node };
    return { is: "variable", variable: this.variable(node) };
  }

  private whyMissing(symbol: TypeScript.Symbol, isType: boolean): Problem {
    if (isType) return messages.onlyAType(symbol.name);
    const next = this.sources.checker.getImmediateAliasedSymbol(symbol);
    if (next?.declarations && next.flags & ts.SymbolFlags.Alias) return this.whyMissing(next, false);
    const [node] = symbol.declarations ?? [];
    const link = ts.findAncestor(node, (at) => ts.isImportDeclaration(at) || ts.isExportDeclaration(at));
    const specifier = link?.moduleSpecifier;
    if (!specifier) return messages.unknownName(symbol.name);
    const found = this.sources.resolutionOf(specifier);
    if (found?.kind === "failure") return { ...found.problem, node: specifier };
    const module = specifier.getText().slice(1, -1);
    if (ts.isImportClause(node)) return { ...messages.noDefaultExport(module), node };
    const name = (ts.isImportSpecifier(node) && node.propertyName?.text) || symbol.name;
    const problem =
      module === "gbats"
        ? messages.notInSdk(name, closestName(name, this.sdkNames()))
        : messages.notExported(module, name);
    return { ...problem, node };
  }

  /** All that "gbats" exports. */
  sdkNames(): string[] {
    const { sources } = this;
    const index = sources.sdkFile("index.ts") ?? new Sources({ entry: SDK_ENTRY });
    return (index instanceof Sources ? new Names(index).exportsOf(index.entry) : this.exportsOf(index)).map(
      ({ name }) => name,
    );
  }

  /** Whether there is one of the class from the start: it and all that it extends are named at the top level. */
  isTopLevelClass(node: TypeScript.ClassLikeDeclaration): boolean {
    if (!ts.isClassDeclaration(node) || !isAtTopLevel(node)) return false;
    const base = heritageOf(node)?.expression;
    if (!base || (ts.isCallExpression(base) && this.resolveStatically(base.expression)?.is === "declared")) return true;
    return base.getText() !== node.name?.text && this.resolveStatically(base)?.is === "class";
  }

  /** The body of a function stands for its `arguments`. */
  variable(node: TypeScript.Node): Variable {
    let variable = this.variables.get(node);
    if (!variable) {
      if (this.library && !this.sources.isUser(node)) return this.library.variable(node);
      const root = ts.isBindingElement(node) ? ts.walkUpBindingElementsAndPatterns(node) : node;
      const isNamedInside = ts.isFunctionExpression(node) || ts.isClassExpression(node);
      const isGlobal =
        !isNamedInside && !ts.isParameter(root) && (ts.isPropertyDeclaration(node) || isAtTopLevel(root));
      const mayChange = ts.isVariableDeclaration(root)
        ? !(ts.getCombinedNodeFlags(root) & ts.NodeFlags.Const)
        : ts.isParameter(root) ||
          (ts.isPropertyDeclaration(root) && !(ts.getCombinedModifierFlags(root) & ts.ModifierFlags.Readonly));
      const isTyped = ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isPropertyDeclaration(node);
      const name = ts.isSourceFile(node)
        ? "json"
        : ts.isBlock(node)
          ? "arguments"
          : (ts.getNameOfDeclaration(node as TypeScript.Declaration)?.getText() ?? "default");
      const written = isTyped ? this.declarations.of(node.type) : undefined;
      const declared =
        written && (node as TypeScript.ParameterDeclaration).questionToken ? unionType([written, ABSENT]) : written;
      variable = { name, node, isGlobal, isConstant: !mayChange, declared };
      this.variables.set(node, variable);
      const isMarked = hasDecorator(ts.isVariableDeclaration(node) ? node.parent.parent : node, "lazy");
      const isData =
        ts.isSourceFile(node) || ts.isEnumDeclaration(node) || ts.isModuleDeclaration(node) || ts.isEnumMember(node);
      // A library may keep the time in a constant, which is no fault in a game that never reads it.
      const value = isGlobal && !mayChange && ts.isVariableDeclaration(node) ? node.initializer : undefined;
      if (isGlobal && (isMarked || isData || !this.sources.isUser(node) || (value && onlyFails(this, value)))) {
        variable.initializer = this.makeFunction(name, node, { is: "initializer", variable });
      }
    }
    return variable;
  }

  function(node: TypeScript.Node, owner?: ClassInfo): SourceFunction {
    let fn = this.functions.get(node);
    if (!fn) {
      if (this.library && !this.sources.isUser(node)) return this.library.function(node, owner);
      const role: Role = { is: ts.isSourceFile(node) ? "module" : "function" };
      const name = ts.isSourceFile(node) ? "(top level)" : nameOfFunction(node);
      // To a game, the two classes behind std/'s arrays are Array.
      const isOfArrays = owner?.file.origin === "standard" && /^(List|Sequence)$/.test(owner.name);
      fn = this.makeFunction(owner ? `${isOfArrays ? "Array" : owner.name}.${name}` : name, node, role, owner);
      this.functions.set(node, fn);
    }
    return fn;
  }

  makeFunction(name: string, node: TypeScript.Node, role: Role, owner?: ClassInfo): SourceFunction {
    const signature =
      ts.isFunctionLike(node) && (role.is === "function" || role.is === "constructor") ? node : undefined;
    const fn = {
      name,
      node,
      file: this.sources.fileOf(node),
      role,
      owner,
      typeParameters: signature?.typeParameters?.map((it) => this.declarations.parameter(it)) ?? [],
      parameters: signature?.parameters.filter((parameter) => parameter.name.getText() !== "this") ?? [],
      usesArguments: signature !== undefined && this.sources.isUser(node) && usesArguments(signature),
    };
    this.made.add(fn);
    return fn;
  }

  hasMade(fn: SourceFunction): boolean {
    return this.made.has(fn);
  }

  /** The key that a name gives, unless that takes running the game. */
  keyOf(name: TypeScript.PropertyName | TypeScript.MemberName): string | undefined {
    if (ts.isComputedPropertyName(name)) return this.constantKey(name.expression);
    if (ts.isPrivateIdentifier(name)) {
      const declares = (node: TypeScript.Node): boolean =>
        ts.isClassLike(node) && node.members.some((member) => member.name?.getText() === name.text);
      return unlisted(`${name.text} ${ts.findAncestor(name, declares)?.pos}`);
    }
    const isHidden = name.text.startsWith("__") && this.sources.fileOf(name).origin === "standard";
    return isHidden ? hidden(name.text.slice(2)) : name.text;
  }

  constantKey(expression: TypeScript.Expression): string | undefined {
    const node = uncast(expression);
    if (ts.isStringLiteralLike(node) || ts.isNumericLiteral(node)) return node.text;
    if (ts.isPropertyAccessExpression(node) && node.expression.getText() === "Symbol") {
      if (node.name.text === "toPrimitive") return TO_PRIMITIVE;
      return node.name.text === "iterator" ? ITERATOR : unlisted(`[${node.getText()}]`);
    }
    const isRegistered = ts.isCallExpression(node) && node.expression.getText() === "Symbol.for";
    const text = isRegistered && node.arguments.length === 1 ? this.constantKey(node.arguments[0]) : undefined;
    if (text !== undefined) return unlisted(`[Symbol.for(${JSON.stringify(text)})]`);
    const binding = this.resolveStatically(node);
    if (binding?.is === "constant") return String(binding.value);
    const variable = binding?.is === "variable" && binding.variable.isConstant ? binding.variable.node : undefined;
    const value = variable && ts.isVariableDeclaration(variable) ? variable.initializer : undefined;
    if (value && ts.isCallExpression(value) && /^Symbol(\.for)?$/.test(value.expression.getText())) {
      const { name } = this.variable(value.parent);
      return this.constantKey(value) ?? unlisted(`[${name}] ${value.pos}${value.getSourceFile().end}`);
    }
    const isKey = value && (ts.isStringLiteralLike(uncast(value)) || /^Symbol\.\w+$/.test(uncast(value).getText()));
    return isKey ? this.constantKey(value) : undefined;
  }
}

export function heritageOf(node: TypeScript.ClassLikeDeclaration): TypeScript.ExpressionWithTypeArguments | undefined {
  return node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
}

/** Whether a declaration belongs to a file or a namespace. A `var` in a block does. */
function isAtTopLevel(node: TypeScript.Node): boolean {
  if (ts.isSourceFile(node) || ts.isEnumMember(node) || ts.isEnumDeclaration(node)) return true;
  if (ts.isVariableDeclaration(node)) {
    if (ts.isCatchClause(node.parent)) return false;
    const isVar = !(node.parent.flags & ts.NodeFlags.BlockScoped);
    if (isVar) return !ts.findAncestor(node, (at) => ts.isFunctionLike(at) || ts.isClassLike(at));
    return ts.isVariableStatement(node.parent.parent) && isAtTopLevel(node.parent.parent);
  }
  const { parent } = node;
  return ts.isSourceFile(parent) || ts.isModuleBlock(parent) || ts.isModuleDeclaration(parent);
}

function nameOfFunction(node: TypeScript.Node): string {
  const label =
    ts.getNameOfDeclaration(node as TypeScript.Declaration) ??
    (ts.isPropertyDeclaration(node.parent) ? node.parent.name : undefined);
  const name = label && ts.isPropertyAccessExpression(label) ? label.name.text : label?.getText();
  const outer = ts.isModuleBlock(node.parent) ? `${node.parent.parent.name.text}.` : "";
  return name === undefined ? "(anonymous)" : outer + name;
}
