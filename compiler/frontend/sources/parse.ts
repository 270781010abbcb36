// TypeScript's parser, helped past one form that it misreads: it takes `x << (abs<i32>(y))`, and other bracketed shift counts
// that hold `>(`, for a call with type arguments. It has no such doubt about `>>`, which binds alike, so that stands in.
import type * as TypeScript from "typescript";
import { ts, walk } from "./syntax.ts";

type Options = Parameters<typeof ts.createSourceFile>[2];

export function parseFile(name: string, text: string, options: Options): TypeScript.SourceFile {
  const plain = ts.createSourceFile(name, text, options, true);
  if ((plain as unknown as { parseDiagnostics: unknown[] }).parseDiagnostics.length === 0) return plain;

  /** Gives the file, and those of the places that have turned out to hold an operator. */
  const parseSwapping = (places: readonly number[]): [TypeScript.SourceFile, number[]] => {
    const swapped = places.reduce((all, at) => `${all.slice(0, at)}>>${all.slice(at + 2)}`, text);
    const source = Object.assign(ts.createSourceFile(name, swapped, options, true), { text });
    const shifts: number[] = [];
    walk(source, (node) => {
      if (!ts.isBinaryExpression(node) || !places.includes(node.operatorToken.end - 2)) return;
      Object.assign(node.operatorToken, { kind: ts.SyntaxKind.LessThanLessThanToken });
      shifts.push(node.operatorToken.end - 2);
    });
    return [source, shifts];
  };
  const candidates = [...text.matchAll(/<<\s*\(/g)].map(({ index }) => index);
  // Some may be in strings and comments.
  return candidates.length === 0 ? plain : parseSwapping(parseSwapping(candidates)[1])[0];
}
