import { describe } from "vitest";
import { CLEAR, noise, png } from "../support/media.ts";
import { itShows, modulo, placed, stack } from "./scenes.ts";

/** A picture made of `kinds` different tiles, each in one of three sets of colours. */
const tiled =
  (seed, kinds, colors = 15) =>
  (x, y) => {
    const kind = noise(seed, x >> 3, y >> 3) % kinds;
    const value = noise(seed, kind, x & 7, y & 7);
    return value % 4 ? seed * 1000 + (kind % 3) * 100 + ((value >>> 2) % colors) : CLEAR;
  };
const [wide, small, rich, floor, roof] = [
  tiled(1, 600),
  tiled(2, 9),
  tiled(3, 40, 20),
  tiled(4, 90, 9),
  tiled(5, 20, 9),
];
const scrolled = (paint, width, height, left, top) => (x, y) => paint(modulo(x + left, width), modulo(y + top, height));
const wideAt = (x, y) => scrolled(wide, 520, 296, x, y);
const smallAt = (x, y) => scrolled(small, 64, 24, x, y);
const tile = (number) => (x, y) => small(number * 16 + x, y);
const glyph = (x, y) => (noise(x, y) % 3 || x % 11 === 0 ? 0x7fff : CLEAR);
const letter = (x, y, index, color) =>
  placed(x, y, 12, 6, (i, j) => (glyph(index * 12 + i, j) === CLEAR ? CLEAR : color));
const inBox = (x, y, left, top, right, bottom) => x >= left && x < right && y >= top && y < bottom;

const MAP = `<map width="3" height="2" tilewidth="16" tileheight="24">
<properties><property name="wind" type="float" value="2.25"/></properties>
<tileset firstgid="1" tilewidth="16" tileheight="24"><image source="small.png"/><tile id="2" type="solid"/></tileset>
<layer name="back" width="3" height="2"><data encoding="csv">1,1,1,1,1,1</data></layer>
<layer name="front" width="3" height="2"><data encoding="csv">0,0,0,0,3,0</data></layer>
<layer name="marks" visible="0" width="3" height="2"><data encoding="csv">0,0,0,0,0,0</data></layer>
<objectgroup><object name="start" x="5" y="7">
<properties><property name="n" type="int" value="-4"/></properties></object></objectgroup></map>`;

const program = {
  imports: `AffineBackground, Background, includeAffineBackground, includeBackground, includeBytes, includeFont,
    includeMap, includeSprites, includeTiles, Layer, Mode3, scanlines, screen, Sprite, TextLayer, TileGrid`,
  setUp: `const wide = includeBackground("./wide.png"), small = includeBackground("./small.png", { compress: "lz77" });
    const rich = includeBackground("./rich.png", { bitsPerPixel: 8, compress: "rle" }), map = includeMap("./map.tmx");
    const floor = includeAffineBackground("./floor.png"), roof = includeAffineBackground("./roof.png");
    const font = includeFont("./font.png", { width: 12, height: 6, characters: "ab", monospace: true });
    const square = includeSprites("./square.png");
    let back = new Background(wide);
    function fresh(): void { screen.disposeBackgrounds(); back = new Background(small); }
    function glide(x: i32, y: i32, frames: i32): void {
      for (let i = 0; i < frames; i++) { nextFrame(); back.scrollTo(back.scrollX + x, back.scrollY + y); }
    }`,
  files: {
    "wide.png": png(520, 296, wide),
    "small.png": png(64, 24, small),
    "rich.png": png(256, 256, rich),
    "floor.png": png(256, 256, floor),
    "roof.png": png(128, 128, roof),
    "font.png": png(24, 6, glyph),
    "square.png": png(32, 32, () => 0x7c00),
    "map.tmx": MAP,
    "data.bin": Uint8Array.of(1, 2, 250),
  },
};
const plain = stack(smallAt(0, 0));

describe("backgrounds", () => {
  itShows(
    program,
    [
      ["show a picture", "", stack(wideAt(0, 0))],
      ["stream as they scroll forwards", "glide(11, 5, 45);", stack(wideAt(495, 225))],
      ["and backwards, past the edges", "glide(-19, -13, 40);", stack(wideAt(-265, -295))],
      ["and jump", "back.scrollTo(100001, 7);", stack(wideAt(100001, 7))],
      [
        "of both depths stack in the order of their making",
        "new Background(rich).scrollTo(3, 300); new Background(small).scrollTo(-5, 21);",
        stack(smallAt(-5, 21), scrolled(rich, 256, 256, 3, 300), wideAt(100001, 7)),
      ],
      ["give their memory back", "for (let i = 0; i < 9; i++) { new Background(rich).dispose(); fresh(); }", plain],
      ["hide", "back.visible = false;", () => 0],
      [
        "take a place among the sprites",
        `back.visible = true; back.priority = 2; square.draw(0, 0);
       const s = new Sprite(square); s.priority = 3; s.draw(40, 0);`,
        stack(
          placed(0, 0, 32, 32, () => 0x7c00),
          smallAt(0, 0),
          placed(40, 0, 32, 32, () => 0x7c00),
        ),
      ],
      [
        "show the layers of a map, which the game can read",
        `screen.disposeBackgrounds(); new Background(map.layer("back"));
       const front = map.layer("front"); new Background(front);
       const start = map.object("start"), bytes = includeBytes("./data.bin");
       assert(front.tileAt(16, 47).type == "solid" && front.tileAt(15, 47).id == -1 && front.tileAt(-17, 30).id == -1);
       assert(start.y == 7 && start.properties.getInt("n") == -4 && map.properties.getFixed("wind").eq(2.25));
       assert(!map.properties.has("rain") && bytes.length == 3 && bytes[2] == 250);`,
        scrolled(stack(placed(16, 24, 16, 24, tile(2)), scrolled(tile(0), 16, 24, 0, 0)), 48, 48, 0, 0),
      ],
      [
        "are set tile by tile in a grid",
        `screen.disposeBackgrounds();
       const grid = new TileGrid(includeTiles("./small.png", { width: 16, height: 24 }), 5, 20);
       grid.set(0, 0, 1); grid.set(1, 1, 0); grid.scrollTo(9, -30); nextFrame();
       grid.set(4, 19, 3); grid.set(1, 1, -1); grid.set(2, 2, grid.get(0, 0));`,
        scrolled(
          stack(placed(0, 0, 16, 24, tile(1)), placed(64, 456, 16, 24, tile(3)), placed(32, 48, 16, 24, tile(1))),
          80,
          480,
          9,
          -30,
        ),
      ],
      [
        "of text are clipped, and stay in front",
        `screen.disposeBackgrounds(); const text = new TextLayer(8, 16); new Background(small);
       text.drawText(50, 10, "a", Color.BLUE, font); text.clear();
       text.fillRect(3, 0, 27, 15, Color.GREEN); text.clearRect(17, 9, 3, 2);
       text.drawText(-5, 12, "ab", Color.RED, font);
       text.drawText(233 - font.measure("a\\nb"), 20, "ba", Color.CYAN, font);`,
        stack(
          placed(0, 0, 240, 24, letter(221, 20, 1, 0x7fe0)),
          placed(0, 0, 240, 24, letter(233, 20, 0, 0x7fe0)),
          letter(-5, 12, 0, 31),
          letter(7, 12, 1, 31),
          (x, y) => (inBox(x, y, 3, 8, 30, 15) && !inBox(x, y, 17, 9, 20, 11) ? 0x3e0 : CLEAR),
          smallAt(0, 0),
        ),
      ],
      [
        "that are affine scale and turn, two at once",
        `screen.disposeBackgrounds(); const a = new AffineBackground(floor); a.pin(128, 100); a.transform(0, 0.5);
       const b = new AffineBackground(roof); b.repeats = true; b.pin(0, 0, 0, 0); b.transform(90, 1);`,
        stack(
          (x, y) => roof(modulo(y, 128), modulo(-x, 128)),
          (x, y) => placed(0, 0, 256, 256, floor)(2 * x - 112, 2 * y - 60),
        ),
      ],
      [
        "that are affine take single cells, beside a regular one",
        `fresh(); const a = new AffineBackground(roof);
       a.setTile(3, 1, a.getTile(0, 0)); a.setTile(6, 1, a.getTile(0, 0));`,
        stack(
          placed(0, 0, 128, 128, (x, y) => (y >> 3 === 1 && [3, 6].includes(x >> 3) ? roof(x & 7, y & 7) : roof(x, y))),
          smallAt(0, 0),
        ),
      ],
      [
        "give way to a bitmap mode",
        "Mode3.show(); Mode3.clear(Color.BLACK); Mode3.setPixel(5, 6, Color.RED);",
        (x, y) => (x === 5 && y === 6 ? 31 : 0),
      ],

      ["fade to white", "fresh(); screen.fadeTo(16, 3);", () => 0x7fff],
      ["fade to black", "screen.brightness = -16;", () => 0],
      [
        "blend",
        `screen.brightness = 0; screen.disposeBackgrounds(); screen.backdrop = Color.rgb(0, 16, 0);
       const text = new TextLayer(); text.fillRect(40, 0, 8, 8, Color.rgb(16, 0, 0)); screen.blend(text.layer, 4);
       const s = new Sprite(square); s.translucent = true; s.draw(0, 0);`,
        (x, y) =>
          inBox(x, y, 40, 0, 48, 8) ? 4 | (12 << 5) : inBox(x, y, 0, 0, 32, 32) ? (12 << 5) | (7 << 10) : 16 << 5,
      ],
      [
        "show in a mosaic",
        "screen.blend(Layer.None, 16); screen.backdrop = Color.BLACK; fresh(); screen.mosaic = 4;",
        (x, y) => plain(x & ~3, y & ~3),
      ],
      [
        "show through windows",
        "screen.mosaic = 1; screen.showWindow(1, -9, 20, 300, 500); screen.showWindow(0, 5, 6, 70, 80, Layer.Sprites);",
        (x, y) => (y >= 20 && !inBox(x, y, 5, 6, 75, 86) ? plain(x, y) : 0),
      ],
      [
        "show through a shaped window",
        "screen.hideWindow(1); scanlines.window((y) => 100 - y, (y) => 100 + y);",
        (x, y) => (x >= 100 - y && x < 100 + y ? plain(x, y) : 0),
      ],
      ["wave", "back.scrollX = 7; scanlines.scrollX(back, (y) => y * 3 + 1);", (x, y) => plain(x + 8 + y * 3, y)],
      ["squash", "back.scrollX = 0; scanlines.scrollY(back, (y) => y >> 1);", (x, y) => plain(x, y + (y >> 1))],
      [
        "lie on a backdrop that changes",
        "scanlines.backdrop((y) => new Color(y + 1));",
        stack(smallAt(0, 0), (_, y) => y + 1),
      ],
      ["return to normal", "scanlines.stop();", plain],
    ],
    [
      ["too many backgrounds", "for (let i = 0; i < 4; i++) new Background(small);"],
      ["too many backgrounds", "for (let i = 0; i < 2; i++) new AffineBackground(roof);"],
      ["64 KB of video memory", "for (let i = 0; i < 3; i++) new TextLayer();"],
      ["hidden in Tiled", 'new Background(map.layer("marks"));'],
      ["no tile or image layer of this name", 'map.layer("sky");'],
      ["disposed of", 'const text = new TextLayer(); text.dispose(); text.drawText(0, 0, "a");'],
      [
        "at most 15 colours",
        "const text = new TextLayer(); for (let i = 0; i < 16; i++) text.fillRect(i, 0, 1, 1, new Color(i));",
      ],
    ],
  );
});
