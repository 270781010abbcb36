// Assembly text cut into statements, and a cursor for reading one.

import { type SourceLocation, fail } from "../../support/diagnostic.ts";

/** A label with its colon, a directive or an instruction, without comments. */
export interface Statement {
  text: string;
  /** For a statement that a macro made, where the outermost macro was used. */
  location: SourceLocation;
  /** Where in a macro's body it was written, in words. */
  origin?: string;
}

// Labels may hold a macro's `\name`, `\@` and `\()`.
const LABEL = /(?:[\w.$]|\\[\w@]|\\\(\))+[ \t]*:/y;
const PIECE = /[^\n;@/"'\\]+|"(?:[^"\\\n]|\\.)*"?|'(?:\\.|[^\n])?'?|\\@?|\/(?![/*])/y;
const PREPROCESSOR = /#[ \t]*(include|define|if|ifdef|ifndef)\b/y;

function matchAt(pattern: RegExp, text: string, index: number): string | undefined {
  pattern.lastIndex = index;
  return pattern.exec(text)?.[0];
}

export function splitStatements(source: string, file: string): Statement[] {
  const statements: Statement[] = [];
  let [index, line, lineStart] = [0, 1, 0];
  let open: Statement | undefined;
  const here = (): SourceLocation => ({ file, line, column: index - lineStart + 1 });
  const skipTo = (end: number) => {
    for (; index < end; index++) if (source[index] === "\n") [line, lineStart] = [line + 1, index + 1];
  };

  while (index < source.length) {
    const character = source[index];
    if (character === "\n" || character === ";") {
      open = undefined;
      skipTo(index + 1);
    } else if (source.startsWith("/*", index)) {
      const end = source.indexOf("*/", index + 2);
      if (end < 0) fail("this comment never ends", "Close it with `*/`.", here());
      if (open) open.text += " ".repeat(end + 2 - index);
      skipTo(end + 2);
    } else if (character === "@" || source.startsWith("//", index) || (character === "#" && !open)) {
      if (matchAt(PREPROCESSOR, source, index)) {
        fail(
          "assembly files do not go through the C preprocessor",
          "Use `.include`, `.equ`, `.macro` and `.if`.",
          here(),
        );
      }
      const end = source.indexOf("\n", index);
      index = end < 0 ? source.length : end;
    } else if (open) {
      const piece = matchAt(PIECE, source, index)!;
      open.text += piece;
      index += piece.length;
    } else if (/\s/.test(character)) {
      index++;
    } else {
      const label = matchAt(LABEL, source, index);
      statements.push({ text: label ?? "", location: here() });
      if (label) index += label.length;
      else open = statements.at(-1);
    }
  }
  for (const statement of statements) statement.text = statement.text.trimEnd();
  return statements;
}

/** Stops with an error `offset` characters into the statement. */
export function failAt({ location, origin }: Statement, message: string, remedy?: string, offset = 0): never {
  if (origin) fail(`${message} (${origin})`, remedy, location);
  fail(message, remedy, { ...location, column: location.column + offset });
}

const NAME = /[A-Za-z_.$][\w.$]*/y;
const STRING = /"(?:[^"\\]|\\.)*"/y;
const ESCAPES: Record<string, number> = { b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

/** The bytes of a string's or a character's text, with C's escapes. */
export function unescape(text: string): number[] {
  return [...text.matchAll(/\\([0-7]{1,3})|\\x([\da-fA-F]+)|\\(.)|[^\\]+/gu)].flatMap(([plain, octal, hex, other]) => {
    if (octal ?? hex) return (octal ? parseInt(octal, 8) : parseInt(hex.slice(-2), 16)) & 0xff;
    return other in ESCAPES ? ESCAPES[other] : [...Buffer.from(other ?? plain)];
  });
}

/** Every read skips the blanks before it. */
export class Cursor {
  readonly statement: Statement;
  position = 0;

  constructor(statement: Statement) {
    this.statement = statement;
  }

  /** The next character, or "" at the end. */
  peek(): string {
    const { text } = this.statement;
    while (this.position < text.length && text.charCodeAt(this.position) <= 32) this.position++;
    return text.charAt(this.position);
  }

  /** `pattern` must be sticky. */
  match(pattern: RegExp): string | undefined {
    this.peek();
    const text = matchAt(pattern, this.statement.text, this.position);
    this.position += text?.length ?? 0;
    return text;
  }

  accept(character: string): boolean {
    const found = this.peek() === character;
    if (found) this.position++;
    return found;
  }

  expect(character: string): void {
    if (!this.accept(character)) this.expected(`\`${character}\``);
  }

  tryName(): string | undefined {
    return this.match(NAME);
  }

  name(): string {
    return this.tryName() ?? this.expected("a name");
  }

  string(): number[] {
    return unescape((this.match(STRING) ?? this.expected("text in double quotes")).slice(1, -1));
  }

  text(): string {
    return Buffer.from(this.string()).toString();
  }

  rest(): string {
    return this.match(/.*/sy) ?? "";
  }

  /** Reads items with commas between them, up to the end. */
  list<T>(item: () => T): T[] {
    const items: T[] = [];
    if (this.peek() === "") return items;
    do items.push(item());
    while (this.accept(","));
    return items;
  }

  end(): void {
    if (this.peek() !== "") {
      this.expected("the end of the line", "Operands have commas between them; `@` starts a comment.");
    }
  }

  expected(what: string, remedy?: string): never {
    const found =
      this.peek() === "" ? "the line ends" : `found \`${this.statement.text.slice(this.position).slice(0, 20)}\``;
    this.fail(`expected ${what}, but ${found}`, remedy);
  }

  fail(message: string, remedy?: string): never {
    failAt(this.statement, message, remedy, this.position);
  }
}
