// Works out the arguments of `include…` and `RegExp` from the source: literals, constants, operators, and calls of simple
// functions.
import type * as TypeScript from "typescript";
import type { Argument } from "../../../assets/call.ts";
import { FOLD } from "../graph/fold.ts";
import { isFunctionNode, partsOfPattern, ts, uncast } from "../sources/syntax.ts";
import type { Names } from "./names.ts";

type Locals = ReadonlyMap<TypeScript.Node, unknown>;
type Callable = (...args: unknown[]) => unknown;

const MOST_STEPS = 200_000;
const { SyntaxKind } = ts;
const KEYWORDS = new Map<TypeScript.SyntaxKind, unknown>([
  [SyntaxKind.TrueKeyword, true],
  [SyntaxKind.FalseKeyword, false],
  [SyntaxKind.NullKeyword, null],
]);
/** Node's own, where the result depends on the arguments alone. */
const GLOBALS: Record<string, unknown> = { Math, String, Number, Array, Object, RegExp, parseInt, parseFloat };
const MEMBERS = new Set(
  `length concat slice join map filter flat flatMap reduce includes indexOf at toUpperCase toLowerCase padStart padEnd trim
  replace replaceAll split repeat substring charAt charCodeAt startsWith endsWith toString toFixed fromCharCode from of keys
  values entries fromEntries freeze PI SQRT2 floor ceil round trunc abs min max sqrt pow log2 sign source flags raw`.split(
    /\s+/,
  ),
);

const OPERATORS: Record<string, (a: number, b: number) => unknown> = {
  ...FOLD,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a === b,
  "===": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "!==": (a, b) => a !== b,
};

class NotConstant extends Error {
  readonly node: TypeScript.Node;

  constructor(node: TypeScript.Node) {
    super();
    this.node = node;
  }
}

/** Gives the values, or the part of the arguments that is not constant. */
export function constantArguments(names: Names, args: readonly TypeScript.Expression[]): Argument[] | TypeScript.Node {
  try {
    // JSON's round trip drops properties that are `undefined`, and anything that is not data.
    const values = new Evaluator(names, true).list(args, new Map());
    return JSON.parse(JSON.stringify(values.at(-1) === undefined ? values.slice(0, -1) : values)) as Argument[];
  } catch (error) {
    const node = error instanceof NotConstant ? error.node : undefined;
    return node &&
      args.some((it) => it.getSourceFile() === node.getSourceFile() && it.pos <= node.pos && node.end <= it.end)
      ? node
      : args[0].parent;
  }
}

/** The source and flags that the arguments of `RegExp` give, if they are constant. */
export function constantPattern(names: Names, args: readonly TypeScript.Expression[]): [string, string] | undefined {
  try {
    const [pattern = "", flags] = new Evaluator(names, false).list(args, new Map());
    if (pattern instanceof RegExp) return [pattern.source, `${flags ?? pattern.flags}`];
    return [`${pattern}`, `${flags ?? ""}`];
  } catch {
    return undefined;
  }
}

class Evaluator {
  private readonly names: Names;
  /** Whether a constant's array or object is taken as it was written, although the game might change it. */
  private readonly trustsObjects: boolean;
  private steps = 0;

  constructor(names: Names, trustsObjects: boolean) {
    this.names = names;
    this.trustsObjects = trustsObjects;
  }

  list(nodes: readonly TypeScript.Expression[], locals: Locals): unknown[] {
    return nodes.flatMap((node) =>
      ts.isSpreadElement(node) ? [...(this.value(node.expression, locals) as unknown[])] : [this.value(node, locals)],
    );
  }

  private value(expression: TypeScript.Expression, locals: Locals): unknown {
    const node = uncast(expression);
    const inner = (part: TypeScript.Expression): unknown => this.value(part, locals);
    if (this.steps++ > MOST_STEPS) throw new NotConstant(node);
    if (KEYWORDS.has(node.kind)) return KEYWORDS.get(node.kind);
    if (ts.isStringLiteralLike(node)) return node.text;
    if (ts.isNumericLiteral(node)) return Number(node.text);
    if (ts.isTemplateExpression(node))
      return (
        node.head.text + node.templateSpans.map((span) => `${inner(span.expression)}${span.literal.text}`).join("")
      );
    if (ts.isArrayLiteralExpression(node)) return this.list(node.elements, locals);
    if (ts.isObjectLiteralExpression(node))
      return Object.fromEntries(node.properties.flatMap((property) => this.entries(property, locals)));
    if (ts.isConditionalExpression(node)) return inner(inner(node.condition) ? node.whenTrue : node.whenFalse);
    if (ts.isBinaryExpression(node)) return this.binary(node, inner);
    if (ts.isPrefixUnaryExpression(node)) {
      const operand = inner(node.operand) as number;
      const result = { "-": -operand, "+": +operand, "~": ~operand, "!": !operand }[ts.tokenToString(node.operator)!];
      if (result !== undefined) return result;
    }
    if (isFunctionNode(node)) return this.function(node, locals);
    if (ts.isRegularExpressionLiteral(node)) return new RegExp(...partsOfPattern(node));
    if (ts.isTaggedTemplateExpression(node)) {
      const { template } = node;
      const spans = ts.isTemplateExpression(template) ? template.templateSpans : [];
      const parts = [ts.isTemplateExpression(template) ? template.head : template, ...spans.map((it) => it.literal)];
      const raw = parts.map(({ rawText, text }) => rawText ?? text);
      const texts = Object.assign(
        parts.map(({ text }) => text),
        { raw },
      );
      return (inner(node.tag) as Callable)(texts, ...spans.map((span) => inner(span.expression)));
    }
    if (ts.isCallExpression(node) || (ts.isNewExpression(node) && node.expression.getText() === "RegExp"))
      return (inner(node.expression) as Callable)(...this.list(node.arguments ?? [], locals));
    return this.named(node, locals);
  }

  private entries(property: TypeScript.ObjectLiteralElementLike, locals: Locals): [string, unknown][] {
    if (ts.isSpreadAssignment(property)) return Object.entries(this.value(property.expression, locals) ?? {});
    const { name } = property;
    const key = ts.isComputedPropertyName(name) ? `${this.value(name.expression, locals)}` : name.text;
    if (ts.isPropertyAssignment(property)) return [[key, this.value(property.initializer, locals)]];
    if (ts.isShorthandPropertyAssignment(property)) return [[key, this.value(property.name, locals)]];
    throw new NotConstant(property);
  }

  private binary(node: TypeScript.BinaryExpression, inner: (part: TypeScript.Expression) => unknown): unknown {
    const operator = ts.tokenToString(node.operatorToken.kind)!;
    const left = inner(node.left);
    if (operator === "&&") return left && inner(node.right);
    if (operator === "||") return left || inner(node.right);
    if (operator === "??") return left ?? inner(node.right);
    if (!Object.hasOwn(OPERATORS, operator)) throw new NotConstant(node);
    const right = inner(node.right);
    const result = OPERATORS[operator](left as number, right as number);
    const areIntegers = Number.isInteger(left) && Number.isInteger(right) && !/\d\.\d/.test(node.getText());
    return operator === "/" && areIntegers && this.names.sources.fileOf(node).numbers === "integer"
      ? Math.trunc(result as number)
      : result;
  }

  private named(node: TypeScript.Expression, locals: Locals): unknown {
    const binding = this.names.resolveStatically(node);
    if (binding?.is === "constant") return binding.value;
    const declaration =
      binding?.is === "function"
        ? binding.fn.node
        : binding?.is === "variable"
          ? binding.variable.node
          : binding?.is === "class"
            ? binding.node
            : undefined;
    if (declaration && !this.names.sources.isUser(declaration) && Object.hasOwn(GLOBALS, node.getText()))
      return GLOBALS[node.getText()];
    if (declaration && locals.has(declaration)) return locals.get(declaration);
    if (declaration && isFunctionNode(declaration)) return this.function(declaration, locals);
    if (binding?.is === "variable" && binding.variable.isConstant) return this.declared(declaration!, locals);
    if (binding || !(ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)))
      throw new NotConstant(node);
    const key = ts.isPropertyAccessExpression(node) ? node.name.text : `${this.value(node.argumentExpression, locals)}`;
    const owner = this.names.resolveStatically(node.expression);
    const field =
      owner?.is === "class" &&
      this.names.sources.isUser(owner.node) &&
      owner.node.members.find(({ name }) => name?.getText() === key);
    if (field && this.names.variable(field).isConstant) return this.declared(field, locals);
    const object = Object(this.value(node.expression, locals)) as Record<string, unknown>;
    if (Object.prototype.propertyIsEnumerable.call(object, key) || !(key in object)) return object[key];
    if (!MEMBERS.has(key)) throw new NotConstant(node);
    return typeof object[key] === "function" ? (object[key] as Callable).bind(object) : object[key];
  }

  private declared(node: TypeScript.Node, locals: Locals): unknown {
    if (ts.isSourceFile(node)) return JSON.parse(node.text);
    if (ts.isExportAssignment(node)) return this.value(node.expression, locals);
    if (ts.isBindingElement(node) && !node.dotDotDotToken) {
      const whole = this.declared(node.parent.parent, locals) as Record<string, unknown>;
      const key = ts.isArrayBindingPattern(node.parent)
        ? node.parent.elements.indexOf(node)
        : (node.propertyName ?? node.name).getText();
      return Object.hasOwn(whole, key) ? whole[key] : node.initializer && this.value(node.initializer, locals);
    }
    if (locals.has(node)) return locals.get(node);
    const { initializer } = node as Partial<TypeScript.VariableDeclaration>;
    if (!initializer || ts.isParameter(node)) throw new NotConstant(node);
    const value = this.value(initializer, locals);
    const mayChange = typeof value === "object" && value !== null && !(value instanceof RegExp);
    const isFrozen = ts.isAsExpression(initializer) && ts.isConstTypeReference(initializer.type);
    if (mayChange && !isFrozen && !this.trustsObjects) throw new NotConstant(node);
    return value;
  }

  private function(node: TypeScript.FunctionLikeDeclaration, outer: Locals): Callable {
    return (...args) => {
      const locals = new Map(outer);
      node.parameters.forEach((parameter, index) => {
        const given = parameter.dotDotDotToken ? args.slice(index) : args[index];
        locals.set(
          parameter,
          given === undefined && parameter.initializer ? this.value(parameter.initializer, locals) : given,
        );
      });
      return ts.isBlock(node.body!) ? this.run(node.body, locals)?.value : this.value(node.body!, locals);
    };
  }

  /** Gives what the statement returns, if it does. Constants are worked out where they are used. */
  private run(node: TypeScript.Statement, locals: Locals): { value: unknown } | undefined {
    if (ts.isReturnStatement(node)) return { value: node.expression && this.value(node.expression, locals) };
    if (ts.isIfStatement(node)) {
      const chosen = this.value(node.expression, locals) ? node.thenStatement : node.elseStatement;
      return chosen && this.run(chosen, locals);
    }
    if (ts.isVariableStatement(node)) return undefined;
    if (!ts.isBlock(node)) throw new NotConstant(node);
    for (const statement of node.statements) {
      const result = this.run(statement, locals);
      if (result) return result;
    }
    return undefined;
  }
}
