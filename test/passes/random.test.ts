import { expect, test } from "vitest";
import { compareRandomProgram } from "./oracle.ts";

test.each([0, 1, 2, 3])("random programs do the same before and after the passes, batch %i", (batch) => {
  for (let seed = batch * 20 + 1; seed <= batch * 20 + 20; seed++) {
    const { expected, actual } = compareRandomProgram(seed);
    expect(actual, `seed ${seed}`).toEqual(expected);
  }
});
