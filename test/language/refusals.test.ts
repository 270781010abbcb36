// Each refusal gives one error, at the user's line, with what to write instead.
import { describe, expect, it } from "vitest";
import { compileForV8, frontEndError } from "../support/v8.ts";

/** `§` marks where the error must point. */
const REFUSALS = [
  ["let value: §any = 1;", "the type any is not supported", "generic"],
  ["function show(value: §unknown) {}", "the type unknown is not supported", "generic"],
  ["let id: §string | i32 = 1;", "a union may only add null or undefined to one type", "base class"],
  ["class A {} class B {} function hit(what: §A | B) {} hit(new A());", "a union may only add null", "interface"],
  ["§try { console.log(1); } catch { }", "try is not supported", "Return null"],
  ["§async function load() { await 1; }", "async and await are not supported", "once a frame"],
  ["const load = §async () => 1;", "async and await are not supported", "once a frame"],
  ["class Loader { §async load() {} }", "async and await are not supported", "once a frame"],
  ["§function* count() { yield 1; }", "generators are not supported", "Return an array"],
  ["class Range { §*values() {} }", "generators are not supported", "Return an array"],
  ['const found = §/a+/.test("a");', "regular expressions are not supported", "indexOf"],
  ['const pattern = new §RegExp("a");', "RegExp is not available on the GBA", "indexOf"],
  ["const now = §Date.now();", "Date is not available on the GBA", "Count frames"],
  ["const today = new §Date();", "Date is not available on the GBA", "Count frames"],
  ["§setTimeout(() => {}, 5);", "setTimeout is not available on the GBA", "Count frames"],
  ["const text = §JSON.stringify(1);", "JSON is not available on the GBA", "template literals"],
  ['import { readFileSync } from §"node:fs"; readFileSync("a");', '"node:fs" is a module of Node.js', "gbats"],
  ['§import("./level");', "import() is not supported", "import statement"],
  ["const list = [1]; let i: number = 0; console.log(list[§i]);", "an index must be an integer", "i32"],
  ["const list = [1]; function set(i: number) { list[§i] = 2; } set(0);", "an index must be an integer", "i32"],
  [
    "let half: number = 0.5; const whole: i32 = §half;",
    "this f64 may have a fraction, which i32 cannot hold",
    "Math.floor",
  ],
  ["const a: i32[] = [1]; const b: number[] = §a;", "Array<i32> is not Array<f64>", "Declare the value"],
  ["let count: i32 = §null;", "a value of type null cannot be used as i32", "i32 | null"],
  ["let n = 2; const on: boolean = §n;", "a value of type i32 cannot be used as boolean", "!== 0"],
  ["function twice(§n) { return n * 2; } twice(1);", "the type of n cannot be inferred", "n: i32"],
  ["let §target = null;", "the type of target cannot be inferred", "| null"],
  ["class Ship { §crew; }", "the type of crew cannot be inferred", "crew: i32"],
  ["const list = []; console.log(§list[0]);", "elements is not known yet", "i32[] = []"],
  ['function §path(n: i32) { return n ? path(n - 1) + "/" : ""; } path(1);', "path calls itself", "return type"],
  ["function none<T>(): i32 { return 0; } §none();", "the type argument T of none cannot be inferred", "none<i32>"],
  [
    "function f() { const a = §{ n: 1, get: () => a.n }; return a; } f();",
    "a closure uses a before its type is known",
    "type of a",
  ],
  ["interface P { x: i32; y: i32 } const p: P = §{ x: 1 };", "this object has no y, which P needs", "y?"],
  [
    'interface P { x: i32 } const o = { x: "a" }; const p: P = §o;',
    "x is string in { x: string }, but i32 in P",
    "same type",
  ],
  [
    "class C { x: i32 = 0 } function f(p: { x: number }) { p.x = 0.5; } f(§new C());",
    "x holds integers in this object",
    "Declare",
  ],
  ['let on = true; const either = on ? §1 : "one";', "string and i32 have no type in common", "Convert"],
  ['let word = "a"; const twice = §word * 2;', "* cannot be applied to string and i32", "numbers"],
  ["const pair: [i32, string] = §[1];", "[i32, string] takes exactly 2 elements", "each"],
  ["[1].forEach((a, b, c, §d) => {});", "this function will be given only 3 arguments", "defaults"],
  ["let n = 1; §n();", "a value of type i32 cannot be called", "parentheses"],
  ["for (const key of §{ a: 1 }) {}", "has no elements to go through", "Object.keys"],
  ["function rest() {} const got = §rest();", "this expression has no value", "statement"],
  ["const nothing = null; §nothing.x;", "this value is always null", "type"],
  [
    "class A { run() {} } const a = new A(); [1].forEach(a.§run);",
    "the method run would lose its object",
    "arrow function",
  ],
  ["function id<T>(x: T) { return x; } const f = §id;", "id needs a type before it can be a value", "function type"],
  [
    "function f(k: i32) { const g = §<T>(x: T) => k; return g(1); } f(1);",
    "a generic function cannot use the variables",
    "top level",
  ],
  ["function f(k: i32) { class A { n = §k; } }", "a class cannot use the local variable k", "constructor"],
  ["const Kind = §class {};", "a class cannot be used as a value", "name"],
  ["function mix() {} class A extends §mix() {}", "a class can only extend another class by its name", "field"],
  ["class A { §static { } }", "static blocks are not supported", "after the class"],
  ["function tag() {} §tag`a`;", "tagged templates are not supported", "ordinary arguments"],
  ["const o = { a: 1 }; §delete o.a;", "delete works only on a Record", "optional property"],
  ["enum E { A } §Object.keys(E);", "no named properties to list", "for…of"],
  ["function f(a: i32, b = 1) {} f(§...[1]);", "these arguments cannot be spread", "rest parameter"],
  ["type Pick2<T> = §T extends i32 ? 1 : 2;", "conditional types are not supported", "Write out"],
  ["type Loop = §Loop; let a: Loop;", "this type is defined by itself", "interface"],
  ["const o = { a: 1 }; const [§o.a] = [1];", "a declaration can only name new variables", "Remove the keyword"],
  ["§1 = 2;", "this cannot be assigned to", "variable"],
  ["while (true) break §outer;", "no enclosing loop is labelled outer", "outer:"],
];

describe("refusals", () => {
  it.each(REFUSALS)("%s", (marked, cause, remedy) => {
    const lines = frontEndError(`// The fault is on line 2.\n${marked.replace("§", "")}\n`).split("\n");
    expect(lines).toEqual([expect.stringContaining(cause), expect.stringContaining(remedy)]);
    expect(lines[0]).toMatch(new RegExp(`^main.ts:2:${marked.indexOf("§") + 1}: error: `));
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

  it("point out an integer that is given both signed and unsigned values", () => {
    const source = "let hash = 0, seed = 1;\nhash ^= -5; hash = hash >>> 0; seed = (seed * 3) >>> 0; seed++; seed = 7;";
    expect(warningsOf(source)).toEqual([expect.stringMatching(/^1:12 this is given both signed and unsigned/)]);
  });

  it("point out an integer that has to become a float", () => {
    expect(warningsOf("let speed = 0;\nspeed += 0.5;")).toEqual([
      "1:13 this starts with integers but is given fractions, so its type is f64, which is slow",
    ]);
  });
});
