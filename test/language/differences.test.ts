// What docs/language.md says about costs and about differences from Node.
import { describe, expect, it } from "vitest";
import { runInV8 } from "../support/v8.ts";

const IN_BOTH = [
  ["let zero = 0; console.log(zero * -1);", "0"],
  ["let three = 3; console.log(-three % 3);", "0"],
  ['const error = new Error(); error.message = "Own"; console.log(error.message, Object.keys(error).length);', "Own 0"],
  ["let a: u8 = 200; const sum = a + a; a += a; console.log(sum, a);", "400 144"],
  ["let n = 65536; const big: i64 = 1 << 20, wraps: i32 = n * n; console.log(big * big, wraps);", "1099511627776 0"],
  ["console.log(new Array<i32>(3).join());", "0,0,0"],
  ['const key = [..."k"][0]; console.log(Object.keys({ [key]: 1, get last() { return 2; } }).join());', "last,k"],
  ["const seen = new WeakSet<object>(); seen.add({}); console.log([...(seen as any)].length);", "1"],
  ["console.log(new Map([[1, 2]]).keys().length);", "1"],
  ["function count(..._: number[]) { return Array.isArray(arguments); } console.log(count(1));", "true"],
  ["class A { n = 1; } console.log(structuredClone(new A()) instanceof A);", "true"],
  ["const o = Object.freeze({ a: 1 }); (o as { a: number }).a = 2; console.log(o.a);", "2"],
  [
    "console.log({ list: Array.from({ length: 30 }, () => 1) }.list.length, { a: { b: [1] } });",
    "30 { a: { b: [ 1 ] } }",
  ],
];

const UNDER_INTEGER = [
  ["const singles = Float32Array.of(0.1); console.log(singles[0] * 3);", "0.3"],
  ["let seven = 7; console.log(seven / 2);", "3"],
  ["let most = 2147483647; console.log(most + 1);", "-2147483648"],
  ["let n = 65536; const big: i64 = 1 << 40, wraps: i64 = n * n; console.log(big, wraps);", "1099511627776 0"],
  ["let bits: u32 = 0x80000000; console.log(bits >> 31, bits > -1);", "1 true"],
  ["let one: u32 = 1; console.log(one - 2);", "4294967295"],
  ["let none = 0; console.log(-1 >>> none);", "-1"],
  ['const text = "a"; console.log(text[4].length, text.charCodeAt(4));', "0 -1"],
  ["let half: number = 1 / 2; console.log(half, Math.floor(-7 / 2));", "0.5 -4"],
];

const STOPS = [
  "const list = [1]; console.log(list[1] * 2);",
  "const list: i32[] = []; console.log(list.pop() + 1);",
  "class A { n = 1; } function read(a: A | null) { return a.n; } try { read(null); } catch {}",
  "const bytes = new Uint8Array(2); bytes[2] = 1;",
  "const list = [1]; let at = 0; list[at] = list[at + 1];",
  "const list = [1]; let at = -1; list[at] = 1;",
  "const list = [1]; let at = 0.5; list[at] = 1;",
  "function* again() { yield 1; own.next(); } const own = again(); own.next(); own.next();",
  "function* again() { own.return(); yield 1; } const own = again(); own.next();",
  "const list: f64[] = [1]; list.pop(); const kept = { x: list[0] }; console.log(reinterpret<i64>(kept.x));",
  "let below: fx32 = -1; console.log(Math.sqrt(below));",
  "let one: fx32 = 1, zero: fx32 = 0; console.log(one / zero);",
];

const STOPS_UNDER_INTEGER = [
  "let zero = 0; console.log(1 / zero);",
  "const list = [1]; list.pop(); console.log(Math.max(...list));",
];

describe.each([
  [
    "javascript",
    [
      ...IN_BOTH,
      ["const list = [1]; list[2] = 3; console.log(list, Object.keys(list.slice()).length);", "[ 1, undefined, 3 ] 3"],
      ["const list = [undefined]; list[2] = undefined; console.log(1 in list);", "true"],
    ],
    [...STOPS, "const list = new Array(2).fill(0); let at = 5; list[at] = 1; console.log(list);"],
  ],
  ["integer", [...IN_BOTH, ...UNDER_INTEGER], [...STOPS, ...STOPS_UNDER_INTEGER]],
])("unlike in Node, under %s", (numbers, differences, stops) => {
  it("these give another result", () => {
    const files = Object.fromEntries(differences.map(([source], index) => [`case${index}.ts`, source]));
    const imports = Object.keys(files).map((name) => `import "./${name}";`);
    const { log } = runInV8({ ...files, "main.ts": imports.join("\n") }, { numbers });
    expect(log.join("\n")).toBe(differences.map(([, line]) => line).join("\n"));
  });

  it.each(stops)("this stops the game: %s", (source) => {
    expect(runInV8(source, { numbers }).panic).toMatch(
      /by zero|no square root|out of range|gap|empty|null|undefined|already running/i,
    );
  });
});

describe("even before optimisation", () => {
  it("loops, swaps, plain callbacks and logging allocate nothing and use no floats", () => {
    const { log, allocations, program } = runInV8(`
      const list = [3, 1, 2];
      export function main() {
        let sum = 0;
        for (const value of list) sum += value;
        for (let index = 0; index < list.length; index++) sum += index * list[index];
        [list[0], list[2]] = [list[2], list[0]];
        const [low, high] = [Math.min(sum, 5), Math.floor(sum / 2)];
        list.forEach((value) => console.log("value", value, value > 1));
        console.log(\`sum \${sum}\`, low, high);
      }`);
    expect(log).toEqual(["value 2 true", "value 1 false", "value 3 true", "sum 11 5 5"]);
    expect(allocations).toBe(0);
    expect([...program.functions.keys()].filter((name) => /float|dtoa|f64/i.test(name))).toEqual([]);
  });
});

it("low-level code gets the bits of a number that might have been missing", () => {
  const { log } = runInV8(`
    const [singles, words]: [f32[], i32[]] = [[], []];
    singles.push(1);
    words.push(-2147483648, 8);
    const kept = { double: <f64>singles[0], single: singles[0], word: words[words.length - 1] };
    console.log(reinterpret<i64>(kept.double), reinterpret<i32>(kept.single), clz(kept.word), rotl(kept.word, 1));
    console.log(nearest(kept.double), copysign(kept.double, -1.0), changetype<u32>(kept.word));`);
  expect(log).toEqual([`${0x3ffn << 52n} ${0x3f800000} 28 16`, "1 -1 8"]);
});

it("AssemblyScript's own forms still compile", () => {
  const { log } = runInV8(`
    @inline function twice<T extends number>(value: T): T { return <T>(value + value); }
    @unmanaged class Pair { first: u16; second: u16; }
    class Vector {
      constructor(public x: i32) {}
      @operator("+") static add(a: Vector, b: Vector): Vector { return new Vector(a.x + b.x); }
    }
    namespace Sizes { @lazy export const pair: usize = offsetof<Pair>(); }
    const table: StaticArray<u8> = [1, 2, 3];
    var total = <i64>twice<i32>(unchecked(table[2])) << 32;
    console.log(total.toString() + " " + (new Vector(1) + new Vector(2)).x.toString() + " " + Sizes.pair.toString());`);
  expect(log).toEqual(["25769803776 3 4"]);
});

it("the methods of arrays are named as a game knows them", () => {
  const { program } = runInV8("export function main() { console.log([1, 2].filter((n) => n > 1).indexOf(2)); }");
  const names = [...program.functions.keys()].map((name) => name.replace(/.*\//, ""));
  expect(names).toEqual(expect.arrayContaining(["Array.filter", "Array.indexOf"]));
});
