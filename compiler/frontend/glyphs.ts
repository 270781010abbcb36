// Warns of characters in the game's strings that none of its fonts can draw.
import type * as TypeScript from "typescript";
import { charactersOfFont, missingCharacters } from "../../assets/include/font.ts";
import { type Analysis, factsOf } from "./flow/analysis.ts";
import { nameOfDeclared } from "./graph/declared.ts";
import { ts } from "./sources/syntax.ts";

const MOST_NAMED = 8;

/** Whether a string is for the log or for an error, and so not for a font. */
function isMessage(node: TypeScript.Node): boolean {
  const takesMessages = (it: TypeScript.Node): boolean =>
    (ts.isCallExpression(it) || ts.isNewExpression(it)) &&
    /^((console|log)\.\w+|assert|\w*Error)$/.test(it.expression.getText());
  return ts.findAncestor(node, (it) => (ts.isFunctionLike(it) ? "quit" : takesMessages(it))) !== undefined;
}

/** Which font draws a string is not followed. ASCII is passed over, as names and keys are written in it. */
export function warnOfMissingGlyphs({ flow, live }: Analysis): void {
  const { reporter, sources } = flow.context;
  const values = new Set(
    factsOf(live)
      .map(({ value }) => value)
      .filter((value) => value.op === "asset" || (value.op === "constant" && typeof value.value === "string")),
  );
  const drawable = new Set<string>();
  for (const value of values)
    if (value.op === "asset" && nameOfDeclared(value.declared) === "Font")
      for (const character of charactersOfFont(value.value)) drawable.add(character);
  if (drawable.size === 0) return;
  for (const value of values) {
    if (value.op !== "constant" || typeof value.value !== "string" || !sources.isUser(value.node)) continue;
    if (ts.isRegularExpressionLiteral(value.node)) continue;
    const missing = missingCharacters(drawable, value.value).filter((character) => character > "\u009f");
    if (missing.length === 0 || isMessage(value.node)) continue;
    const named = missing.slice(0, MOST_NAMED).join(" ") + (missing.length > MOST_NAMED ? " and more" : "");
    reporter.warn(
      {
        message: `no font of this game can draw ${named}`,
        remedy: "Use other characters, or draw this text with a font from includeFont that has them.",
      },
      value.node,
    );
  }
}
