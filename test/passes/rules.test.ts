// What the passes must achieve on small functions. random.test.ts checks that they keep the meaning.
import { describe, expect, test } from "vitest";
import { Interpreter } from "../../compiler/evaluate/interpreter.ts";
import { evaluateBinary } from "../../compiler/ir/arithmetic.ts";
import { printFunction } from "../../compiler/ir/print.ts";
import { verifyFunction } from "../../compiler/ir/verify.ts";
import { simplifyControlFlow } from "../../compiler/passes/control-flow.ts";
import { lowerDivision } from "../../compiler/passes/division.ts";
import { simplify } from "../../compiler/passes/simplify.ts";
import { parseModule } from "../ir/parse.ts";
import { buildSource, runSource } from "../support/build.ts";

describe("division by a constant", () => {
  const divisors = [3, 5, 6, 7, 10, 14, 16, 100, 240, 641, 1000, 65537, 0x7fffffff, -3, -7, -16, -0x80000000];
  const dividends = [
    0, 1, 2, 9, 255, 256, 0x7fff, 0xffff, 0x12345678, 0x7ffffffe, 0x7fffffff, -1, -7, -0x8000, -0x7fffffff, -0x80000000,
  ];
  const narrowings = { word: "add v0, 0", byte: "and v0, 255", half: "and v0, 65535", signed: "sar v0, 16" };

  test.each(["divs", "divu", "rems", "remu"])("%s is exact without a call, in every range", (op) => {
    for (const [range, narrowing] of Object.entries(narrowings)) {
      for (const divisor of divisors) {
        const text = `function @f(v0) -> 2 {\nb0:\nv1 = ${narrowing}\nv2 = ${op} v1, ${divisor}\nreturn v1, v2\n}`;
        const [fn] = parseModule(text).functions;
        lowerDivision(fn);
        expect(printFunction(fn)).not.toMatch(/call|div|rem/);
        const near = [-1, 0, 1].flatMap((off) => [
          divisor + off,
          Math.trunc(0x7fffffff / divisor) * divisor + off,
          Math.trunc(0xffffffff / divisor) * divisor + off,
        ]);
        for (const input of [...dividends, ...near]) {
          const [dividend, result] = new Interpreter(100).run(fn, [input | 0]);
          if (result !== evaluateBinary(op, dividend, divisor))
            expect.fail(`${range}: ${dividend} ${op} ${divisor} gave ${result}`);
        }
      }
    }
  });
});

test("an empty arm that another branch shares does not become a select", () => {
  const [fn] = parseModule(`function @f(v0, v1) -> 1 {
    b0:
      branch.ne v0, 0, b1, b2
    b1:
      branch.eq v1, 0, b3, b4
    b2:
      store.u32 v0, v1
      jump b3
    b3:
      jump b4
    b4:
      v2 = phi b1 10, b3 20
      return v2
    }`).functions;
  simplifyControlFlow(fn);
  verifyFunction(fn);
  expect(
    [
      [1, 1],
      [1, 0],
    ].map((args) => new Interpreter(100).run(fn, args)[0]),
  ).toEqual([10, 20]);
});

test("two selects on one value keep their meaning, whether or not they make a clamp", () => {
  const conditions = ["lt", "le", "gt", "ge", "eq", "ne", "ltu", "geu"];
  const numbers = [-4, 0, 3];
  const selects = conditions.flatMap((condition) =>
    numbers.flatMap((limit) => numbers.map((end) => `select.${condition} v0, ${limit}, ${end}`)),
  );
  const results = (fn) => [-5, -4, -3, -1, 0, 1, 2, 3, 4].map((x) => new Interpreter(100).run(fn, [x])[0]).join();
  for (const inner of selects) {
    for (const outer of selects) {
      const text = `function @f(v0) -> 1 {\nb0:\nv1 = ${inner}, v0\nv2 = ${outer}, v1\nreturn v2\n}`;
      const [fn] = parseModule(text).functions;
      const before = results(fn);
      simplify(fn);
      if (results(fn) !== before) expect.fail(text);
    }
  }
});

test("the text form reads back as it was printed", () => {
  const text = `function @f(v0) -> 1 {
b0:
  v1 = load.s16 v0 alias 4
  check.ltu v1, 10, @message+8
  switch v1, b1, b2, b1 else b2
b1:
  store.u8 @"a b"+4, v1 volatile
  jump b2
b2:
  v6 = phi b0 v1, b1 v0
  return v6
}
`;
  const once = printFunction(parseModule(text).functions[0]);
  expect(printFunction(parseModule(once).functions[0])).toBe(once);
  expect(once.replace(/v\d+/g, "v")).toBe(text.replace(/v\d+/g, "v"));
});

describe("from source", async () => {
  const functions = {
    counted: "(): void { for (let i = 0; i < list.length; i++) list[i] += i; }",
    backwards: "(): void { for (let i = list.length - 1; i >= 0; i--) list[i] += i; }",
    masked: "(n: i32): void { table[n & 63] = table[(n >>> 26)]; }",
    temporary: "(n: i32): i32 { const p = new Point(n, 2).plus(new Point(3, n)); return p.x * p.y; }",
    callback: "(n: i32): i32 { let sum = 0; list.forEach((value) => { sum += value * n; }); return sum; }",
    quotient: "(a: i32, b: i32): i32 { return a / b + a % b; }",
    product: "(a: i32, b: i32): i32 { return <i32>((<i64>a * <i64>b) >> 16); }",
    clear: "(): void { for (let i = 0; i < 64; i++) table[i] = 0; }",
    accumulate: "(n: i32): void { for (let i = 0; i < n; i++) total += i ^ n; }",
    single: "(a: f32, b: f32): f32 { return <f32>(<f64>a * <f64>b); }",
  };
  const argument = (type) => (type === "f32" ? "<f32>load<i32>(0x04000100)" : "load<i32>(0x04000100)");
  const calls = Object.entries(functions).map(([name, text]) => {
    const call = `${name}(${[...text.split(")")[0].matchAll(/: (\w+)/g)].map(([, type]) => argument(type))})`;
    return text.includes("): void") ? `${call};` : `store<i32>(0x04000100, <i32>${call});`;
  });
  const build = await buildSource(`
    class Point {
      constructor(public x: i32, public y: i32) {}
      plus(other: Point): Point { return new Point(this.x + other.x, this.y + other.y); }
    }
    const list = [1, 2, 3];
    const table = new StaticArray<i32>(64);
    let total = 0;
    ${Object.entries(functions)
      .map(([name, text]) => `function ${name}${text.replace("{", '{ "use iwram";')}`)
      .join("\n")}
    export function main(): void { list.push(load<i32>(0x04000100)); ${calls.join("\n")} console.log(total, table[3]); }`);
  const irOf = (name) => build.emit("ir").match(new RegExp(`function @"main/${name}"[^}]*`))[0];

  test.each(["counted", "backwards", "masked"])("%s has no bounds check", (name) =>
    expect(irOf(name)).not.toContain("check"),
  );
  test.each(["temporary", "callback", "product"])("%s makes no call", (name) =>
    expect(irOf(name)).not.toContain("call."),
  );
  test("quotient and remainder share a division", () => expect(irOf("quotient").match(/call\./g)).toHaveLength(1));
  test("a widening product is one long multiplication", () =>
    expect(irOf("product").match(/mul\w*/g)).toEqual(["mul", "mulhs"]));
  test("a clearing loop becomes a fill", () => expect(irOf("clear")).toContain("__gbats_fill32"));
  test("a variable stays in a register round a loop", () =>
    expect(irOf("accumulate").match(/store|load/g)).toEqual(["load", "store"]));
  test("floats are not widened for nothing", () =>
    expect(irOf("single").match(/__gbats_\w+/g)).toEqual(["__gbats_f32_mul"]));
});

test.each([false, true])(
  "a loop that sometimes grows its arrays keeps every element (unchecked: %s)",
  async (unchecked) => {
    const fill = `function fill(out: i32[], odd: i32[], n: i32): void {
    for (let i = 0; i < n; i++) {
      out[i] = i * i;
      if (i & 1) odd.push(out[i - 1] + out.length);
    }
  }`;
    const run = `const out = [1, 2, 3], odd = [5];
    fill(out, odd, n);
    fill(out, odd, n + 9);
    console.log(out.length, odd.length, out.concat(odd).reduce((sum, value) => (sum * 3 + value) & 0xfffff, 0));`;
    const source = `${fill} export function main(): void { const n = load<u16>(0x04000130) - 900; ${run} }`;
    const expected = [];
    new Function("n", "console", `${fill.replace(/: (i32(\[\])?|void)/g, "")} ${run}`)(123, {
      log: (...words) => expected.push(words.join(" ")),
    });
    expect((await runSource(source, { unchecked, verify: true })).log).toEqual(expected);
  },
);
