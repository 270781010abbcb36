// Emulators on a link cable, for the tests in this folder and for the examples'.
import { expect } from "vitest";
import { debugInfoOf } from "../../emulator/debug-info.ts";
import { LinkCable } from "../../emulator/link-cable.ts";
import { createEmulator } from "../../emulator/node.ts";
import { emulator as first } from "../support/run.ts";

const emulators = [first, await createEmulator(), await createEmulator(), await createEmulator()];

/** Boots `players` consoles from dirty RAM. Unless `inPhase`, each one's frames start at a different moment. */
export function linkUp(image, players, { strict = false, inPhase = false, ...options } = {}) {
  const consoles = emulators.slice(0, players);
  const boot = (player) => consoles[player].load(image.rom, { dirty: true, strict, debugInfo: debugInfoOf(image) });
  consoles.forEach((emulator, player) => {
    boot(player);
    if (!inPhase) emulator.core.serial.runFor(player * 81_001);
  });
  const cable = new LinkCable(consoles, options);
  return {
    cable,
    boot,
    /** Runs them, and fails on a panic, a fault or a line `until` that does not come. */
    run(runOptions) {
      const stop = cable.run(runOptions);
      const problems = consoles.flatMap(({ panic, faults }) => [...(panic ? [panic] : []), ...faults]);
      expect(problems).toEqual([]);
      const lastLines = JSON.stringify(consoles.map(({ log }) => log.slice(-3).map(({ text }) => text)));
      expect(stop, lastLines).toBe(runOptions.until === undefined ? "frames" : "until");
    },
    logs: () => consoles.map(({ log }) => log.map(({ text }) => text)),
  };
}

/** The lines that start with `word`, without it. */
export function linesOf(log, word) {
  return log.flatMap((line) => (line.startsWith(`${word} `) ? [line.slice(word.length + 1)] : []));
}
