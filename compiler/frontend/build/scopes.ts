// Which variables a closure captures, and which of those it must share through a cell and cannot just copy.
import { addTo } from "../../../support/lists.ts";
import type * as TypeScript from "typescript";
import type { Variable } from "../graph/entities.ts";
import { contains, isAssigned, isFunctionNode, isReference, ts, walk } from "../sources/syntax.ts";
import type { Names } from "./names.ts";

export interface Usage {
  /** It is given a value other than its first. */
  readonly isAssigned: boolean;
  readonly isCell: boolean;
}

export class Scopes {
  private readonly names: Names;
  private readonly referencesByFile = new Map<TypeScript.SourceFile, Map<string, TypeScript.Identifier[]>>();
  private readonly usages = new Map<Variable, Usage>();
  private readonly captures = new Map<TypeScript.Node, Variable[]>();
  private readonly hoisting = new Map<TypeScript.Node, boolean>();

  constructor(names: Names) {
    this.names = names;
  }

  /** The local variables from around a function or class that it uses. */
  capturesOf(closure: TypeScript.Node): Variable[] {
    let found = this.captures.get(closure);
    if (!found) {
      const all = this.variablesIn(closure).filter(
        (it) => !contains(closure, it.node) || (it.node === closure && this.usageOf(it).isCell),
      );
      found = ts.isArrowFunction(closure) && usesThis(closure) ? [this.names.thisVariable, ...all] : all;
      this.captures.set(closure, found);
    }
    return found;
  }

  /** The local variables that `root` names, in the order of their declarations. */
  variablesIn(root: TypeScript.Node, filter: (name: TypeScript.Identifier) => boolean = () => true): Variable[] {
    const found = new Set<Variable>();
    walk(root, (node) => {
      const binding = isReference(node) && filter(node) ? this.names.resolve(node) : undefined;
      if (binding?.is === "variable" && !binding.variable.isGlobal) found.add(binding.variable);
    });
    return [...found].sort((a, b) => a.node.pos - b.node.pos);
  }

  usageOf(variable: Variable): Usage {
    let usage = this.usages.get(variable);
    if (!usage) this.usages.set(variable, (usage = this.study(variable)));
    return usage;
  }

  private study(variable: Variable): Usage {
    const { node } = variable;
    if (variable === this.names.thisVariable) return { isAssigned: false, isCell: false };
    const root = ts.isBindingElement(node) ? ts.walkUpBindingElementsAndPatterns(node) : node;
    const scope = scopeOf(root);
    const references = this.referencesTo(variable, scope);
    const assignments = references.filter(isAssigned);
    const isShared = isVar(root) || ts.isCaseBlock(scope);
    // Each turn of a loop has a variable of its own, which the incrementor changes only after closures have had it.
    const changes = assignments.some(
      (it) => !(ts.isForStatement(scope) && scope.incrementor && contains(scope.incrementor, it)),
    );
    const isHoisted = ts.isFunctionDeclaration(root) && this.hoistsFunctions(scope);
    const isCell = references.some((reference) => {
      const closure = outermostClosure(reference, scope);
      if (!closure || (closure === root && !changes)) return false;
      const isEarly = ts.isFunctionDeclaration(closure) && this.hoistsFunctions(scopeOf(closure));
      const madeAt = isEarly ? scopeOf(closure).pos : closure.pos;
      return changes || isShared || (isHoisted ? isEarly && closure.parent === root.parent : madeAt < root.end);
    });
    return { isAssigned: assignments.length > 0 || isVar(root), isCell };
  }

  /** Whether the functions that a scope declares must be made as it is entered, since one is named ahead of its place. */
  hoistsFunctions(scope: TypeScript.Node): boolean {
    let hoists = this.hoisting.get(scope);
    if (hoists === undefined) {
      hoists = statementsOf(scope).some(
        (node) =>
          ts.isFunctionDeclaration(node) &&
          node.body &&
          (ts.isCaseBlock(scope) ||
            this.referencesTo(this.names.variable(node), scope).some(({ pos }) => pos < node.pos)),
      );
      this.hoisting.set(scope, hoists);
    }
    return hoists;
  }

  private referencesTo(variable: Variable, scope: TypeScript.Node): TypeScript.Identifier[] {
    const source = scope.getSourceFile();
    let byName = this.referencesByFile.get(source);
    if (!byName) {
      const index = (byName = new Map<string, TypeScript.Identifier[]>());
      walk(source, (node) => {
        if (isReference(node)) addTo(index, node.text, node);
      });
      this.referencesByFile.set(source, index);
    }
    // The walk gives them from the last to the first.
    const all = byName.get(variable.name) ?? [];
    let [low, high] = [0, all.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (all[middle].pos >= scope.end) low = middle + 1;
      else high = middle;
    }
    const found: TypeScript.Identifier[] = [];
    for (let at = low; at < all.length && all[at].pos >= scope.pos; at++) {
      const binding = this.names.resolve(all[at]);
      if (binding.is === "variable" && binding.variable === variable) found.push(all[at]);
    }
    return found;
  }
}

export function isVar(node: TypeScript.Node): boolean {
  return (
    ts.isVariableDeclaration(node) &&
    ts.isVariableDeclarationList(node.parent) &&
    !(node.parent.flags & ts.NodeFlags.BlockScoped)
  );
}

export function statementsOf(scope: TypeScript.Node): readonly TypeScript.Statement[] {
  if (ts.isCaseBlock(scope)) return scope.clauses.flatMap(({ statements }) => statements);
  return ts.isBlock(scope) || ts.isSourceFile(scope) || ts.isModuleBlock(scope) ? scope.statements : [];
}

function scopeOf(declaration: TypeScript.Node): TypeScript.Node {
  if (ts.isFunctionExpression(declaration) || ts.isClassExpression(declaration)) return declaration;
  const isScope = isVar(declaration)
    ? (node: TypeScript.Node) => isFunctionNode(node) || ts.isClassStaticBlockDeclaration(node)
    : (node: TypeScript.Node) =>
        isFunctionNode(node) ||
        ts.isBlock(node) ||
        ts.isCaseBlock(node) ||
        ts.isCatchClause(node) ||
        ts.isForStatement(node) ||
        ts.isForOfStatement(node) ||
        ts.isForInStatement(node);
  return ts.findAncestor(declaration.parent, isScope) ?? declaration.getSourceFile();
}

/** The function or class inside `scope` that has to capture what `reference` names. */
function outermostClosure(reference: TypeScript.Node, scope: TypeScript.Node): TypeScript.Node | undefined {
  let closure: TypeScript.Node | undefined;
  for (let node = reference; node !== scope; node = node.parent) {
    if (isFunctionNode(node) || ts.isClassLike(node)) closure = node;
  }
  return closure;
}

/** Whether `root` has a `this` or `super` that is not some inner function's own. */
export function usesThis(root: TypeScript.Node): boolean {
  let found = false;
  walk(root, (node) => {
    found ||=
      node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword || ts.isMetaProperty(node);
    return !found && (node === root || ts.isArrowFunction(node) || !(ts.isFunctionLike(node) || ts.isClassLike(node)));
  });
  return found;
}

/** The names that a declaration or a pattern introduces. */
export function namesIn(name: TypeScript.BindingName): TypeScript.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? namesIn(element.name) : []));
}
