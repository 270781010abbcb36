import { expect, test } from "vitest";
import { runSource } from "../support/build.ts";

const FUNCTIONS = `
  let visits = 0;
  function gcd(a: i32, b: i32): i32 { return b == 0 ? a : gcd(b, a % b); }
  function fib(n: i32): i32 { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
  function triangle(n: i32): i32 { if (n == 0) return 7; return n + triangle(n - 1); }
  function swapped(a: i32, b: i32, n: i32): i32 { return n == 0 ? a - b : swapped(b, a, n - 1); }
  function doubled(n: i32): i32 { if (n == 0) return 1; const half = doubled(n - 1); return half + half; }
  function mixed(n: i32): i32 { if (n <= 0) return 3; if (n & 1) return mixed(n - 1); return n & 2 ? mixed(n - 3) + n : mixed(n - 2) * 3; }
  function split(low: i32, high: i32): void {
    if (high - low < 2) return;
    visits = (visits * 3 + low) & 0xffff;
    split(low, (low + high) >> 1);
    split((low + high) >> 1, high);
  }`;
const CALLS =
  "split(0, n), [gcd(n * 6, 84), fib(n - 10), triangle(n), swapped(5, 2, n), doubled(n - 9), mixed(n), visits]";

test.each([false, true])("recursion gives Node's results with unchecked: %s", async (unchecked) => {
  const [effect, results] = CALLS.split(", [");
  const main = `export function main(): void { const n = load<u16>(0x04000130) - 1000; ${effect}; console.log(${results.slice(0, -1)}); }`;
  const { log, build } = await runSource(FUNCTIONS + main, { unchecked, verify: true });
  const expected = new Function("n", `${FUNCTIONS.replace(/: (i32|void)/g, "")} return (${CALLS}).join(" ");`)(23);
  expect(log).toEqual([expected]);
  expect(/call\.1 @"main\/(gcd|triangle)"\(v/.test(build.emit("ir").split('function @"main/').slice(1).join())).toBe(
    !unchecked,
  );
});
