// The passes that copy code: each must happen where it is meant to, and leave Node's results.
import { describe, expect, test } from "vitest";
import { runSource } from "../support/build.ts";

const DATA = `const DX = [1, -1, 0, 0], DY = [0, 0, 1, -1];
  const cells = new Uint8Array(64);
  let seen = 0;`;

/** Each is called 300 times, with `n` from 0 up. */
const FUNCTIONS = {
  neighbours: `let sum = 0;
    for (let k = 0; k < 4; k++) sum += cells[(n + DX[k] + 8 * DY[k]) & 63] << k;
    return sum;`,
  mirrored: `let sum = 0;
    const flip = n & 1;
    for (let i = 0; i < 20 + (n & 31); i++) sum = (sum + cells[flip ? 63 - i : i]) | 0;
    return sum;`,
  matches: `let best = 0;
    for (let from = 0; from < 30 + (n & 7); from++) {
      let length = 0;
      while (length < 16 && cells[from + length] == cells[(n & 31) + length]) length++;
      best += length;
    }
    return best;`,
  visits: "return visit(n - 9) + visit(n) + visit(n + 9) + visit(n * 2);",
  counts: "return count(n) + count(n + 9) + seen;",
  tree: "return leaves(n & 7);",
};

const HELPERS = `function visit(at: i32): i32 {
    if (at < 0 || at > 63 || cells[at] == 0) return -1;
    for (let i = 0; i < 500 + at; i++) seen = (seen * 3 + cells[i & 63]) & 0xffff;
    return seen;
  }
  function count(at: i32): i32 {
    "use rom";
    seen = (seen + 1) & 0xffff;
    if (at > 63) return -1;
    for (let i = 0; i < 500 + at; i++) seen = (seen * 3 + cells[i & 63]) & 0xffff;
    return seen;
  }
  function leaves(depth: i32): i32 { return depth < 2 ? 1 : leaves(depth - 1) + 2 * leaves(depth - 2); }`;

async function build(name, code) {
  const text = `${DATA} ${HELPERS}
    function work(n: i32): i32 { "use noinline"; ${FUNCTIONS[name]} }
    function run(zero: i32): i32 {
      for (let i = 0; i < 64; i++) cells[i] = (i * i + zero) % 5;
      let total = 0;
      for (let n = zero; n < zero + 300; n++) total = (total * 3 + work(n)) & 0xfffff;
      return total;
    }`;
  const main = "export function main(): void { console.log(run(load<u16>(0x04000130) - 1023)); }";
  const result = await runSource(text + main, { code, verify: true, eager: true, frames: 60 });
  expect(result.log).toEqual([`${new Function(`${text.replaceAll(": i32", "")} return run(0);`)()}`]);
  return (fn) => result.build.emit("ir").match(new RegExp(`function @"main/${fn}"[^}]*`))[0];
}

describe.each(["rom", "iwram"])("with --code %s", (code) => {
  test("a loop over a table of directions reads no table and has no branch", async () => {
    const work = (await build("neighbours", code))("work");
    expect(work).not.toMatch(/branch|DX|DY/);
    expect(work.match(/load/g)).toHaveLength(4);
  });

  test("a choice that a loop cannot change is made before it", async () =>
    expect((await build("mirrored", code))("work")).not.toContain("select"));

  test("the first turn of a comparison of sequences is taken out", async () =>
    expect((await build("matches", code))("work").match(/load\.u8/g).length).toBeGreaterThan(2));

  test("callers test for an early return, and the callee does not", async () => {
    const irOf = await build("visits", code);
    expect(irOf("work").match(/load\.u8/g)).toHaveLength(4);
    expect(irOf("visit")).not.toMatch(/ -1\n|branch\.\w+ v0,/);
  });

  test("a test that comes after a store stays where it is", async () =>
    expect((await build("counts", code))("work")).not.toMatch(/store|branch/));

  test("one call does several levels of a recursion", async () =>
    expect((await build("tree", code))("leaves").match(/call/g).length).toBeGreaterThan(2));
});
