// Plays the latest build on several consoles side by side, joined by a link cable.
import type { Emulator } from "../../../emulator/emulator.ts";
import { LinkCable } from "../../../emulator/link-cable.ts";
import { SCREEN_HEIGHT, SCREEN_WIDTH } from "../../../emulator/screen.ts";
import { Controls } from "../../page/controls.ts";
import { drawScreen, startClock } from "../../page/display.ts";
import { element, make } from "../../page/dom.ts";
import { SaveStore } from "../../page/saves.ts";
import { Speaker } from "../../page/speaker.ts";
import { appendToLog, clearLog, takeLogEntries } from "./log.ts";
import type { Game } from "./session.ts";

const COLUMNS = 2;
/** In CSS pixels: what a console's caption and the gaps around it take. */
const MARGIN = { width: 24, height: 56 };

/** One console, and its place on the page. */
class Seat {
  readonly emulator: Emulator;
  readonly canvas = make("canvas");
  readonly plug = make("button", "", "Pull cable");
  readonly restart = make("button", "", "Restart");
  readonly figure: HTMLElement;
  saves = new SaveStore();
  knownFaults = 0;

  constructor(emulator: Emulator, player: number) {
    this.emulator = emulator;
    this.canvas.width = SCREEN_WIDTH;
    this.canvas.height = SCREEN_HEIGHT;
    this.canvas.ariaLabel = `The screen of player ${player}`;
    this.plug.ariaPressed = "false";
    const name = make("span", "", `Player ${player} `, make("kbd", "", `key ${player}`));
    this.figure = make("figure", "seat", this.canvas, make("figcaption", "", name, this.plug, this.restart));
  }
}

export class LinkedPlayer {
  /** The build on the screens. */
  game: Game | undefined;

  private readonly seats: Seat[];
  private readonly cable: LinkCable;
  private readonly onChange: () => void;
  private readonly speaker = new Speaker();
  private readonly controls: Controls;
  /** The player who has the keyboard and the speaker. */
  private chosen = 0;
  private paused = false;
  private framesThisSecond = 0;

  /** `onChange` is called when `game` or `crash` changes. */
  constructor(emulators: Emulator[], onChange: () => void) {
    this.onChange = onChange;
    this.cable = new LinkCable(emulators);
    this.seats = emulators.map((emulator, player) => new Seat(emulator, player));
    const shortcuts: Record<string, () => void> = {};
    const actions: [id: string, code: string, action: () => void][] = [
      ["pause", "KeyP", () => this.setPaused(!this.paused)],
      ["step", "KeyN", () => this.step()],
      ["reset", "KeyR", () => this.startAfresh()],
      ["mute", "KeyM", () => (element("mute").ariaPressed = `${(this.speaker.muted = !this.speaker.muted)}`)],
    ];
    for (const [id, code, action] of actions) element(id).onclick = shortcuts[code] = action;
    this.seats.forEach((seat, player) => {
      seat.canvas.onclick = shortcuts[`Digit${player}`] = () => this.choose(player);
      seat.plug.onclick = () => this.togglePlug(player);
      seat.restart.onclick = () => this.boot(player);
    });
    this.controls = new Controls(shortcuts);
    element("clear").onclick = clearLog;
    element("erase").onclick = () => this.erase();
    const loss = element<HTMLSelectElement>("loss");
    loss.onchange = () => {
      this.cable.loss = Number(loss.value);
      loss.blur();
    };

    document.body.classList.add("linked");
    element("screen").replaceWith(make("div", "seats", ...this.seats.map(({ figure }) => figure)));
    new ResizeObserver(() => this.fitScreens()).observe(element("stage"));
    this.choose(0);
    addEventListener("pagehide", () => this.keepSaves());
    setInterval(() => {
      this.keepSaves();
      element("rate").textContent = `${this.framesThisSecond}`;
      this.framesThisSecond = 0;
    }, 1000);
    startClock((frames) => this.paused || this.run(frames));
  }

  /** The first panic with its backtrace, if a console has had one. */
  get crash(): string[] {
    const player = this.seats.findIndex(({ emulator }) => emulator.panic);
    const panic = this.seats[player]?.emulator.panic;
    return panic ? [`Player ${player}: ${panic.text}`, ...panic.backtrace.map((line) => `  ${line}`)] : [];
  }

  /** Linked consoles are not replayed, so a quick build would only make them start again twice. */
  load(game: Game): void {
    if (game.info.quick) return;
    this.game = game;
    this.startAfresh();
  }

  private startAfresh(): void {
    if (!this.game) return;
    clearLog();
    appendToLog(this.game.warnings.map((text) => ({ level: "warn", text })));
    this.seats.forEach((_, player) => this.boot(player));
    this.setPaused(false);
  }

  private boot(player: number): void {
    if (!this.game) return;
    const { rom, debugInfo, info } = this.game;
    const seat = this.seats[player];
    this.keepSaves();
    seat.saves = new SaveStore(player === 0 ? info.saveKey : `${info.saveKey}:${player}`);
    seat.emulator.load(rom, { save: seat.saves.load(), strict: true, dirty: true, debugInfo, clock: new Date() });
    seat.knownFaults = 0;
    this.onChange();
  }

  private run(frames: number): void {
    if (!this.game || this.crash.length > 0) return;
    const heard = this.seats[this.chosen].emulator;
    const samples = heard.recordAudio(() => {
      for (let frame = 0; frame < frames; frame++) {
        const keys = this.controls.readPlayers(this.seats.length, this.chosen);
        this.seats.forEach(({ emulator }, player) => emulator.setKeys(keys[player]));
        this.cable.run({ frames: 1 });
      }
    });
    if (!this.paused) this.speaker.play(samples, heard.sampleRate);
    this.framesThisSecond += frames;
    element("frame").textContent = `${this.seats[0].emulator.frame}`;
    this.seats.forEach((seat, player) => {
      const { emulator } = seat;
      drawScreen(emulator, seat.canvas);
      const entries = takeLogEntries(emulator, emulator.frame, seat.knownFaults);
      appendToLog(entries.map((entry) => ({ ...entry, text: `[${player}] ${entry.text}` })));
      seat.knownFaults = emulator.faults.length;
    });
    if (this.crash.length > 0) this.onChange();
  }

  private step(): void {
    if (this.paused) this.run(1);
    this.setPaused(true);
  }

  private setPaused(paused: boolean): void {
    this.paused = paused;
    element("pause").firstChild!.textContent = paused ? "Resume " : "Pause ";
  }

  private choose(chosen: number): void {
    this.chosen = chosen;
    this.seats.forEach(({ figure }, player) => (figure.ariaCurrent = `${player === chosen}`));
  }

  private togglePlug(player: number): void {
    const { plug } = this.seats[player];
    const pulls = plug.ariaPressed === "false";
    if (pulls) this.cable.unplug(player);
    else this.cable.plug(player);
    plug.ariaPressed = `${pulls}`;
    plug.textContent = pulls ? "Plug in" : "Pull cable";
  }

  /** Each of the consoles' pixels is a whole number of the display's, unless that would leave them tiny. */
  private fitScreens(): void {
    const { clientWidth, clientHeight } = element("stage");
    const width = clientWidth / COLUMNS - MARGIN.width;
    const height = clientHeight / Math.ceil(this.seats.length / COLUMNS) - MARGIN.height;
    const room = Math.min(width / SCREEN_WIDTH, height / SCREEN_HEIGHT);
    const scale = room < 2 ? room : Math.floor(room * devicePixelRatio) / devicePixelRatio;
    for (const { canvas } of this.seats) canvas.style.width = `${SCREEN_WIDTH * scale}px`;
  }

  private keepSaves(): void {
    for (const { emulator, saves } of this.seats) if (emulator.isLoaded) saves.keep(emulator.saveData());
    element("erase").hidden = !this.seats.some(({ saves }) => saves.hasSave);
  }

  private erase(): void {
    if (!this.game || !confirm("Erase this game's save on every console?")) return;
    for (const { emulator, saves } of this.seats) {
      saves.assume(emulator.saveData());
      saves.erase();
    }
    this.startAfresh();
  }
}
