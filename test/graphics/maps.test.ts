import { describe, expect, it } from "vitest";
import { buildError } from "../support/build.ts";
import { CLEAR, indexedPng, noise, png } from "../support/media.ts";
import { itShows, modulo, placed, stack } from "./scenes.ts";

// Eight opaque tiles of 16×16. The last is in no layer; 2 and 3 are animated; 0 and 1 have collision shapes.
const tile = (id) => (x, y) => 1 + (noise(id, x, y) % 15);
const [COLUMNS, ROWS, FLIP_X, DIAGONAL] = [40, 21, 2 ** 31, 2 ** 29];
const animation = (...frames) =>
  `<animation>${frames.map(([id, time]) => `<frame tileid="${id}" duration="${time}"/>`).join("")}</animation>`;
const TILESET = `<tileset firstgid="1" tilewidth="16" tileheight="16"><image source="tiles.png"/>
<tile id="0" type="slope"><objectgroup><object y="16"><polygon points="0,0 16,0 16,-8"/></object></objectgroup></tile>
<tile id="1"><objectgroup><object width="4" height="2"/><object x="8" y="8" width="8" height="8"><ellipse/></object></objectgroup></tile>
<tile id="2">${animation([2, 100], [4, 50], [5, 200])}</tile><tile id="3">${animation([3, 17], [6, 0])}</tile>
<tile id="7" type="door"/></tileset>`;
const layer = (name, idAt, attributes = "") => {
  const ids = Array.from({ length: COLUMNS * ROWS }, (_, at) => idAt(at % COLUMNS, Math.floor(at / COLUMNS)));
  return `<layer name="${name}" width="${COLUMNS}" height="${ROWS}" ${attributes}><data encoding="csv">${ids}</data></layer>`;
};
const tmx = (body, attributes = "") =>
  `<map width="${COLUMNS}" height="${ROWS}" tilewidth="16" tileheight="16" ${attributes}>${TILESET}${body}</map>`;

const groundId = (column, row) => [1, 2, 1 + FLIP_X, 1 + DIAGONAL, 5][noise(column, row) % 5];
const waterId = (column, row) => [3, 3 + FLIP_X, 4, 1][noise(row, column) % 4];
const hill = (x, y) => (noise(x, y) % 3 ? 300 + (noise(y, x) % 9) : CLEAR);

/** Undoes a cell's flips. */
const upright = (id, x, y) => (id >= FLIP_X ? [15 - x, y] : id >= DIAGONAL ? [y, x] : [x, y]);
const painterOf = (idAt, tileOf = tile) =>
  placed(0, 0, COLUMNS * 16, ROWS * 16, (x, y) => {
    const id = idAt(x >> 4, y >> 4);
    return id === 0 ? CLEAR : tileOf((id & 15) - 1)(...upright(id, x & 15, y & 15));
  });
const moved = (paint, left, top) => (x, y) => paint(x + left, y + top);
const repeated = (paint, width, height) => (x, y) => paint(modulo(x, width), modulo(y, height));
const ground = painterOf(groundId);
const edited = (changes) => painterOf((column, row) => changes[`${column} ${row}`] ?? groundId(column, row));
const water = (second, third) => stack(painterOf(waterId, (id) => tile({ 2: second, 3: third }[id] ?? id)));
const shape = (id) => (x, y) => {
  if (id === 0) return y + 0.5 > 16 - (x + 0.5) / 2;
  return id === 1 && ((x < 4 && y < 2) || Math.hypot(x - 11.5, y - 11.5) <= 4);
};

/** 64 different tiles, which fill their block of video memory. */
const full = (x, y) => 500 + (noise(x, y) % 15);
const road = (x, y) => 1 + (noise(noise(x >> 3, y >> 3) % 30, x & 7, y & 7) % 40);
const roadOf = (width, height) => placed(0, 0, width, height, road);
const withFirstTileAt = (column, row, paint) => (x, y) =>
  x >> 3 === column && y >> 3 === row ? road(x & 7, y & 7) : paint(x, y);
const PALETTE = Array.from({ length: 16 }, (_, entry) => 40 * entry);

const program = {
  imports: `AffineBackground, Background, BG_PALETTE, EditableLayer, includeAffineBackground, includeBackground, includeMap,
    includeSprites, Mode3, screen`,
  setUp: `const level = includeMap("./level.tmx", { extraTiles: ["door"] }), lake = includeMap("./lake.tmx");
    const full = includeBackground("./full.png"), edits = new EditableLayer(level.layer("ground"));
    let back = new Background(full);
    function show(name: string): Background { screen.disposeBackgrounds(); return new Background(level.layer(name)); }
    function glide(x: i32, y: i32, frames: i32): void {
      for (let i = 0; i < frames; i++) { nextFrame(); back.scrollTo(back.scrollX + x, back.scrollY + y); }
    }
    function wait(frames: i32): void { for (let i = 0; i < frames; i++) nextFrame(); }
    let plane: AffineBackground | null = null;`,
  files: {
    "tiles.png": png(128, 16, (x, y) => tile(x >> 4)(x & 15, y)),
    "hill.png": png(20, 24, hill),
    "full.png": png(64, 64, full),
    "tall.png": png(128, 256, road),
    "odd.png": png(200, 72, road),
    "long.png": png(1400, 136, road),
    "kept.png": indexedPng(8, 8, PALETTE, (x) => 7 - x),
    "level.tmx": tmx(
      `<group parallaxx="0.5"><imagelayer name="hills" parallaxx="0.5" parallaxy="0.5" offsetx="3" offsety="-11" repeatx="1">
      <image source="hill.png"/></imagelayer></group>${layer("ground", groundId)}${layer("walls", () => 4, 'visible="0"')}`,
      'parallaxoriginx="40" backgroundcolor="#ff0000"',
    ),
    "lake.tmx": tmx(layer("water", waterId)),
  },
};

describe("backgrounds", () => {
  itShows(
    program,
    [
      [
        "need not repeat",
        "nextFrame(); back.repeats = false; back.scrollTo(-9, -20);",
        stack(placed(9, 20, 64, 64, full)),
      ],
      ["as they scroll", "glide(-7, -3, 25);", stack(placed(184, 95, 64, 64, full))],
      [
        "or may repeat one way",
        "back.repeatsX = true;",
        stack(placed(0, 95, 240, 64, moved(repeated(full, 64, 64), -184, 0))),
      ],
      [
        "of a map end at its edges",
        'back = show("ground"); back.repeats = false; back.viewFrom(300, 100); glide(9, 5, 25);',
        stack(moved(ground, 525, 225)),
      ],
      [
        "have Tiled's parallax",
        'back = show("hills"); back.repeatsY = false; back.viewFrom(1000, 20); screen.backdrop = level.backgroundColor;',
        // The middle of the view is at (1120, 100). A layer moves by its distance from the origin, times 1 - factor.
        stack(
          placed(0, -11 + 100 * 0.5 - 20, 240, 24, moved(repeated(hill, 20, 24), 1000 - 3 - 1080 * 0.75, 0)),
          () => 31,
        ),
      ],
      [
        "show an editable layer as its original",
        "screen.backdrop = Color.BLACK; screen.disposeBackgrounds(); back = new Background(edits); glide(7, 3, 30);",
        moved(ground, 210, 90),
      ],
      [
        "and its changes, on the screen and off it",
        `edits.setTile(250, 100, level.tile("door")); edits.clearTile(300, 200); nextFrame();
         edits.setTile(500, 250, level.tileWithId(1)); edits.setTile(251, 130, edits.tileAt(250, 100)); glide(1, 0, 35);
         edits.clearTile(470, 230);
         assert(edits.tileAt(255, 111).type == "door" && level.layer("ground").tileAt(255, 111).type != "door");
         assert(edits.tileAt(300, 200).id == -1);`,
        stack(moved(edited({ "15 6": 8, "18 12": 0, "31 15": 2, "15 8": 8, "29 14": 0 }), 245, 90)),
      ],
      [
        "and those made while they were hidden",
        `back.visible = false; const other = new Background(edits); edits.reset(); nextFrame();
         edits.clearTile(260, 100); nextFrame(); other.dispose(); back.visible = true;
         const walls = new EditableLayer(level.layer("walls")); walls.setTile(0, 0, level.tile("slope"));
         assert(walls.hasShapeAt(15, 15) && walls.tileAt(16, 0).id == 3);`,
        stack(moved(edited({ "16 6": 0 }), 245, 90)),
      ],
      [
        "start their animations",
        'screen.disposeBackgrounds(); back = new Background(lake.layer("water"));',
        water(2, 3),
      ],
      ["hold each frame for its time", "wait(4);", water(2, 6)],
      ["and then show the next", "", water(4, 6)],
      [
        "in step with layers that are made later",
        'wait(1); new Background(lake.layer("water")); wait(1); back.dispose();',
        water(5, 6),
      ],
      ["and loop", "wait(11);", water(2, 6)],
      [
        "also when affine, with their colours moved along the palette",
        `screen.disposeBackgrounds(); new AffineBackground(includeAffineBackground("./tall.png"));
         new AffineBackground(includeAffineBackground("./lake.tmx")); wait(6);`,
        water(4, 6),
      ],
      [
        "that are affine are padded",
        `screen.disposeBackgrounds(); const a = new AffineBackground(includeAffineBackground("./tall.png")); plane = a;
         a.pin(0, 0, 30, 10); a.transform(0, 0.5); a.setTile(3, 2, a.getTile(0, 0));`,
        stack((x, y) => withFirstTileAt(3, 2, roadOf(128, 256))(2 * x - 60, 2 * y - 20)),
      ],
      [
        "or repeat, with their changes",
        "plane!.repeats = true;",
        (x, y) => repeated(withFirstTileAt(3, 2, road), 128, 256)(2 * x - 60, 2 * y - 20),
      ],
      [
        "at any size",
        `screen.disposeBackgrounds(); const a = new AffineBackground(includeAffineBackground("./odd.png"));
         a.repeats = true; a.transform(90, 1); a.setTile(24, 8, 0);
         for (let i = 0; i <= 30; i++) { nextFrame(); a.pin(-21 * i, 13 * i); }`,
        (x, y) => repeated(withFirstTileAt(24, 8, road), 200, 72)(y - 80 - 630, 120 - x + 390),
      ],
      [
        "and are streamed if they are larger than the hardware's",
        `screen.disposeBackgrounds(); const a = new AffineBackground(includeAffineBackground("./long.png"));
         a.transform(0, 0.5); for (let i = 0; i <= 30; i++) { nextFrame(); a.pin(44 * i, 2 * i); }`,
        stack((x, y) => roadOf(1400, 136)(2 * x - 240 + 1320, 2 * y - 160 + 60)),
      ],
      [
        "and sprites can keep their palette's order",
        `screen.disposeBackgrounds(); new Background(includeBackground("./kept.png", { keepPalette: true, bitsPerPixel: 8 }));
         nextFrame(); BG_PALETTE.index(5).write(Color.RED); includeSprites("./kept.png", { transparent: 0 }).draw(1, 0);`,
        stack(
          placed(1, 0, 7, 8, (x) => PALETTE[7 - x]),
          (x) => PALETTE.with(5, 31)[7 - (x & 7)],
        ),
      ],
      [
        "have collision shapes, flipped with their tiles",
        `Mode3.show(); const layer = level.layer("ground"); Mode3.clear(Color.BLACK);
         for (let y = 0; y < 160; y++) for (let x = 0; x < 240; x++) if (layer.hasShapeAt(x - 8, y)) Mode3.setPixel(x, y, Color.RED);
         const shapes = level.tileWithId(1).shapes; assert(shapes[1].shape == "ellipse" && shapes[1].x == 8);
         assert(level.tile("slope").shapes[0].points[2].y == 8);`,
        stack(
          moved(
            painterOf(groundId, (id) => (x, y) => (shape(id)(x, y) ? 31 : CLEAR)),
            -8,
            0,
          ),
        ),
      ],
    ],
    [
      ["name it in `extraTiles`", 'edits.setTile(0, 0, level.layer("walls").tileAt(0, 0));'],
      ["name it in `extraTiles`", "edits.setTile(0, 0, lake.tileWithId(0));"],
      ["no layer has a tile of this class", 'lake.tile("door");'],
      ["outside the map", "edits.clearTile(-1, 0);"],
      ["only a tile layer", 'new EditableLayer(level.layer("hills"));'],
    ],
  );
});

it("names the files that fill the memory", async () => {
  const source = `import { includeBytes, KEYINPUT } from "gbats"; const all = [includeBytes("./cave.bin")];
    export function main(): void { console.log(all[0][KEYINPUT.read().bits]); }`;
  expect(await buildError({ "main.ts": source, "cave.bin": Buffer.alloc(300_000) }, { multiboot: true })).toContain(
    "./cave.bin",
  );
});
