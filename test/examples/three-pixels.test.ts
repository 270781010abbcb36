import { expect, it } from "vitest";
import { useExample } from "./example.ts";

const { rom, play } = useExample("three-pixels", { frames: 5 }, { unchecked: true });

it("draws three pixels from a ROM of at most 1 KB", () => {
  const { screen } = play();
  expect([0x001f, 0x03e0, 0x7c00].flatMap((color) => screen.find(color))).toEqual([
    { x: 120, y: 80 },
    { x: 136, y: 80 },
    { x: 120, y: 96 },
  ]);
  expect(screen.find(0)).toHaveLength(240 * 160 - 3);
  expect(rom().length).toBeLessThanOrEqual(1024);
});
