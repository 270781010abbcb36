// What the server tells the page.
import type { Usage } from "../../linker/image.ts";

/** Sent whole from `/events` when the page connects, and whenever it changes. */
export interface ServerState {
  /** The last good build, whose ROM is at `/game.gba` and whose `DebugInfo`, or null, is at `/debug.json`. */
  game?: GameInfo;
  building: boolean;
  /** How many consoles to show, on a link cable. One unless given. */
  players?: number;
  /** Of the latest build, as a terminal would show them. */
  errors: string[];
  warnings: string[];
}

export interface GameInfo {
  /** Differs between any two builds. */
  id: string;
  /** The same for the quick build of an edit and the real one that follows it. */
  revision: string;
  /** For the download. */
  fileName: string;
  /** Names this game's save in the browser's storage. */
  saveKey: string;
  /** Absent, like the rest, for a ROM that was not built here. */
  usage?: Usage;
  quick?: boolean;
  /** Since the edit. */
  milliseconds?: number;
}
