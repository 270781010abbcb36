import type { HeaderFields } from "../linker/options.ts";

export const CODE_PLACEMENTS = ["auto", "rom", "iwram"] as const;
export const NUMBER_RULES = ["integer", "javascript"] as const;
export const WAIT_STATES = ["auto", "fast", "slow"] as const;
export const EMIT_KINDS = ["flow", "typed", "wat", "ir", "asm", "map"] as const;

/** The least and the most that each size may be, in bytes. */
export const SIZE_LIMITS = { stackSize: [256, 32512], heapSize: [256, 262144] } as const;

/** What flags, `asconfig.json` and the options of `build` can each say. */
export interface Settings {
  /** The ROM to write. The ELF, and whatever `emit` asks for, go beside it. */
  outFile?: string;
  /** A folder in which to write a web page that plays the game. */
  web?: string;
  /** Where code without `"use rom"` or `"use iwram"` goes. */
  code?: (typeof CODE_PLACEMENTS)[number];
  /** Whose arithmetic whole numbers follow. Under `integer`, the default, `7 / 2` is 3; under `javascript`, 3.5. */
  numbers?: (typeof NUMBER_RULES)[number];
  /** Leaves out the bounds, null, division and stack checks. */
  unchecked?: boolean;
  /** Builds an image that runs from EWRAM, with no cartridge. */
  multiboot?: boolean;
  /** How fast the cartridge is read. `auto`, the default, is `fast` if a test at start-up passes. */
  waitStates?: (typeof WAIT_STATES)[number];
  /** The least IWRAM to keep for the stack, in bytes. */
  stackSize?: number;
  /** The most that the heap may take, in bytes. */
  heapSize?: number;
  /** In the header: up to 12 ASCII characters. */
  title?: string;
  /** In the header: 4 characters. */
  gameCode?: string;
  /** In the header: 2 characters. */
  makerCode?: string;
  /** In the header: 0 to 255. */
  gameVersion?: number;
  /** A file from `gbats profile`, to guide placement and inlining. */
  profile?: string;
  /** The stages to write out as text. */
  emit?: readonly (typeof EMIT_KINDS)[number][];
}

export function headerOf({ title, gameCode, makerCode, gameVersion }: Settings): HeaderFields {
  return { title, gameCode, makerCode, version: gameVersion };
}
