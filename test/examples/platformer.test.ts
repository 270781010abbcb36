import { describe, expect, it } from "vitest";
import { useExample } from "./example.ts";

/** Frames from the first step, for a run that reaches the flag with 180 points. */
const JUMPS = [44, 115, 220, 274, 317, 395, 423, 537, 681];
const script = (jumps) => `20:start 25-900:right ${jumps.map((frame) => `${25 + frame}-${36 + frame}:a`).join(" ")}`;

describe("the platformer", () => {
  const { play } = useExample("platformer", { frames: 100, keys: script(JUMPS) });

  it("is won with sound, and remembers the score", () => {
    const { emulator } = play({ frames: 15 });
    const audio = emulator.recordAudio(() => emulator.run({ frames: 120, keys: script(JUMPS) }));
    emulator.run({ frames: 720, keys: script(JUMPS) });
    expect(audio.some((sample) => Math.abs(sample) > 1000)).toBe(true);
    expect(emulator.log.at(-1).text).toBe("You made it! Press Start (score 280, best 280)");
    expect([emulator.panic, emulator.faults]).toEqual([undefined, []]);
    expect(play({ save: emulator.saveData() }).log).toEqual(["Press Start (score 0, best 280)"]);
  });

  it.each([
    ["a pit", [], 0],
    ["a slime", [128], 10],
  ])("is lost to %s", (_, jumps, score) => {
    expect(play({ frames: 330, keys: script(jumps) }).log.at(-1)).toBe(
      `Ouch! Press Start (score ${score}, best ${score})`,
    );
  });
});
