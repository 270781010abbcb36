import { expect, it } from "vitest";
import { compare, MODES, shrinkFailure } from "./compare.ts";
import { sourceLevel } from "./source-level.ts";
import { leaf, render, times } from "./tree.ts";
import { wasmLevel } from "./wasm-level.ts";

it.each([wasmLevel, sourceLevel])("random $name programs do in mGBA what they do in V8", (level) => {
  // Between them the two levels meet all six modes. `npm run fuzz` is the longer check.
  const modes = MODES.filter((_, index) => index % 2 === Number(level === wasmLevel));
  const results = modes.map((mode, seed) => compare(level, [level.generate(seed)], [mode]));
  expect(results.map(({ agreed, failure }) => failure?.message ?? agreed)).toEqual([1, 1, 1]);
});

it("finds a miscompile and shrinks it", () => {
  const miscompile = (program) => ({
    ...program,
    tree: leaf("program", render(program.tree, "gbats").replaceAll("(call $out_i64 ", "(drop ")),
  });
  const broken = { ...wasmLevel, frontEnd: (programs) => wasmLevel.frontEnd(programs.map(miscompile), true) };
  const small = times(50, wasmLevel.generate)
    .map((program) => ({ program, text: render(program.tree, "gbats") }))
    .filter(({ text }) => text.includes("$out_i64"))
    .sort((a, b) => a.text.length - b.text.length)
    .slice(0, 3)
    .map(({ program }) => program);
  const { failure } = compare(broken, small, [MODES[3]]);
  expect(failure?.kind).toBe("wrong");
  const { programs } = shrinkFailure(broken, failure, 100);
  const text = render(programs[0].tree, "gbats");
  expect(programs).toHaveLength(1);
  expect(text).toContain("$out_i64");
  expect(text.length).toBeLessThan(render(failure.programs[0].tree, "gbats").length / 2);
});
