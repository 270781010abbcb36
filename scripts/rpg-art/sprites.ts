// The sprite sheets and the title picture of examples/rpg.
import { along, Canvas, INK, noise } from "./canvas.ts";

const FIRE = [0xd83828, 0xf88828, 0xf8d048, 0xf8f8d0];
const SHADE = [0x382860, 0x543888, 0x7850b0, 0xa078d8];
const COLORS = {
  k: INK,
  w: 0xf8f8f8,
  W: 0xb8c0d8,
  s: 0xf8d0a0,
  S: 0xe09870,
  h: 0xc06030,
  H: 0x803828,
  b: 0x4880e0,
  B: 0x3050a8,
  r: 0xe84040,
  R: 0xa02840,
  y: 0xf8d048,
  Y: 0xd08828,
  g: 0x58b868,
};
const drawn = (left: number, top: number, art: string, swaps = {}) =>
  new Canvas().stamp(left, top, art, { ...COLORS, ...swaps }).outline();

const FRONT = `...hhhhhh... ..hhYYhhhh.. .hhYhhhhhhH. .hhhHhhHhhH. .HhssHsshhH. .HsksssskSH. ..sksssskS.. ...ssssSS...
  ..rrrrrrRR.. .sbbbbbrBBs. .sBHHyyHHBs.`;
const BACK = `...hhhhhh... ..hhYYhhhh.. .hhYhhhhhhH. .hhhhhhhhhH. .HhhhhhhhHH. .HHhhHhhHHH. ..HHHHHHHH.. ...SSSSSS...
  ..rrrrrrRR.. .sbbrRbbBBs. .sBHrHHHHBs.`;
const SIDE = `...hhhhhh... ..hhYYhhhhh. .hhYhhhhhhhh .hhhhhhHhhH. .HhhhHsssH.. .HHhSsssks.. ..HHSsssks.. ...HSssss...
  .rrRrrrrr... rR.Bbsbbb... ...HHsHHy...`;
const LEGS = [
  "..BbbbbbBB.. ...HH..HH... ...HH..HH...",
  "..BbbbbbBB.. ...HH..HH... ...HH.......",
  "..BbbbbbBB.. ...HH..HH... .......HH...",
];
const STRIDES = [
  "...Bbbbbb... ....HHH..... ....HHHH....",
  "...Bbbbbb... ..HH...HH... ..HH...HHH..",
  "...Bbbbbb... ....HHHH.... .....HHH....",
];
const ELDER = `...ssssS.... ..ssssssS.yy .WssssssSWyY .WwwsswwSW.H .WskssksSW.H ..wwSSwwW..H .bwwwwwwWB.H bbbwwwwWBBss
  bbbbwwWbBB.H sbbbbWbbBB.H .bbbbbbbBB.H .bbbbbbbBB.H .yyyyyyyYY.H ..HH..HH...H`;

const hero = [FRONT, BACK, SIDE].flatMap((top) =>
  (top === SIDE ? STRIDES : LEGS).map((legs) => drawn(2, 1, `${top} ${legs}`)),
);
const people = [
  drawn(2, 1, ELDER, { b: SHADE[2], B: SHADE[1] }),
  drawn(2, 1, `${FRONT} ${LEGS[0]}`, { b: 0xf8f8f8, B: 0xb8c0d8, h: 0xe84040, Y: 0xf8f8f8, r: COLORS.g, R: COLORS.g }),
  drawn(2, 3, `${FRONT} ...HH..HH...`, { b: COLORS.g, B: COLORS.g, h: COLORS.y, Y: 0xf8f8f8, H: COLORS.Y }),
];

const slimes = [0, 1, 0, -1].map((squash) =>
  new Canvas()
    .ball(8, 10 + squash, 6 + squash, 5 - squash, [0xa02860, 0xe05080, 0xf888a0, 0xf8d0d8])
    .stamp(5, 9 + squash, "k....k k....k ..kk..", COLORS)
    .outline(),
);
const bats = [2, 6, 11, 6].map((tip) =>
  new Canvas()
    .polygon([7, 6, 1, tip, 1, tip + 4, 4, 9, 7, 11], SHADE[3])
    .ball(8, 8, 3, 4, SHADE.slice(1))
    .stamp(6, 3, "R. R. .. .. y. .. .w", { ...COLORS, R: SHADE[2] })
    .mirror()
    .outline(),
);

/** A great moth. */
const gloom = [0, 3, 6, 3].map((beat) =>
  new Canvas(64, 48)
    .ball(20 + beat / 2, 34, 10 - beat / 2, 10, SHADE.slice(0, 3))
    .ball(18 + beat / 2, 37, 3, 3, [0x48c8c8])
    .ball(16 + beat / 2, 18 + beat / 2, 15 - beat / 2, 13 - beat / 2, [0xe8c8f0])
    .ball(17 + beat / 2, 19 + beat / 2, 14 - beat / 2, 12 - beat / 2, SHADE, 0.15)
    .ball(14 + beat, 18 + beat / 2, 6, 6, [INK])
    .ball(14 + beat, 18 + beat / 2, 5, 5, FIRE.slice(0, 3))
    .ball(14 + beat, 18 + beat / 2, 2, 3, [INK])
    .paste(
      new Canvas(64, 48)
        .ball(32, 33, 6, 12, SHADE)
        .rect(28, 33, 4, 9, (_, y) => (y % 3 === 0 ? INK : undefined))
        .ball(32, 24, 9, 6, [0xa078d8, 0xe8c8f0, 0xf8f8f8], 0.6)
        .ball(32, 17, 7, 6, SHADE.slice(0, 3))
        .stamp(
          22,
          2,
          "yy...... yyy..... .yyy.... .yyyy... ..yyy... ....yy.. .....y.. ......y. ......y. .......y",
          COLORS,
        )
        .stamp(26, 15, "rr... ryrr. ryyrr .rrr. ..... ....w", COLORS)
        .outline(),
    )
    .mirror()
    .outline(),
);

const flame = (sway: number) =>
  FIRE.reduce(
    (canvas, color, ring) =>
      canvas
        .ball(8, 11, 5.5 - ring * 1.2, 4.5 - ring * 0.8, [color])
        .polygon([3 + ring * 1.3, 10, 8 + sway * (1 - ring / 4), ring * 2, 13 - ring * 1.3, 10], color),
    new Canvas(),
  );
const HEART = ".rr.rr. rwrrrrR rrrrrrR .rrrrR. ..rrR.. ...R...";
const CHEST = "YyYYYYYYYYyY HyHHHHHHHHyH hyhhhyyhhhyh hyhhhYYhhhyh hyhhhhhhhhyh HYHHHHHHHHYH";
const things = [
  ...[4, 3, 1, 3].map((radius) =>
    new Canvas().ball(8, 8, radius, 4, [COLORS.Y, COLORS.y, COLORS.y, FIRE[3]]).outline(),
  ),
  ...[-2, 0, 2, 0].map(flame),
  ...[4, 3].map((radius) => new Canvas().ball(8, 8, radius, radius, [0x48c8c8, 0x48c8c8, COLORS.w]).outline(COLORS.w)),
  ...[2, 4, 5].map((reach) =>
    [0, 1, 2, 3, 4, 5].reduce(
      (canvas, puff) =>
        canvas.ball(8 + reach * Math.cos(puff), 8 + reach * Math.sin(puff), 5 - reach * 0.7, 5 - reach * 0.7, [
          COLORS.W,
          COLORS.w,
        ]),
      new Canvas(),
    ),
  ),
  ...["... .y.", ".y. ywy .y."].map((art) => new Canvas().stamp(7, 7, art, COLORS)),
  drawn(2, 4, `.yhhhhhhhhy. hyhhhhhhhhyh hyhhhhhhhhyh ${CHEST}`),
  drawn(2, 3, `.yHHHHHHHHy. HyHHHHHHHHyH kkkkkkkkkkkk kkkkkkkkkkkk ${CHEST}`),
];
const icons = [
  drawn(1, 2, HEART),
  drawn(1, 2, HEART, { r: SHADE[1], R: SHADE[0], w: SHADE[1] }),
  drawn(1, 1, "..yyy.. .ywyyY. ywyYyyY yyyYyyY yyyYyyY .yyyyY. ..YYY.."),
  drawn(1, 1, "..hhh.. ..WwW.. .WwwwW. gwggggg gwggggg ggggggg .ggggg."),
];

/** The sweep of a sword that faces right. */
const slash = [-0.3, 0.5, 1.2].map((lead) =>
  new Canvas(32).fill((x, y) => {
    const [radius, angle] = [Math.hypot(x - 6, y - 15.5), Math.atan2(y - 15.5, x - 6)];
    const behind = lead - angle;
    if (Math.abs(behind) * radius < 1.3 && radius > 3 && radius < 16) return radius < 6 ? COLORS.y : COLORS.w;
    return behind > 0 && angle > -1.2 && radius < 17 && radius > 10 + behind * 3.5
      ? along([COLORS.w, 0x98d8f8], behind)
      : undefined;
  }),
);

const LETTERS: Record<string, string> = {
  E: "##### ##... ##... ####. ##... ##... #####",
  M: "##...## ###.### ####### ##.#.## ##...## ##...## ##...##",
  B: "#####. ##..## ##..## #####. ##..## ##..## #####.",
  R: "#####. ##..## ##..## #####. ##.##. ##..## ##..##",
};

function title(): Canvas {
  const sky = [0x181838, 0x202050, 0x302868, 0x503078, 0x804080, 0xb85878, 0xe88068, 0xf8b070];
  const picture = new Canvas(240, 160).fill((x, y) =>
    y < 80 && noise(x, y) < 0.004 ? 0xf8f8d0 : along(sky, (y + ((x + y) % 2) * 3) / 128),
  );
  const ridge = (color: number, top: (x: number) => number) => picture.fill((x, y) => (y > top(x) ? color : undefined));
  ridge(0x684078, (x) => 96 + Math.abs((x % 90) - 40) / 2 + 2 * Math.sin(x / 4));
  ridge(0x403060, (x) => 124 + 7 * Math.sin(x / 23) + Math.abs((x % 8) - 4) * 2);
  ridge(0x201838, (x) => 148 - 24 * Math.exp(-(((x - 44) / 44) ** 2)) + noise(x, 0) * 2);
  picture.polygon([35, 128, 39, 96, 34, 90, 54, 90, 49, 96, 53, 128], (x) => (x < 42 ? 0x403060 : 0x201838));
  picture
    .rect(43, 104, 2, 5, FIRE[2])
    .stamp(60, 117, ".kk.. kkkk. kkkk. .rrrr kkkkr kkkk. kkkk. k..k. k..k. k..k.", COLORS);
  const word = new Canvas(40, 7);
  let left = 0;
  for (const letter of "EMBER") {
    word.stamp(left, 0, LETTERS[letter], { "#": 1 });
    left += LETTERS[letter].indexOf(" ") + 1;
  }
  const logo = new Canvas(150, 40).fill((x, y) =>
    word.at((x - 10 + (y >> 3)) >> 2, Math.floor((y - 2) / 5))
      ? along(FIRE, 1 - (y + ((x + y) % 2) * 2) / 40)
      : undefined,
  );
  return picture.paste(logo.outline(0x701830).outline(0x100820), 44, 22);
}

export const pictures = {
  hero: Canvas.strip(hero),
  people: Canvas.strip(people),
  foes: Canvas.strip([...slimes, ...bats]),
  gloom: Canvas.strip(gloom),
  things: Canvas.strip(things),
  icons: Canvas.strip(icons),
  slash: Canvas.strip(slash),
  title: title(),
};
