// The keys of one test: held by hand, or pressed by a script.
import type { Emulator } from "../../emulator/emulator.ts";
import { type KeyHold, keysAt } from "../../emulator/keys.ts";
import { Tape } from "../../emulator/tape.ts";
import { InputError } from "../../support/diagnostic.ts";
import { readKeyScript } from "../game.ts";

export class ScriptedKeys {
  /** What the first saved play began with. */
  save: Uint8Array | undefined;
  /** Why a script could not be read. */
  error: string | undefined;

  private readonly emulator: Emulator;
  private tape: Tape | undefined;
  private script: { holds: KeyHold[]; firstFrame: number; frames: number } | undefined;

  constructor(emulator: Emulator) {
    this.emulator = emulator;
  }

  /** Ends any script. */
  hold(keys: number): void {
    this.tape?.stop();
    this.tape = this.script = undefined;
    this.emulator.setKeys(keys);
  }

  /** Starts the script in this file, and returns its length. It is called from inside mGBA, so it must not throw. */
  play(path: string): number {
    this.hold(0);
    try {
      const script = readKeyScript(path);
      if (!Array.isArray(script)) {
        this.save ??= script.save;
        this.tape = new Tape(this.emulator, script);
        return script.turns.length - 1;
      }
      const frames = script.reduce((most, { from, to }) => Math.max(most, (to < Infinity ? to : from) + 1), 0);
      this.script = { holds: script, firstFrame: this.emulator.frame, frames };
      this.advance();
      return frames;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.error ??= error.message;
      return 0;
    }
  }

  /** Sets the keys for the next frame, and says whether a script is still under way. */
  advance(): boolean {
    if (this.tape && !this.tape.isReplaying) this.hold(this.emulator.heldKeys);
    if (!this.script) return this.tape !== undefined;
    const frame = this.emulator.frame - this.script.firstFrame;
    this.emulator.setKeys(keysAt(this.script.holds, frame));
    return frame < this.script.frames;
  }
}
