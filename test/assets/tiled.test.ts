import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { toPicture } from "../../assets/convert/picture.ts";
import { readImage } from "../../assets/formats/image.ts";
import { temporaryFolder } from "../support/folders.ts";
import { aseprite, CLEAR, longs, noise, png } from "../support/media.ts";
import {
  difference,
  halfwords,
  hasSamples,
  include,
  includeError,
  includeWarnings,
  painterOf,
  sample,
  SAMPLES,
} from "./include.ts";

const idsOf = ({ cells, kinds }) => halfwords(cells).map((kind) => kinds[kind].id);
const valuesOf = ({ entries }) => Object.fromEntries(entries.map(({ name, text }) => [name, text]));

describe.skipIf(!hasSamples)("public samples", () => {
  const read = (name) => include("includeMap", join(SAMPLES, "tiled"), { bitsPerPixel: 8 }, `tiled_${name}.tmx`);

  it("gives one map for every encoding, with the pixels of its tile sheet", () => {
    const [layer] = read("csv").layers;
    const text = sample("tiled/tiled_csv.tmx").text();
    const ids = /"csv">([^<]*)/
      .exec(text)[1]
      .split(",")
      .map((id) => id - 1);
    expect(idsOf(layer)).toEqual(ids);
    const sheet = toPicture(readImage(sample("tiled/tilesheet.png")));
    const expected = (x, y) => {
      const id = ids[(y >> 5) * 100 + (x >> 5)];
      return id < 0 ? CLEAR : sheet.pixels[(Math.floor(id / 14) * 32 + (y & 31)) * 448 + (id % 14) * 32 + (x & 31)];
    };
    expect(difference(640, 640, painterOf(layer), expected)).toBeUndefined();
    for (const name of ["base64", "base64_external", "base64_gzip", "base64_zlib"]) {
      expect(Buffer.from(read(name).layers[0].entries).equals(layer.entries), name).toBe(true);
    }
  });

  it("reads objects, groups and infinite maps", () => {
    expect(read("base64").objects[2].points[1]).toEqual({ x: 203, y: 313 });
    expect(read("group_layers").layers.map((layer) => layer.name)).toEqual(["tile-1", "tile-2", "tile-3"]);
    expect(read("object_groups").objects).toEqual([]);
    expect(read("base64_zlib_infinite")).toMatchObject({ width: 32 * 48, height: 32 * 48 });
  });
});

// Three tiles of 16×16, with a margin of 1 and spacing of 2.
const tilePixel = (id, x, y) => 1 + (noise(id, x, y) % 15);
const SHEET = png(54, 18, (x, y) =>
  (x - 1) % 18 < 16 && y > 0 && y < 17 ? tilePixel(Math.floor((x - 1) / 18), (x - 1) % 18, y - 1) : 99,
);
const TILESET = `<tileset name="ground" tilewidth="16" tileheight="16" margin="1" spacing="2">
<image source="sheet.png"/>
<tile id="1" type="solid"><properties><property name="hurt" type="int" value="3"/></properties></tile></tileset>`;
const IDS = [1, 0, 2, 3];

const tmx = (body, attributes = 'width="2" height="2"') => `<?xml version="1.0" encoding="UTF-8"?>
<map orientation="orthogonal" tilewidth="16" tileheight="16" ${attributes}>
<tileset firstgid="1" source="art/ground.tsx"/>${body}</map>`;
const layer = (data, attributes = "") => `<layer name="café" width="2" height="2" ${attributes}>${data}</layer>`;
const csv = (ids, attributes) => layer(`<data encoding="csv">\n${ids.join(",\n")}\n</data>`, attributes);
const base64 = (bytes, kind) =>
  layer(`<data encoding="base64" compression="${kind}"> ${bytes.toString("base64")} </data>`);
const json = (fields) => {
  const tilesets = [{ firstgid: 1, source: "art\\ground.tsx" }];
  const layers = [{ type: "tilelayer", name: "café", width: 2, height: 2, ...fields }];
  return JSON.stringify({ type: "map", width: 2, height: 2, tilewidth: 16, tileheight: 16, tilesets, layers }, null, 1);
};
const files = (map, others) => ({ "a.tmx": map, "art/ground.tsx": TILESET, "art/sheet.png": SHEET, ...others });
const read = (map, others) => include("includeMap", files(map, others));

describe("layers", () => {
  const plain = tmx(csv(IDS));
  it.each(
    Object.entries({
      CSV: plain,
      XML: tmx(layer('<data><tile gid="1"/><tile/><tile gid="2"/><tile gid="3"/></data>')),
      Base64: tmx(base64(longs(...IDS), "")),
      zlib: tmx(base64(deflateSync(longs(...IDS)), "zlib")),
      gzip: tmx(base64(gzipSync(longs(...IDS)), "gzip")),
      Zstandard: tmx(base64(Buffer.concat([Buffer.from("28b52ffd2010810000", "hex"), longs(...IDS)]), "zstd")),
      JSON: json({ data: IDS }),
      "JSON with zlib": json({
        encoding: "base64",
        compression: "zlib",
        data: deflateSync(longs(...IDS)).toString("base64"),
      }),
      "UTF-16 with CRLF": Buffer.from(`\ufeff${plain.replaceAll("\n", "\r\n")}`, "utf16le"),
      "JSON with a byte-order mark": `\ufeff${json({ data: IDS })}`,
    }),
  )("reads %s", (_, text) => {
    const [result] = read(text).layers;
    const expected = (x, y) => (x > 15 && y < 16 ? CLEAR : tilePixel(IDS[(y >> 4) * 2 + (x >> 4)] - 1, x & 15, y & 15));
    expect([result.name, idsOf(result)]).toEqual(["café", [0, -1, 1, 2]]);
    expect(difference(32, 32, painterOf(result), expected)).toBeUndefined();
  });

  it("flips and turns tiles as Tiled does", () => {
    // Horizontal, vertical, a quarter turn clockwise, and a quarter turn back.
    const [result] = read(tmx(csv([0x80000001, 0x40000001, 0xa0000001, 0x60000001]))).layers;
    const sources = [(x, y) => [15 - x, y], (x, y) => [x, 15 - y], (x, y) => [y, 15 - x], (x, y) => [15 - y, x]];
    const expected = (x, y) => tilePixel(0, ...sources[(y >> 4) * 2 + (x >> 4)](x & 15, y & 15));
    expect(difference(32, 32, painterOf(result), expected)).toBeUndefined();
  });

  it("stands a tall image on its cell, moves a group, and flattens for includeBackground", () => {
    const tree =
      '<tileset firstgid="10" tilewidth="8" tileheight="24"><tile id="4"><image source="t.png"/></tile></tileset>';
    const map = tmx(
      `${tree}${csv([1, 1, 1, 1])}<group offsetx="8">${csv([0, 0, 14, 0])}</group>${csv(IDS, 'visible="0"')}`,
    );
    const all = files(map, { "t.png": png(8, 24, (x) => (x & 1 ? 500 : CLEAR)) });
    const expected = (x, y) => (x >> 3 === 1 && y >= 8 && x & 1 ? 500 : tilePixel(0, x & 15, y & 15));
    const flat = include("includeBackground", all, { bitsPerPixel: 8 });
    expect(difference(32, 32, painterOf(flat), expected)).toBeUndefined();
    const { layers } = include("includeMap", all);
    expect([layers[0].tiles === layers[1].tiles, layers[2].tiles, idsOf(layers[2])]).toEqual([
      true,
      null,
      [0, -1, 1, 2],
    ]);
  });

  it("moves an infinite map, and its objects, to start at (0, 0)", () => {
    const chunk = layer('<data encoding="csv"><chunk x="-2" y="0" width="2" height="2">0,1,0,2</chunk></data>');
    const map = read(tmx(`${chunk}<objectgroup><object x="3" y="4"/></objectgroup>`, 'infinite="1"'));
    expect([idsOf(map.layers[0]), map.objects[0].x, map.objects[0].y]).toEqual([[0, -1, 1, -1], 19, 4]);
  });
});

it("gives objects what their templates and tiles say", () => {
  const template = `<template><tileset firstgid="5" source="ground.tsx"/>
    <object name="spike" gid="6" width="16" height="16">
    <properties><property name="speed" type="float" value="1.5"/></properties></object></template>`;
  const objects = `<objectgroup name="things" offsetx="2">
    <object id="7" template="art/spike.tx" x="10.4" y="32"><properties>
    <property name="hurt" type="int" value="9"/><property name="note">a &amp; b</property>
    <property name="box" type="class"><properties><property name="open" type="bool" value="true"/></properties>
    </property></properties></object></objectgroup>`;
  const [object] = read(tmx(objects), { "art/spike.tx": template }).objects;
  expect(object).toMatchObject({ id: 7, name: "spike", type: "solid", layer: "things", x: 12, y: 16, tile: { id: 1 } });
  expect(valuesOf(object.properties)).toEqual({ hurt: "9", speed: "1.5", note: "a & b", "box.open": "true" });
});

describe("what Tiled shows", () => {
  const withTileset = (from, to) => ({ "art/ground.tsx": TILESET.replace(from, to) });
  const painted = (map, others) => painterOf(include("includeBackground", files(map, others), { bitsPerPixel: 8 }));
  const warningsOf = (map, others) => includeWarnings("includeMap", files(map, others)).join("\n");

  it("draws layers and repeating images at any offset", () => {
    const sky = '<imagelayer offsetx="3" offsety="-5" repeatx="1"><image source="sky.png"/></imagelayer>';
    const paint = painted(tmx(sky + csv([0, 0, 1, 0], 'offsetx="5" offsety="-2"')), {
      "sky.png": png(7, 12, (x, y) => 100 + x + 7 * y),
    });
    const expected = (x, y) => {
      if (x >= 5 && x < 21 && y >= 14 && y < 30) return tilePixel(0, x - 5, y - 14);
      return y < 7 ? 100 + ((x + 4) % 7) + 7 * (y + 5) : CLEAR;
    };
    expect(difference(32, 32, paint, expected)).toBeUndefined();
  });

  it.each([
    ["stretch", (x, y) => (x >> 2) + 4 * (y >> 1) + 1],
    ["preserve-aspect-fit", (x, y) => (x < 4 || x >= 12 ? CLEAR : ((x - 4) >> 1) + 4 * (y >> 1) + 1)],
  ])("draws tiles at the grid's size: %s", (mode, expected) => {
    const tileset = `<tileset firstgid="9" tilewidth="4" tileheight="8" tilerendersize="grid" fillmode="${mode}"><image source="t.png"/></tileset>`;
    const paint = painted(tmx(tileset + csv([9, 0, 0, 0])), { "t.png": png(4, 8, (x, y) => x + 4 * y + 1) });
    expect(difference(16, 16, paint, expected)).toBeUndefined();
  });

  it("keeps the tiles' numbers when their sheet has been widened", () => {
    const tileset = '<tileset firstgid="9" tilewidth="16" tileheight="16"><image source="t.png" width="32"/></tileset>';
    const given = [
      tmx(tileset + csv([9, 10, 11, 12])),
      { "t.png": png(48, 32, (x, y) => 1 + (x >> 4) + 3 * (y >> 4)) },
    ];
    expect([0, 16].map((x) => painted(...given)(x, 16))).toEqual([4, 5]);
    expect(warningsOf(...given)).toContain("was saved when its image was 32 pixels wide, not 48");
  });

  it("keeps an object's flips, visibility, text, shape, rotation and tile offset", () => {
    const objects = `<objectgroup><object gid="${2 ** 31 + 1}" x="0" y="32" width="32" height="32"/>
      <object visible="0"><ellipse/></object><object><text wrap="1">Keep out</text></object>
      <object x="10" y="20" rotation="90"><polyline points="0,0 5,0"/></object></objectgroup>
      <objectgroup visible="0"><object><point/></object></objectgroup>`;
    expect(read(tmx(objects), withTileset("<image", '<tileoffset x="2" y="-3"/><image')).objects).toMatchObject([
      { shape: "tile", flipX: true, flipY: false, visible: true, x: 4, y: -6 },
      { shape: "ellipse", visible: false },
      { shape: "text", text: "Keep out" },
      {
        shape: "polyline",
        rotation: 90,
        points: [
          { x: 10, y: 20 },
          { x: 10, y: 25 },
        ],
      },
      { shape: "point", visible: false },
    ]);
  });

  const member = (name, type, value, propertyType) => ({ name, type, value, propertyType });
  const PROJECT = JSON.stringify({
    propertyTypes: [
      { name: "Enemy", type: "class", members: [member("health", "int", 3), member("box", "class", { w: 9 }, "Box")] },
      { name: "Box", type: "class", members: [member("w", "int", 1), member("h", "int", 2)] },
      { name: "solid", type: "class", members: [member("hurt", "int", 0), member("slip", "bool", true)] },
    ],
  });
  const ENEMIES = tmx(`${csv(IDS)}<objectgroup><object type="Enemy"/><object class="Enemy"><properties>
    <property name="health" type="int" value="12"/><property name="lid" type="class" propertytype="Box"><properties>
    <property name="h" type="int" value="5"/></properties></property></properties></object></objectgroup>`);

  it("takes classes' defaults from the nearest project", () => {
    const all = Object.fromEntries(Object.entries(files(ENEMIES)).map(([name, it]) => [`maps/${name}`, it]));
    const { objects, kinds } = include("includeMap", { ...all, "game.tiled-project": PROJECT });
    expect([...objects, kinds[2]].map((it) => valuesOf(it.properties))).toEqual([
      { health: "3", "box.w": "9", "box.h": "2" },
      { health: "12", "box.w": "9", "box.h": "2", "lid.w": "1", "lid.h": "5" },
      { hurt: "3", slip: "true" },
    ]);
    const older =
      '<objecttypes><objecttype name="Enemy"><property name="health" type="int" default="4"/></objecttype></objecttypes>';
    expect(valuesOf(read(ENEMIES, { "objecttypes.xml": older }).objects[0].properties)).toEqual({ health: "4" });
  });

  const frames = (...ids) =>
    `<tile id="0"><animation>${ids.map((id) => `<frame tileid="${id}" duration="50"/>`).join("")}</animation></tile><tile`;
  it.each([
    [ENEMIES, {}, 'the members of the class "Box" that have their default values are left out'],
    [ENEMIES, { "a.tiled-project": "{" }, "defaults are ignored: a.tiled-project: this JSON file is damaged"],
    [tmx(`<group opacity="0.5" name="mist">${csv(IDS)}</group>`), {}, 'the layer "mist" has an opacity'],
    [tmx(csv(IDS, 'tintcolor="#ff0000" mode="add"')), {}, /blend mode[^]*tint colour/],
    [tmx('<objectgroup parallaxx="0.5"/>'), {}, "objects do not keep"],
    [tmx('<properties><property name="a" type="list"/></properties>'), {}, 'the property "a" is a list'],
    [
      tmx(csv(IDS)),
      withTileset("<properties", '<objectgroup><object width="30" height="9"/></objectgroup><properties'),
      "out of its cell",
    ],
    [
      tmx(csv(IDS)),
      {
        ...withTileset("<tile id", `${frames(0, 1)} id`),
        "art/sheet.png": png(54, 18, (x, y) => 20 * Math.floor(x / 18) + (noise(x, y) % 15)),
      },
      /not animated, since with all their frames.*tile 0, from art\/sheet.png/,
    ],
  ])("warns of what it leaves out (%#)", (map, others, message) => {
    expect(warningsOf(map, others)).toMatch(message);
  });

  it("has nothing to say of a plain map", () => {
    expect(warningsOf(tmx(csv(IDS) + csv(IDS, 'visible="0" opacity="0.5"')))).toBe("");
  });
});

describe("bad maps", () => {
  it.each([
    [tmx(csv([1, 2, 3, 9])), 'the layer "café" has the tile 9 at (1, 1), which no tileset has'],
    [tmx(csv([1, 2, 3])), "has 3 tiles where its size calls for 4"],
    [tmx(csv([1, "x", 3, 1])), "at position 2"],
    [tmx(base64(deflateSync(Buffer.alloc(1 << 24)), "zlib")), "more data than its size calls for"],
    [tmx(base64(Buffer.from("28b52ffd00a0010000", "hex"), "zstd")), "more tiles than its size calls for"],
    [tmx("").replace("orthogonal", "isometric"), "the map is isometric"],
    [tmx("").replace('tilewidth="16"', 'tilewidth="12"'), "tiles of 12×16"],
    [tmx("", 'width="99999" height="99999"'), "the limit is"],
    [tmx("<group>".repeat(40) + "</group>".repeat(40)), "nested more than 32 deep"],
    [tmx("<group>".repeat(50_000)), "this XML file is damaged"],
    [tmx("<layer>"), /XML file is damaged.*line 3/],
    [json({ data: IDS }).replace('"width"', "width"), "JSON file is damaged (line 3"],
    [Buffer.from(tmx(csv(IDS)), "latin1"), "line 3: this file is not UTF-8"],
    [tmx("").replace("ground", "lost"), "art/lost.tsx: there is no such file; the path is written in a.tmx"],
    [TILESET, "this is not a Tiled map"],
  ])("names the cause (%#)", (text, message) => {
    expect(includeError("includeMap", files(text))).toMatch(message);
  });
});

it("meets damage to any file with a result or a clear error", () => {
  const cels = [{ paint: (x, y) => x + y }];
  const seeds = [
    ["includeMap", tmx(`${csv(IDS)}<objectgroup><object gid="2"><polygon points="1,2 3,4"/></object></objectgroup>`)],
    ["includeMap", json({ data: IDS, properties: [{ name: "a", type: "class", value: { b: 1 } }] })],
    [
      "includeSprites",
      aseprite({ width: 8, height: 8, frames: [{ cels }, { cels }], tags: [{ name: "a", from: 0, to: 1 }] }),
    ],
    ["includeSprites", png(8, 8, (x) => x)],
  ];
  const folder = temporaryFolder(files(""));
  let refusals = 0;
  for (let round = 0; round < Number(process.env.GBATS_FUZZ_ROUNDS ?? 300); round++) {
    const [name, seed] = seeds[round % seeds.length];
    const bytes = Buffer.from(seed);
    for (let n = noise(round) % 3; n >= 0; n--) {
      bytes[noise(round, n) % bytes.length] = n & 1 ? noise(n, round) : bytes[noise(n, round) % bytes.length];
    }
    writeFileSync(join(folder, "damaged"), bytes);
    try {
      include(name, folder, {}, "damaged");
    } catch (error) {
      expect(error.name, `round ${round}: ${error.stack}`).toBe("InputError");
      expect(error.message, `round ${round}`).not.toMatch(/undefined|Cannot read/);
      refusals++;
    }
  }
  expect(refusals).toBeGreaterThan(50);
});
