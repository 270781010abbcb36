import { describe } from "vitest";
import { CLEAR, noise, png } from "../support/media.ts";
import { Random } from "../support/random.ts";
import { itShows, placed, stack } from "./scenes.ts";

const random = new Random(1);
const inDisc = (x, y, radius) => Math.hypot(x, y) < radius + 0.5;
const NEIGHBOURS = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

/** Whether each method, with these arguments, covers (x, y). */
const COVERS = {
  setPixel: ([left, top], x, y) => x === left && y === top,
  fillRect: ([left, top, width, height], x, y) => x >= left && x < left + width && y >= top && y < top + height,
  drawRect: (box, x, y) =>
    COVERS.fillRect(box, x, y) && NEIGHBOURS.some(([i, j]) => !COVERS.fillRect(box, x + i, y + j)),
  fillCircle: ([left, top, radius], x, y) => inDisc(x - left, y - top, radius),
  drawCircle: (disc, x, y) =>
    COVERS.fillCircle(disc, x, y) && NEIGHBOURS.some(([i, j]) => !COVERS.fillCircle(disc, x + i, y + j)),
  drawLine([x0, y0, x1, y1], x, y) {
    if (Math.abs(y1 - y0) > Math.abs(x1 - x0)) return COVERS.drawLine([y0, x0, y1, x1], y, x);
    if (x0 > x1) return COVERS.drawLine([x1, y1, x0, y0], x, y);
    const rise = x0 === x1 ? 0 : Math.round(((x - x0) * Math.abs(y1 - y0)) / (x1 - x0));
    return x >= x0 && x <= x1 && y === y0 + Math.sign(y1 - y0) * rise;
  },
};
const point = () => [random.between(-30, 260), random.between(-30, 180)];
const size = () => random.between(-2, 50);
const SHAPES = [
  ...Array.from({ length: 6 }, () => [
    ["fillRect", ...point(), size(), size()],
    ["fillCircle", ...point(), random.below(30)],
    ["drawRect", ...point(), size(), size()],
    ["drawCircle", ...point(), random.below(60)],
    ["drawLine", ...point(), ...point()],
    ["setPixel", ...point()],
  ]).flat(),
  ["drawLine", -32000, -21000, 32100, 21200],
  ["drawLine", 131, 32000, 7, -32000],
  ["drawLine", 9, 9, 9, 9],
  ["drawCircle", 20, 20, 0],
  ["setPixel", 240, 3],
];
const colorOf = (index) => (index * 773 + 5) & 0x7fff;
const shapes = (x, y) => colorOf(SHAPES.findLastIndex(([name, ...values]) => COVERS[name](values, x, y)) + 2);

const full = (x, y) => colorOf(noise(x >> 2, y % 7) % 200);
const solid = (x, y) => full(x * 4, y);
const holed = (x, y) => ((x + y) % 3 ? solid(x, y) : CLEAR);
const PLACES = [
  [-3, -2],
  [10, 20],
  [31, 41],
  [153, 120],
  [233, 155],
  [300, 0],
];
const blits = stack(
  ...PLACES.flatMap(([x, y]) => [placed(x + 5, y + 3, 13, 9, holed), placed(x, y, 13, 9, solid)]),
  () => colorOf(1),
);

// Two glyphs of 10×3 in white, with a dark red pixel under the first.
const glyphs = (x, y) =>
  y < 2 && (x < 10 ? x === 2 || (y === 0 && x > 2 && x < 5) : true) ? 0x7fff : x === 2 ? 8 : CLEAR;
const text = (ink, shadow) => {
  const recolor = (left) => (x, y) => ({ 0x7fff: ink, 8: shadow })[glyphs(left + x, y)] ?? CLEAR;
  return stack(
    placed(-1, 5, 3, 3, recolor(2)),
    placed(3, 5, 10, 3, recolor(10)),
    placed(-1, 8, 10, 3, recolor(10)),
    () => colorOf(1),
  );
};

const files = {
  "full.png": png(240, 160, full),
  "small.png": png(160, 128, full),
  "solid.png": png(13, 9, solid),
  "holed.png": png(13, 9, holed),
  "font.png": png(20, 3, glyphs),
};

function scenesOf(mode) {
  const canvas = `Mode${mode}`;
  const pixel = (index) => (mode === 4 ? index : `new Color(${colorOf(index)})`);
  const bitmap = (name, options = "") =>
    mode === 4
      ? `includeIndexedBitmap("./${name}.png", { palette: "./full.png", ${options} })`
      : `includeBitmap("./${name}.png", { ${options} })`;
  const draw = (x, y, name, options) => `${canvas}.drawBitmap(${x}, ${y}, ${bitmap(name, options)});`;
  const screenful = (options) => draw(0, 0, mode === 5 ? "small" : "full", options);
  const palette =
    mode === 4 ? "for (let i = 1; i < 64; i++) Mode4.setColor(i, new Color((i * 773 + 5) & 0x7fff));" : "";
  const scenes = [
    [
      "shapes",
      palette + SHAPES.map(([name, ...values], i) => `${canvas}.${name}(${values}, ${pixel(i + 2)});`).join(""),
      shapes,
    ],
    ["text", `${canvas}.drawText(-1, 5, "ab\\nb", ${pixel(9)}, font);`, text(colorOf(9), mode === 4 ? CLEAR : 8)],
    [
      "pixels that it reads",
      `${canvas}.setPixel(3, 1, ${pixel(7)}); ${canvas}.fillRect(0, 0, 240, 160, ${canvas}.getPixel(3, 1));`,
      () => colorOf(7),
    ],
    ["a whole picture", screenful(), full],
    ["an LZ77 picture", screenful('compress: "lz77"'), full],
    ["a run-length picture", screenful('compress: "rle"'), full],
    [
      "clipped and transparent pictures",
      PLACES.map(([x, y]) => draw(x, y, "solid") + draw(x + 5, y + 3, "holed")).join("") +
        (mode === 4 ? `Mode4.setColor(255, new Color(${colorOf(1)}));` : ""),
      blits,
    ],
  ];
  return scenes.map(([name, code, painter]) => [
    `Mode ${mode} draws ${name}`,
    `${canvas}.show(); ${canvas}.clear(${mode === 4 && painter === blits ? 255 : pixel(1)}); ${code}` +
      // What is drawn after a flip must stay hidden.
      (mode === 3 ? "" : `${canvas}.flip(); ${canvas}.clear(${pixel(3)});`),
    mode === 5 ? stack(placed(40, 16, 160, 128, painter)) : painter,
  ]);
}

describe("bitmap modes", () => {
  itShows(
    {
      imports: "includeBitmap, includeFont, includeIndexedBitmap, Mode3, Mode4, Mode5",
      setUp: 'const font = includeFont("./font.png", { width: 10, height: 3, characters: "ab" });',
      files,
    },
    [5, 3, 4].flatMap(scenesOf),
  );
});
