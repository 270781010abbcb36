// The tileset of examples/rpg, and the letter that stands for each of its parts in a plan of a map.
import { along, Canvas, INK, noise } from "./canvas.ts";

export const COLUMNS = 16;
const GRASS = [0x509850, 0x70b858, 0x90d068];
const LEAF = [0x205048, 0x287048, 0x409848, 0x68c050, 0xa0e070];
const PINE = [0x184048, 0x206050, 0x308060, 0x58a870];
const STONE = [0x484868, 0x687090, 0x9098b0, 0xc0c8d0];
const WOOD = [0x603830, 0x986038, 0xc89058];
const FLOOR = [0x484060, 0x585070, 0x686080];

const ground = (ramp: number[], art = "", colors = {}) =>
  new Canvas()
    .fill((x, y) => (noise(x >> 1, y) < 0.04 ? ramp[2] : ramp[1]))
    .stamp(2, 3, art, { d: ramp[0], l: ramp[2], ...colors });
const TUFTS = "l.l d.d.d .ddd . . . .......l.l .......d.d.d ........ddd";
const FLOWERS = ".p pyp .p .dd . ........p .......pyp ........p ...p....dd ..pyp ...p";
const CRACKS = "..dd .d..dd d.....d . . . ........ll .......lddd ........dd";
const shadowed = (thing: Canvas, color = GRASS[0]) =>
  new Canvas(thing.width, thing.height)
    .ball(thing.width / 2, thing.height - 4, thing.width / 2 - 1, 4, [color])
    .paste(thing.outline());

/** Sixteen tiles, one for each set of open sides: 1 is north, 2 east, 4 south and 8 west. */
function edged(paint: (depth: number, x: number, y: number, open: number) => number | undefined): Canvas {
  const tile = (open: number) =>
    new Canvas().fill((x, y) => {
      const [north, east, south, west] = [y, 15 - x, 15 - y, x].map((gap, side) => (open & (1 << side) ? gap : 9));
      const inward = (gap: number) => Math.max(0, 6 - gap);
      return paint(6 - Math.hypot(inward(Math.min(north, south)), inward(Math.min(east, west))), x, y, open);
    });
  return Canvas.strip(Array.from({ length: 16 }, (_, open) => tile(open)));
}

const path = edged((depth, x, y) => {
  const edge = depth - noise(x >> 1, y >> 1) * 1.6;
  if (edge < 0.8) return edge < -0.2 ? GRASS[1] : 0xb8a060;
  return along([0xc8a870, ...Array<number>(18).fill(0xe0c888), 0xf0e0a8], noise(x >> 1, y + 40));
});
const water = edged((depth, x, y, open) => {
  if (depth < 1) return depth < 0 ? undefined : GRASS[0];
  if (open & 1 && depth < 4 && y < 6) return depth < 3 ? WOOD[1] : 0x3068b8;
  if (depth < 2) return 0xc8f0f8;
  const ripple = [3, 8, 13].indexOf(y);
  return ripple >= 0 && (x + ripple * 6) % 16 < 4 ? [0x58a0e8, 0x88c8f8, 0x5098e0][ripple] : 0x4088d8;
});
const cliff = edged((depth, x, y, open) => {
  if (depth < 1) return depth < -0.8 ? undefined : INK;
  if (open & 4 && y > 2) {
    const across = (x + (y > 8 ? 4 : 0)) % 8;
    return y === 3 ? STONE[3] : across === 0 || y === 9 || y === 14 ? STONE[0] : STONE[across < 4 && y < 12 ? 2 : 1];
  }
  if (depth < 3) return STONE[depth < 2 ? 2 : 0];
  return noise(x >> 1, y >> 1) < 0.15 ? 0x383050 : 0x302848;
});

const trunk = () => new Canvas(32).rect(13, 20, 6, 10, (x) => WOOD[x < 16 ? 1 : 0]);
const tree = [
  [16, 17, 11],
  [8, 16, 7],
  [24, 16, 7],
  [16, 9, 10],
  [11, 13, 6],
  [20, 16, 6],
].reduce(
  (canvas, [x, y, radius]) => canvas.ball(x, y, radius, radius * 0.8, y < 14 ? LEAF.slice(1) : LEAF.slice(0, 4), 0.3),
  trunk(),
);
const pine = [
  [26, 15],
  [19, 12],
  [12, 8],
].reduce(
  (canvas, [foot, reach]) =>
    canvas.polygon([16 - reach, foot - 2, 16, Math.max(0, foot - 18), 16 + reach, foot - 2, 16, foot + 1], (x, y) =>
      along(PINE, 0.45 - (x - 16) / 30 + (y - foot + 5) / 16 + noise(x, y >> 1) * 0.25),
    ),
  trunk(),
);

function house(roof: number[]): Canvas {
  const canvas = new Canvas(64, 48)
    .rect(4, 24, 56, 23, (x, y) => (y < 28 ? 0xc8a870 : y > 42 ? STONE[x % 6 ? 2 : 1] : 0xf0e0b8))
    .polygon([7, 3, 57, 3, 63, 25, 1, 25], (x, y) =>
      y % 5 === 4 ? roof[0] : (x + Math.floor(y / 5) * 3) % 6 === 0 ? roof[0] : roof[y % 5 === 0 ? 2 : 1],
    )
    .rect(46, 1, 7, 9, (x, y) => STONE[y < 3 ? 3 : x < 50 ? 2 : 1]);
  for (const x of [4, 34, 58]) canvas.rect(x, 25, 2, 18, WOOD[1]);
  canvas
    .rect(18, 30, 12, 17, WOOD[0])
    .rect(19, 31, 10, 16, (x) => WOOD[x % 3 ? 2 : 1])
    .rect(26, 39, 2, 2, INK);
  canvas.rect(41, 30, 13, 10, WOOD[0]).rect(42, 31, 11, 8, (x, y) => (x === 47 || y === 35 ? WOOD[0] : 0xf8d048));
  return canvas.outline();
}

const beacon = new Canvas(32)
  .rect(3, 24, 26, 6, (_, y) => STONE[y < 27 ? 3 : 1])
  .rect(10, 12, 12, 14, (x, y) => (y % 4 === 0 ? STONE[0] : along(STONE, (24 - x) / 14)))
  .ball(16, 9, 11, 6, [WOOD[0], 0xd08828, 0xf8d048])
  .ball(16, 7, 8, 2.5, [INK]);
const crystal = new Canvas()
  .polygon([2, 7, 6, 9, 8, 14, 4, 14], 0x48a8c8)
  .polygon([14, 6, 13, 14, 8, 14], 0x3870b0)
  .polygon([8, 0, 11, 5, 10, 14, 6, 14, 5, 5], (x) => (x < 8 ? 0xc8f8f8 : 0x58d0e0));
const fence = new Canvas()
  .rect(0, 6, 16, 2, WOOD[1])
  .rect(0, 10, 16, 2, WOOD[1])
  .rect(6, 3, 4, 12, (x) => WOOD[x < 9 ? 2 : 1]);

export interface Part {
  picture: Canvas;
  column: number;
  row: number;
  /** Ground is walked on, a door is walked into, and the rest are solid. */
  kind: "ground" | "door" | "solid";
  /** For a part with edges, the letters that it runs into without one. */
  joins?: string;
}

const part = (kind: Part["kind"], column: number, row: number, picture: Canvas, joins?: string): Part => ({
  kind,
  column,
  row,
  picture,
  joins,
});

export const parts: Record<string, Part> = {
  ".": part("ground", 0, 0, ground(GRASS)),
  '"': part("ground", 1, 0, ground(GRASS, TUFTS)),
  ",": part("ground", 2, 0, ground(GRASS, FLOWERS, { p: 0xf8f8f8, y: 0xf8d048 })),
  "*": part("ground", 3, 0, ground(GRASS, FLOWERS, { p: 0xf07090, y: 0xf8d048 })),
  _: part("ground", 4, 0, ground(FLOOR)),
  "-": part("ground", 5, 0, ground(FLOOR, CRACKS)),
  "=": part(
    "ground",
    6,
    0,
    new Canvas().fill((x, y) => WOOD[x % 4 === 3 ? 0 : y === 15 || noise(x, y >> 2) < 0.2 ? 1 : 2]),
  ),
  b: part("solid", 7, 0, shadowed(new Canvas().ball(8, 8, 7, 6, LEAF, 0.35))),
  r: part("solid", 8, 0, new Canvas().ball(7, 9, 6, 5, STONE, 0.2).ball(12, 12, 3, 2.5, STONE).outline()),
  f: part("solid", 9, 0, fence.outline(WOOD[0])),
  c: part("solid", 10, 0, shadowed(crystal, FLOOR[0])),
  M: part("door", 11, 0, new Canvas().paste(cliff, -64).ball(8, 15, 8, 14, [STONE[3]]).ball(8, 15, 7, 12, [0x100820])),
  ":": part("ground", 0, 1, path, ":=MB"),
  "~": part("solid", 0, 2, water, "~="),
  "#": part("solid", 0, 3, cliff, "#M"),
  T: part("solid", 0, 4, shadowed(tree)),
  P: part("solid", 2, 4, shadowed(pine)),
  B: part("solid", 4, 4, beacon.outline()),
  H: part("solid", 6, 4, house([0x903038, 0xd05040, 0xf08860])),
  S: part("solid", 10, 4, house([0x304888, 0x4878c0, 0x78a8e0])),
};

export const tileset = Object.values(parts).reduce(
  (sheet, { picture, column, row }) => sheet.paste(picture, column * 16, row * 16),
  new Canvas(COLUMNS * 16, 7 * 16),
);
