// The programs of each folder share a ROM, which must log in mGBA what they log in Node.
import { cpSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { compile } from "../../compiler/compile.ts";
import { runSource } from "../support/build.ts";
import { temporaryFolder } from "../support/folders.ts";
import { runRom } from "../support/run.ts";
import { logInNode } from "./node.ts";

const FOLDER = join(import.meta.dirname, "programs");

it.each([
  ["javascript", "javascript"],
  ["corners", "integer"],
  ["number-corners", "javascript"],
])("programs/%s agrees with Node under %s", (name, numbers) => {
  const folder = temporaryFolder();
  for (const part of [name, "modules"]) cpSync(join(FOLDER, part), join(folder, part), { recursive: true });
  const hasMains = name.endsWith("corners");
  const lines = readdirSync(join(folder, name)).map((file, index) =>
    hasMains
      ? `import { main as run${index} } from "./${name}/${file}"; console.log("${file}"); run${index}();`
      : `import "./${name}/${file}";`,
  );
  const entry = join(folder, "main.ts");
  writeFileSync(entry, lines.join("\n"));
  const expected = logInNode(entry).join("\n");
  const { log, panic } = runRom(compile({ entry, numbers, skipsTypeCheck: true }).image.rom, {
    strict: true,
    frames: 300,
  });
  expect(panic).toBeUndefined();
  expect(log.join("\n")).toBe(expected);
});

it("characters are compared at build time too", async () => {
  const { log } = await runSource(`
    import { rom } from "gbats";
    const cells = rom([..."#.é#"].map((cell, x, row) => (cell === "#" ? 1 : cell === row[2] ? 2 : 0)));
    export function main() { console.log(cells.join()); }`);
  expect(log).toEqual(["1,0,2,1"]);
});

it("fx32 is near to Node's maths, and needs no floats", async () => {
  const functions = [
    "sin(x)",
    "cos(x)",
    "atan2(x, y)",
    "hypot(x, y)",
    "sqrt(y)",
    "abs(x)",
    "min(x, y)",
    "floor(x)",
    "round(x)",
    "ceil(x)",
    "sign(x)",
  ];
  const formulas = [
    ...functions.map((call) => `Math.${call}`),
    "x * y",
    "x / y",
    "x % y",
    "(x + 1) * 0.75 - y",
    "i / 8",
  ];
  const { log, build } = await runSource(
    `export function main() {
      for (let i = -40 + (load<u16>(0x04000130) >> 10); i <= 40; i += 3) {
        const x: fx32 = i / 4, y: fx32 = (i + 48) / 16;
        const results: fx32[] = [${formulas}];
        console.log(i, results.join(" "));
      }
      console.log("done");
    }`,
    { numbers: "javascript", until: "done" },
  );
  expect(log).toHaveLength(28);
  const inNode = new Function("i", `const x = i / 4, y = (i + 48) / 16; return [${formulas}];`);
  for (const [i, ...results] of log.slice(0, -1).map((line) => line.split(" ").map(Number))) {
    inNode(i).forEach((value, at) =>
      expect(Math.abs(results[at] - value), `${formulas[at]} at ${i}`).toBeLessThan(0.001),
    );
  }
  expect(build.emit("map")).not.toMatch(/f64|f32/);
});

it("recursion runs at build time up to its limit, and past that on the console", async () => {
  const { log } = await runSource(`
    import { rom } from "gbats";
    function depth(count: i32): i32 { return count == 0 ? 0 : 1 + depth(count - 1); }
    const early = rom([depth(995)]);
    const late = depth(1100);
    export function main() { console.log(early[0], late); }`);
  expect(log).toEqual(["995 1100"]);
});

it("a shift or a comparison before brackets, which TypeScript's parser misreads, has its value", async () => {
  const { log, build } = await runSource(`
    const count: u8 = 3;
    console.log(1 << (<i32>(count)), 1 << (<i32>(count + 1) + 1) | 2 <<(<i32>(<u8>(<i32>count))), "<< (<i32>(");
    console.log(1 << (abs<i32>(count)), 1 << ((count > (2)) ? 1 : 2), 1 < (count > (2) ? 1 : 2));`);
  expect([log, build.warnings]).toEqual([["8 48 << (<i32>(", "8 2 false"], []]);
});

it("a negative number becomes the same u64, however it is held", async () => {
  const { log } = await runSource(`
    export function main() {
      const keys = load<u16>(0x04000130) as f64;
      const [whole, fraction, large] = [1014.0 - keys, (1004.0 - keys) / 2.0, -keys * 1e17 / 1023.0];
      const stored: u64[] = [whole, fraction];
      console.log(<u64>whole, <u64>fraction, <u64>large, <u64>-whole, <u64>(-large * 100.0), stored[0], stored[1]);
    }`);
  expect(log).toEqual([`0 0 0 9 ${10n ** 19n} ${2n ** 64n - 9n} ${2n ** 64n - 9n}`]);
});

it("each map and set has keys of its own kind", async () => {
  const { build, log } = await runSource(`
    const [names, weights] = [new Set(["a"]), new Map([[0.5, 1]])];
    export function main() { for (const name of names) console.log(typeof name, weights.size); }`);
  expect(build.emit("flow")).not.toContain('"number"');
  expect(build.emit("flow")).not.toMatch(/"a" \| number/);
  expect(log).toEqual(["string 1"]);
});

it("a comparison with bits in brackets is not taken for type arguments", async () => {
  const { log } = await runSource(`
    export function main() {
      const [keys, less] = [load<u16>(0x04000130) as i32, load<u16>(0x04000132) as i32];
      console.log(less < (keys | 1), keys < (less | 1));
    }`);
  expect(log).toEqual(["true false"]);
});
