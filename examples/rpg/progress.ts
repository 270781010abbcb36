// All that a saved game remembers.
import { SaveSlot, Sram } from "gbats";

export enum Place {
  Village,
  Forest,
  Cave,
}

export class Progress {
  chapter: i32 = 0;
  place = Place.Village;
  x: i32 = 0;
  y: i32 = 0;
  hearts: i32 = 5;
  maxHearts: i32 = 5;
  power: i32 = 1;
  coins: i32 = 0;
  potions: i32 = 0;
  chests: i32 = 0;
}

export const progress = new Progress();
export const slot = new SaveSlot(new Sram());
