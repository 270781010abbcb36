// Runs the game at the console's own frame rate, whatever the display's is.
import { CYCLES_PER_FRAME, CYCLES_PER_SECOND, type Emulator, isBacktraceLine } from "../../../emulator/emulator.ts";
import { SCREEN_HEIGHT, SCREEN_WIDTH } from "../../../emulator/screen.ts";
import type { GameInfo } from "../protocol.ts";
import { Controls } from "./controls.ts";
import { element, paint } from "./dom.ts";
import { appendToLog, clearLog, type LogEntry } from "./log.ts";
import { CpuMeter } from "./meters.ts";
import { eraseSave, loadSave, storeSave } from "./saves.ts";
import { Speaker } from "./speaker.ts";
import { Viewers } from "./viewers.ts";

const FRAME_MILLISECONDS = (1000 * CYCLES_PER_FRAME) / CYCLES_PER_SECOND;
/** After a longer gap, such as in a hidden tab, the game carries on without catching up. */
const MAX_FRAMES_BEHIND = 6;
const PANEL_MILLISECONDS = 100;

export class Player {
  private readonly emulator: Emulator;
  private readonly onCrash: (lines: string[]) => void;
  private readonly speaker = new Speaker();
  private readonly cpu = new CpuMeter();
  private readonly controls: Controls;
  private readonly viewers: Viewers;
  private game: { info: GameInfo; rom: Uint8Array } | undefined;
  /** As last loaded or stored. Only a change is stored, so that an idle tab does not undo another's progress. */
  private save: Uint8Array | undefined;
  private paused = false;
  private unshownLines: LogEntry[] = [];
  private shownFaults = 0;
  /** When the next frame and the next redraw of the panels are due, by `performance.now()`. */
  private frameDue = 0;
  private panelsDue = 0;
  private framesThisSecond = 0;

  /** `onCrash` is given a panic with its backtrace, and nothing when the game starts again. */
  constructor(emulator: Emulator, onCrash: (lines: string[]) => void) {
    this.emulator = emulator;
    this.onCrash = onCrash;
    this.viewers = new Viewers(emulator, () => this.drawPanels());
    const actions = {
      pause: () => this.setPaused(!this.paused),
      step: () => this.step(),
      reset: () => this.game && this.load(this.game.info, this.game.rom),
      mute: () => (element("mute").ariaPressed = `${(this.speaker.muted = !this.speaker.muted)}`),
      erase: () => this.erase(),
      clear: clearLog,
    };
    for (const [id, action] of Object.entries(actions)) element(id).onclick = () => void action();
    this.controls = new Controls({ KeyP: actions.pause, KeyN: actions.step, KeyR: actions.reset, KeyM: actions.mute });

    new ResizeObserver(fitScreen).observe(element("stage"));
    addEventListener("pagehide", () => this.keepSave());
    setInterval(() => {
      this.keepSave();
      element("rate").textContent = `${this.framesThisSecond}`;
      this.framesThisSecond = 0;
    }, 1000);
    requestAnimationFrame((now) => this.animate(now));
  }

  load(info: GameInfo, rom: Uint8Array): void {
    this.keepSave();
    this.game = { info, rom };
    this.save = loadSave(info.saveKey);
    this.emulator.load(rom, { save: this.save, strict: true, dirty: true, debugInfo: info.debugInfo });
    this.unshownLines = [];
    this.shownFaults = 0;
    this.cpu.clear();
    clearLog();
    this.onCrash([]);
    this.setPaused(false);
  }

  private animate(now: number): void {
    requestAnimationFrame((later) => this.animate(later));
    if (!this.game || this.paused) return;
    if (now - this.frameDue > MAX_FRAMES_BEHIND * FRAME_MILLISECONDS) this.frameDue = now;
    if (now < this.frameDue) return;
    const samples = this.emulator.recordAudio(() => {
      for (; this.frameDue <= now && !this.paused; this.frameDue += FRAME_MILLISECONDS) this.runFrame();
    });
    this.speaker.play(samples, this.emulator.sampleRate);
    this.drawScreen();
    if (now >= this.panelsDue) this.drawPanels();
  }

  private runFrame(): void {
    const { emulator } = this;
    const { frame, cycles, idleCycles, panic: earlierPanic } = emulator;
    if (earlierPanic) return;
    emulator.setKeys(this.controls.read());
    emulator.run({ frames: 1 });
    this.framesThisSecond++;
    this.cpu.add(1 - (emulator.idleCycles - idleCycles) / (emulator.cycles - cycles));
    for (const line of emulator.log.splice(0)) {
      if (line.level !== "fatal" && !isBacktraceLine(line)) this.unshownLines.push({ ...line, frame });
    }
    for (const { message, backtrace } of emulator.faults.slice(this.shownFaults)) {
      this.unshownLines.push({ level: "error", text: [message, ...backtrace].join("\n  "), frame });
    }
    this.shownFaults = emulator.faults.length;
    if (emulator.panic) {
      this.setPaused(true);
      this.onCrash([emulator.panic.text, ...emulator.panic.backtrace.map((line) => `  ${line}`)]);
    }
  }

  private step(): void {
    if (!this.game) return;
    if (this.paused) this.runFrame();
    this.drawScreen();
    this.setPaused(true);
  }

  private setPaused(paused: boolean): void {
    this.paused = paused;
    element("pause").firstChild!.textContent = paused ? "Resume " : "Pause ";
    this.drawPanels();
  }

  private drawScreen(): void {
    paint(element("screen"), this.emulator.screen().rgba.buffer, SCREEN_WIDTH);
  }

  private drawPanels(): void {
    if (!this.game) return;
    this.panelsDue = performance.now() + PANEL_MILLISECONDS;
    element("frame").textContent = `${this.emulator.frame}`;
    element("erase").hidden = !this.save;
    appendToLog(this.unshownLines.splice(0));
    this.cpu.draw();
    this.viewers.draw();
  }

  private keepSave(): void {
    if (!this.game) return;
    const bytes = this.emulator.saveData();
    if (bytes.every((byte, index) => byte === (this.save?.[index] ?? 0xff))) return;
    this.save = bytes;
    storeSave(this.game.info.saveKey, bytes);
  }

  private erase(): void {
    const { game } = this;
    if (!game || !confirm("Erase this game's save?")) return;
    this.game = undefined;
    eraseSave(game.info.saveKey);
    this.load(game.info, game.rom);
  }
}

/** Makes each of the console's pixels a whole number of the display's. */
function fitScreen(): void {
  const { clientWidth, clientHeight } = element("stage");
  const room = Math.min(clientWidth / SCREEN_WIDTH, clientHeight / SCREEN_HEIGHT);
  const scale = Math.max(1, Math.floor(room * devicePixelRatio)) / devicePixelRatio;
  element("screen").style.width = `${SCREEN_WIDTH * scale}px`;
}
