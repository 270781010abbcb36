// Compiles a regular expression to the program that std/regexp.ts runs.
import { type AST, RegExpParser, RegExpSyntaxError } from "@eslint-community/regexpp";
import type { Problem } from "../messages.ts";
import { groupsIn, isAnchored, mayBeEmpty, partsOf } from "./facts.ts";
import { FLAGS, Refusal } from "./program.ts";
import { Sets } from "./sets.ts";
import { Writer } from "./writer.ts";

export interface CompiledRegExp {
  readonly program: string;
  readonly source: string;
  readonly flags: string;
  /** The number of each group that has a name. */
  readonly names: ReadonlyMap<string, number>;
}

export function compileRegExp(source: string, flags: string): CompiledRegExp | Problem {
  try {
    const pattern = parse(source, flags);
    const sets = new Sets(flags);
    if (flags.includes("u")) checkUnicode(pattern, flags);
    const names = new Map(groupsIn(pattern).flatMap(({ name }, index) => (name === null ? [] : [[name, index + 1]])));
    // JavaScript escapes the slashes of a source, and sorts the flags.
    const shown = new RegExp(source, flags);
    return { program: new Writer(pattern, flags, sets).program(), source: shown.source, flags: shown.flags, names };
  } catch (error) {
    if (error instanceof Refusal) return { message: error.message, remedy: error.remedy };
    if (!(error instanceof RegExpSyntaxError || error instanceof SyntaxError)) throw error;
    const cause = error.message.replace(/^.*: /s, "").replace(/^[A-Z]/, (letter) => letter.toLowerCase());
    return {
      message: `this regular expression is not valid: ${cause}`,
      remedy: "Correct the pattern. A sign that stands for itself needs a \\ before it.",
    };
  }
}

function parse(source: string, flags: string): AST.Pattern {
  for (const [index, flag] of [...flags].entries()) {
    if (!FLAGS.includes(flag)) {
      throw new Refusal(`a regular expression cannot have the flag ${flag}`, "Use only the flags g, i, m, s, u and y.");
    }
    if (flags.indexOf(flag) < index) throw new Refusal(`the flag ${flag} is given twice`, "Remove one.");
  }
  return new RegExpParser({ ecmaVersion: 2024 }).parsePattern(source, 0, source.length, {
    unicode: flags.includes("u"),
  });
}

/** The matcher folds case and steps past an empty match by code units. */
function checkUnicode(pattern: AST.Pattern, flags: string): void {
  const refuse = (what: string): never => {
    const remedy = "Remove the flag. A character above U+FFFF then counts as two.";
    throw new Refusal(`the flag u is not supported with ${what}`, remedy);
  };
  for (const part of partsOf(pattern)) {
    const foldsAtRunTime = part.type === "Backreference" || (part.type === "Assertion" && part.kind === "word");
    if (foldsAtRunTime && flags.includes("i")) refuse(`${part.raw} and the flag i`);
  }
  const mayStartInPair = !isAnchored(pattern) || /[gy]/.test(flags);
  if (mayBeEmpty(pattern) && mayStartInPair) refuse("a pattern that can match an empty text");
}
