// Finds what each name inside a function or block refers to.
import * as as from "assemblyscript";
import {
  CAPTURED_THIS,
  Closure,
  Sequence,
  ShapeDeclaration,
  Variable,
  identifier,
  isName,
  withoutParentheses,
} from "../nodes.ts";
import { writtenBy } from "./narrowing.ts";
import { visitChild, visitChildren, type Replace } from "./walk.ts";

/** Code that runs apart from what is around it: a function, a field's initialiser, a local type, or the top level. */
export interface Frame {
  readonly outer: Frame | undefined;
  readonly node: as.Node | undefined;
  readonly closure: Closure | undefined;
  readonly isGeneric: boolean;
  /** The statements of the file or namespace that holds it. */
  readonly container: as.Statement[];
}

export interface Scope {
  readonly outer: Scope | undefined;
  readonly frame: Frame;
  readonly bindings: Map<string, Binding>;
  /** A block's statements, or a loop that declares variables. */
  readonly owner: as.Statement[] | as.ForStatement | undefined;
  /** The part of the owner that the walk is in. */
  current: as.Node | undefined;
}

export interface Use {
  readonly name: as.IdentifierExpression;
  readonly replace: Replace;
  readonly frame: Frame;
  /** The expression that assigns to the variable here, if one does. */
  readonly assignment: as.Node | undefined;
  /** The part of the owner of the binding's scope that holds this use. */
  readonly holder: as.Node | undefined;
}

export interface Binding {
  readonly declaration: as.DeclarationStatement | as.ParameterNode;
  /** The statement or function that declares it. */
  readonly holder: as.Node;
  readonly scope: Scope;
  readonly uses: Use[];
}

export interface Resolution {
  readonly scopes: Scope[];
  readonly bindings: Binding[];
  /** Uses of top-level and global names. */
  readonly free: as.IdentifierExpression[];
}

/** Also replaces `this` wherever it is not the first argument of the function that it stands in. */
export function resolveBindings(statements: as.Statement[]): Resolution {
  const resolver = new BindingResolver(statements);
  visitChild({ statements }, "statements", resolver.visit);
  return resolver;
}

export function declarationsOf(statement: as.Node): as.DeclarationStatement[] {
  if (statement instanceof as.VariableStatement) return statement.declarations;
  return statement instanceof as.DeclarationStatement ? [statement] : [];
}

export function isVar(declaration: as.Node): boolean {
  return declaration instanceof Variable && !declaration.isAny(as.CommonFlags.Let | as.CommonFlags.Const);
}

class BindingResolver implements Resolution {
  readonly scopes: Scope[] = [];
  readonly bindings: Binding[] = [];
  readonly free: as.IdentifierExpression[] = [];
  private readonly written = new Map<as.Node, as.Node>();
  private readonly tested = new Set<as.Node>();
  private scope: Scope;

  constructor(container: as.Statement[]) {
    const frame = { outer: undefined, node: undefined, closure: undefined, isGeneric: false, container };
    this.scope = { outer: undefined, frame, bindings: new Map(), owner: undefined, current: undefined };
  }

  readonly visit = (node: as.Node, replace: Replace): void => {
    const target = writtenBy(node);
    if (target) this.written.set(withoutParentheses(target), node);
    for (const subject of testedBy(node)) this.tested.add(subject);

    if (isName(node)) this.use(node, replace);
    else if (node instanceof as.TypeName) this.use(node.identifier, () => {}, true);
    else if (node instanceof as.ThisExpression) this.useThis(node, replace);
    else if (node instanceof as.SuperExpression) this.useThis(node, () => {});
    else if (node instanceof Closure) this.inFunction(node.declaration, node);
    else if (node instanceof as.FunctionDeclaration) this.inFunction(node, undefined);
    else if (node instanceof as.BlockStatement || node instanceof as.SwitchCase || node instanceof Sequence)
      this.inBlock(node);
    else if (node instanceof as.ForStatement) this.inLoop(node);
    else if (node instanceof as.DeclarationStatement && !(node instanceof Variable)) {
      this.inFrame(node, undefined, () => visitChildren(node, this.visit));
    } else visitChildren(node, this.visit);
  };

  private use(name: as.IdentifierExpression, replace: Replace, isType = false): void {
    for (let scope: Scope | undefined = this.scope; scope; scope = scope.outer) {
      const binding = (isType && scope.bindings.get(`type ${name.text}`)) || scope.bindings.get(name.text);
      if (!binding) continue;
      const { declaration, uses } = binding;
      if (isType && (declaration instanceof Variable || declaration instanceof as.ParameterNode)) continue;
      uses.push({ name, replace, frame: this.scope.frame, assignment: this.written.get(name), holder: scope.current });
      if (declaration instanceof Variable && this.tested.has(name)) declaration.isTested = true;
      return;
    }
    this.free.push(name);
  }

  private useThis(node: as.IdentifierExpression, replace: Replace): void {
    const crossed: Closure[] = [];
    let frame: Frame | undefined = this.scope.frame;
    for (; frame?.closure?.declaration.arrowKind; frame = frame.outer) crossed.push(frame.closure);
    const owner = frame?.outer?.node;
    if (
      frame?.node instanceof as.DeclarationStatement &&
      frame.node.is(as.CommonFlags.Static) &&
      owner instanceof as.ClassDeclaration
    ) {
      const name = identifier(owner.name.text, node.range);
      replace(name);
      return this.use(name, replace);
    }
    if (frame?.closure?.isMethod) crossed.push(frame.closure);
    for (const { captures } of crossed) if (!captures.includes(CAPTURED_THIS)) captures.push(CAPTURED_THIS);
    if (crossed.length > 0) replace(identifier(CAPTURED_THIS, node.range));
  }

  private inFrame(node: as.Node, closure: Closure | undefined, walk: () => void): void {
    const outer = this.scope.frame;
    const isGeneric = outer.isGeneric || (node instanceof as.DeclarationStatement && node.is(as.CommonFlags.Generic));
    const container = node instanceof as.NamespaceDeclaration ? node.members : outer.container;
    this.inScope(undefined, walk, { outer, node, closure, isGeneric, container });
  }

  private inScope(owner: Scope["owner"], walk: () => void, frame = this.scope.frame): void {
    const outer = this.scope;
    this.scope = { outer, frame, bindings: new Map(), owner, current: undefined };
    this.scopes.push(this.scope);
    walk();
    this.scope = outer;
  }

  private inFunction(declaration: as.FunctionDeclaration, closure: Closure | undefined): void {
    this.inFrame(declaration, closure, () => {
      for (const parameter of declaration.signature.parameters) this.declare(parameter, declaration);
      visitChild(declaration, "signature", this.visit);
      this.scope.current = declaration.body ?? undefined;
      visitChild(declaration, "body", this.visit);
    });
  }

  private inBlock(node: as.BlockStatement | as.SwitchCase | Sequence): void {
    if (node instanceof as.SwitchCase) visitChild(node, "label", this.visit);
    const statements = (node.statements = node.statements.flatMap(oneDeclarationEach));
    this.inScope(statements, () => {
      for (const statement of statements) for (const each of declarationsOf(statement)) this.declare(each, statement);
      statements.forEach((statement, index) => {
        this.scope.current = statement;
        visitChild(statements, index, this.visit);
      });
      this.scope.current = undefined;
      if (node instanceof Sequence) visitChild(node, "value", this.visit);
    });
  }

  private inLoop(loop: as.ForStatement): void {
    this.inScope(loop, () => {
      if (loop.initializer) for (const each of declarationsOf(loop.initializer)) this.declare(each, loop.initializer);
      for (const key of ["initializer", "condition", "incrementor", "body"] as const) {
        this.scope.current = loop[key] ?? undefined;
        visitChild(loop, key, this.visit);
      }
    });
  }

  /** A `var` belongs to its function's outermost block. */
  private declare(declaration: Binding["declaration"], holder: as.Node): void {
    let { scope } = this;
    while (isVar(declaration) && scope.outer?.frame === scope.frame && scope.outer.owner) scope = scope.outer;
    const binding = { declaration, holder, scope, uses: [] };
    const isOnlyType = declaration instanceof as.TypeDeclaration || declaration instanceof ShapeDeclaration;
    scope.bindings.set((isOnlyType ? "type " : "") + declaration.name.text, binding);
    this.bindings.push(binding);
  }
}

function oneDeclarationEach(statement: as.Statement): as.Statement[] {
  if (!(statement instanceof as.VariableStatement) || statement.declarations.length < 2) return [statement];
  return statement.declarations.map((each) =>
    as.Node.createVariableStatement(statement.decorators, [each], each.range),
  );
}

/** The operands that `node` tests for truth or compares with null. */
function testedBy(node: as.Node): as.Node[] {
  if ("condition" in node && node.condition instanceof as.Node) return [node.condition];
  if (node instanceof as.UnaryPrefixExpression && node.operator === as.Token.Exclamation) return [node.operand];
  if (!(node instanceof as.BinaryExpression)) return [];
  const isLogical = node.operator === as.Token.Ampersand_Ampersand || node.operator === as.Token.Bar_Bar;
  return isLogical || node.right.kind === as.NodeKind.Null ? [node.left] : [];
}
