import { expect, it } from "vitest";
import { render, times } from "../tree.ts";
import { judge } from "./judge.ts";
import { type Case, vet } from "./oracle.ts";
import { generate } from "./program.ts";
import { shrink } from "./shrink.ts";

const textOf = (seed, features?) => render(generate(seed, features), "gbats");

it("writes the same program for a seed, and nearly all are strictly typed and end well in Node", async () => {
  const texts = times(30, (seed) => textOf(seed));
  expect(textOf(7)).toBe(texts[7]);
  expect((await vet(texts)).filter((it) => typeof it === "string").length).toBeLessThan(5);
});

it("keeps to the features that it is given", () => {
  const all = times(100, (seed) => textOf(seed)).join();
  const plain = times(100, (seed) => textOf(seed, new Set())).join();
  for (const word of ["class ", "function* ", "await ", "catch ", "new Map", "...", "JSON.", "Infinity"]) {
    expect([word, all.includes(word), plain.includes(word)]).toEqual([word, true, false]);
  }
});

it("shrinks a program to what makes it fail", async () => {
  const failure = { kind: "wrong", message: "" };
  const fails = (cases: Case[]) => cases.map(({ text }) => (text.includes(" >>> ") ? failure : undefined));
  const seed = times(50, (each) => each).find((each) => / >>> /.test(textOf(each)) && textOf(each).length < 1500);
  const { text } = await shrink(generate(seed), failure, fails, Infinity);
  expect(text).toContain(" >>> ");
  expect(text.length).toBeLessThan(textOf(seed).length / 2);
});

it("finds that programs agree with Node, and that a log which differs does not", async () => {
  const cases = (await vet(times(4, (seed) => textOf(seed + 2)))).filter((it) => typeof it !== "string");
  const spoilt = { ...cases[0], expected: [...cases[0].expected, "more"] };
  const verdicts = judge([spoilt, ...cases], { quick: true });
  expect(verdicts.map((verdict) => verdict?.kind)).toEqual(["wrong", ...cases.map(() => undefined)]);
});
