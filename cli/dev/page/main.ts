// Starts the emulators, and follows the server's builds.
import type { DebugInfo } from "../../../emulator/debug-info.ts";
import { Emulator } from "../../../emulator/emulator.ts";
import { type MgbaGlue, startMgba } from "../../../emulator/mgba.ts";
import { element, make } from "../../page/dom.ts";
import type { GameInfo, ServerState } from "../protocol.ts";
import { LinkedPlayer } from "./linked-player.ts";
import { appendToLog } from "./log.ts";
import { Player } from "./player.ts";

const GLUE_URL = "./mgba.js";

let state: ServerState = { building: true, errors: [], warnings: [] };
let connected = true;
let player: Player | LinkedPlayer;

function showProblem(title: string, text: string): void {
  element("problem").hidden = text === "";
  element("problem-title").textContent = title;
  element("problem-text").textContent = text;
}

function status(): [kind: string, text: string] {
  const playing = player.game?.info;
  if (!connected) return ["bad", "The server has stopped"];
  if (state.building) return ["busy", "Building"];
  if (state.errors.length > 0) return ["bad", "Build failed"];
  if (player.crash.length > 0 && playing?.revision === state.game?.revision) return ["bad", "Panic"];
  if (state.game?.quick) return ["busy", `Quick build in ${state.game.milliseconds} ms; the real one follows`];
  if (!playing || playing.id !== state.game?.id)
    return ["busy", playing?.quick ? "Catching up with the quick build" : "Loading"];
  return ["good", playing.milliseconds === undefined ? "Playing" : `Built in ${playing.milliseconds} ms`];
}

function render(): void {
  [element("status").dataset.kind, element("status").textContent] = status();
  const title = state.game ? "Build failed; the last good build is still running" : "Build failed";
  if (state.errors.length > 0) showProblem(title, state.errors.join("\n\n"));
  else showProblem("Panic", player.crash.join("\n"));
  if (!state.game) return;
  const { fileName, quick, usage } = state.game;
  const link = element<HTMLAnchorElement>("download");
  document.title = `${fileName} · gbats`;
  element("name").textContent = link.download = fileName;
  link.hidden = false;
  link.inert = quick === true;
  element("profile").hidden = !usage;
}

async function load(info: GameInfo, warnings: string[]): Promise<void> {
  const [game, debug] = await Promise.all(["game.gba", "debug.json"].map((name) => fetch(`${name}?id=${info.id}`)));
  // The server keeps only the latest build, and tells us of each.
  if (!game.ok || !debug.ok) return;
  const rom = new Uint8Array(await game.arrayBuffer());
  const debugInfo = ((await debug.json()) as DebugInfo | null) ?? undefined;
  if (state.game?.id === info.id) player.load({ info, rom, debugInfo, warnings });
}

function savePlay(play: string): void {
  const link = make("a");
  link.href = URL.createObjectURL(new Blob([play], { type: "text/plain" }));
  link.download = "play.keys";
  link.click();
  URL.revokeObjectURL(link.href);
}

async function writeProfile(play: string): Promise<void> {
  const button = element<HTMLButtonElement>("profile");
  button.disabled = true;
  try {
    const response = await fetch("profile", { method: "POST", body: play });
    appendToLog([{ level: response.ok ? "debug" : "error", text: await response.text() }]);
  } catch {
    appendToLog([{ level: "error", text: "No profile was written: the server has stopped." }]);
  }
  button.disabled = false;
}

async function countPlayers(): Promise<number> {
  const events = new EventSource("events");
  const { data } = await new Promise<MessageEvent<string>>((resolve) => (events.onmessage = resolve));
  events.close();
  return (JSON.parse(data) as ServerState).players ?? 1;
}

async function start(): Promise<void> {
  const [glue, binary] = await Promise.all([import(GLUE_URL) as Promise<{ default: MgbaGlue }>, fetch("mgba.wasm")]);
  const wasm = new Uint8Array(await binary.arrayBuffer());
  const startEmulator = async () => new Emulator(await startMgba(glue.default, wasm));
  const players = await countPlayers();
  const emulators = [await startEmulator(), await startEmulator()];
  while (emulators.length < players) emulators.push(await startEmulator());
  if (players > 1) player = new LinkedPlayer(emulators, render);
  else {
    const alone = (player = new Player(emulators, render));
    element("save-play").onclick = () => savePlay(alone.playText());
    element("profile").onclick = () => writeProfile(alone.playText());
  }

  const events = new EventSource("events");
  events.onerror = () => {
    connected = false;
    render();
  };
  events.onmessage = async ({ data }) => {
    const known = state.game?.id;
    state = JSON.parse(data) as ServerState;
    if ((state.players ?? 1) !== players) return location.reload();
    connected = true;
    render();
    if (state.game && state.game.id !== known) await load(state.game, state.warnings);
  };
}

start().catch((error: Error) => showProblem("The emulator cannot start in this browser", error.message));
