// TypeScript's parser, helped past the one form of AssemblyScript's that it misreads: it takes `x << (<i32>(y))` for a call
// whose type argument is a generic function. It has no such doubt about `>>`, which binds alike, so that stands in.
import type * as TypeScript from "typescript";
import { ts, walk } from "./syntax.ts";

type Options = Parameters<typeof ts.createSourceFile>[2];

export function parseFile(name: string, text: string, options: Options): TypeScript.SourceFile {
  const parseWith = (shifts: readonly number[]): [TypeScript.SourceFile, TypeScript.Node[]] => {
    const swapped = shifts.reduce((all, at) => `${all.slice(0, at)}>>${all.slice(at + 2)}`, text);
    const source = Object.assign(ts.createSourceFile(name, swapped, options, true), { text });
    const operators: TypeScript.Node[] = [];
    if (shifts.length === 0) return [source, operators];
    walk(source, (node) => {
      if (ts.isBinaryExpression(node) && shifts.includes(node.operatorToken.end - 2))
        operators.push(node.operatorToken);
    });
    for (const operator of operators) Object.assign(operator, { kind: ts.SyntaxKind.LessThanLessThanToken });
    return [source, operators];
  };
  const candidates = [...text.matchAll(/<<\s*\(\s*<\w+>\s*\(/g)].map(({ index }) => index);
  const [source, operators] = parseWith(candidates);
  // The others are in strings and comments.
  return operators.length === candidates.length ? source : parseWith(operators.map(({ end }) => end - 2))[0];
}
