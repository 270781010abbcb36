import { describe, expect, it } from "vitest";
import { CLEAR } from "../support/media.ts";
import { artOf, useExample, rgb } from "./example.ts";

const HEIGHT = 48;

describe("the balloon flight", () => {
  const { play } = useExample("affine", { frames: 40, keys: "10-30:left+up" });
  const island = artOf("affine/island.png");

  /**
   * Flies north, turns right to 300 degrees, and flies on. `groundAt` gives how far ahead and to the right a pixel
   * looks. Returns the share of the pixels below the balloon that agree, for the best guess of the start-up's length.
   */
  function agreement(keys, groundAt) {
    const { screen } = play({ frames: 200, keys: `100-129:right ${keys}` });
    const shares = [0, 1, 2, 3, 4, 5, 6].flatMap((lost) =>
      [0, 1, 2].map((lag) => {
        let [x, y, angle] = [512, 900, 0];
        for (let frame = lost; frame < 200 - lag; frame++) {
          angle = ((270 + Math.min(Math.max(frame - 99, 0), 30)) * Math.PI) / 180;
          [x, y] = [x + Math.cos(angle), y + Math.sin(angle)];
        }
        let agreeing = 0;
        for (let index = 0; index < 240 * 60; index++) {
          const [column, line] = [index % 240, 100 + Math.floor(index / 240)];
          const [ahead, right] = groundAt(column, line);
          const color = island(
            Math.floor(x + ahead * Math.cos(angle) - right * Math.sin(angle)),
            Math.floor(y + ahead * Math.sin(angle) + right * Math.cos(angle)),
          );
          if (screen.colorAt(column, line) === (color === CLEAR ? rgb(0x2868b8) : color)) agreeing++;
        }
        return agreeing / (240 * 60);
      }),
    );
    return Math.max(...shares);
  }

  it("shows the island in perspective", () => {
    const groundAt = (column, line) => [(128 * HEIGHT) / (line - 48), ((column - 120) * HEIGHT) / (line - 48)];
    expect(agreement("", groundAt)).toBeGreaterThan(0.95);
  });

  it("shows it from above while A is held", () => {
    const groundAt = (column, line) => [((80 - line) * HEIGHT) / 40, ((column - 120) * HEIGHT) / 40];
    expect(agreement("150-200:a", groundAt)).toBeGreaterThan(0.95);
  });
});
