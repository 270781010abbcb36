// The page that `gbats build --web` writes: the game, and nothing of the tools.
import { Emulator } from "../../../emulator/emulator.ts";
import { type MgbaGlue, startMgba } from "../../../emulator/mgba.ts";
import { Controls } from "../../page/controls.ts";
import { drawScreen, fitScreenToStage, startClock } from "../../page/display.ts";
import { element } from "../../page/dom.ts";
import { fromBase64, SaveStore } from "../../page/saves.ts";
import { Speaker } from "../../page/speaker.ts";
import type { WebGame } from "../protocol.ts";
import { watchTouches } from "./touch.ts";

// From the scripts that ../files.ts writes.
declare const mGBA: MgbaGlue;
declare const mgbaWasm: string;
declare const gbatsGame: WebGame;

const MESSAGE_MILLISECONDS = 6000;

function say(text: string): void {
  element("message").textContent = text;
}

function setUpButtons(rom: Uint8Array<ArrayBuffer>, speaker: Speaker): void {
  element("mute").onclick = () => (element("mute").ariaPressed = `${(speaker.muted = !speaker.muted)}`);
  element("full-screen").hidden = !document.fullscreenEnabled;
  element("full-screen").onclick = () =>
    document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen();
  const link = element<HTMLAnchorElement>("download");
  link.href = URL.createObjectURL(new Blob([rom], { type: "application/octet-stream" }));
  link.download = gbatsGame.fileName;
  link.hidden = false;
}

/** Loads the save, and stores it from then on. */
function startWithSave(emulator: Emulator, rom: Uint8Array): void {
  // One host may hold many games, and may put each new version of a game in a new folder.
  const { identity = "" } = gbatsGame;
  const place = location.pathname.replace(/\/(index(\.html)?)?$/, "");
  const saves = new SaveStore(`${identity}@${place}`, ...(identity ? [identity] : []));
  emulator.load(rom, { save: saves.load(), clock: new Date() });
  let hasWarned = false;
  const keep = () => {
    const bytes = emulator.saveData();
    saves.keep(bytes);
    if (saves.works || bytes.length === 0 || hasWarned) return;
    hasWarned = true;
    say("This browser will not keep your saves once the page is closed.");
    setTimeout(() => say(""), MESSAGE_MILLISECONDS);
  };
  setInterval(keep, 1000);
  addEventListener("pagehide", keep);
  document.addEventListener("visibilitychange", keep);
}

async function start(): Promise<void> {
  fitScreenToStage();
  const rom = fromBase64(gbatsGame.rom);
  const speaker = new Speaker();
  const controls = new Controls({ KeyM: () => element("mute").click() });
  watchTouches((keys) => controls.touch(keys));
  setUpButtons(rom, speaker);
  const emulator = new Emulator(await startMgba(mGBA, fromBase64(mgbaWasm)));
  startWithSave(emulator, rom);

  // A frame gets no keys until it has been clicked.
  const hasKeys = document.hasFocus() || document.body.classList.contains("has-touch");
  say(hasKeys ? "" : "Click here to play");
  for (const type of hasKeys ? [] : ["focus", "pointerdown"]) addEventListener(type, () => say(""), { once: true });

  startClock((frames) => {
    const samples = emulator.recordAudio(() => {
      for (let frame = 0; frame < frames; frame++) {
        emulator.setKeys(controls.read());
        emulator.runFrame();
      }
    });
    for (const { text } of emulator.log.splice(0)) console.log("%s", text);
    speaker.play(samples, emulator.sampleRate);
    drawScreen(emulator);
  });
}

start().catch((error: Error) => say(`The game cannot start here: ${error.message}`));
