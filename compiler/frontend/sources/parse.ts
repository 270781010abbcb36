// TypeScript's parser, helped past one form that it misreads. Where `<` or `<<` comes before brackets that hold `>(`, as in
// `x << (abs<i32>(y))`, it sees a call with type arguments. It has no such doubt of `>` and `>>`, so those stand in.
import type * as TypeScript from "typescript";
import { ts, walk } from "./syntax.ts";

type Options = Parameters<typeof ts.createSourceFile>[2];

function hasFaults(source: TypeScript.SourceFile): boolean {
  return (source as unknown as { parseDiagnostics: unknown[] }).parseDiagnostics.length > 0;
}

export function parseFile(name: string, text: string, options: Options): TypeScript.SourceFile {
  const plain = ts.createSourceFile(name, text, options);
  if (!hasFaults(plain)) return plain;

  /** Gives the file, and the ends of those of the operators that have turned out to be no part of a string or the like. */
  const parseSwapping = (swaps: (end: number) => boolean): [TypeScript.SourceFile, Set<number>] => {
    const swapped = text.replace(/(<<|(?<=\s)<)(?=\s*\()/g, (operator, _, at: number) =>
      swaps(at + operator.length) ? ">".repeat(operator.length) : operator,
    );
    const source = Object.assign(ts.createSourceFile(name, swapped, options, true), { text });
    const found = new Set<number>();
    walk(source, (node) => {
      const token = ts.isBinaryExpression(node) ? node.operatorToken : undefined;
      if (!token || text[token.end - 1] === swapped[token.end - 1]) return;
      const isShift = token.kind === ts.SyntaxKind.GreaterThanGreaterThanToken;
      Object.assign(token, { kind: isShift ? ts.SyntaxKind.LessThanLessThanToken : ts.SyntaxKind.LessThanToken });
      found.add(token.end);
    });
    return [source, found];
  };
  const [, operators] = parseSwapping(() => true);
  const [source, restored] = parseSwapping((end) => operators.has(end));
  return hasFaults(source) || restored.size < operators.size ? plain : source;
}
