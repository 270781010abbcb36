import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { build } from "../../cli/build.ts";
import { Key } from "../../emulator/keys.ts";
import { packageRoot } from "../../support/package-root.ts";
import { emulator } from "../support/run.ts";
import { Player } from "./rpg-player.ts";

describe("the adventure", () => {
  let game;
  beforeAll(async () => {
    game = await build({ entry: join(packageRoot, "examples/rpg"), write: false });
  }, 900_000);

  function boot(save?) {
    emulator.load(game.rom, { strict: true, dirty: true, debugInfo: game.debugInfo, save });
    return new Player(emulator);
  }

  it("builds with no warning", () => {
    expect(game.warnings).toEqual([]);
  });

  it("is played to the end, and continues from its last save", { timeout: 900_000 }, () => {
    const player = boot();
    const audio = emulator.recordAudio(() => player.wait(30));
    expect(audio.some((sample) => Math.abs(sample) > 1000)).toBe(true);
    player.playThrough();
    const inTheCave = player.events.find((event) => event.startsWith("In the cave"));
    expect(player.events).toEqual([
      "Title",
      "In the village: coins 0, power 1, chests 0",
      "Bought: Potion",
      "Bought: Steel sword",
      "In the forest: coins 0, power 2, chests 0",
      expect.stringMatching(/^In the cave: coins \d+, power 2, chests 1$/),
      "The Gloom attacks",
      "The Gloom is beaten",
      expect.stringMatching(/^In the village/),
      "The end",
    ]);
    expect(emulator.log.filter((line) => line.level === "warn")).toEqual([]);

    const next = boot(emulator.saveData());
    next.skip(Key.A);
    expect(next.events).toEqual(["Title", inTheCave]);
    expect(next.hero).toMatchObject({ x: 120, y: 304 });

    next.walk([7, 17]);
    const { x, y } = next.hero;
    next.tap(Key.Start, Key.Down, Key.A);
    next.skip(Key.B);
    const last = boot(emulator.saveData());
    last.skip(Key.A);
    expect(last.hero).toMatchObject({ x, y });
  });
});
