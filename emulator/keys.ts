import { fail } from "../support/diagnostic.ts";

/** The buttons, by their bits in KEYINPUT. */
export const Key = {
  A: 1,
  B: 2,
  Select: 4,
  Start: 8,
  Right: 16,
  Left: 32,
  Up: 64,
  Down: 128,
  R: 256,
  L: 512,
} as const;

/** Keys that are held from one frame to another. Both frames are included; the first frame after boot is 0. */
export interface KeyHold {
  from: number;
  to: number;
  keys: number;
}

/** A press without a last frame lasts long enough for a game that reads the keys every other frame. */
const TAP_FRAMES = 3;

/** Reads a script such as `10:start, 30-90:up+a, 120-:left`. `#` starts a comment. */
export function parseKeyScript(script: string): KeyHold[] {
  const entries = script
    .replace(/#.*/g, "")
    .replace(/[ \t]+/g, " ")
    .replace(/ ?([:+-]) ?/g, "$1")
    .split(/[\s,]+/);
  return entries.filter((entry) => entry !== "").map(parseHold);
}

export function keysAt(holds: readonly KeyHold[], frame: number): number {
  return holds.reduce((keys, hold) => (frame >= hold.from && frame <= hold.to ? keys | hold.keys : keys), 0);
}

function parseHold(entry: string): KeyHold {
  const match = /^(\d+)(?:-(\d*))?:(.+)$/.exec(entry);
  if (!match) fail(`cannot read "${entry}" in the key script`, "Write FRAME:KEYS or FROM-TO:KEYS, as in 30-90:up+a.");
  const [, first, last, names] = match;
  const from = Number(first);
  const to = last === undefined ? from + TAP_FRAMES - 1 : last === "" ? Infinity : Number(last);
  if (to < from) fail(`"${entry}" in the key script ends before it starts`, "Put the earlier frame first.");
  return { from, to, keys: names.split("+").reduce((keys, name) => keys | keyNamed(name), 0) };
}

function keyNamed(name: string): number {
  const found = Object.entries(Key).find(([known]) => known.toLowerCase() === name.toLowerCase());
  if (!found) fail(`the console has no key "${name}"`, `Its keys are ${Object.keys(Key).join(", ").toLowerCase()}.`);
  return found[1];
}
