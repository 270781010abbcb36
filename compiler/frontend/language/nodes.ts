// The syntax that AssemblyScript's tree has no node for, and short ways to build the nodes it has.
import * as as from "assemblyscript";

/** The kind of all our expressions and statements. AssemblyScript's compiler never sees one. */
const OWN_KIND = as.NodeKind.Comment;

/** Starts the names that lowerings make up. No identifier in a source file can. */
export const HIDDEN = "%";

/** `this` inside an arrow function or the method of an object literal, where it is a captured variable. */
export const CAPTURED_THIS = `${HIDDEN}this`;

/** `left ?? right`. */
export class Coalesce extends as.Expression {
  left: as.Expression;
  right: as.Expression;
  constructor(left: as.Expression, right: as.Expression, range: as.Range) {
    super(OWN_KIND, range);
    this.left = left;
    this.right = right;
  }
}

/** `target ??= value`, `target ||= value` or `target &&= value`. */
export class LogicalAssignment extends as.Expression {
  operator: "??" | "||" | "&&";
  target: as.Expression;
  value: as.Expression;
  constructor(operator: "??" | "||" | "&&", target: as.Expression, value: as.Expression, range: as.Range) {
    super(OWN_KIND, range);
    this.operator = operator;
    this.target = target;
    this.value = value;
  }
}

/** `subject?.rest`. In `rest`, the identifier `name` stands for the subject once it is known to be there. */
export class OptionalChain extends as.Expression {
  subject: as.Expression;
  name: string;
  rest: as.Expression;
  constructor(subject: as.Expression, name: string, rest: as.Expression, range: as.Range) {
    super(OWN_KIND, range);
    this.subject = subject;
    this.name = name;
    this.rest = rest;
  }
}

/** Runs statements in a scope of their own, then gives a value. */
export class Sequence extends as.Expression {
  statements: as.Statement[];
  value: as.Expression;
  constructor(statements: as.Statement[], value: as.Expression, range: as.Range) {
    super(OWN_KIND, range);
    this.statements = statements;
    this.value = value;
  }
}

/** The `...rest` of an object pattern: a copy of `source` without the named properties. */
export class ObjectRest extends as.Expression {
  source: as.Expression;
  without: string[];
  constructor(source: as.Expression, without: string[], range: as.Range) {
    super(OWN_KIND, range);
    this.source = source;
    this.without = without;
  }
}

/** A new cell for a variable that a closure shares and that changes. */
export class NewCell extends as.Expression {
  type: as.TypeNode | null;
  value: as.Expression | null;
  constructor(type: as.TypeNode | null, value: as.Expression | null, range: as.Range) {
    super(OWN_KIND, range);
    this.type = type;
    this.value = value;
  }
}

/** `value`, where a test has shown it to be an instance of `type`, or with no type, to be neither null nor undefined. */
export class Narrowed extends as.Expression {
  value: as.Expression;
  type: as.TypeNode | null;
  constructor(value: as.Expression, type: as.TypeNode | null) {
    super(OWN_KIND, value.range);
    this.value = value;
    this.type = type;
  }
}

/** A value that is assigned to a variable whose type is the form `of`. */
export class Assigned extends as.Expression {
  value: as.Expression;
  readonly of: TypeForm;
  constructor(value: as.Expression, of: TypeForm) {
    super(OWN_KIND, value.range);
    this.value = value;
    this.of = of;
  }
}

/** An argument that the callee never reads. */
export class Unused extends as.Expression {
  constructor(range: as.Range) {
    super(OWN_KIND, range);
  }
}

/** `value satisfies type`. */
export class Satisfies extends as.Expression {
  value: as.Expression;
  type: as.TypeNode;
  constructor(value: as.Expression, type: as.TypeNode, range: as.Range) {
    super(OWN_KIND, range);
    this.value = value;
    this.type = type;
  }
}

/** An expression that a lowering compiles itself, when its turn comes and the type wanted of it is known. */
export class Deferred extends as.Expression {
  compile: (wanted: as.Type, constraints: as.Constraints) => Value;
  constructor(range: as.Range, compile: Deferred["compile"]) {
    super(OWN_KIND, range);
    this.compile = compile;
  }
}

/** Compiled code with its type. It can stand in a tree, but only in one place. */
export type Value = as.CompiledExpression;

export type ObjectEntry =
  | { form: "property" | "method"; name: as.IdentifierExpression; value: as.Expression }
  | { form: "computed"; key: as.Expression; value: as.Expression }
  | { form: "spread"; value: as.Expression };

export class ObjectLiteral extends as.ObjectLiteralExpression {
  entries: ObjectEntry[];
  constructor(entries: ObjectEntry[], range: as.Range) {
    const named = entries.filter((entry) => "name" in entry);
    super(
      named.map(({ name }) => name),
      named.map(({ value }) => value),
      range,
    );
    this.entries = entries;
  }
}

/** A function expression, or a function declared inside another. */
export class Closure extends as.FunctionExpression {
  /** The variables of enclosing functions that it uses. */
  captures: string[] = [];
  /** The name by which its body refers to it. */
  selfName: string | undefined;
  /** A method of an object literal, whose `this` is that object. */
  isMethod = false;
}

/** `for (… of iterable)`. The body starts by declaring the loop's variables from the hidden variable `item`. */
export class ForOf extends as.Statement {
  item: string;
  iterable: as.Expression;
  body: as.Statement;
  /** The body only reads `item[0]` and `item[1]`, so a pair need not be built. */
  unpacksPair: boolean;
  constructor(item: string, iterable: as.Expression, body: as.Statement, unpacksPair: boolean, range: as.Range) {
    super(OWN_KIND, range);
    this.item = item;
    this.iterable = iterable;
    this.body = body;
    this.unpacksPair = unpacksPair;
  }
}

/** A statement that a `Leave` of the same label jumps to the end of. */
export class Labelled extends as.Statement {
  label: string;
  body: as.Statement;
  constructor(label: string, body: as.Statement, range: as.Range) {
    super(OWN_KIND, range);
    this.label = label;
    this.body = body;
  }
}

export class Leave extends as.Statement {
  label: string;
  constructor(label: string, range: as.Range) {
    super(OWN_KIND, range);
    this.label = label;
  }
}

/** A variable with what the scope analysis has learnt about it. */
export class Variable extends as.VariableDeclaration {
  /** Assigned after its declaration. */
  changes = false;
  /** Used as a condition, or compared with null. */
  isTested = false;
}

/** An interface, or an alias of an object type. Its instances are the object literals of that type. */
export class ShapeDeclaration extends as.ClassDeclaration {
  parents: as.TypeNode[];
  fields: as.FieldDeclaration[];
  constructor(
    name: as.IdentifierExpression,
    flags: as.CommonFlags,
    typeParameters: as.TypeParameterNode[] | null,
    parents: as.TypeNode[],
    fields: as.FieldDeclaration[],
    range: as.Range,
  ) {
    super(name, null, typeParameters ? flags | as.CommonFlags.Generic : flags, typeParameters, null, null, [], range);
    this.parents = parents;
    this.fields = fields;
  }
}

/** A class, with the interfaces it says it implements. They are checked by structure, like any other. */
export class OwnClassDeclaration extends as.ClassDeclaration {
  promised: as.TypeNode[] = [];
  /** From `extends call(…)`. A pass that knows the callee takes it away; any that is left is refused. */
  baseCall: as.CallExpression | undefined;
}

export type TypeForm =
  | { is: "union" | "intersection" | "tuple" | "indexed" }
  | { is: "object"; fields: as.FieldDeclaration[] }
  | { is: "literal"; value: string }
  | { is: "keyof" }
  /** The type of an expression, which may be the initialiser beside it. `field` names an instance field that it sets. */
  | { is: "typeof"; value: as.Expression; isInitializer?: boolean; field?: string }
  /** The type of the initialiser of the variable `name`, which a closure needs before that has run. */
  | { is: "early"; value: as.Expression; name: string }
  /** The type of `let name;` or `let name = null`, which the first assignment among `statements` shows. */
  | { is: "assigned"; name: string; absence: "null" | "undefined"; statements: () => as.Statement[] }
  /** The type of a setter's parameter, taken from the getter of this name. */
  | { is: "getter"; name: string }
  /** The return type `parameter is T`, whose operand is `T`. */
  | { is: "predicate"; parameter: string }
  /** What a call of `callee` that gives true says about its argument number `index`. */
  | { is: "guarded"; callee: as.Expression; index: number }
  /** An omitted return type. */
  | { is: "inferred"; returnsValue: boolean }
  | { is: "known"; type: as.Type }
  /** A type written elsewhere, with the scope that it was written in. */
  | { is: "scoped"; node: as.TypeNode; element: as.Element; types: Map<string, as.Type> | null };

/** The operands of a form are its type arguments. */
export class OwnType extends as.NamedTypeNode {
  form: TypeForm;
  constructor(form: TypeForm, operands: as.TypeNode[], range: as.Range) {
    super(as.Node.createSimpleTypeName(HIDDEN + form.is, range), operands, false, range);
    this.form = form;
  }
  get operands(): as.TypeNode[] {
    return this.typeArguments ?? [];
  }
}

export function formOf(node: as.TypeNode | null): TypeForm | undefined {
  return node instanceof OwnType ? node.form : undefined;
}

export function namedType(name: string, range: as.Range, typeArguments: as.TypeNode[] = []): as.NamedTypeNode {
  return as.Node.createNamedType(as.Node.createSimpleTypeName(name, range), typeArguments, false, range);
}

export function knownType(type: as.Type, range: as.Range): OwnType {
  return new OwnType({ is: "known", type }, [], range);
}

export function orUndefined(type: as.TypeNode): OwnType {
  return new OwnType({ is: "union" }, [type, namedType("undefined", type.range)], type.range);
}

export function identifier(name: string, range: as.Range): as.IdentifierExpression {
  return as.Node.createIdentifierExpression(name, range);
}

/** `undefined` is a null literal that remembers its spelling. */
export function undefinedLiteral(range: as.Range): as.Expression {
  return Object.assign(as.Node.createNullExpression(range), { text: "undefined" });
}

export function integer(value: number, range: as.Range): as.Expression {
  return as.Node.createIntegerLiteralExpression(i64_new(value, value < 0 ? -1 : 0), range);
}

export function property(object: as.Expression, name: string, range = object.range): as.Expression {
  return as.Node.createPropertyAccessExpression(object, identifier(name, range), range);
}

export function element(object: as.Expression, index: as.Expression, range = object.range): as.Expression {
  return as.Node.createElementAccessExpression(object, index, range);
}

export function call(callee: as.Expression, args: as.Expression[], range = callee.range): as.Expression {
  return as.Node.createCallExpression(callee, null, args, range);
}

/** A call of one of AssemblyScript's built-in functions, whatever the game has given that name. */
export function builtin(name: string, args: as.Expression[], range: as.Range): as.Expression {
  return call(identifier(`~lib/builtins/${name}`, range), args, range);
}

export function method(
  object: as.Expression,
  name: string,
  args: as.Expression[],
  range = object.range,
): as.Expression {
  return call(property(object, name, range), args, range);
}

export function binary(
  left: as.Expression,
  operator: as.Token,
  right: as.Expression,
  range = left.range,
): as.Expression {
  return as.Node.createBinaryExpression(operator, left, right, range);
}

export function assign(target: as.Expression, value: as.Expression, range = target.range): as.Statement {
  return as.Node.createExpressionStatement(binary(target, as.Token.Equals, value, range));
}

export function cast(value: as.Expression, type: as.Type): as.Expression {
  return as.Node.createAssertionExpression(as.AssertionKind.As, value, knownType(type, value.range), value.range);
}

export function declare(name: string, value: as.Expression, flags = as.CommonFlags.Const): as.Statement {
  const { range } = value;
  return as.Node.createVariableStatement(
    null,
    [new Variable(identifier(name, range), null, flags, null, value, range)],
    range,
  );
}

export function block(statements: as.Statement[], range: as.Range): as.Statement {
  return as.Node.createBlockStatement(statements, range);
}

/** An arrow function that returns `value`. */
export function arrow(parameters: as.ParameterNode[], value: as.Expression, captures: string[] = []): Closure {
  const { range } = value;
  const signature = as.Node.createFunctionType(
    parameters,
    new OwnType({ is: "inferred", returnsValue: true }, [], range),
    null,
    false,
    range,
  );
  const body = block([as.Node.createReturnStatement(value, range)], range);
  const closure = new Closure(
    as.Node.createFunctionDeclaration(
      identifier("", range),
      null,
      as.CommonFlags.None,
      null,
      signature,
      body,
      as.ArrowKind.Parenthesized,
      range,
    ),
  );
  closure.captures = captures;
  return closure;
}

export function withoutParentheses(node: as.Expression): as.Expression {
  while (node instanceof as.ParenthesizedExpression) node = node.expression;
  return node;
}

/** A plain name: not `this`, `null` or another keyword that AssemblyScript counts as an identifier. */
export function isName(node: as.Node): node is as.IdentifierExpression & { kind: as.NodeKind.Identifier } {
  return node instanceof as.IdentifierExpression && node.kind === as.NodeKind.Identifier;
}

export function stringLiteral(text: string, range: as.Range): as.Expression {
  return as.Node.createStringLiteralExpression(text, range);
}

/** An array literal that makes a tuple even of types that have one in common, such as a key and its value. */
export class TupleLiteral extends as.ArrayLiteralExpression {}

export function arrayLiteral(items: as.Expression[], range: as.Range, isTuple = false): as.Expression {
  return new (isTuple ? TupleLiteral : as.ArrayLiteralExpression)(items, range);
}

export function spread(value: as.Expression): as.Expression {
  return as.Node.createUnaryPrefixExpression(as.Token.Dot_Dot_Dot, value, value.range);
}

export function isSpread(node: as.Expression): node is as.UnaryPrefixExpression & { operator: as.Token.Dot_Dot_Dot } {
  return node instanceof as.UnaryPrefixExpression && node.operator === as.Token.Dot_Dot_Dot;
}

/** A parameter without a type. */
export function parameter(name: string, range: as.Range): as.ParameterNode {
  return as.Node.createParameter(
    as.ParameterKind.Default,
    identifier(name, range),
    as.Node.createOmittedType(range),
    null,
    range,
  );
}

/** A use of a local variable whose type is inferred, with the initialiser that it is inferred from. */
export function withOrigin<Use extends as.Node>(use: Use, initializer: as.Expression | undefined): Use {
  return Object.assign(use, { origin: initializer && { initializer } });
}

export function originOf(use: as.Node & { origin?: { initializer: as.Expression } }): as.Expression | undefined {
  return use.origin?.initializer;
}
