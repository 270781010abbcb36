// All that a saved game remembers.
import { SaveSlot, Sram } from "gbats";

export enum Place {
  Village,
  Forest,
  Cave,
}

export class Progress {
  chapter = 0;
  place = Place.Village;
  x = 0;
  y = 0;
  hearts = 5;
  maxHearts = 5;
  power = 1;
  coins = 0;
  potions = 0;
  chests = 0;
}

export const progress = new Progress();
export const slot = new SaveSlot(new Sram());
