// The written type that the code around an expression wants of it. It gives a new array or object the machine types of
// its elements and fields, and under `integer` it makes `1 / 2` a half where a `number` is wanted.
import type * as TypeScript from "typescript";
import { type Declared, elementOf, numberType, propertyOf } from "../graph/declared.ts";
import { bare, isFunctionNode, ts } from "../sources/syntax.ts";
import type { Builder } from "./builder.ts";

const { SyntaxKind } = ts;
const TRANSPARENT_CALLS = new Set([
  "rom",
  "iwram",
  "ewram",
  "unchecked",
  "Object.freeze",
  "Math.abs",
  "Math.min",
  "Math.max",
]);
const CHOICES = new Set([SyntaxKind.QuestionQuestionToken, SyntaxKind.BarBarToken]);
const ASSIGNMENTS = new Set([
  SyntaxKind.EqualsToken,
  SyntaxKind.QuestionQuestionEqualsToken,
  SyntaxKind.BarBarEqualsToken,
]);

/** With `isForNumber` it goes further, and has the checker find the parameter that an argument is for. */
export function wantedType(b: Builder, node: TypeScript.Node, isForNumber = false): Declared | undefined {
  const { names } = b.context;
  const { declarations } = names;
  const { parent } = node;
  const outer = (from = parent): Declared | undefined => wantedType(b, from, isForNumber);
  if (ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent) || ts.isSatisfiesExpression(parent))
    return outer();
  if (ts.isAssertionExpression(parent))
    return ts.isConstTypeReference(parent.type) ? outer() : declarations.of(parent.type);
  if (ts.isVariableDeclaration(parent) || ts.isParameter(parent) || ts.isPropertyDeclaration(parent))
    return declarations.of(parent.type);
  if (ts.isReturnStatement(parent)) return declarations.of(ts.findAncestor(parent, isFunctionNode)?.type);
  if (ts.isArrowFunction(parent)) return declarations.of(parent.type);
  if (ts.isConditionalExpression(parent)) return parent.condition === node ? undefined : outer();
  if (ts.isArrayLiteralExpression(parent))
    return elementOf(outer(), parent.elements.indexOf(node as TypeScript.Expression));
  if (ts.isPropertyAssignment(parent)) return propertyOf(outer(parent.parent), names.keyOf(parent.name));
  if (ts.isPrefixUnaryExpression(parent))
    return isForNumber && parent.operator !== SyntaxKind.ExclamationToken ? outer() : undefined;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    if (CHOICES.has(kind)) return outer();
    const isCompound = kind >= SyntaxKind.PlusEqualsToken && kind <= SyntaxKind.PercentEqualsToken;
    return parent.right === node && (ASSIGNMENTS.has(kind) || (isCompound && isForNumber))
      ? writtenTypeOf(b, parent.left)
      : undefined;
  }
  // `new Array(3).fill(0)` is the array that is wanted of the whole.
  if (ts.isPropertyAccessExpression(parent))
    return parent.name.text === "fill" && !isForNumber ? outer(parent.parent) : undefined;
  if (!ts.isCallOrNewExpression(parent) || parent.expression === node) return undefined;
  if (TRANSPARENT_CALLS.has(parent.expression.getText())) return declarations.of(parent.typeArguments?.[0]) ?? outer();
  return isForNumber ? parameterType(b, parent, parent.arguments!.indexOf(node as TypeScript.Expression)) : undefined;
}

function parameterType(
  b: Builder,
  call: TypeScript.CallExpression | TypeScript.NewExpression,
  index: number,
): Declared | undefined {
  const { sources, names } = b.context;
  if (/^Math\.(floor|ceil|round|trunc|pow|imul|sign|clz32)$/.test(call.expression.getText())) return undefined;
  if (names.resolveStatically(call.expression)?.is === "builtin") return names.declarations.of(call.typeArguments?.[0]);
  const parameters = sources.checker
    .getResolvedSignature(call)
    ?.declaration?.parameters.filter(({ name }) => name.getText() !== "this");
  const parameter = parameters?.[Math.min(index, parameters.length - 1)];
  if (!parameter || !ts.isParameter(parameter)) return undefined;
  const whole = names.declarations.of(parameter.type) ?? fractionIn(parameter.initializer);
  const declared = parameter.dotDotDotToken ? elementOf(whole) : whole;
  if (declared?.is !== "parameter") return declared;
  const callee = bare(call.expression);
  return (
    names.declarations.of(call.typeArguments?.[0]) ??
    (ts.isPropertyAccessExpression(callee) ? elementOf(writtenTypeOf(b, callee.expression)) : undefined)
  );
}

/** The type that was written for a variable or property, or for the array that an element is of. */
function writtenTypeOf(b: Builder, expression: TypeScript.Expression): Declared | undefined {
  const { sources, names } = b.context;
  const node = bare(expression);
  if (ts.isElementAccessExpression(node)) {
    const container = writtenTypeOf(b, node.expression);
    return elementOf(container) ?? propertyOf(container, undefined);
  }
  const declaration = sources.checker.getSymbolAtLocation(node)?.valueDeclaration;
  if (!declaration || ts.isFunctionLike(declaration)) return undefined;
  const { type, initializer } = declaration as Partial<TypeScript.VariableDeclaration>;
  return names.declarations.of(type) ?? fractionIn(initializer);
}

function fractionIn(initializer: TypeScript.Expression | undefined): Declared | undefined {
  return initializer && /^-?\d*\.\d+$/.test(initializer.getText()) ? numberType("number") : undefined;
}
