// Each program takes its inputs from a register, so that the work is done by the console and not by the build.
import { beforeAll, describe, expect, it } from "vitest";
import { buildError, runSource } from "../support/build.ts";
import { runRom } from "../support/run.ts";

const PRELUDE = `const zero = load<u16>(0x04000130) - 0x3ff;
  let state = zero + 1;
  /** Of any size and sign. */
  function input(): i32 { state = state * 1664525 + 1013904223; return (state ^ (state >>> 15)) >> (state >>> 27); }`;

/** The lines of the log by their first word, each as its other words. */
async function linesOf(imports, body, declarations = "") {
  const source = `import { ${imports} } from "gbats";\n${PRELUDE}\n${declarations}
    export function main(): void {\n${body}\nconsole.log("done");\n}`;
  const { log, panic } = await runSource(source, { until: "done" });
  expect(panic).toBeUndefined();
  const lines = {};
  for (const [name, ...words] of log.map((line) => line.split(" "))) (lines[name] ??= []).push(words);
  return lines;
}

const word = (value) => Number(BigInt.asIntN(32, value));

describe("arithmetic", () => {
  let lines;
  const numbers = (name) => lines[name].map((words) => words.map(Number));

  beforeAll(async () => {
    const formats = ["", "8", "16"].map(
      (name) => `
      for (let turn = 0; turn < 150; turn++) {
        const a = Fixed${name}.fromRaw(input());
        const b = Fixed${name}.fromRaw(input() | 1);
        console.log("Fixed${name}", a.raw, b.raw, a.add(b).raw, a.sub(b).raw, a.mul(b).raw, a.div(b).raw,
          a.max(0).sqrt().raw, a.floor(), a.ceil(), a.round(), a.lt(b) ? 1 : 0, a.toString());
      }`,
    );
    lines = await linesOf(
      "Fixed, Fixed8, Fixed16, fixed, fixed8, fixed16, sin, cos, atan2, isqrt, clamp, Vec2, vec2, Rect",
      `${formats.join("")}
      const x = fixed(zero + 3);
      const list = new StaticArray<Fixed>(2);
      console.log("mixed", x.add(0.25), x.sub(5), x.mul(-2), x.mul(0.5), x.div(2), x.div(0.25), x.mul(fixed16(0.125)),
        fixed8(x).add(fixed16(0.5)), x.clamp(-1, 2.5), x.lerp(7, 0.25), x.neg().abs(), x.eq(3), x.neg().sign(),
        fixed(0.1), x.sub(3.25).fraction(), x.div(4).toNumber(), list[zero], clamp(zero + 9, 1, 5));
      for (let turn = 0; turn < 400; turn++) {
        const angle = Fixed.fromRaw(input());
        const y = input();
        const x = input();
        console.log("angle", angle.raw, sin(angle).raw, cos(angle).raw, y, x, atan2(y, x).raw, sin(y).raw,
          isqrt(x as u32));
      }
      console.log("exact", sin(zero), sin(zero + 30), sin(zero + 90), cos(zero - 180),
        atan2(zero, -1), atan2(x, 3), atan2(zero, 0));
      const v = vec2(x, 4);
      const far = vec2(zero + 300000, -400000);
      const moving = v.clone();
      moving.moveBy(vec2(0.5, -1));
      moving.scaleBy(2);
      console.log("vector", [v.add(v), v.sub(far), v.mul(1.5), v.div(2), v.neg(), v.normalized(),
        vec2(0, 0).normalized(), v.rotated(90), Vec2.fromAngle(180), moving, v]
        .map((each) => each.toString()).join("").replaceAll(" ", ""),
        v.length(), far.length(), v.distanceTo(vec2(-2, -8)), v.dot(vec2(2, -1)), v.cross(vec2(0, 1)),
        vec2(-1, 1).angle());
      const box = new Rect(zero, 0, 10, 10);
      const both = box.intersection(new Rect(6, -3, 10, 5))!;
      const round = box.union(new Rect(20, -5, 1, 1));
      console.log("rectangle", box.contains(0, 9), box.contains(10, 0), box.overlaps(new Rect(10, 0, 5, 5)),
        box.overlaps(new Rect(9, 9, 5, 5)), box.overlaps(new Rect(5, 5, 0, 3)), both.x, both.y, both.width, both.height,
        round.x, round.y, round.right, round.bottom);`,
    );
  });

  it.each([
    ["Fixed", 12],
    ["Fixed8", 8],
    ["Fixed16", 16],
  ])("of %s is exact", (name, bits) => {
    expect(lines[name]).toHaveLength(150);
    for (const [a, b, sum, difference, product, quotient, root, floor, ceil, round, less, text] of numbers(name)) {
      const one = 2 ** bits;
      const [x, y, unit] = [a, b, one].map(BigInt);
      expect([sum, difference, product, quotient]).toEqual([x + y, x - y, (x * y) / unit, (x * unit) / y].map(word));
      expect(root).toBe(Math.floor(Math.sqrt(Math.max(a, 0) * one)));
      expect([floor, ceil, round]).toEqual([Math.floor, Math.ceil, Math.round].map((rule) => rule(a / one) | 0));
      expect(less).toBe(Number(a < b));
      expect(Math.round(text * one) | 0).toBe(a);
    }
  });

  it("takes integers, constants and other formats", () => {
    expect(lines.mixed[0].join(" ")).toBe("3.25 -2 -6 1.5 1.5 12 0.375 3.5 2.5 4 3 true -1 0.1 0.75 0.75 0 5");
  });

  it("has trigonometry as close as it promises", () => {
    const radians = (degrees) => ((degrees % 360) * Math.PI) / 180;
    for (const [angle, sine, cosine, y, x, direction, wholeSine, root] of numbers("angle")) {
      expect(Math.abs(sine - 4096 * Math.sin(radians(angle / 4096)))).toBeLessThan(1);
      expect(Math.abs(cosine - 4096 * Math.cos(radians(angle / 4096)))).toBeLessThan(1);
      expect(Math.abs(wholeSine - 4096 * Math.sin(radians(y)))).toBeLessThan(1);
      expect(Math.abs(direction / 4096 - (Math.atan2(y, x) * 180) / Math.PI)).toBeLessThan(0.01);
      expect(root).toBe(Math.floor(Math.sqrt(x >>> 0)));
    }
    expect(lines.exact[0].join(" ")).toBe("0 0.5 1 -1 180 45 0");
  });

  it("has vectors and rectangles", () => {
    expect(lines.vector[0].join(" ")).toBe(
      "(6,8)(-299997,400004)(4.5,6)(1.5,2)(-3,-4)(0.5999,0.7998)(0,0)(-4,3)(-1,0)(7,6)(3,4) 5 500000 13 2 3 135",
    );
    expect(lines.rectangle[0].join(" ")).toBe("true false false true false 6 0 4 2 0 -5 21 10");
  });

  it("refuses a constant out of range at its line", async () => {
    const source = `import { fixed } from "gbats";\nstore<i32>(0x06000000, fixed(600000.5).raw);`;
    expect(await buildError(source)).toMatch(/^main\.ts:2:\d+: error: .*outside the range/);
  });
});

describe("random generators", () => {
  /** The first three outputs, then the hash h × 31 + output of the first 150,000, from the pcg-cpp library. */
  const PCG = {
    "Lcg32(42, 54)": [1248107568, 2971450973, 584700718, 3634401528],
    "Pcg16XshRs(42, 54)": [42717, 34900, 23473, 3517739598],
    "Pcg16XshRr(42, 54)": [2678, 25058, 35653, 1569872758],
    "Pcg32RxsMXs(42, 54)": [4165689901, 3692977076, 1962642113, 1851741858],
    "Pcg32RxsMXs(7)": [919943495, 2358026763, 551863507, 2381889970],
    "Pcg32Extended(8, 42, 54)": [2477409715, 342503855, 3921924006, 3203716576],
  };
  let lines;

  beforeAll(async () => {
    const sequences = Object.keys(PCG).map(
      (made) => `{
      const generator = new ${made};
      let hash: u32 = zero;
      for (let turn = 0; turn < 150000; turn++) {
        const output = generator.${made.includes("16") ? "nextU16" : "nextU32"}();
        if (turn < 3) console.log("pcg", output);
        hash = hash * 31 + output;
      }
      console.log("pcg", hash);
    }`,
    );
    lines = await linesOf(
      "Lcg32, Pcg16XshRs, Pcg16XshRr, Pcg32RxsMXs, Pcg32Extended, Jsf32, Mario64Random, Xoshiro128, Random, random",
      `${sequences.join("")}
      const xoshiro = new Xoshiro128();
      xoshiro.setState(zero + 1, 2, 3, 4);
      for (let turn = 0; turn < 6; turn++) console.log("xoshiro", xoshiro.nextU32());
      xoshiro.setState(zero + 1, 2, 3, 4);
      xoshiro.jump();
      for (let turn = 0; turn < 4; turn++) console.log("jumped", xoshiro.nextU32());
      const jsf = new Jsf32(zero + 1);
      for (let turn = 0; turn < 4; turn++) console.log("jsf", jsf.nextU32());
      const mario = new Mario64Random(zero);
      const first = mario.nextU16();
      let period = 1;
      while (mario.nextU16() != first) period++;
      console.log("mario", first, mario.nextU16(), period);

      const counter = new Counter();
      const counts = new StaticArray<i32>(7);
      for (let turn = 0; turn < 9362 * 7; turn++) counts[counter.below(zero + 7)]++;
      console.log("even", counts.join(" "), counter.count);
      const orders = new StaticArray<i32>(64);
      let hits = 0;
      for (let turn = 0; turn < 3000; turn++) {
        const cards = [0, 1, 2];
        random.shuffle(cards);
        orders[cards[0] * 16 + cards[1] * 4 + cards[2]]++;
        if (random.chance(0.25)) hits++;
      }
      console.log("orders", orders.filter((count: i32): boolean => count > 0).join(" "));
      console.log("hits", hits);
      for (let turn = 0; turn < 60; turn++) {
        console.log("range", random.between(-1, 1), random.between(i32.MIN_VALUE, i32.MAX_VALUE), random.below(100000),
          random.fraction().raw, random.pick(["5", "6"]));
      }`,
      `class Counter extends Random {
        count: u32 = 0;
        seed(seed: u32): void {}
        nextU32(): u32 { return this.count++ << 16; }
      }`,
    );
  });

  const column = (name, index = 0) => lines[name].map((words) => Number(words[index]));

  it("of the PCG family match its reference library", () => {
    expect(column("pcg")).toEqual(Object.values(PCG).flat());
  });

  it("match xoshiro128**'s published outputs, and jump by 2^64", () => {
    expect(column("xoshiro")).toEqual([11520, 0, 5927040, 70819200, 2031721883, 1637235492]);
    // The step is linear over bits, so squaring its matrix 64 times gives the jump without the published polynomial.
    const rotate = (value, by) => (value << by) | (value >>> (32 - by));
    const step = ([a, b, c, d]) => [a ^ d ^ b, b ^ c ^ a, c ^ a ^ (b << 9), rotate(d ^ b, 11)];
    const apply = (matrix, state) =>
      matrix
        .filter((_, bit) => (state[bit >> 5] >>> bit) & 1)
        .reduce((sum, row) => sum.map((each, at) => each ^ row[at]), [0, 0, 0, 0]);
    let matrix = Array.from({ length: 128 }, (_, bit) => step([0, 0, 0, 0].with(bit >> 5, 1 << bit)));
    for (let turn = 0; turn < 64; turn++) matrix = matrix.map((row, _, all) => apply(all, row));
    let state = apply(matrix, [1, 2, 3, 4]);
    for (const output of column("jumped")) {
      expect(output).toBe(Math.imul(rotate(Math.imul(state[1], 5), 7), 9) >>> 0);
      state = step(state);
    }
  });

  it("match the C definitions of jsf32 and of Super Mario 64's", () => {
    expect(column("jsf")).toEqual([2723230452, 519702369, 858478259, 3517897607]);
    expect(lines.mario[0].map(Number)).toEqual([57460, 55882, 65114]);
  });

  it("give ranges with no bias at all over every 16-bit input", () => {
    expect(lines.even[0].map(Number)).toEqual([...Array(7).fill(9362), 65536]);
  });

  it("shuffle evenly and keep to their ranges", () => {
    expect(lines.orders[0]).toHaveLength(6);
    for (const count of lines.orders[0]) expect(Math.abs(count - 500)).toBeLessThan(70);
    expect(Math.abs(column("hits")[0] - 750)).toBeLessThan(80);
    expect(new Set(column("range"))).toEqual(new Set([-1, 0, 1]));
    expect(new Set(column("range", 1).map((value) => value >> 30)).size).toBe(4);
    expect(new Set(column("range", 2).map((value) => Math.floor(value / 25000)))).toEqual(new Set([0, 1, 2, 3]));
    expect(new Set(column("range", 3).map((raw) => raw >> 10))).toEqual(new Set([0, 1, 2, 3]));
    expect(new Set(column("range", 4))).toEqual(new Set([5, 6]));
  });

  it("take a seed from the moment of the player's key", async () => {
    const source = `import { random } from "gbats";\nrandom.seedFromKeyPress();\nconsole.log(random.nextU32());`;
    const { build, log: idle } = await runSource(source, { keys: "0-10:a" });
    const outputs = ["3:start", "4:start", "4:b"].map((keys) => runRom(build.image.rom, { keys }).log[0]);
    expect(idle).toEqual([]);
    expect(new Set(outputs.map(Number).filter(Number.isInteger)).size).toBe(3);
  });
});
