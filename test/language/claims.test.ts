// The claims of docs/language.md that no other test runs, in the order of that page.
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { buildSource, runSource } from "../support/build.ts";
import { temporaryFolder } from "../support/folders.ts";
import { runRom } from "../support/run.ts";
import { frontEndError, runInV8 } from "../support/v8.ts";
import { logInNode } from "./node.ts";

const JAVASCRIPT = { numbers: "javascript" };

/** Gives each case a test, and compiles them all as one program. A case logs one line, by default the one Node logs. */
function eachLogs(cases, options = JAVASCRIPT) {
  let outcome;
  beforeAll(() => {
    const files = Object.fromEntries(cases.map(([, source], index) => [`case${index}.ts`, source]));
    const imports = Object.keys(files).map((name) => `import "./${name}";`);
    outcome = runInV8({ ...files, "main.ts": imports.join("\n") }, options);
  });
  cases.forEach(([claim, source, line], index) =>
    it(claim, () => {
      const expected = line ?? logInNode(join(temporaryFolder({ "main.ts": source }), "main.ts")).join("\n");
      expect(outcome.log[index] ?? outcome.panic).toBe(expected);
    }),
  );
}

const STORED = [300.7, -200.7, 2 ** 32 + 70000, -1, 2 ** 31, NaN, Infinity];
const STORAGE = [
  ["i8", Int8Array],
  ["u8", Uint8Array],
  ["i16", Int16Array],
  ["u16", Uint16Array],
  ["i32", Int32Array],
  ["u32", Uint32Array],
  ["usize", Uint32Array],
];

describe("numbers", () => {
  eachLogs([
    ...STORAGE.map(([type, TypedArray]) => [
      `a store, an argument and a result of type ${type} convert as in a typed array`,
      `class Box { field: ${type} = 0; }
      const argument = (value: ${type}) => value, result = (value: number): ${type} => value;
      const box = new Box();
      let line = "";
      for (const value of [${STORED}]) {
        const variable: ${type} = value;
        box.field = value;
        line += \`\${variable} \${box.field} \${argument(value)} \${result(value)};\`;
      }
      console.log(line);`,
      Array.from(TypedArray.from(STORED), (value) => `${value} ${value} ${value} ${value};`).join(""),
    ]),
    [
      "an fx32 goes in steps of 1/4096, from -524,288 to just under 524,288",
      `let step: fx32 = 1 / 4096, least: fx32 = -524288, most: fx32 = 524287 + 4095 / 4096;
      console.log(step * 4096, step / 2, least, (most - 524287) * 4096);`,
      "1 0 -524288 4095",
    ],
    [
      "a product or quotient of fx32 is rounded towards zero",
      `let up: fx32 = 3 / 4096, down: fx32 = -3 / 4096;
      console.log(up * 0.5 * 4096, down * 0.5 * 4096, (up / 2) * 4096, (down / 2) * 4096);`,
      "1 -1 1 -1",
    ],
    [
      "an fx32 outside the range wraps",
      "let big: fx32 = 1000; console.log(big * big, big + 524000, -big - 524000);",
      `${1_000_000 - 2 ** 20} ${525_000 - 2 ** 20} ${2 ** 20 - 525_000}`,
    ],
    [
      "one operand of type fx32, f32, i64 or u64 gives its type to the other and to the result",
      `let fixed: fx32 = 1, single: f32 = 16777216, long: i64 = 7, unsigned: u64 = 0;
      console.log((fixed / 3) * 4096, single + 1, long / 2, 15 / long, long * 1.5, unsigned - 1);`,
      `1365 16777216 3 2 7 ${2n ** 64n - 1n}`,
    ],
    [
      "the page's ball moves as in Node",
      `class Ball {
        x: fx32 = 120;
        speed: fx32 = 0;
        update(angle: fx32) {
          this.speed = (this.speed + Math.cos(angle) / 4) * 0.98;
          this.x = Math.min(this.x + this.speed, 232);
        }
      }
      const ball = new Ball();
      ball.update(0.5);
      console.log(Math.floor(ball.x), ball.speed.toFixed(1));`,
    ],
  ]);
});

describe("what works", () => {
  eachLogs([
    [
      "a type that is wrong changes nothing",
      `const text = "3" as unknown as number, nothing: any = null;
      console.log(text + 1, text * 2, typeof text, nothing + 1);`,
    ],
    [
      "overloads",
      `function twice(value: number): number;
      function twice(value: string, gap: string): string;
      function twice(value: any, gap = "") { return typeof value === "string" ? value + gap + value : value * 2; }
      console.log(twice(3), twice("ab", "-"));`,
    ],
    [
      "symbols",
      `const own = Symbol("own");
      console.log(own.description, own.toString(), own === Symbol("own"), Symbol.for("a") === Symbol.for("a"));`,
    ],
  ]);
});

describe("what it costs", () => {
  let log, map, asm;
  beforeAll(async () => {
    const outcome = await runSource(
      `import { bios, Interrupt, interrupts } from "gbats";
      class Only { area(n: i32) { "use noinline"; return n * 3; } }
      const foes = [{ kind: "bat" }, { kind: "ogre" }, { kind: "imp" }];
      function isOgre(foe: { kind: string }) { "use noinline"; return foe.kind === "ogre"; }
      function next(value: any) { "use noinline"; return value + 1; }
      function measure(shape: { area(n: i32): number }, n: i32) { "use noinline"; return shape.area(n) + 1; }
      function through(work: (n: number) => number, n: number) { "use noinline"; return work(n); }
      function table(n: number) { "use noinline"; return [3, 5, 8, 13][n & 3]; }
      function local(n: number) { "use noinline"; const p = { x: n, y: 2 }, q = { ...p, y: 5 }; return q.x + q.y; }
      function divide(a: i32, b: i32) {
        "use noinline";
        const whole: i16 = a / b, part: fx32 = a / b;
        console.log(Math.floor(a / b), Math.round(a / b), (a / b) | 0, whole, Math.floor(part * 8));
        console.log(Math.trunc(part) | 0, Math.floor(Math.max(part, -200) * 8));
      }
      export function main() {
        const keys = load<u16>(0x04000130);
        console.log(isOgre(foes[(keys + 1) % 3]), next(keys), measure(new Only(), keys));
        console.log(through((n) => n ^ 5, keys), table(keys), local(keys));
        divide(-keys, (keys & 7) + 1);
        interrupts.on(Interrupt.VBlank, () => console.log("handler", released(), released() > 0));
        bios.vblankIntrWait();
        console.log("done");
      }
      const released = () => load<u16>(0x04000130);`,
      { ...JAVASCRIPT, until: "done" },
    );
    [log, map, asm] = [outcome.log, outcome.build.emit("map"), outcome.build.emit("asm")];
  });

  /** The mnemonics of one of the game's functions. */
  function instructionsOf(name) {
    const [, body] = new RegExp(`^"main/${name}":\\n(.*?)\\n\\n`, "ms").exec(asm);
    return Array.from(body.matchAll(/^\t(\w+)/gm), ([, mnemonic]) => mnemonic);
  }

  it("one kind of value is a machine word, whatever its type", () => {
    expect(log[0]).toBe("true 1024 3070");
    expect(instructionsOf("next")).toEqual(["adds", "bx"]);
  });

  it("a method or function value that can be only one thing needs no test", () => {
    for (const name of ["measure", "through"]) expect(instructionsOf(name).join()).not.toMatch(/cmp|ldr/);
  });

  it("literal strings are compared with no call or branch", () => {
    expect(instructionsOf("isOgre").filter((mnemonic) => mnemonic.startsWith("b"))).toEqual(["bx"]);
  });

  it("plain functions, unchanged literals and objects that stay in their function need no heap", () => {
    expect(log[1]).toBe("1018 13 1028");
    expect(map).not.toMatch(/allocate|collect/);
  });

  it("a quotient that goes straight into a whole number or an fx32 needs no floats, nor do trunc and max", () => {
    expect(log.slice(2, 4)).toEqual(["-128 -128 -127 -127 -1023", "-127 -1023"]);
    expect(map).not.toMatch(/f64|f32|float/);
  });

  it("an interrupt handler may log", () => {
    expect(log).toContain("handler 1023 true");
  });

  it("a game carries no code for exceptions or promises that it does not use", () => {
    expect(map).not.toMatch(/exception|promise/i);
  });
});

describe("differences from Node", () => {
  /** `zero` is known only at run time. */
  const STOPS = [
    ["const list = [1]; console.log(list[zero + 9] * 2);", "index out of range"],
    ['console.log(new Map<string, number>().get("a") + 1);', "undefined is used as a number"],
    ["console.log([{ a: 1 }].find(({ a }) => a === zero).a);", "null"],
    ["const hero = zero ? { a: 1 } : null; console.log(hero.a);", "null"],
    ["console.log(new StaticArray<i32>(2)[zero + 5]);", "index out of range"],
    ["const list = [1]; list[0] = list[zero + 4]; console.log(list[0]);", "index out of range"],
    ["new Uint8Array(2)[zero + 2] = 1;", "index out of range"],
    ["new Uint8Array(2)[zero - 1] = 1;", "index out of range"],
    ["new Uint8Array(2)[zero + 0.5] = 1;", "index out of range"],
    ["const list = [1, 2].map((n) => n * 2); list[zero + 5] = 1; console.log(list[3]);", "gap"],
    ["const own = (function* () { own.next(); yield 1; })(); own.next();", "already running"],
    ["const one: fx32 = 1; console.log(one / zero);", "division by zero"],
    ["const one: i64 = 1; console.log(one / zero);", "division by zero"],
    ["const one: u64 = 1; console.log(one / zero);", "division by zero"],
  ];

  describe("on the console", () => {
    let rom;
    beforeAll(async () => {
      // The keys that are held choose the case, and case N is on line N.
      const source = `${STOPS.map(([body], index) => `function case${index + 1}(zero: number) { ${body} }`).join("\n")}
        export function main() {
          const keys = load<u16>(0x04000130), zero = keys >> 10;
          try {
            switch (~keys & 15) {
              ${STOPS.map((_, index) => `case ${index + 1}: case${index + 1}(zero); break;`).join("\n")}
              default: console.log(Math.floor(Math.random() * 1e6), Math.floor(Math.random() * 1e6));
            }
          } catch {
            console.log("caught");
          }
        }`;
      rom = (await buildSource(source, { ...JAVASCRIPT, quick: true })).image.rom;
    });

    it.each(STOPS.map((stop, index) => [...stop, index + 1]))("no catch sees %s", (_, cause, line) => {
      const held = ["a", "b", "select", "start"].filter((_key, bit) => line & (1 << bit));
      const { log, panic } = runRom(rom, { keys: `0-:${held.join("+")}`, frames: 8 });
      expect(log).toEqual([]);
      expect(panic).toMatch(new RegExp(`${cause}.* at main\\.ts:${line}$`));
    });

    it("Math.random gives the same sequence at each start", () => {
      const { log } = runRom(rom);
      expect(new Set(log[0].split(" ")).size).toBe(2);
      expect(runRom(rom, { dirty: false }).log).toEqual(log);
    });
  });

  eachLogs([
    [
      "what lies past the end may be tested, even in a StaticArray",
      `const list = [1], fixed = new StaticArray<i32>(2);
      let at = 9;
      console.log(list[at] ?? 0, fixed[at] ?? 7, fixed[at] === undefined);`,
      "0 7 true",
    ],
    [
      "Math.round gives no -0",
      "let small = -0.3; console.log(Math.round(small), 1 / Math.round(small));",
      "0 Infinity",
    ],
    [
      "a field of a machine type that is not set holds zero, and a number nothing",
      `class Unset { whole!: i32; fixed!: fx32; single!: f32; plain!: number; }
      const { whole, fixed, single, plain } = new Unset();
      console.log(whole, fixed, single, plain);`,
      "0 0 0 undefined",
    ],
    [
      "keys, values, entries and matchAll give arrays",
      `console.log(Array.isArray([1].keys()), Array.isArray(new Set([1]).values()),
        Array.isArray(new Map([[1, 2]]).entries()), Array.isArray("aa".matchAll(/a/g)));`,
      "true true true true",
    ],
    [
      "localeCompare orders ASCII letters as Node does",
      'console.log("a".localeCompare("B"), "B".localeCompare("a"), "a".localeCompare("A"), "a".localeCompare("a"));',
    ],
    ["localeCompare knows no other letters", 'console.log("é".localeCompare("f"));', "1"],
    [
      "a wide object is logged on one line",
      'console.log({ first: "x".repeat(60), second: "y".repeat(60) });',
      `{ first: '${"x".repeat(60)}', second: '${"y".repeat(60)}' }`,
    ],
  ]);
});

describe("what does not compile", () => {
  it("is an error at its line, with a remedy", () => {
    const cases = [
      ["performance.now();", "performance is not available", "Count frames"],
      ["BigInt(5);", "BigInt is not available", "i64"],
      ["window.innerWidth;", "window is not available", "gbats"],
      ["process.argv;", "process is not available", "gbats"],
      ['require("fs");', "require is not available", "gbats"],
      ["Object.setPrototypeOf({}, null);", "prototypes are not available", "class"],
      ["({} as any).__proto__;", "prototypes are not available", "class"],
    ];
    expect(frontEndError(cases.map(([line]) => line).join("\n"), JAVASCRIPT).split("\n")).toEqual(
      cases.flatMap(([, cause, remedy], index) => [
        expect.stringMatching(`^main\\.ts:${index + 1}:\\d+: error: ${cause}`),
        expect.stringContaining(remedy),
      ]),
    );
  });
});

describe("the integer rule", () => {
  eachLogs(
    [
      ["a literal with a point is a number", "let seven = 7.0; console.log(seven / 2);", "3.5"],
      [
        "a cast makes the product of two i32 variables 64 bits wide",
        "let a = 65536, b = 65536; console.log((a as i64) * b, a * b);",
        "4294967296 0",
      ],
    ],
    { numbers: "integer" },
  );

  it("holds in a package for AssemblyScript, whose built-ins and decorators work under both rules", () => {
    const files = {
      "node_modules/halves/package.json": '{ "name": "halves", "ascMain": "assembly/index.ts" }',
      "node_modules/halves/assembly/index.ts": "export function halves(n: i32): f64 { return n / 2; }",
      "main.ts": `import { halves } from "halves";
        @inline function half(n: i32) { return n / 2; }
        console.log(halves(7), half(7), clz<u32>(8), sizeof<u16>());`,
    };
    expect(runInV8(files, JAVASCRIPT).log).toEqual(["3 3.5 28 2"]);
  });
});
