import { readFileSync, writeFileSync } from "node:fs";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import opentype from "opentype.js";
import { describe, expect, it } from "vitest";
import { charactersOfFont, missingCharacters } from "../../assets/include/font.ts";
import { packageRoot } from "../../support/package-root.ts";
import { itShows, placed, stack } from "../graphics/scenes.ts";
import { temporaryFolder } from "../support/folders.ts";
import { CLEAR } from "../support/media.ts";
import { itWith } from "../support/tools.ts";
import { halfwords, include, includeError, includeWarnings } from "./include.ts";

const bdf = (glyphs, set = "ISO10646") =>
  [
    `STARTFONT 2.1\nCOMMENT \xe9\nFONTBOUNDINGBOX 10 4 0 -1\nSTARTPROPERTIES 4\nFONT_ASCENT 3\nFONT_DESCENT 1`,
    `CHARSET_REGISTRY "${set}"\nCHARSET_ENCODING "1"\nENDPROPERTIES\nCHARS ${glyphs.length}`,
    ...glyphs.map(([code, advance, box, rows]) => {
      return `STARTCHAR c\nENCODING ${code}\nDWIDTH ${advance} 0\nBBX ${box}\nBITMAP\n${rows.replaceAll(" ", "\n")}\nENDCHAR`;
    }),
    "ENDFONT\n",
  ].join("\n");
const WIDE = [0x52c7, 11, "10 2 0 0", "C0C0 7F80"];
const BDF = bdf([[65, 4, "2 3 1 -1", "80 40 C0"], [106, 2, "2 1 -1 2", "C0"], WIDE, [-1, 1, "1 1 0 0", "80"]]);

/** An OTF file with 8 pixels to the em, whose one letter is a square ring that hangs a pixel below the baseline. */
function ringFont() {
  const path = new opentype.Path();
  for (const corners of [
    [0, -1, 0, 3, 4, 3, 4, -1],
    [1, 0, 3, 0, 3, 2, 1, 2],
  ]) {
    for (let at = 0; at < 8; at += 2) path[at ? "lineTo" : "moveTo"](corners[at] * 128, corners[at + 1] * 128);
    path.close();
  }
  const glyphs = [
    { name: ".notdef", path: new opentype.Path() },
    { name: "o", unicode: 111, path },
  ].map((glyph) => new opentype.Glyph({ ...glyph, advanceWidth: 640 }));
  const metrics = { unitsPerEm: 1024, ascender: 768, descender: -256 };
  return Buffer.from(
    new opentype.Font({ familyName: "Ring", styleName: "Regular", ...metrics, glyphs }).toArrayBuffer(),
  );
}

/** Each character's advance and rows, without the empty rows above and below them. */
function glyphsOf({ codes, strips, height, bits, advances }) {
  const entries = halfwords(codes).map((code, glyph) => {
    const pixel = (x, y) => ((bits[(glyph * strips + (x >> 3)) * height + y] >> (x & 7)) & 1 ? "#" : ".");
    const row = (y) => Array.from({ length: strips * 8 }, (_, x) => pixel(x, y)).join("");
    const rows = Array.from({ length: height }, (_, y) => row(y).replace(/\.+$/, ""));
    return [String.fromCharCode(code), `${advances[glyph]}:${rows.join("/").replace(/^\/+|\/+$/g, "")}`];
  });
  return Object.fromEntries(entries);
}

describe("font files", () => {
  const art = (left, top, rows) => placed(left, top, 99, rows.length, (x, y) => (rows[y][x] === "#" ? 0x7fff : CLEAR));
  itShows(
    {
      imports: "Font, includeFont, TextLayer",
      setUp: "const layer = new TextLayer();",
      files: { "a.bdf": Buffer.from(BDF, "latin1"), "ring.otf": ringFont(), "story.txt": "勇\n" },
    },
    [
      [
        "BDF glyphs stand on their baseline",
        'layer.drawText(0, 0, "A勇j\\nA", Color.WHITE, includeFont("./a.bdf", { charactersFrom: "./story.txt" }));',
        stack(art(0, 0, ["...............##", ".#..##......##", "..#..########", ".##", "", ".#", "..#", ".##"])),
      ],
      [
        "outlines are drawn at their size",
        'layer.clear(); layer.drawText(0, 0, "oo", Color.WHITE, includeFont("./ring.otf", { size: 8 }));',
        stack(art(0, 3, ["####.####", "#..#.#..#", "#..#.#..#", "####.####"])),
      ],
      [
        "the built-in font has accents",
        'layer.clear(); layer.drawText(0, 0, "ü…", Color.WHITE, Font.builtIn);',
        stack(art(0, 0, ["#..#", "", "#..#", "#..#", "#..#", "#..#", ".###.#.#.#"])),
      ],
    ],
  );

  it("the built-in font has a glyph of its own for all of Latin-1", () => {
    const folder = join(packageRoot, "sdk/graphics");
    const characters = JSON.parse(/characters:\s*(".*"),/.exec(readFileSync(join(folder, "font.ts"), "utf8"))[1]);
    const font = include("includeFont", folder, { height: 10, characters }, "font.png");
    const latin1 = String.fromCharCode(...Array.from({ length: 256 }, (_, code) => code)).replace(/\p{Cc}/gu, "");
    expect(missingCharacters(charactersOfFont(font), `${latin1}“”‘’–—…€\n\ufdd0\uffff勇😀勇`)).toEqual(["勇", "😀"]);
    const letters = Object.entries(glyphsOf(font)).filter(([character]) => /\p{L}/u.test(character));
    expect(new Set(letters.map(([, glyph]) => glyph)).size).toBe(letters.length);
  });

  it("only the characters asked for are stored, and a lack of one is told", () => {
    const stored = (options) => [...charactersOfFont(include("includeFont", { "a.bdf": BDF }, options))].join("");
    expect([stored({}), stored({ characters: "勇A" })]).toEqual([" Aj", " A勇"]);
    expect(includeWarnings("includeFont", { "a.bdf": BDF }, { characters: "A者" })[0]).toContain("no glyph for 者");
  });

  it("BDF is read with any line ends, in UTF-16, and in JIS codes", () => {
    const read = (bytes) => glyphsOf(include("includeFont", { "a.bdf": bytes }, { characters: "勇" }))["勇"];
    const crlf = BDF.replaceAll("\n", "\r\n");
    for (const bytes of [
      `\ufeff${crlf}`,
      Buffer.from(`\ufeff${crlf}`, "utf16le"),
      bdf([[0x4d26, ...WIDE.slice(1)]], "JISX0208.1983"),
    ]) {
      expect(read(bytes)).toBe("11:##......##/.########");
    }
  });

  it.each([
    ["ISO8859", "2", 0xa3, "Ł"],
    ["JISX0201.1976", "0", 0xb1, "ｱ"],
    ["GB2312.1980", "0", 0x5650, "中"],
    ["KSC5601.1987", "0", 0x3021, "가"],
    ["BIG5", "0", 0xa4a4, "中"],
  ])("BDF is read in %s", (registry, encoding, code, characters) => {
    const text = bdf([[code, ...WIDE.slice(1)]], registry).replace('"1"', `"${encoding}"`);
    expect([...charactersOfFont(include("includeFont", { "a.bdf": text }, { characters }))]).toEqual([" ", characters]);
  });

  it("monospace centres each glyph in the widest, and spacing adds to that", () => {
    const font = include("includeFont", { "a.bdf": BDF }, { characters: "A勇", monospace: true, spacing: 1 });
    expect(glyphsOf(font).A).toBe("12:....#/.....#/....##");
  });

  it.each([
    [BDF.slice(0, -30), {}, "ends before ENDFONT"],
    [BDF.replace("40\n", ""), {}, "line 18: this should be row 3 of 3"],
    [BDF.replace("BBX 2 3 1 -1", "BBX 2 3"), {}, "line 14: BBX needs 4 whole numbers"],
    [BDF.replace("BBX 2 3 1 -1", "BBX 2 3 1 900"), {}, "the limit is 64×64"],
    [BDF, { size: 8 }, "`size` is not for a BDF file"],
    [ringFont(), {}, "needs a size"],
    [ringFont(), { size: 8, height: 8 }, "`height` is not for a TTF or OTF file"],
    [ringFont().subarray(0, 300), { size: 8 }, "damaged"],
    ["ttcf....", { size: 8 }, "a collection of fonts"],
  ])("bad input %# is refused", (bytes, options, message) => {
    expect(includeError("includeFont", { font: bytes }, options)).toContain(message);
  });

  // otf2bdf draws with FreeType, whose hinting differs in detail, so only a font of pixels agrees in every glyph.
  for (const [path, size, characters, share] of [
    ["/usr/share/fonts/truetype/misaki/misaki_gothic.ttf", 8, "勇者は竜を倒した。アイテム漢字", 0],
    ["/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf", 48, "abcdefghiklmnopqrstuvwxyzABCDEFGH0123456789éüÇ", 0.15],
    [
      "/usr/share/fonts/opentype/cantarell/Cantarell-Regular.otf",
      48,
      "abcdefghiklmnopqrstuvwxyzABCDEFGH0123456789",
      0.02,
    ],
  ]) {
    itWith([path, "otf2bdf"], `${path.split("/").at(-1)} is drawn as FreeType draws it`, () => {
      const folder = temporaryFolder({ font: readFileSync(path) });
      const codes = [...characters].map((character) => character.charCodeAt(0)).join(" ");
      // Its exit code is not 0 even when it succeeds.
      const { stdout } = spawnSync("otf2bdf", [
        "-p",
        `${size}`,
        "-r",
        "72",
        "-l",
        codes,
        ...(path.endsWith(".otf") ? ["-n"] : []),
        path,
      ]);
      writeFileSync(join(folder, "bdf"), stdout);
      const ours = glyphsOf(include("includeFont", folder, { size, characters }, "font"));
      const theirs = glyphsOf(include("includeFont", folder, { characters }, "bdf"));
      const inkOf = (glyphs) =>
        new Set(
          [...characters].flatMap((character) =>
            glyphs[character]
              .split(":")[1]
              .split("/")
              .flatMap((row, y) => [...row].flatMap((pixel, x) => (pixel === "#" ? [`${character} ${x} ${y}`] : []))),
          ),
        );
      const [a, b] = [inkOf(ours), inkOf(theirs)];
      const differing = [...a].filter((it) => !b.has(it)).length + [...b].filter((it) => !a.has(it)).length;
      expect(differing / b.size).toBeLessThanOrEqual(share);
    });
  }
});
