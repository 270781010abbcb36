import { describe, expect, test } from "vitest";
import { buildError, buildSource, runSource } from "../support/build.ts";
import { placeOf } from "./regions.ts";

const KEYS = "load<u16>(0x04000130)";

const loop = (name, directive = "") => `
  function ${name}(n: i32): i32 {
    ${directive}
    let sum = 0;
    for (let i = 0; i < 500; i++) sum = sum * 31 + (i ^ n);
    return sum;
  }`;

function expectedSum(n) {
  let sum = 0;
  for (let i = 0; i < 500; i++) sum = (Math.imul(sum, 31) + (i ^ n)) | 0;
  return sum;
}

describe("the place of code", () => {
  const source = `${loop("plain")} ${loop("slow", '"use rom";')} ${loop("fast", '"use iwram";')}
    export function main(): void { const n = ${KEYS}; console.log(plain(n), slow(n), fast(n)); }`;

  test.each([
    ["rom", "thumb in rom"],
    ["iwram", "arm in iwram"],
    ["auto", "arm in iwram"],
  ])("--code %s puts an unmarked loop as %s, and directives win", async (code, where) => {
    const { log, build } = await runSource(source, { code });
    expect(log).toEqual([Array(3).fill(expectedSum(1023)).join(" ")]);
    expect(["plain", "slow", "fast"].map((name) => placeOf(build, name).where)).toEqual([
      where,
      "thumb in rom",
      "arm in iwram",
    ]);
  });

  const crowd = (bytes) => `import { iwram } from "gbats";
    const filler = iwram(new StaticArray<u8>(${bytes}));
    ${Array.from({ length: 30 }, (_, index) => loop(`f${index}`)).join("")}
    export function main(): void {
      let total = 0;
      filler[${KEYS}] = 1;
      ${Array.from({ length: 30 }, (_, index) => `total += f${index}(filler[1023] + ${index});`).join("")}
      for (let i = 0; i < 50; i++) total += f7(i);
      console.log(total);
    }`;

  test("auto gives scarce IWRAM to the hottest, and says why the rest is in ROM", async () => {
    const { log, build } = await runSource(crowd(31200), { frames: 30 });
    const calls = [...Array.from({ length: 30 }, (_, index) => index + 1), ...Array(50).keys()];
    expect(log).toEqual([`${calls.reduce((total, n) => (total + expectedSum(n)) | 0, 0)}`]);
    expect(placeOf(build, "f7").where).toBe("arm in iwram");
    expect(build.emit("map")).toMatch(/IWRAM holds hotter things/);
  });

  test("--code iwram that does not fit is an error that names the region", async () => {
    expect(await buildError(crowd(31600), { code: "iwram" })).toMatch(/IWRAM/);
  });

  test("auto leaves IWRAM to data that EWRAM cannot hold", async () => {
    const { log } = await runSource(
      `${loop("work")}
      const a = new StaticArray<u8>(250_000);
      const b = new StaticArray<u8>(30_000);
      export function main(): void { a[${KEYS}] = b[${KEYS}] = 5; console.log(work(a[1023] + b[1023])); }`,
      { frames: 20 },
    );
    expect(log).toEqual([`${expectedSum(10)}`]);
  });

  test("a profile overrules the guess at what is hot", async () => {
    const functions = [
      { name: "main/f20", calls: 900, instructions: 3e6 },
      { name: "main/f7", calls: 1, instructions: 3e3 },
    ];
    const build = await buildSource(crowd(31200), { profile: { lines: [], functions } });
    expect(placeOf(build, "f20")).toEqual({ where: "arm in iwram", reason: "hot: about 100% of the work" });
    expect(placeOf(build, "f7").reason).not.toMatch(/about \d\d+%/);
  });
});

describe("the stack", () => {
  test("only recursion is checked, and deep recursion has room", async () => {
    const flat = await buildSource(`${loop("work")} export function main(): void { console.log(work(${KEYS})); }`);
    expect(flat.emit("asm")).not.toContain("__gbats_stack_limit");
    const { log, panic } = await runSource(`
      function depth(n: i32): i32 { return n == 0 ? 0 : depth(n - 1) * 3 + n; }
      export function main(): void { console.log(depth(${KEYS}) != 0); console.log(depth(${KEYS} << 8)); }`);
    expect(log).toEqual(["true"]);
    expect(panic).toMatch(/stack overflow.*main\.ts:2/s);
  });
});

test("small variables share one base address, unless the user has placed them", async () => {
  const { log, build } = await runSource(`import { ewram } from "gbats";
    let x = 1, y = 2;
    const far = ewram(new StaticArray<i32>(1));
    function step(n: i32): void { "use noinline"; x += y; y += n; far[0] += x; }
    export function main(): void { step(${KEYS}); step(${KEYS}); console.log(x, y, far[0]); }`);
  expect(log).toEqual(["1028 2048 1031"]);
  const step = build.emit("ir").match(/function @"main\/step"[^}]*/)[0];
  expect(new Set(step.match(/@"?[a-z/]+/g))).toEqual(new Set(['@"main/step', '@"variables', '@"main/far']));
});
