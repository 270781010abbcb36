import { describe, expect, it } from "vitest";
import { frontEndError, runInV8 } from "../support/v8.ts";

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");

describe("within the limits", () => {
  it("compiles a chain of 1,000 functions", () => {
    const functions = lines(1000, (i) => `function f${i + 1}(x: i32): i32 { return f${i}(x + 1); }`);
    const source = `function f0(x: i32): i32 { return x; }\n${functions}\nconsole.log(f1000(0).toString());`;
    expect(runInV8(source).log).toEqual(["1000"]);
  });

  it("compiles a generic function that wraps its argument again and again", () => {
    const source = "function wrap<T>(x: T, n: i32): string { return n ? wrap<T[]>([x], n - 1) : JSON.stringify(x); }";
    expect(runInV8(`${source} console.log(wrap<i32>(1, 3));`).log).toEqual(["[[[1]]]"]);
  });

  it("compiles 250 levels of each kind of nesting", () => {
    const { log } = runInV8(`let x = 1;
      const sum = ${"x + ".repeat(250)} 0;
      const nested = ${"(x + ".repeat(250)} 0 ${")".repeat(250)};
      ${"if (x) {".repeat(250)} x = 249; ${"}".repeat(250)}
      ${lines(250, (i) => `if (x == ${i}) x = ${2 * i}; else`)} x = 0;
      console.log([sum, nested, x].join());`);
    expect(log).toEqual(["250,250,498"]);
  });
});

describe("past the limits", () => {
  it.each([
    ["brackets", `x = ${"(".repeat(50_000)}1${")".repeat(50_000)};`],
    ["operators", `x = ${"x + ".repeat(50_000)}1;`],
  ])("refuses too many %s", (_, statement) => {
    expect(frontEndError(`let x = 1;\n${statement}`)).toMatch(/^main.ts:2:\d+: error: this code is nested too deeply/);
  });
});
