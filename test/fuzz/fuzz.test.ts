import { expect, it } from "vitest";
import { compare, MODES, shrinkFailure } from "./compare.ts";
import { sourceLevel } from "./source-level.ts";
import { leaf, render, times } from "./tree.ts";
import { wasmLevel } from "./wasm-level.ts";

it.each([wasmLevel, sourceLevel])("random $name programs do in mGBA what they do in V8", (level) => {
  let agreed = 0;
  for (const [index, mode] of MODES.entries()) {
    const result = compare(level, times(level === wasmLevel ? 2 : 1, (at) => level.generate(10 * index + at)), [mode]);
    expect(result.failure?.message).toBeUndefined();
    agreed += result.agreed;
  }
  expect(agreed).toBeGreaterThanOrEqual(4);
});

it("finds a miscompile and shrinks it", () => {
  const miscompile = (program) => ({ ...program, tree: leaf("program", render(program.tree, "gbats").replaceAll("i32.xor", "i32.or")) });
  const broken = { ...wasmLevel, frontEnd: (programs) => wasmLevel.frontEnd(programs.map(miscompile), true) };
  const small = times(60, wasmLevel.generate).filter(({ tree }) => /^(?=[^]*i32\.xor)[^]{0,3000}$/.test(render(tree, "gbats")));
  const { failure } = compare(broken, small, [MODES[3]]);
  expect(failure?.kind).toBe("wrong");
  const { programs } = shrinkFailure(broken, failure, 100);
  const text = render(programs[0].tree, "gbats");
  expect(programs).toHaveLength(1);
  expect(text).toContain("i32.xor");
  expect(text.length).toBeLessThan(render(failure.programs[0].tree, "gbats").length / 2);
});
