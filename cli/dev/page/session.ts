// One boot of one build, with its play, its log and its measurements.
import type { DebugInfo } from "../../../emulator/debug-info.ts";
import type { Emulator } from "../../../emulator/emulator.ts";
import { HeapWatcher } from "../../../emulator/heap.ts";
import type { Play } from "../../../emulator/play.ts";
import { Tape } from "../../../emulator/tape.ts";
import { type Turn, Turns } from "../../../emulator/turns.ts";
import type { GameInfo } from "../protocol.ts";
import { type LogEntry, MAX_LOG_LINES, takeLogEntries } from "./log.ts";
import { GRAPH_TURNS } from "./meters.ts";

/** A replay draws only every so many frames, to show how far it has come, and those at its end. */
const FRAMES_PER_PICTURE = 30;
const DRAWN_LAST_TURNS = 3;

export interface Game {
  info: GameInfo;
  rom: Uint8Array;
  debugInfo?: DebugInfo;
  warnings: string[];
}

export class Session {
  readonly emulator: Emulator;
  readonly game: Game;
  readonly tape: Tape;
  readonly loop: Turns;
  readonly heap: HeapWatcher | undefined;
  /** The latest, without start-up. */
  readonly turns: Turn[] = [];
  readonly unshownLines: LogEntry[];

  private droppedBefore = 0;
  private knownFaults = 0;

  constructor(emulator: Emulator, game: Game, play: Play) {
    const { debugInfo } = game;
    this.emulator = emulator;
    this.game = game;
    // Strict mode halves a replay's speed, and the real build that follows a quick one goes over the same ground.
    emulator.load(game.rom, { save: play.save, strict: !game.info.quick, dirty: true, debugInfo, clock: new Date() });
    this.tape = new Tape(emulator, play);
    this.heap = debugInfo?.heap && new HeapWatcher(emulator, debugInfo.heap);
    this.loop = new Turns(emulator, (turn) => {
      this.droppedBefore += turn.dropped;
      if (turn.index > 0 && this.turns.push(turn) > GRAPH_TURNS) this.turns.shift();
    });
    this.unshownLines = game.warnings.map((text) => ({ level: "warn", text }));
  }

  /** The frames dropped since boot. */
  get dropped(): number {
    return this.droppedBefore + this.loop.current.dropped;
  }

  get isReplaying(): boolean {
    return this.tape.isReplaying && !this.emulator.panic;
  }

  replayFrame(): void {
    const { emulator, tape } = this;
    const isFarFromEnd = tape.turn + DRAWN_LAST_TURNS < tape.play.turns.length;
    if (isFarFromEnd && emulator.frame % FRAMES_PER_PICTURE > 0) emulator.core.skipPicture();
    this.runFrame();
  }

  playFrame(keys: number): void {
    if (this.emulator.panic) return;
    if (this.tape.hasMore) this.tape.cutHere();
    this.emulator.setKeys(keys);
    this.runFrame();
  }

  private runFrame(): void {
    const { emulator, unshownLines } = this;
    const { frame } = emulator;
    emulator.run({ frames: 1 });
    unshownLines.push(...takeLogEntries(emulator, frame, this.knownFaults));
    this.knownFaults = emulator.faults.length;
    if (unshownLines.length > 2 * MAX_LOG_LINES) unshownLines.splice(0, unshownLines.length - MAX_LOG_LINES);
  }
}
