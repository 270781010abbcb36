// Starts the emulator, and follows the server's builds.
import { Emulator } from "../../../emulator/emulator.ts";
import { type MgbaGlue, startMgba } from "../../../emulator/mgba.ts";
import type { ServerState } from "../protocol.ts";
import { element } from "./dom.ts";
import { appendToLog } from "./log.ts";
import { showMemory } from "./meters.ts";
import { Player } from "./player.ts";

const GLUE_URL = "./mgba.js";

let state: ServerState = { building: true, errors: [], warnings: [] };
let connected = true;
let crash: string[] = [];

async function download(path: string): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await (await fetch(path)).arrayBuffer());
}

function showProblem(title: string, text: string): void {
  element("problem").hidden = text === "";
  element("problem-title").textContent = title;
  element("problem-text").textContent = text;
}

function status(): [kind: string, text: string] {
  if (!connected) return ["bad", "The server has stopped"];
  if (state.building) return ["busy", "Building"];
  if (state.errors.length > 0) return ["bad", "Build failed"];
  if (crash.length > 0) return ["bad", "Panic"];
  return ["good", state.game?.milliseconds === undefined ? "Playing" : `Built in ${state.game.milliseconds} ms`];
}

function render(): void {
  [element("status").dataset.kind, element("status").textContent] = status();
  const title = state.game ? "Build failed; the last good build is still running" : "Build failed";
  if (state.errors.length > 0) showProblem(title, state.errors.join("\n\n"));
  else showProblem("Panic", crash.join("\n"));
}

async function start(): Promise<void> {
  const [glue, wasm] = await Promise.all([import(GLUE_URL) as Promise<{ default: MgbaGlue }>, download("mgba.wasm")]);
  const player = new Player(new Emulator(await startMgba(glue.default, wasm)), (lines) => {
    crash = lines;
    render();
  });

  const events = new EventSource("events");
  events.onerror = () => {
    connected = false;
    render();
  };
  events.onmessage = async ({ data }) => {
    const playing = state.game?.id;
    state = JSON.parse(data) as ServerState;
    connected = true;
    render();
    const { game, warnings } = state;
    if (!game || game.id === playing) return;
    const rom = await download("game.gba");
    if (state.game?.id !== game.id) return;
    player.load(game, rom);
    appendToLog(warnings.map((text) => ({ level: "warn", text })));
    showMemory(game.usage);
    document.title = `${game.fileName} · gbats`;
    element("name").textContent = element<HTMLAnchorElement>("download").download = game.fileName;
    element("download").hidden = false;
  };
}

start().catch((error: Error) => showProblem("The emulator cannot start in this browser", error.message));
