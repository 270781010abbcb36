import { expect, it } from "vitest";
import { useExample, rgb } from "./example.ts";

const { play } = useExample("light-cycles", { frames: 60, keys: "10:start, 40-44:up" });

it("plays light cycles: a crash into the wall, and then one into the player's own trail", () => {
  const trailOf = (screen, color) => screen.find(rgb(color)).filter(({ y }) => y >= 16);
  const { screen, log, emulator } = play({ frames: 140, keys: "10:start, 40-44:up" });
  const trail = trailOf(screen, 0x40e0ff);
  const corner = Math.max(...trail.map(({ x }) => x));
  expect(log).toEqual(["Crashed! Press Start"]);
  expect(trail.every(({ x, y }) => y >> 1 === 40 || x >= corner - 1)).toBe(true);
  expect(trail).toContainEqual({ x: corner, y: 30 });
  expect(trailOf(screen, 0xff9030).length).toBeGreaterThan(100);

  emulator.run({ frames: 100, keys: "150:start, 180-185:down, 190-195:left, 200-205:up" });
  expect(emulator.log.map((line) => line.text)).toEqual(["Crashed! Press Start", "Crashed! Press Start"]);
  expect(trailOf(emulator.screen(), 0x40e0ff).every(({ y }) => y >= 80)).toBe(true);
  expect([emulator.panic, emulator.faults]).toEqual([undefined, []]);
});
