// gbafix's flags carry their values with no blank (`-tTITLE`), and a bare `-t` means something else, so they are read
// here and not by commander.
import { existsSync } from "node:fs";
import { parse } from "node:path";
import { HEADER_LENGTH, checkHeader, fixHeader } from "../../linker/header.ts";
import type { HeaderFields } from "../../linker/options.ts";
import { fail } from "../../support/diagnostic.ts";
import { readInputFile } from "../../support/read-file.ts";
import { writeFilesWhole } from "../../support/write-files.ts";
import { print } from "../terminal.ts";

const TITLE_LENGTH = 12;
const NO_BLANK = "A flag's value follows it with no blank, as in -tTITLE.";

interface Request {
  paths: string[];
  fields: HeaderFields;
  pad: boolean;
  debugEntry?: 0 | 1;
}

export function run(words: string[]): void {
  const paths = fixFiles(words);
  if (!words.includes("--silent")) for (const path of paths) print(`Fixed ${path}`);
}

/** Changes no file unless all can be fixed. Returns their paths. */
export function fixFiles(words: readonly string[]): string[] {
  const request = readWords(words);
  if (request.paths.length === 0) fail("name the ROM to fix", "For example: gbats fix game.gba -p -tTITLE");
  writeFilesWhole(request.paths.map((path) => ({ path, content: fixed(path, request) })));
  return request.paths;
}

function readWords(words: readonly string[]): Request {
  const request: Request = { paths: [], fields: {}, pad: false };
  for (const word of words) {
    const [flag, value] = [word.slice(0, 2), word.slice(2)];
    if (!word.startsWith("-")) request.paths.push(word);
    else if (word === "-p") request.pad = true;
    else if (flag === "-t") request.fields.title = value;
    else if (flag === "-c") request.fields.gameCode = value;
    else if (flag === "-m") request.fields.makerCode = value;
    else if (flag === "-r") request.fields.version = readNumber(flag, value);
    else if (flag === "-d") request.debugEntry = readNumber(flag, value) % 2 === 1 ? 1 : 0;
    else if (word !== "--silent" && flag !== "-v") fail(`${word} is not a flag of fix`, "Add --help to see them.");
  }
  return request;
}

/** As C reads it: decimal, hexadecimal after 0x, or octal after 0. */
function readNumber(flag: string, text: string): number {
  if (!/^(0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.test(text)) fail(`${flag} needs a number, as in ${flag}1`, NO_BLANK);
  return Number(text.replace(/^0(?=\d)/, "0o"));
}

function fixed(path: string, { fields, pad, debugEntry, paths }: Request): Uint8Array {
  if (paths.length > 1 && !existsSync(path)) fail(`cannot read ${path}: there is no such file`, NO_BLANK);
  const input = readInputFile(path);
  if (Buffer.from(input.subarray(0, 4)).toString("latin1") === "\x7fELF") {
    fail(`${path} is an ELF file, not a ROM`, "Fix the .gba file that is made from it.");
  }
  if (input.length < HEADER_LENGTH) {
    fail(`${path} has ${input.length} bytes, and a header alone takes ${HEADER_LENGTH}`, "Check that it is the ROM.");
  }
  const title = (fields.title === "" ? parse(path).name : fields.title)?.slice(0, TITLE_LENGTH);
  checkHeader({ ...fields, title });
  const rom = new Uint8Array(pad ? 2 ** Math.ceil(Math.log2(input.length)) : input.length).fill(0xff);
  rom.set(input);
  fixHeader(rom, { ...fields, title }, debugEntry);
  return rom;
}
