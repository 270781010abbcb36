// An esbuild plugin that has the compiler read arrays by index where its source iterates or destructures them. A build
// is over before V8 has optimised most of that code, and until then each step of an iterator is a call that makes an
// object. The types say what is an array, and for an array the two ways mean the same, even if it grows meanwhile.
import { join } from "node:path";
import ts from "typescript";

const LISTS = join(import.meta.dirname, "../support/lists.ts");

/** Rewrites `entry` and all that it imports. */
export function plainArrays(entry) {
  const { options } = ts.getParsedCommandLineOfConfigFile(join(import.meta.dirname, "../tsconfig.json"), {}, ts.sys);
  const program = ts.createProgram([entry], options);
  return {
    name: "plain-arrays",
    setup(build) {
      build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const source = program.getSourceFile(path);
        return source && { contents: rewrite(source, program.getTypeChecker()), loader: "ts" };
      });
    },
  };
}

function rewrite(source, checker) {
  const isArray = (node) => {
    const type = checker.getTypeAtLocation(node);
    return (type.isUnion() ? type.types : [type]).every(
      (one) => checker.isArrayType(one) || checker.isTupleType(one) || /^(Ui|I)nt\d+Array$/.test(one.symbol?.name),
    );
  };
  const hasRest = ({ elements }) => elements.some((one) => one.dotDotDotToken || ts.isSpreadElement(one));
  const byIndex = ({ elements }) =>
    `{ ${elements.flatMap((one, index) => (ts.isOmittedExpression(one) ? [] : `${index}: ${text(one)}`)).join(", ")} }`;

  const text = (node) => {
    if (ts.isForOfStatement(node) && !node.awaitModifier && isArray(node.expression)) {
      const [array, index] = [`array$${node.pos}`, `index$${node.pos}`];
      const head = `let ${array} = ${text(node.expression)}, ${index} = 0; ${index} < ${array}.length; ${index}++`;
      return `for (${head}) { ${text(node.initializer)} = ${array}[${index}]; ${text(node.statement)} }`;
    }
    if (ts.isArrayBindingPattern(node) && !hasRest(node) && isArray(node)) return byIndex(node);
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
      const { left, right } = node;
      if (ts.isArrayLiteralExpression(left) && !hasRest(left) && isArray(right))
        return `(${byIndex(left)} = ${text(right)})`;
    }
    if (ts.isCallExpression(node) && node.arguments.length === 1 && !ts.isOptionalChain(node)) {
      const { expression: list, name } = node.expression;
      if (name?.text === "flatMap" && isArray(list)) return `flatMap$(${text(list)}, ${text(node.arguments[0])})`;
    }
    let [result, position] = ["", node.getStart(source)];
    ts.forEachChild(node, (child) => {
      result += source.text.slice(position, child.getStart(source)) + text(child);
      position = child.end;
    });
    return result + source.text.slice(position, node.end);
  };
  return `${text(source)}\nimport { flatMap as flatMap$ } from ${JSON.stringify(LISTS)};`;
}
