// Whole numbers round the sizes at which their code changes from one way to the other, against Node.
import { join } from "node:path";
import { expect, it } from "vitest";
import { times } from "../fuzz/tree.ts";
import { runSource } from "../support/build.ts";
import { temporaryFolder } from "../support/folders.ts";
import { Random } from "../support/random.ts";
import { logInNode } from "./node.ts";

const SEEDS = Number(process.env.GBATS_CASES ?? 3);
const near = (sizes) => sizes.flatMap((size) => [size - 1, size, size + 1]).flatMap((size) => [size, -size]);
const SMALL = [0, 1, -1, 2, 3, -5, 7, 100, -255, 4097];
const TAME = near([23040, 2 ** 15, 2 ** 24, 2 ** 29, 2 ** 30, 2 ** 31, 2 ** 32]);
const WILD = [...near([2 ** 40, 2 ** 53]), 3 * 2 ** 61, -(2 ** 63), 7e22, -1e300, Infinity, -Infinity, NaN];
const PLACES = ["x", "y", "one.a", "one.b", "other.a", "list[0]", "list[turn & 1]"];

/** Numbers that only `drift` take small steps and are never multiplied, so they get code of their own. */
function writeFunction(random, name, drifts) {
  const table = drifts ? "TAME" : "WILD";
  const place = () => random.pick(PLACES);
  const small = () => (random.chance(0.6) ? `(${random.pick(SMALL)})` : "(turn % 9 - 4)");
  const any = (depth) =>
    depth === 0 || random.chance(0.2) ? (random.chance(0.8) ? place() : small()) : made(depth - 1);
  const made = (depth) =>
    random.pick([
      () => `(${any(depth)} ${random.pick(["+", "-"])} ${any(depth)})`,
      () => `(${any(depth)} ${random.pick(["+", "-", "*"])} ${small()})`,
      () => `(${any(depth)} * ${any(depth)})`,
      () => `(${any(depth)} % ${any(depth)})`,
      () => `(Math.abs(${any(depth)}) % ${random.pick([2, 10, 65537, 2 ** 31])})`,
      () => `Math.floor(${any(depth)} / ${random.pick([8, 10, -3, `(${place()} || 7)`])})`,
      () => `Math.${random.pick(["min", "max"])}(${any(depth)}, ${any(depth)})`,
      () => `${random.pick(["Math.abs", "-", "Math.sign"])}(${any(depth)})`,
      () => `(${any(depth)} ${random.pick([">> 3", "| 0", ">>> 0", "& 255"])})`,
      () => `((${test(depth)}) ? ${any(depth)} : ${any(depth)})`,
      () => `(SMALL[${any(depth)}] ?? 9)`,
    ])();
  const test = (depth) => `${any(depth)} ${random.pick(["<", "<=", ">", ">=", "===", "!=="])} ${any(depth)}`;
  const statement = (depth) =>
    random.pick([
      () => `${place()} ${random.pick(["+=", "-="])} ${small()};`,
      () =>
        drifts
          ? `${place()} = Math.${random.pick(["min", "max"])}(${place()}, ${place()} + ${small()});`
          : `${place()} = ${any(2)};`,
      () => `note(${made(2)});`,
      () =>
        `{ const t = ${place()} - ${place()}; if (t * t + ${place()} < 100) note(t); else if (${test(0)}) note(t + 1); }`,
      () =>
        depth > 0 ? `if (${test(1)}) { ${statement(depth - 1)} } else { ${statement(depth - 1)} }` : `${place()}++;`,
    ])();
  return `function ${name}() {
    const one = { a: 0, b: 1 }, spare = { a: 2, b: 3 }, list = [4, 5];
    let x = 6, y = 7;
    for (let turn = 0; turn < 120; turn++) {
      const other = turn & 2 ? one : spare;
      ${PLACES.map((each) => `if (pick(2)) ${each} = pick(3) ? SMALL[pick(SMALL.length)] : ${table}[pick(${table}.length)];`).join(" ")}
      ${times(6, () => statement(1)).join("\n")}
    }
    console.log("${name}", hash, x + 0, y + 0, one.a + 0, one.b + 0, spare.a + 0, list[0] + 0, list[1] + 0);
  }`;
}

function writeProgram(seed) {
  const random = new Random(seed);
  const names = times(4, (index) => `f${index}`);
  return `const SMALL = [${SMALL}], TAME = [${TAME}], WILD = [${[...TAME, ...WILD]}];
    let state = ${seed}, hash = 0;
    const pick = (count: number) => ((state = (Math.imul(state, 1103515245) + 12345) | 0) >>> 16) % count;
    function note(value: number) {
      hash = (Math.imul(hash, 31) + (value | 0) + (value > 0 ? 1 : value < 0 ? 2 : value === 0 ? 3 : 4) + ((value / 2 ** 32) | 0)) | 0;
    }
    ${names.map((name, index) => writeFunction(random, name, index % 2 === 0)).join("\n")}
    console.log("start");
    ${names.map((name) => `${name}();`).join(" ")}
    console.log("done");`;
}

it.each(times(SEEDS, (seed) => seed))("seed %i logs what it does in Node", async (seed) => {
  const source = writeProgram(seed);
  const manner = [{ eager: true }, { eager: true, code: "rom" }, { quick: true }][seed % 3];
  const { log } = await runSource(source, {
    ...manner,
    numbers: "javascript",
    verify: true,
    frames: 600,
    until: "done",
  });
  expect(log).toEqual(logInNode(join(temporaryFolder({ "main.ts": source }), "main.ts")));
});
