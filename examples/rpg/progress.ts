// All that a saved game remembers.
import { SaveSlot, Sram } from "gbats";

export type Place = "village" | "forest" | "cave";

export class Progress {
  chapter: "theft" | "quest" | "homecoming" = "theft";
  at = { place: "village" as Place, x: 0, y: 0 };
  hearts: i32 = 5;
  maxHearts: i32 = 5;
  power: i32 = 1;
  coins: i32 = 0;
  potions: i32 = 0;
  /** By their names in the maps. */
  openChests = new Set<string>();
}

export const progress = new Progress();
export const slot = new SaveSlot(new Sram());
