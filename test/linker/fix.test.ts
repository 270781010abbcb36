import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { fixFiles } from "../../cli/commands/fix.ts";
import { packageRoot } from "../../support/package-root.ts";
import { temporaryFolder } from "../support/folders.ts";

/** The input's length, the flags, and the start of the SHA-256 of what devkitPro's gbafix 1.05 makes of them. */
const VECTORS = [
  [192, [], "47f44bd5ff3bfc1cac5d7e599dc25b90"],
  [300, ["-p"], "3abfbac46724ed868b31174c8c91e825"],
  [512, ["-p"], "328b4a66ac37265b894beb14ecbcaf09"],
  [1000, ["-tHELLO", "-cABCD", "-m01", "-r1"], "52a385c02d01ead0946252f1f26285dd"],
  [1000, ["-tA long title past twelve"], "d9ac1bcb1922c00ea75bc19cbd7046b0"],
  [1000, ["-t"], "4796722f7a24e095c697b0cd9d886648"],
  [256, ["-r0x10"], "f85b88fae3b0f54870ec4d229d82cb4a"],
  [256, ["-r010"], "21412229fbb99e0139cca08c08d6e185"],
  [256, ["-d0"], "70f488a00d428b7e3f38b6d6dd21eeec"],
  [256, ["-d1"], "629b58311a3f5fd0902290d5aa824906"],
  [4097, ["-p", "-tPONG", "-cZPGE", "-m00", "-r255"], "4366bbd90e7753a8a227d8a57395d94b"],
];

const input = (length) => Uint8Array.from({ length }, (_, index) => index * 7 + 3);
const romWith = (bytes) => join(temporaryFolder({ "my.game.gba": bytes }), "my.game.gba");
const digest = (path) => createHash("sha256").update(readFileSync(path)).digest("hex").slice(0, 32);

it.each(VECTORS)("fixes %i bytes with %j as gbafix does", (length, flags, expected) => {
  const path = romWith(input(length));
  fixFiles([path, ...flags]);
  expect(digest(path)).toBe(expected);
});

it("takes gbafix's flags on the command line, before or after the file", () => {
  const [length, flags, expected] = VECTORS.at(-1);
  const path = romWith(input(length));
  const args = [join(packageRoot, "bin/gbats.js"), "fix", ...flags.slice(0, 2), path, ...flags.slice(2)];
  expect(spawnSync(process.execPath, args, { encoding: "utf8" })).toMatchObject({ status: 0, stderr: "" });
  expect(digest(path)).toBe(expected);
});

it.each([
  [Buffer.concat([Buffer.from("\x7fELF")], 400), [], /is an ELF/],
  [input(191), [], /191 bytes.*header/],
  [input(256), ["-cAB"], /game code "AB" is too short/],
  [input(256), ["-r256"], /0 to 255/],
  [input(256), ["-r09"], /-r needs a number/],
  [input(256), ["-x"], /-x is not a flag/],
  [input(256), ["-t", "TITLE"], /cannot read TITLE[^]*-tTITLE/],
])("refuses, and leaves the file as it was: %#", (bytes, flags, message) => {
  const path = romWith(bytes);
  expect(() => fixFiles([path, ...flags])).toThrow(message);
  expect(readFileSync(path)).toEqual(Buffer.from(bytes));
});
