// Plays the latest build, and brings each new one to where the last had got.
import type { Emulator } from "../../../emulator/emulator.ts";
import { newPlay, playText } from "../../../emulator/play.ts";
import { Controls } from "../../page/controls.ts";
import { drawScreen, fitScreenToStage, startClock } from "../../page/display.ts";
import { element } from "../../page/dom.ts";
import { SaveStore } from "../../page/saves.ts";
import { Speaker } from "../../page/speaker.ts";
import { appendToLog, clearLog } from "./log.ts";
import { drawMeters } from "./meters.ts";
import { type Game, Session } from "./session.ts";
import { Viewers } from "./viewers.ts";

const PANEL_MILLISECONDS = 100;
/** A replay gives way to the page this often. */
const SLICE_MILLISECONDS = 8;
const LOST_REPLAY = "The replay has stopped here: this build has gone half a minute without ending the turn.";

export class Player {
  /** One plays while the other catches up. */
  private readonly emulators: Emulator[];
  private readonly onChange: () => void;
  private readonly speaker = new Speaker();
  private readonly controls: Controls;
  private readonly viewers: Viewers;
  private saves = new SaveStore();
  private latest: Game | undefined;
  private session: Session | undefined;
  /** The session that is catching up. Unless that goes on `unseen`, the other waits for it. */
  private replay: { session: Session; unseen: boolean } | undefined;
  private paused = false;
  /** By `performance.now()`. */
  private panelsDue = 0;
  private newPictures = 0;

  /** `onChange` is called when `game` or `crash` changes. */
  constructor(emulators: Emulator[], onChange: () => void) {
    this.emulators = emulators;
    this.onChange = onChange;
    this.viewers = new Viewers(emulators[0], () => this.drawPanels());
    const actions = {
      pause: () => this.setPaused(!this.paused),
      step: () => this.step(),
      reset: () => this.startAfresh(),
      mute: () => (element("mute").ariaPressed = `${(this.speaker.muted = !this.speaker.muted)}`),
      erase: () => this.erase(),
      clear: clearLog,
    };
    for (const [id, action] of Object.entries(actions)) element(id).onclick = () => void action();
    this.controls = new Controls({ KeyP: actions.pause, KeyN: actions.step, KeyR: actions.reset, KeyM: actions.mute });

    fitScreenToStage();
    addEventListener("pagehide", () => this.keepSave());
    setInterval(() => {
      this.keepSave();
      element("rate").textContent = `${this.newPictures}`;
      this.newPictures = 0;
    }, 1000);
    startClock((frames) => this.paused || this.run(frames));
  }

  /** The build on the screen. */
  get game(): Game | undefined {
    return this.session?.game;
  }

  /** Its panic with the backtrace, if it has had one. */
  get crash(): string[] {
    const panic = this.session?.emulator.panic;
    return panic ? [panic.text, ...panic.backtrace.map((line) => `  ${line}`)] : [];
  }

  /** All since the game last started afresh, as a key script. */
  playText(): string {
    return playText(this.session?.tape.play ?? newPlay());
  }

  load(game: Game): void {
    const { revision, saveKey } = game.info;
    this.latest = game;
    if (this.game?.info.saveKey !== saveKey) this.startAfresh();
    // The quick build of the same edit comes to the end first, and the real one then follows it.
    else if (this.replay?.session.game.info.revision !== revision) void this.catchUp(game);
  }

  private async catchUp(game: Game): Promise<void> {
    const old = this.session!;
    const session = new Session(this.spareEmulator(), game, old.tape.play);
    const replay = (this.replay = { session, unseen: old.game.info.revision === game.info.revision });
    while (session.isReplaying) {
      if (!replay.unseen) showProgress(session);
      await nextTask();
      if (this.replay !== replay) return;
      const end = performance.now() + SLICE_MILLISECONDS;
      while (session.isReplaying && performance.now() < end) session.replayFrame();
    }
    if (session.tape.hasMore && !session.emulator.panic) {
      session.unshownLines.push({ level: "warn", text: LOST_REPLAY });
      this.paused = true;
    }
    this.keepSave();
    // What a replay has saved is no news, and may be less than the player had.
    this.saves.assume(session.emulator.saveData());
    this.show(session);
    if (this.latest !== game) await this.catchUp(this.latest!);
  }

  private startAfresh(): void {
    if (!this.latest) return;
    this.keepSave();
    this.saves = new SaveStore(this.latest.info.saveKey);
    this.paused = false;
    this.show(new Session(this.spareEmulator(), this.latest, newPlay(this.saves.load())));
  }

  private spareEmulator(): Emulator {
    return this.emulators.find((emulator) => emulator !== this.session?.emulator)!;
  }

  private show(session: Session): void {
    this.session = session;
    this.replay = undefined;
    this.viewers.emulator = session.emulator;
    element("replay").hidden = true;
    clearLog();
    if (session.emulator.frame > 0) drawScreen(session.emulator);
    this.setPaused(this.paused);
    this.onChange();
  }

  private run(frames: number): void {
    const { session } = this;
    if (!session || session.emulator.panic || this.replay?.unseen === false) return;
    const { emulator, dropped } = session;
    const samples = emulator.recordAudio(() => {
      for (let frame = 0; frame < frames; frame++) session.playFrame(this.controls.read());
    });
    this.newPictures += frames - (session.dropped - dropped);
    if (!this.paused) this.speaker.play(samples, emulator.sampleRate);
    drawScreen(emulator);
    if (emulator.panic) this.onChange();
    if (emulator.panic || performance.now() >= this.panelsDue) this.drawPanels();
  }

  private step(): void {
    if (this.paused) this.run(1);
    this.setPaused(true);
  }

  private setPaused(paused: boolean): void {
    this.paused = paused;
    element("pause").firstChild!.textContent = paused ? "Resume " : "Pause ";
    this.drawPanels();
  }

  private drawPanels(): void {
    const { session } = this;
    if (!session) return;
    this.panelsDue = performance.now() + PANEL_MILLISECONDS;
    element("frame").textContent = `${session.emulator.frame}`;
    element("erase").hidden = !this.saves.hasSave;
    appendToLog(session.unshownLines.splice(0));
    drawMeters(session);
    this.viewers.draw();
  }

  private keepSave(): void {
    if (this.session) this.saves.keep(this.session.emulator.saveData());
  }

  private erase(): void {
    if (!this.session || !confirm("Erase this game's save?")) return;
    this.saves.assume(this.session.emulator.saveData());
    this.saves.erase();
    this.startAfresh();
  }
}

function showProgress({ tape, emulator }: Session): void {
  element("replay").hidden = false;
  element<HTMLProgressElement>("replay-progress").value = tape.turn / tape.play.turns.length;
  if (emulator.frame > 0) drawScreen(emulator);
}

/** A timer would do, but a hidden tab gets only one of those a second, and the user is in the editor. */
function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(undefined);
  return new Promise((resolve) => (port1.onmessage = resolve)).finally(() => port1.close());
}
