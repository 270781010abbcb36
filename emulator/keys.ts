import { fail, type SourceLocation } from "../support/diagnostic.ts";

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

export const ALL_KEYS = 0x3ff;

/** Keys that are held from one frame to another. Both frames are included; the first frame after boot is 0. */
export interface KeyHold {
  from: number;
  to: number;
  keys: number;
}

/** A press without a last frame lasts long enough for a game that reads the keys every other frame. */
const TAP_FRAMES = 3;

/** Reads a script such as `10:start, 30-90:up+a, 120-:left`. `#` starts a comment. `file` is its name in errors. */
export function parseKeyScript(script: string, file?: string): KeyHold[] {
  return script.split(/\r\n?|\n/).flatMap((line, index) => {
    const entries = line
      .replace(/#.*/, "")
      .replace(/[ \t]+/g, " ")
      .replace(/ ?([:+-]) ?/g, "$1")
      .split(/[\s,]+/);
    const placeOf = (entry: string) =>
      file === undefined ? undefined : { file, line: index + 1, column: Math.max(0, line.indexOf(entry)) + 1 };
    return entries.filter((entry) => entry !== "").map((entry) => parseHold(entry, placeOf(entry)));
  });
}

/** The script that holds `keys[n]` at time n, an entry to a line. */
export function formatHolds(keys: readonly number[]): string {
  const entries: string[] = [];
  for (let from = 0, to = 0; from < keys.length; from = ++to) {
    while (keys[to + 1] === keys[from]) to++;
    const names = Object.entries(Key).flatMap(([name, key]) => (keys[from] & key ? name.toLowerCase() : []));
    if (names.length > 0) entries.push(`${from}-${to}:${names.join("+")}`);
  }
  return entries.join("\n");
}

export function keysAt(holds: readonly KeyHold[], frame: number): number {
  return holds.reduce((keys, hold) => (frame >= hold.from && frame <= hold.to ? keys | hold.keys : keys), 0);
}

function parseHold(entry: string, place?: SourceLocation): KeyHold {
  if (entry === "@play") {
    fail(
      "this key script is a saved play",
      "Name its file with --keys-file, or give `load` its text as `play`.",
      place,
    );
  }
  const match = /^(\d+)(?:-(\d*))?:(.+)$/.exec(entry);
  if (!match) {
    fail(`cannot read "${entry}" in the key script`, "Write FRAME:KEYS or FROM-TO:KEYS, as in 30-90:up+a.", place);
  }
  const [, first, last, names] = match;
  const from = Number(first);
  const to = last === undefined ? from + TAP_FRAMES - 1 : last === "" ? Infinity : Number(last);
  if (to < from) fail(`"${entry}" in the key script ends before it starts`, "Put the earlier frame first.", place);
  return { from, to, keys: names.split("+").reduce((keys, name) => keys | keyNamed(name, place), 0) };
}

function keyNamed(name: string, place?: SourceLocation): number {
  const found = Object.entries(Key).find(([known]) => known.toLowerCase() === name.toLowerCase());
  if (found) return found[1];
  fail(`the console has no key "${name}"`, `Its keys are ${Object.keys(Key).join(", ").toLowerCase()}.`, place);
}
