import { type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { fail, type SourceLocation } from "../support/diagnostic.ts";
import { readInputFile } from "../support/read-file.ts";
import { decodeText } from "../support/text-file.ts";
import { shortPath } from "./paths.ts";

const SYNTAX_ERRORS: Record<string, string> = {
  InvalidSymbol: "this is not JSON: names and text need double quotes",
  InvalidEscapeCharacter: "a backslash must be doubled in JSON; in a path, / works everywhere",
  PropertyNameExpected: "expected a name in double quotes",
  ValueExpected: "expected a value",
  ColonExpected: "expected a colon",
  CommaExpected: "expected a comma",
  CloseBraceExpected: "expected }",
  CloseBracketExpected: "expected ]",
  EndOfFileExpected: "expected the end of the file",
  UnexpectedEndOfString: "this text has no closing quote",
  UnexpectedEndOfComment: "this comment has no end",
};

export interface Member {
  name: string;
  key: Node;
  value: Node;
}

/** A JSON file, with comments and trailing commas, that knows where each of its values is. */
export class JsonFile {
  readonly root: Node;
  private readonly name: string;
  private readonly text: string;

  /** `namedAt` is where another file refers to this one. */
  constructor(path: string, namedAt?: SourceLocation) {
    this.name = shortPath(path);
    this.text = decodeText(readInputFile(this.name, namedAt), this.name);
    const errors: ParseError[] = [];
    try {
      this.root = parseTree(this.text, errors, { allowTrailingComma: true })!;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.fail({ offset: 0 }, "this file is nested too deeply");
    }
    if (errors.length > 0)
      this.fail(errors[0], SYNTAX_ERRORS[printParseErrorCode(errors[0].error)] ?? "this is not JSON");
  }

  locate({ offset }: { offset: number }): SourceLocation {
    const lines = this.text.slice(0, offset).split("\n");
    return { file: this.name, line: lines.length, column: lines[lines.length - 1].length + 1 };
  }

  fail(place: { offset: number }, message: string, remedy?: string): never {
    fail(message, remedy, this.locate(place));
  }

  /** The members of an object, which `subject` names in errors. */
  members(node: Node, subject: string): Member[] {
    if (node.type !== "object") this.fail(node, `${subject} must be an object, in { and }`);
    const seen = new Set<string>();
    return node.children!.map((property) => {
      const [key, value] = property.children!;
      const name = key.value as string;
      if (seen.has(name)) this.fail(key, `"${name}" is given twice`, "Remove one.");
      seen.add(name);
      return { name, key, value };
    });
  }

  string({ name, value }: Member): string {
    if (value.type !== "string") this.fail(value, `"${name}" must be text, in double quotes`);
    return value.value as string;
  }

  boolean({ name, value }: Member): boolean {
    if (value.type !== "boolean") this.fail(value, `"${name}" must be true or false, without quotes`);
    return value.value as boolean;
  }

  number({ name, value }: Member): number {
    if (value.type !== "number") this.fail(value, `"${name}" must be a number, without quotes`);
    return value.value as number;
  }

  wholeNumber(member: Member, least: number, most: number): number {
    const value = this.number(member);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    this.fail(member.value, `"${member.name}" must be a whole number from ${least} to ${most}`);
  }

  choice<T extends string>(member: Member, choices: readonly T[]): T {
    const text = this.string(member) as T;
    if (!choices.includes(text)) {
      this.fail(member.value, `"${member.name}" cannot be "${text}"`, `Use one of: ${choices.join(", ")}.`);
    }
    return text;
  }

  /** Each element of an array, under the array's name. */
  elements(member: Member): Member[] {
    if (member.value.type !== "array") this.fail(member.value, `"${member.name}" must be a list, in [ and ]`);
    return member.value.children!.map((value) => ({ ...member, value }));
  }
}
