// A play is all that a game has learnt from outside, turn by turn: the keys, its save at boot, and the readings of the
// scan line and the timers, from which games take their seeds. As text it is a key script with `@` lines.
import { fail, type SourceLocation } from "../support/diagnostic.ts";
import { formatHolds, parseKeyScript } from "./keys.ts";

const FORMAT_VERSION = 1;
/** About nineteen hours. */
const MAX_TURNS = 2 ** 22;
const MAX_SAVE_BYTES = 128 * 1024;
const SAVE_ROW_BYTES = 32;
const ERASED = 0xff;

/** The registers whose readings a play holds. */
export const PlayRegister = {
  keyinput: 0x04000130,
  vcount: 0x04000006,
  timer0: 0x04000100,
  timer1: 0x04000104,
  timer2: 0x04000108,
  timer3: 0x0400010c,
} as const;

/** A value that a register gave, so many times in a row. */
export interface Reading {
  value: number;
  times: number;
}

export interface PlayedTurn {
  keys: number;
  /** By address. KEYINPUT is here only if the keys changed within the turn, or if the turn is the last. */
  readings?: Map<number, Reading[]>;
}

export interface Play {
  save?: Uint8Array;
  /** The last was still under way when the play ended. */
  turns: PlayedTurn[];
}

export function newPlay(save?: Uint8Array): Play {
  return { save, turns: [{ keys: 0 }] };
}

/** Whether a key script is a saved play, which counts turns and not frames. */
export function isPlayText(text: string): boolean {
  return /^[ \t]*@/m.test(text);
}

export function playText({ save, turns }: Play): string {
  const lines = ["# A play saved by gbats dev. Its numbers count turns of the game's loop."];
  lines.push(`@play ${FORMAT_VERSION}`, `@turns ${turns.length}`, formatHolds(turns.map(({ keys }) => keys)));
  turns.forEach(({ readings }, turn) => {
    for (const [name, address] of Object.entries(PlayRegister)) {
      const values = readings?.get(address)?.map(({ value, times }) => (times > 1 ? `${value}*${times}` : value));
      if (values) lines.push(`@read ${turn} ${name} ${values.join(" ")}`);
    }
  });
  if (save?.length) {
    lines.push(`@save ${save.length}`);
    for (let offset = 0; offset < save.length; offset += SAVE_ROW_BYTES) {
      const row = [...save.subarray(offset, offset + SAVE_ROW_BYTES)];
      if (row.every((byte) => byte === ERASED)) continue;
      lines.push(`@bytes ${offset} ${row.map((byte) => byte.toString(16).padStart(2, "0")).join("")}`);
    }
  }
  return `${lines.filter((line) => line !== "").join("\n")}\n`;
}

/** `file` is the text's name in errors. */
export function parsePlay(text: string, file?: string): Play {
  const play: Play = { turns: [] };
  let hasVersion = false;
  const keyLines = text.split(/\r\n?|\n/).map((line, index) => {
    const [directive, ...words] = line.replace(/#.*/, "").trim().split(/\s+/);
    if (!directive.startsWith("@")) return line;
    const location = file === undefined ? undefined : { file, line: index + 1, column: 1 };
    if (hasVersion) readDirective(play, directive, words, location);
    else if (directive !== "@play") refuse(`"@play ${FORMAT_VERSION}" must come before ${directive}`, location);
    else if (words.join() !== `${FORMAT_VERSION}`) {
      fail(`this gbats reads only plays of version ${FORMAT_VERSION}`, "Upgrade gbats.", location);
    }
    hasVersion = true;
    return "";
  });
  if (play.turns.length === 0) refuse(`${file ?? "the play"} has no @turns line`);
  for (const { from, to, keys } of parseKeyScript(keyLines.join("\n"), file)) {
    if (from >= play.turns.length) {
      fail(`${file ?? "the play"} presses keys in turn ${from}, after its end`, "Raise the number after @turns.");
    }
    for (let turn = from; turn <= Math.min(to, play.turns.length - 1); turn++) play.turns[turn].keys |= keys;
  }
  return play;
}

function readDirective(play: Play, directive: string, words: string[], location?: SourceLocation): void {
  function number(word = "", most: number): number {
    if (/^\d+$/.test(word) && Number(word) <= most) return Number(word);
    refuse(`${directive} has "${word}" where a number from 0 to ${most} should be`, location);
  }

  if (directive === "@turns" && play.turns.length === 0 && words.length === 1) {
    play.turns = Array.from({ length: number(words[0], MAX_TURNS) }, () => ({ keys: 0 }));
  } else if (directive === "@read" && play.turns.length > 0 && Object.hasOwn(PlayRegister, words[1])) {
    const readings = words.slice(2).map((word) => {
      const [value, times = "1"] = word.split(/\*(.*)/);
      return { value: number(value, 0xffff), times: number(times, Number.MAX_SAFE_INTEGER) };
    });
    const turn = play.turns[number(words[0], play.turns.length - 1)];
    (turn.readings ??= new Map()).set(PlayRegister[words[1] as keyof typeof PlayRegister], readings);
  } else if (directive === "@save" && !play.save && words.length === 1) {
    play.save = new Uint8Array(number(words[0], MAX_SAVE_BYTES)).fill(ERASED);
  } else if (directive === "@bytes" && play.save && words.length === 2 && /^([\da-f]{2}){1,256}$/i.test(words[1])) {
    const bytes = words[1].match(/../g)!.map((digits) => parseInt(digits, 16));
    play.save.set(bytes, number(words[0], play.save.length - bytes.length));
  } else refuse(`cannot read this ${directive} line`, location);
}

function refuse(message: string, location?: SourceLocation): never {
  fail(message, "Save the play again from the page of `gbats dev`.", location);
}
