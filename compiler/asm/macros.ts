// Macros, repeats, conditions and included files: turns the statements as written into those to assemble.

import { posix } from "node:path";
import { decodeText } from "../../support/text-file.ts";
import { refuseIf } from "./operands.ts";
import { Cursor, type Statement, failAt, splitStatements } from "./statements.ts";
import { type Unit, within } from "./unit.ts";

const MAX_STATEMENTS = 500_000;
const MAX_CHARACTERS = 20_000_000;
const MAX_NESTING = 100;

interface Macro {
  name: string;
  parameters: { name: string; fallback: string; required: boolean; rest: boolean }[];
  body: Statement[];
}

export interface Host {
  unit: Unit;
  /** Takes each label, instruction and other directive. */
  assemble(statement: Statement): void;
  readFile(path: string): Uint8Array;
}

const COMPARISONS = new Map<string, (value: number) => boolean>([
  [".if", (value) => value !== 0],
  [".elseif", (value) => value !== 0],
  [".ifne", (value) => value !== 0],
  [".ifeq", (value) => value === 0],
  [".ifgt", (value) => value > 0],
  [".ifge", (value) => value >= 0],
  [".iflt", (value) => value < 0],
  [".ifle", (value) => value <= 0],
]);

const CLOSERS = new Map([
  [".macro", ".endm"],
  [".rept", ".endr"],
  [".irp", ".endr"],
  [".irpc", ".endr"],
]);
const OPENERS = new Map([
  [".endm", ".macro"],
  [".endr", ".rept"],
  [".endif", ".if"],
  [".else", ".if"],
  [".elseif", ".if"],
]);

/** The first word in lower case, or "" for a label. */
function keywordOf({ text }: Statement): string {
  return /^[\w.$]+(?![\w.$]|\s*(?::$|=))/.exec(text)?.[0].toLowerCase() ?? "";
}

function closerOf(keyword: string): string | undefined {
  return keyword.startsWith(".if") ? ".endif" : CLOSERS.get(keyword);
}

/** The path that a statement names, relative to where its own file's name is. */
export function includedPath(cursor: Cursor): string {
  return posix.join(posix.dirname(cursor.statement.location.file), cursor.text());
}

export class Expander {
  private readonly host: Host;
  private readonly macros = new Map<string, Macro>();
  private statements = 0;
  private characters = 0;
  private expansions = 0;

  constructor(host: Host) {
    this.host = host;
  }

  /** Returns true if `.exitm` or `.end` cut the statements short. */
  run(statements: readonly Statement[], depth = 0): boolean {
    for (let index = 0; index < statements.length; index++) {
      const statement = statements[index];
      const keyword = keywordOf(statement);
      if (keyword === ".exitm" || keyword === ".end") return true;
      const block = closerOf(keyword) ? statements.slice(index, blockEnd(statements, index)) : undefined;
      index += block?.length ?? 0;
      const stopped = within(statement, () => {
        this.spend(block?.length ?? 1, statement.text.length);
        refuseIf(
          depth > MAX_NESTING,
          `macros and blocks nest more than ${MAX_NESTING} deep`,
          "End the recursion with `.if`.",
        );
        return block ? this.runBlock(keyword, block, depth + 1) : this.runStatement(keyword, statement, depth + 1);
      });
      if (stopped) return true;
    }
    return false;
  }

  private spend(statements: number, characters: number): void {
    this.statements += statements;
    this.characters += characters;
    refuseIf(
      this.statements > MAX_STATEMENTS || this.characters > MAX_CHARACTERS,
      `this file expands to more than ${MAX_STATEMENTS} statements or ${MAX_CHARACTERS} characters`,
      "Repeat less, or make the data with `.fill` or `.incbin`.",
    );
  }

  private runStatement(keyword: string, statement: Statement, depth: number): false {
    const macro = this.macros.get(keyword);
    refuseIf(OPENERS.has(keyword), `this \`${keyword}\` has no \`${OPENERS.get(keyword)}\``);
    if (macro) {
      const values = bindArguments(macro, operandsOf(statement).rest());
      this.run(this.substitute(macro.body, values, { name: macro.name, statement }), depth);
    } else if (keyword === ".purgem") {
      this.macros.delete(operandsOf(statement).name().toLowerCase());
    } else if (keyword === ".include") {
      const path = includedPath(operandsOf(statement));
      const text = decodeText(this.host.readFile(path), path);
      this.spend(0, text.length);
      this.run(splitStatements(text, path), depth);
    } else {
      this.host.assemble(statement);
    }
    return false;
  }

  /** `block` runs from the opening statement up to the closing one, which it leaves out. */
  private runBlock(keyword: string, block: Statement[], depth: number): boolean {
    if (closerOf(keyword) === ".endif") return this.run(this.chosenBranch(block), depth);
    const [cursor, body] = [operandsOf(block[0]), block.slice(1)];
    if (keyword === ".rept") {
      const count = this.host.unit.number(cursor);
      cursor.end();
      refuseIf(count < 0, `a block cannot be repeated ${count} times`);
      this.spend(count, 0);
      for (let turn = 0; turn < count; turn++) if (this.run(body, depth)) return true;
      return false;
    }
    const name = cursor.name();
    cursor.accept(",");
    if (keyword === ".macro") {
      refuseIf(this.macros.has(name.toLowerCase()), `the macro \`${name}\` is already defined`, "Use `.purgem` first.");
      this.macros.set(name.toLowerCase(), { name, parameters: parametersOf(cursor), body });
      return false;
    }
    const text = cursor.rest();
    const values =
      keyword === ".irpc" ? unquote(text).split("") : splitArguments(text).map((argument) => argument.text);
    return (values.length > 0 ? values : [""]).some((value) =>
      this.run(this.substitute(body, new Map([[name, value]])), depth),
    );
  }

  private chosenBranch(block: Statement[]): Statement[] {
    let start = 0;
    for (let index = 1; index <= block.length; index++) {
      const keyword = index < block.length ? keywordOf(block[index]) : ".else";
      if (keyword.startsWith(".if")) index = blockEnd(block, index);
      if (keyword !== ".else" && keyword !== ".elseif") continue;
      const head = block[start];
      if (within(head, () => this.holds(head))) return block.slice(start + 1, index);
      start = index;
    }
    return [];
  }

  private holds(statement: Statement): boolean {
    const [keyword, cursor, { unit }] = [keywordOf(statement), operandsOf(statement), this.host];
    const comparison = COMPARISONS.get(keyword);
    const test = () => {
      if (comparison) return comparison(unit.number(cursor));
      const negated = keyword.startsWith(".ifn");
      if (/^\.if(n|not)?def$/.test(keyword)) return unit.isDefined(cursor.name()) !== negated;
      if (/^\.ifn?b$/.test(keyword)) return (cursor.rest() === "") !== negated;
      if (/^\.if(n?c|eqs|nes)$/.test(keyword)) {
        const [first, ...second] = cursor.rest().split(",");
        return (first.trim() === second.join(",").trim()) !== negated;
      }
      refuseIf(keyword !== ".else", `\`${keyword}\` is not a directive`, "Use `.if` with an expression.");
      return true;
    };
    const result = test();
    cursor.end();
    return result;
  }

  private substitute(body: Statement[], values: Map<string, string>, use?: { name: string; statement: Statement }) {
    const serial = String(use ? this.expansions++ : this.expansions);
    this.spend(body.length + 1, 0);
    return body.flatMap((written) => {
      const text = written.text.replace(/\\(?:\(\)|@|[A-Za-z_][\w$]*)/g, (reference) => {
        const value = reference === "\\()" ? "" : reference === "\\@" ? serial : values.get(reference.slice(1));
        this.spend(0, value?.length ?? 0);
        return value ?? reference;
      });
      this.spend(0, text.length);
      const { file, line } = written.location;
      const { location } = use?.statement ?? written;
      const origin = use ? `in the macro \`${use.name}\`, at ${file}:${line}` : written.origin;
      // An argument may bring labels or several statements with it.
      const texts = /[:;]/.test(text) ? splitStatements(text, file).map((part) => part.text) : [text.trim()];
      return texts.filter((part) => part !== "").map((part): Statement => ({ text: part, location, origin }));
    });
  }
}

function operandsOf(statement: Statement): Cursor {
  const cursor = new Cursor(statement);
  cursor.tryName();
  return cursor;
}

/** The index of the statement that closes the block opened at `start`. */
function blockEnd(statements: readonly Statement[], start: number): number {
  const opener = keywordOf(statements[start]);
  const closer = closerOf(opener);
  for (let index = start, open = 0; index < statements.length; index++) {
    const keyword = keywordOf(statements[index]);
    if (closerOf(keyword) === closer) open++;
    else if (keyword === closer && --open === 0) return index;
  }
  failAt(statements[start], `this \`${opener}\` is never closed`, `End it with \`${closer}\`.`);
}

function parametersOf(cursor: Cursor): Macro["parameters"] {
  const parameters: Macro["parameters"] = [];
  while (cursor.peek() !== "") {
    const name = cursor.name();
    const qualifier = cursor.accept(":") ? (cursor.match(/req|vararg/y) ?? cursor.expected("`req` or `vararg`")) : "";
    const fallback = cursor.accept("=") ? unquote(cursor.match(/"[^"]*"|[^\s,]*/y) ?? "") : "";
    parameters.push({ name, fallback, required: qualifier === "req", rest: qualifier === "vararg" });
    cursor.accept(",");
  }
  return parameters;
}

function unquote(text: string): string {
  return /^"(?:[^"\\]|\\.)*"$/.test(text) ? text.slice(1, -1) : text;
}

/** Outside quotes and brackets, a comma ends an argument, and so does a blank between two words. */
function splitArguments(text: string): { text: string; start: number }[] {
  const found: { text: string; start: number }[] = [];
  let [start, depth] = [0, 0];
  const close = (end: number, next: number) => {
    found.push({ text: unquote(text.slice(start, end).trim()), start });
    start = next;
  };
  for (const { 0: piece, index } of text.matchAll(/"(?:[^"\\]|\\.)*"?|[,()[\]{}]|(?<=[\w.$"])\s+(?=[\w.$"#])/g)) {
    if ("([{".includes(piece)) depth++;
    else if (")]}".includes(piece)) depth--;
    else if (depth === 0 && !piece.startsWith('"')) close(index, index + piece.length);
  }
  if (text !== "") close(text.length, text.length);
  return found;
}

function bindArguments({ name, parameters }: Macro, text: string): Map<string, string> {
  const values = new Map<string, string>();
  let position = 0;
  for (const argument of splitArguments(text)) {
    const [, key, value] = /^(\w+)\s*=(?!=)\s*(.*)$/.exec(argument.text) ?? [];
    if (parameters.some((parameter) => parameter.name === key)) {
      values.set(key, unquote(value));
      continue;
    }
    refuseIf(
      position === parameters.length,
      `too many arguments for \`${name}\``,
      "Quote one that has a blank or a comma.",
    );
    const parameter = parameters[position++];
    values.set(parameter.name, parameter.rest ? text.slice(argument.start).trim() : argument.text);
    if (parameter.rest) break;
  }
  for (const { name: key, fallback, required } of parameters) {
    refuseIf(required && !values.get(key), `\`${name}\` needs its argument \`${key}\``);
    if (!values.get(key)) values.set(key, fallback);
  }
  return values;
}
