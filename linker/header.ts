// The cartridge header. A console refuses to start a ROM whose logo, fixed byte or checksum is wrong.

import { type SourceLocation, fail } from "../support/diagnostic.ts";
import type { Chunk } from "./chunk.ts";
import type { HeaderFields } from "./options.ts";
import { ENTRY_SYMBOL } from "./symbols.ts";

export const HEADER_LENGTH = 0xc0;

const LOGO =
  "24ffae51699aa2213d84820a84e409ad11248b98c0817f21a352be199309ce2010464a4af82731ec58c7e83382e3cebf85f4df94" +
  "ce4b09c194568ac01372a7fc9f844d73a3ca9a615897a327fc039876231dc7610304ae56bf38840040a70efdff52fe036f9530f1" +
  "97fbc08560d68025a963be03014e38e2f9a234ffbb3e0344780090cb88113a9465c07c6387f03cafd625e48b380aac7221d4f807";

const Offset = { logo: 0x04, debug: 0x9c, fixed: 0xb2, device: 0xb4, version: 0xbc, checksum: 0xbd } as const;

const TEXT_FIELDS = [
  { key: "title", name: "title", offset: 0xa0, length: 12, exact: false, example: "MY GAME" },
  { key: "gameCode", name: "game code", offset: 0xac, length: 4, exact: true, example: "ZMGE" },
  { key: "makerCode", name: "maker code", offset: 0xb0, length: 2, exact: true, example: "00" },
] as const;

/** A cartridge's clock or rumble motor answers at 0xC4 to 0xC9 in place of the ROM, so nothing is put there. */
const PORT_END = 0xcc;

const BRANCH = 0xea000000;
const BRANCH_TO_SELF = 0xeafffffe;

/** Refuses fields that the header cannot hold. `location` is where they were written. */
export function checkHeader(fields: HeaderFields, location?: SourceLocation): void {
  for (const { key, name, length, exact, example } of TEXT_FIELDS) {
    const text = fields[key];
    if (text === undefined) continue;
    const subject = `the ${name} ${JSON.stringify(text)}`;
    if (/[^ -~]/.test(text)) {
      fail(`${subject} is not plain ASCII`, `Use unaccented letters and digits, as in "${example}".`, location);
    }
    if (exact ? text.length !== length : text.length > length) {
      const remedy = `Use ${exact ? "exactly" : "at most"} ${length} characters, as in "${example}".`;
      fail(`${subject} is too ${text.length > length ? "long" : "short"}`, remedy, location);
    }
  }
  const { version = 0 } = fields;
  if (version !== (version & 0xff)) {
    fail(`the version ${version} does not fit the header`, "Use a whole number from 0 to 255.", location);
  }
}

/**
 * Makes the header valid and sets the fields that are given, which must pass `checkHeader`. `debugEntry` turns on
 * the BIOS's debug handler and picks one of its two addresses.
 */
export function fixHeader(rom: Uint8Array, fields: HeaderFields, debugEntry?: 0 | 1): void {
  rom.set(Buffer.from(LOGO, "hex"), Offset.logo);
  for (const { key, offset, length } of TEXT_FIELDS) {
    const text = fields[key];
    if (text !== undefined) rom.set(Buffer.from(text.padEnd(length, "\0"), "latin1"), offset);
  }
  rom[Offset.fixed] = 0x96;
  rom[Offset.device] = debugEntry ? 0x80 : 0;
  if (debugEntry !== undefined) rom[Offset.debug] = 0xa5;
  if (fields.version !== undefined) rom[Offset.version] = fields.version;
  rom.fill(0, Offset.checksum, HEADER_LENGTH);
  rom[Offset.checksum] = rom.subarray(0xa0, Offset.checksum).reduce((sum, byte) => sum - byte, -0x19);
}

/**
 * The start of the image, with its fields still blank.
 *
 * mGBA guesses whether a small file is a multiboot image. A branch at 0xC0 settles the guess: one that goes backward
 * means a cartridge, and one that goes forward past 0xE4 means multiboot. Otherwise it goes by the addresses that
 * happen to follow.
 */
export function headerChunk(multiboot: boolean): Chunk {
  const entries = multiboot ? [0, 0xc0, 0xe0] : [0];
  const bytes = Buffer.alloc(multiboot ? 0xe8 : PORT_END);
  bytes.writeUInt32LE(BRANCH_TO_SELF, HEADER_LENGTH);
  for (const offset of entries) bytes.writeUInt32LE(BRANCH, offset);
  return {
    name: "header",
    region: "rom",
    alignment: 4,
    size: bytes.length,
    bytes,
    symbols: [{ name: "__gbats_header", offset: 0, kind: "arm", local: true }],
    relocations: entries.map((offset) => ({ offset, kind: "armBranch", symbol: ENTRY_SYMBOL, addend: 0 })),
    mapping: entries.flatMap((offset) => [
      { offset, content: "arm" as const },
      { offset: offset + 4, content: "data" as const },
    ]),
    keep: true,
  };
}
