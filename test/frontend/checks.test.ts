import { describe, expect, it } from "vitest";
import { runInV8 } from "../support/v8.ts";

const PRELUDE = `
  class Link { next: Link | null = null; name!: string; }
  class GameOver extends Error { constructor(score: i32) { super("score " + score.toString()); } }
  let zero = 0;
  let none: Link | null = null;`;

/** Runs each statement on its own, and gives the message that it stops with. */
function outcomes(statements, options) {
  const functions = statements.map((statement, i) => `export function case${i}(): void { ${statement}; }`);
  const { exports } = runInV8([PRELUDE, ...functions].join("\n"), options);
  return statements.map((statement, i) => {
    try {
      exports[`case${i}`]();
      return [statement, "no panic"];
    } catch (error) {
      return [statement, error instanceof WebAssembly.RuntimeError ? "no panic" : error.message];
    }
  });
}

const CHECKS = [
  ["[1, 2][2 + zero] * 2", "index out of range"],
  ["Int8Array.of(1, 2)[zero - 1] = 0", "index out of range"],
  ["new StaticArray<u8>(2)[2] = 1", "index out of range"],
  ["new Float32Array(2)[2 + zero] * 2", "index out of range"],
  ["new DataView(new ArrayBuffer(4)).getInt32(1)", "index out of range"],
  ["new Array<Link>(1)[0].next", "this array element has not been set"],
  ["none!.next", "unexpected null"],
  ["new Link().name.length", "unexpected null"],
  ["1 / zero", "division by zero"],
  ["(1 as u64) % (zero as u64)", "division by zero"],
];

const PANICS = [
  ["assert(zero == 1)", "assertion failed"],
  ['assert(zero, "no " + "lives")', "no lives"],
  ['throw new RangeError("too far")', "too far"],
  ["throw new GameOver(7)", "score 7"],
  ['throw "plain"', "plain"],
];

describe("run-time checks", () => {
  it("stop the game with a message", () => {
    const cases = [...CHECKS, ...PANICS];
    expect(outcomes(cases.map(([statement]) => statement))).toEqual(cases);
  });

  it("are dropped by unchecked(…), for that expression alone", () => {
    const cases = CHECKS.filter(([text]) => !text.includes("DataView")).map(([text]) => [
      `unchecked(${text})`,
      "no panic",
    ]);
    cases.push(["unchecked([1][1] * 2); [1][1] * 2", "index out of range"]);
    expect(outcomes(cases.map(([statement]) => statement))).toEqual(cases);
  });

  it("are dropped by --unchecked, which keeps assertions and throws", () => {
    const cases = [...CHECKS.map(([statement]) => [statement, "no panic"]), ...PANICS];
    expect(
      outcomes(
        cases.map(([statement]) => statement),
        { unchecked: true },
      ),
    ).toEqual(cases);
  });
});

describe("arrays", () => {
  it.each([false, true])("grow by assignment and forget what was cut off (unchecked: %s)", (unchecked) => {
    const { log } = runInV8(
      `const a: i32[] = [];
      for (let i = 0; i < 9; i++) a[a.length] = i + 1;
      a.length = 2;
      a[4] = 7;
      a.pop();
      a.length = 6;
      a.push(5);
      console.log([a, [8, 9]].flat().join());`,
      { unchecked },
    );
    expect(log).toEqual(["1,2,0,0,0,0,5,8,9"]);
  });
});
