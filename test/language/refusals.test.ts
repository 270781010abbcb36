// Each refusal gives one error, at the user's line, with what to write instead.
import { describe, expect, it } from "vitest";
import { compileForV8, frontEndError } from "../support/v8.ts";

/** `§` marks where the error must point. */
const REFUSALS = [
  ["const now = §Date.now(); console.log(now);", "Date is not available on the GBA", "Count frames"],
  ["let today = new §Date();", "Date is not available on the GBA", "Count frames"],
  ['§eval("1");', "eval is not available on the GBA", "function"],
  ["const watched = new §Proxy({}, {});", "Proxy is not available on the GBA", "getters"],
  ["§Reflect.has({}, 'a');", "Reflect is not available on the GBA", "Object.keys"],
  ["console.log(§10n);", "BigInt is not available on the GBA", "i64"],
  ["class A {} §A.prototype.run = () => {};", "prototypes are not available", "class"],
  ["function Old() {} §new Old();", "prototypes are not available", "class"],
  ["§Object.create({ a: 1 });", "prototypes are not available", "class"],
  ["§Object.getPrototypeOf({});", "prototypes are not available", "instanceof"],
  ["§Object.defineProperty({}, 'a', {});", "property descriptors are not available", "accessor"],
  ["§new Function('return 1');", "code cannot be made of text", "function"],
  ["§requestAnimationFrame(() => {});", "is not available on the GBA", "nextFrame"],
  ["console.log(§import.meta);", "import.meta is not available", "relative"],
  ["§JSON.parse('1', (_: string, value: unknown) => value);", "takes no reviver", "after parsing"],
  ["§document.title = 'a';", "document is not available on the GBA", "gbats"],
  ['import { readFileSync } from §"node:fs"; readFileSync("a");', '"node:fs" is a module of Node.js', "gbats"],
  ['§import("./level");', "import() is not supported", "import statement"],
  ['let text = "a"; §new RegExp(text);', "compiled at build time", "literal"],
  ['const parts = ["a"]; parts.push("b"); §new RegExp(parts.join("|"));', "compiled at build time", "constant"],
  ["const KEY = Symbol(); §Object.getOwnPropertySymbols({ [KEY]: 1 });", "cannot be listed", "Map"],
  ["§new TextDecoder().decode(new Uint8Array(1), { stream: true });", "takes no options", "one call"],
  ["async function count() { return §arguments.length; } count();", "arguments is not available", "rest parameter"],
  ["const table: any = {}; for (const key of [Symbol()]) §table[key] = 1;", "a symbol can be a key only", "Map"],
  ["§async function* all() {} all();", "async generators", "for…of"],
  ["§await 1;", "await can only stand in an async function", "main"],
  ["class Stack extends Array<number> {} §new Stack();", "cannot extend an array", "field"],
  ["function log(_: unknown) {} §@log class A {}", "decorators that run code", "Wrap"],
  ["const list = [1]; §list.shuffle();", "shuffle does not exist on Array", "spelling"],
  ["console.log(§missing);", "cannot find name 'missing'", "spelling"],
  ["const fixed = 1; §fixed = 2;", "fixed is a constant", "let"],
  ["let §far: fx32 = 1e6;", "outside the range of fx32", "number"],
  ["§1 = 2;", "this cannot be assigned to", "variable"],
  ["while (true) §break outer;", "no enclosing loop is labelled outer", "outer:"],
];

describe("refusals", () => {
  it.each(REFUSALS)("%s", (marked, cause, remedy) => {
    const lines = frontEndError(`// The fault is on line 2.\n${marked.replace("§", "")}\n`).split("\n");
    expect(lines).toEqual([expect.stringContaining(cause), expect.stringContaining(remedy)]);
    expect(lines[0]).toMatch(new RegExp(`^main.ts:2:${marked.indexOf("§") + 1}: error: `));
  });

  it("are for what the game can reach alone", () => {
    expect(compileForV8("function stamp() { return Date.now(); }", { keepsExports: false }).warnings).toEqual([]);
  });
});

describe("warnings", () => {
  const warningsOf = (source) =>
    compileForV8(source).warnings.map(({ location, message }) => `${location.line}:${location.column} ${message}`);

  it("point out an inexact division of two integer literals, and no other", () => {
    const source = `let n = 7;\nconsole.log(7 / 2, 8 / 2, n / 2, 7.0 / 2, Math.floor(7 / 2));\nconst half: number = 1 / 2;`;
    expect(warningsOf(source)).toEqual(["2:13 7 / 2 is 3, because the division of integers truncates"]);
  });

  it("point out a division that is meant to scale a random integer down to a fraction", () => {
    const source = `let n = 7;\nconsole.log((n >>> 0) / 4294967296, n / 0x7fffffff, n / 4294967296.0, (n as i64) / 4294967296);`;
    expect(warningsOf(source)).toEqual(
      [13, 37].map((column) => `2:${column} this is never a fraction, because the division of integers truncates`),
    );
  });

  it.each([
    ["const share: number = §hp / most;", "truncates before"],
    ["console.log(§hp / most * 1.5);", "truncates before"],
    ["console.log(Math.floor((§hp / most) * 100));", "truncates before"],
    ["console.log(Math.sin(§hp / most));", "truncates before"],
    ["console.log(§1000000 * 1000000);", "does not fit"],
  ])("point out the value that is lost in %s", (line, message) => {
    const warnings = warningsOf(`let hp = 30, most = 40;\n${line.replace("§", "")}`);
    expect(warnings).toEqual([expect.stringMatching(`^2:${line.indexOf("§") + 1} .*${message}`)]);
  });

  it("leave alone a truncation or a wrap that is asked for", () => {
    const source = `let hp = 30, most = 40;
      const a: number = Math.trunc(hp / most), b: number = (hp / most) | 0, c: i32 = 1000000 * 1000000;
      console.log(a, b, c, Math.floor((hp * 100) / most), (1.5 * hp) / most, (hp / most) * 100);`;
    expect(warningsOf(source)).toEqual([]);
  });

  it("follow a quotient through a constant, a getter and an argument, and leave an exact one alone", () => {
    const source = `const TILE = 8; let hp = 30, most = 40;
      const share = hp / most; console.log(share * 0.5);
      class Bar { get full() { return hp / most; } } console.log(new Bar().full * 0.5);
      function scale(by: i32) { return by * 0.5; } console.log(scale(hp / most), (TILE / 2) * 0.5);`;
    expect(warningsOf(source).map((warning) => warning[0])).toEqual(["2", "3", "4"]);
  });
});
