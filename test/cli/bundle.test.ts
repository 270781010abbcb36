// The command runs from dist/, where the compiler's code has been rewritten. Most tests run its source.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { build as bundle } from "esbuild";
import { expect, it } from "vitest";
import { build } from "../../cli/build.ts";
import { plainArrays } from "../../scripts/plain-arrays.js";
import { packageRoot } from "../../support/package-root.ts";
import { gbats } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";

it("builds the very ROM that the source does", async () => {
  const [entry, folder] = [join(packageRoot, "examples/rpg"), temporaryFolder()];
  expect(gbats(folder, ["build", entry, "-o", "game.gba"]).status).toBe(0);
  const { rom } = await build({ entry, write: false });
  expect(Buffer.compare(readFileSync(join(folder, "game.gba")), rom)).toBe(0);
});

it("stores TypeScript's bytecode, and replaces a store that V8 cannot use", () => {
  const folder = temporaryFolder({ "main.ts": "console.log(1);" });
  const romOfBuild = () => {
    expect(gbats(folder, ["build", "main.ts"])).toMatchObject({ status: 0, stderr: "" });
    return readFileSync(join(folder, "main.gba"));
  };
  const first = romOfBuild();
  const dist = join(packageRoot, "dist");
  const stores = readdirSync(dist).flatMap((name) => (name.endsWith(".v8") ? [join(dist, name)] : []));
  for (const path of stores) writeFileSync(path, "cut short");
  expect(romOfBuild()).toEqual(first);
  expect(stores.some((path) => readFileSync(path).length > 1e6)).toBe(true);
});

it("reads arrays by index without changing what the code means", async () => {
  const text = `const [work, later] = [[1], [] as (() => number)[]];
    outer: for (const item of work) {
      if (item < 20) work.push(item * 2, item * 3);
      for (let [step, , last = 7] of [[1, 2], [3, 4, 5]]) {
        if (item === 3) continue outer;
        later.push(() => item + step++ + last);
      }
    }
    let [a, b] = new Set([1, 2]);
    [a, b] = [b, a];
    const [[first], ...rest] = [..."𝄞ab"].map((letter): [string] => [letter]);
    const holey = [1, , 3];
    const flat = holey.flatMap((item, index) => (index ? [[item], , index] : item));
    const pairs = [...new Map([[1, 2]])].map(([key, value]) => key - value);
    Object.assign(globalThis, { found: JSON.stringify([work, later.map((f) => f()), a, b, first, rest, flat, pairs]) });`;
  const entry = join(temporaryFolder({ "main.ts": text }), "main.ts");
  const [plain, rewritten] = await Promise.all(
    [[], [plainArrays(entry)]].map(async (plugins) => {
      const { outputFiles } = await bundle({ entryPoints: [entry], bundle: true, write: false, plugins });
      return outputFiles[0].text;
    }),
  );
  expect(rewritten).not.toMatch(/ of |\.flatMap\(/);
  expect(runInNewContext(`${rewritten} found`)).toBe(runInNewContext(`${plain} found`));
});
