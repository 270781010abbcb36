// Prepares closures. A local function or type that needs nothing from around it moves to the top level. A closure
// copies the variables it uses when it is made, so a variable that changes, or is not there yet, moves into a cell.
import * as as from "assemblyscript";
import type { Reporter } from "../../reporter.ts";
import { messages } from "../messages.ts";
import {
  Assigned,
  Closure,
  HIDDEN,
  LogicalAssignment,
  NewCell,
  OwnType,
  Sequence,
  Variable,
  assign,
  binary,
  declare,
  formOf,
  identifier,
  integer,
  originOf,
  property,
  withOrigin,
  withoutParentheses,
} from "../nodes.ts";
import { lowerStringEnum } from "../syntax/declarations.ts";
import { declarationsOf, isVar, resolveBindings, type Binding, type Frame, type Scope, type Use } from "./bindings.ts";
import { contains } from "./walk.ts";

/** Gives the uses of names that the file does not declare. */
export function lowerCaptures(source: as.Source, reporter: Reporter): as.IdentifierExpression[] {
  declareConstantFunctions(source.statements);
  const { scopes, bindings, free } = resolveBindings(source.statements);
  const declared = new Set(source.statements.flatMap(namesDeclaredBy));
  const taken = new Set([...declared, ...free.map(({ text }) => text)]);
  const lifted = liftable(bindings);
  for (const binding of lifted) lift(binding, taken);
  const kept = bindings.filter((binding) => !lifted.has(binding));
  for (const scope of scopes) delayFunctions(scope, lifted);
  for (const binding of kept) capture(binding, reporter);
  return free.filter(({ text }) => !declared.has(text));
}

function namesDeclaredBy(statement: as.Statement): string[] {
  const declarations =
    statement instanceof as.ImportStatement ? (statement.declarations ?? []) : declarationsOf(statement);
  return declarations.map(({ name }) => name.text);
}

/** The function that a `const` without a type names. */
function constantFunction(declaration: as.Node): Closure | undefined {
  if (!(declaration instanceof Variable && declaration.initializer && declaration.is(as.CommonFlags.Const)))
    return undefined;
  const value = withoutParentheses(declaration.initializer);
  return value instanceof Closure && !declaration.type && !declaration.decorators ? value : undefined;
}

function asDeclaration(variable: as.DeclarationStatement, { declaration }: Closure): as.FunctionDeclaration {
  declaration.name = variable.name;
  declaration.flags |= variable.flags & as.CommonFlags.Export;
  return declaration;
}

/** `const double = (x: i32) => x * 2` is a function declaration. */
function declareConstantFunctions(statements: as.Statement[]): void {
  statements.forEach((statement, index) => {
    if (statement instanceof as.NamespaceDeclaration) return declareConstantFunctions(statement.members);
    const [variable, another] = declarationsOf(statement);
    const closure = variable && !another ? constantFunction(variable) : undefined;
    if (closure) statements[index] = asDeclaration(variable, closure);
  });
}

/** The frames from a use out to, but without, that of the binding. */
function framesBetween({ frame }: Use, { scope }: Binding): Frame[] {
  const frames: Frame[] = [];
  for (let at: Frame | undefined = frame; at && at !== scope.frame; at = at.outer) frames.push(at);
  return frames;
}

function liftable(bindings: Binding[]): Set<Binding> {
  const nodeOf = ({ declaration }: Binding) => constantFunction(declaration)?.declaration ?? declaration;
  const isType = ({ declaration }: Binding) =>
    !(declaration instanceof Variable || declaration instanceof as.ParameterNode);
  const lifted = new Set(
    bindings.filter((binding) => {
      const { declaration, scope } = binding;
      if (!Array.isArray(scope.owner)) return false;
      if (declaration instanceof as.TypeDeclaration) return !scope.frame.isGeneric;
      return isType(binding) || (constantFunction(declaration)?.captures.length === 0 && !scope.frame.isGeneric);
    }),
  );
  const byNode = new Map<as.Node | undefined, Binding>([...lifted].map((binding) => [nodeOf(binding), binding]));
  const staying = bindings.filter((binding) => !lifted.has(binding));
  for (const binding of staying) {
    for (const { node } of binding.uses.flatMap((use) => framesBetween(use, binding))) {
      const user = byNode.get(node);
      const canStay = user && (!isType(user) || user.declaration instanceof as.TypeDeclaration);
      if (canStay && lifted.delete(user)) staying.push(user);
    }
  }
  return lifted;
}

function lift({ declaration, holder, scope, uses }: Binding, taken: Set<string>): void {
  let { text } = declaration.name;
  while (taken.has(text)) text += "$";
  taken.add(text);
  for (const name of [declaration.name, ...uses.map((use) => use.name)]) name.text = text;
  const statements = scope.owner as as.Statement[];
  statements.splice(statements.indexOf(holder), 1);
  const closure = constantFunction(declaration);
  if (closure && declaration instanceof Variable) scope.frame.container.push(asDeclaration(declaration, closure));
  else if (declaration instanceof as.EnumDeclaration) scope.frame.container.unshift(...lowerStringEnum(declaration));
  else scope.frame.container.push(declaration);
}

/** Makes each local function just before its first use: that hoists it, and lets it copy as much as can be. */
function delayFunctions({ owner: statements, bindings }: Scope, lifted: Set<Binding>): void {
  if (!Array.isArray(statements)) return;
  const functions = [...bindings.values()].filter((binding) => {
    const { declaration } = binding;
    return (
      !lifted.has(binding) &&
      declaration instanceof Variable &&
      declaration.is(as.CommonFlags.Const) &&
      declaration.initializer instanceof Closure
    );
  });
  if (functions.length === 0) return;
  const waiting = new Set(functions);
  const rest = statements.splice(0).filter((statement) => !functions.some(({ holder }) => holder === statement));
  const place = (statement: as.Node) => {
    for (const binding of functions) {
      if (binding.uses.some(({ holder }) => holder === statement) && waiting.delete(binding)) place(binding.holder);
    }
    statements.push(statement);
  };
  rest.forEach(place);
  for (const binding of functions)
    if (binding.uses.some(({ holder }) => !holder) && waiting.delete(binding)) place(binding.holder);
}

/** `let best = null` and `let found;` take their type from the first value that is assigned. */
function typeByAssignment({ holder, scope: { owner }, uses }: Binding, variable: Variable): void {
  const { name, type, initializer } = variable;
  if (type || !variable.changes || !Array.isArray(owner) || (initializer && initializer.kind !== as.NodeKind.Null))
    return;
  const absence = `${initializer?.range}` === "null" ? "null" : "undefined";
  const isFirst = (statement: as.Statement): boolean =>
    contains(statement, (node) => node === holder || node === declared);
  const declared = new OwnType(
    { is: "assigned", name: name.text, absence, statements: () => owner.slice(owner.findIndex(isFirst)) },
    [],
    name.range,
  );
  variable.type = declared;
  for (const { assignment } of uses) {
    if (assignment instanceof LogicalAssignment) assignment.value = new Assigned(assignment.value, declared.form);
    if (assignment instanceof as.BinaryExpression && assignment.operator === as.Token.Equals)
      assignment.right = new Assigned(assignment.right, declared.form);
  }
}

function capture(binding: Binding, reporter: Reporter): void {
  const { declaration, holder, scope, uses } = binding;
  if (!(declaration instanceof Variable || declaration instanceof as.ParameterNode)) return;
  const changes = uses.some(({ assignment }) => assignment);
  if (declaration instanceof Variable) declaration.changes = changes;
  const isInferred = !declaration.type || formOf(declaration.type)?.is === "typeof";
  for (const { name } of isInferred ? uses : []) withOrigin(name, declaration.initializer ?? undefined);
  if (declaration instanceof Variable) typeByAssignment(binding, declaration);
  const own = declaration.initializer instanceof Closure && !changes ? declaration.initializer : undefined;
  const closures = new Set<Closure>();
  let isEarly = false;
  for (const use of uses) {
    const frames = framesBetween(use, binding);
    if (own && frames.at(-1)?.closure === own) {
      own.selfName = declaration.name.text;
      frames.pop();
    } else if (frames.length > 0 && Array.isArray(scope.owner) && use.holder) {
      const position = scope.owner.indexOf(use.holder);
      isEarly ||= position >= 0 && position <= scope.owner.indexOf(holder);
    }
    const inClass = frames.some(({ node }) => node instanceof as.ClassDeclaration);
    if (inClass) return reporter.error(messages.classCaptures(use.name.text), use.name.range);
    for (const { closure } of frames) if (closure) closures.add(closure);
  }
  if (closures.size === 0) return;

  const loop = scope.owner instanceof as.ForStatement ? scope.owner : undefined;
  // A `var` in an inner block is one variable however often that block runs.
  isEarly ||= isVar(declaration) && Array.isArray(scope.owner) && !scope.owner.includes(holder);
  // A loop's step changes the next turn's copy of its variable, which no closure has yet.
  const isShared = uses.some((use) => use.assignment && use.holder !== loop?.incrementor);
  const needsCell = isEarly || (isShared && !declaration.is(as.CommonFlags.Const));
  const name = needsCell ? moveIntoCell(binding, isEarly, own) : declaration.name.text;
  for (const closure of closures) closure.captures.push(name);
}

/** Gives the name of the variable that holds the cell. */
function moveIntoCell(
  { declaration, holder, scope, uses }: Binding,
  isEarly: boolean,
  own: Closure | undefined,
): string {
  const { range } = declaration.name;
  const isParameter = declaration instanceof as.ParameterNode;
  const name = declaration.name.text + (isParameter ? HIDDEN : "");
  const contents = (at: as.Range) => property(identifier(name, at), "value");
  for (const use of uses) {
    const isLeftAlone = isParameter ? !use.holder : own && use.holder === holder;
    if (!isLeftAlone) use.replace(withOrigin(contents(use.name.range), originOf(use.name)));
  }
  if (holder instanceof as.FunctionDeclaration && holder.body instanceof as.BlockStatement) {
    const cell = new NewCell(
      new OwnType({ is: "typeof", value: declaration.name }, [], range),
      declaration.name,
      range,
    );
    holder.body.statements.unshift(declare(name, cell));
  } else if (declaration instanceof Variable) {
    const { type, initializer } = declaration;
    if (isEarly && Array.isArray(scope.owner)) {
      const inferred = initializer && new OwnType({ is: "early", value: initializer, name }, [], range);
      const first = scope.owner.findIndex(
        (statement) => uses.some((use) => use.holder === statement) || contains(statement, (it) => it === holder),
      );
      // The statement keeps its identity, since the uses of other variables refer to it.
      declaration.name = identifier(name + HIDDEN, range);
      declaration.type = null;
      declaration.initializer = new Sequence(
        initializer ? [assign(contents(range), initializer)] : [],
        integer(0, range),
        range,
      );
      scope.owner.splice(first, 0, declare(name, new NewCell(type ?? inferred, null, range)));
      return name;
    }
    declaration.type = null;
    declaration.initializer = new NewCell(type, initializer, range);
    const loop = scope.owner;
    if (loop instanceof as.ForStatement && !isVar(declaration)) {
      const copy = new NewCell(
        new OwnType({ is: "typeof", value: contents(range) }, [], range),
        contents(range),
        range,
      );
      const renew = binary(identifier(name, range), as.Token.Equals, copy);
      loop.incrementor = as.Node.createCommaExpression(loop.incrementor ? [renew, loop.incrementor] : [renew], range);
    }
  }
  return name;
}
