import { beforeAll, describe, expect, it } from "vitest";
import { Key } from "../../emulator/keys.ts";
import { NATIVE_MGBA, runNative } from "../support/native-mgba.ts";
import { runRom } from "../support/run.ts";
import { itWith } from "../support/tools.ts";
import { buildExample, itBootsInMednafen, rgb } from "./example.ts";

const BALL = rgb(0xf8e060);
const PLAYER = rgb(0x40b8f8);
const OPPONENT = rgb(0xf86868);
const DIGITS = rgb(0x8898c8);
const YELLOW = 0x03ff;

/** The middle of the pixels that have a colour. */
function middleOf(screen, color) {
  const pixels = screen.find(color);
  const middle = (values) => (Math.min(...values) + Math.max(...values)) / 2;
  return pixels.length > 0 ? { x: middle(pixels.map(({ x }) => x)), y: middle(pixels.map(({ y }) => y)) } : undefined;
}

describe("pong", () => {
  let rom;
  beforeAll(() => {
    rom = buildExample("pong").image.rom;
  });

  itBootsInMednafen("pong", () => rom);

  // `gbats dev` without an entry builds it with the repository's own configuration.
  it("plays the same under the integer rule", () => {
    const pictureOf = (game) => {
      const { screen } = runRom(game, { frames: 300, keys: "10-14:down" });
      return [BALL, PLAYER, OPPONENT, DIGITS].map((color) => screen.find(color));
    };
    expect(pictureOf(buildExample("pong", { numbers: "integer" }).image.rom)).toEqual(pictureOf(rom));
  });

  it("moves the paddle with Up and Down, as far as the edges", () => {
    const paddleAfter = (keys) => middleOf(runRom(rom, { frames: 50, keys, strict: true }).screen, PLAYER).y;
    expect([paddleAfter(""), paddleAfter("10-50:up"), paddleAfter("10-50:down")]).toEqual([79.5, 15.5, 143.5]);
  });

  it("plays rallies with sound, moving the ball in every frame", () => {
    const { emulator } = runRom(rom, { frames: 60, strict: true });
    const path = [];
    const opponentPlaces = new Set();
    const audio = emulator.recordAudio(() => {
      for (let frame = 0; frame < 330; frame++) {
        const screen = emulator.screen();
        const ball = middleOf(screen, BALL);
        const gap = ball.y - middleOf(screen, PLAYER).y;
        path.push(ball.x);
        opponentPlaces.add(middleOf(screen, OPPONENT).y);
        emulator.setKeys(gap > 4 ? Key.Down : gap < -4 ? Key.Up : 0);
        emulator.runFrame();
      }
    });
    const directions = path.slice(1).map((x, frame) => Math.sign(x - path[frame]));
    expect(directions).not.toContain(0);
    expect(directions.filter((direction, frame) => direction !== directions[frame - 1])).toEqual([-1, 1, -1, 1]);
    expect(opponentPlaces.size).toBeGreaterThan(5);
    expect(audio.some((sample) => Math.abs(sample) > 1000)).toBe(true);
    expect(emulator.faults).toEqual([]);
  });

  it("counts the opponent's points, ends the match, and starts another on Start", () => {
    const { emulator, screen: first } = runRom(rom, { strict: true });
    emulator.setKeys(Key.Up);
    for (let round = 0; round < 60 && emulator.screen().find(YELLOW).length === 0; round++)
      emulator.run({ frames: 60 });
    const digit = (screen, left) => screen.find(DIGITS).filter(({ x }) => x >= left && x < left + 16);
    // A 7 is seven blocks of 4x4 pixels.
    expect(digit(emulator.screen(), 136)).toHaveLength(7 * 16);
    expect(emulator.screen().find(YELLOW).length).toBeGreaterThan(50);

    emulator.setKeys(Key.Start);
    emulator.run({ frames: 10 });
    expect(emulator.screen().find(YELLOW)).toEqual([]);
    expect(digit(emulator.screen(), 136)).toEqual(digit(first, 136));
    expect([emulator.panic, emulator.faults]).toEqual([undefined, []]);
  });

  itWith(NATIVE_MGBA, "looks the same in native mGBA, from dirty RAM", () => {
    const options = { frames: 90, keys: "20-30:down", dirty: true };
    const { screen, faults } = runNative(rom, options);
    const embedded = runRom(rom, options).screen;
    expect(faults).toEqual([]);
    expect(middleOf(screen, PLAYER).y).toBeGreaterThan(100);
    for (const color of [BALL, PLAYER, OPPONENT, DIGITS]) expect(screen.find(color)).toEqual(embedded.find(color));
  });
});
