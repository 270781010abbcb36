import { describe } from "vitest";
import { aseprite, CLEAR, noise, png } from "../support/media.ts";
import { itShows, placed, stack } from "./scenes.ts";

const art = (seed, colors) => (x, y) => (noise(seed, x, y) % 5 ? seed * 300 + (noise(x, y, seed) % colors) : CLEAR);
const SIZES = [8, 16, 32, 64]
  .flatMap((w) => [8, 16, 32, 64].map((h) => [w, h]))
  .filter(([w, h]) => w + h !== 72 && w + h !== 80);
const [hero, big, rich, other] = [art(1, 15), art(2, 15), art(3, 60), art(4, 40)];
const heroAt = (x, y, paint = hero) => placed(x, y, 16, 16, paint);
const bigAt = (x, y, frame) => placed(x, y, 64, 64, (i, j) => big(frame * 64 + i, j));
const tinted = (x, y) => (x >> 3) * 100 + ((x + y * 8) % 15) + 1;
const flat = (color) => ({ cels: [{ paint: () => color }] });
const range = (count) => Array.from({ length: count }, (_, index) => index);

const program = {
  imports: "fixed, includeSprites, Mode3, Sprite, spriteRoom",
  setUp: `const hero = includeSprites("./hero.png"), big = includeSprites("./big.png", { width: 64 });
    const tinted = includeSprites("./tinted.png", { width: 8 }), walker = new Sprite(includeSprites("./walk.aseprite"));
    function play(name: string, frames: i32, y: i32): void {
      walker.play(name);
      for (let i = 0; i < frames; i++) { walker.draw(0, y); walker.draw(8, y); nextFrame(); }
      walker.draw(walker.finished ? 16 : 0, y);
    }`,
  files: {
    "hero.png": png(16, 16, hero),
    "big.png": png(64 * 20, 64, big),
    "rich.png": png(16, 16, rich),
    "other.png": png(16, 16, other),
    "tinted.png": png(8 * 16, 8, tinted),
    "walk.aseprite": aseprite({
      width: 8,
      height: 8,
      frames: [{ ...flat(10), milliseconds: 50 }, flat(20), { ...flat(30), milliseconds: 17 }],
      tags: [
        { name: "loop", from: 0, to: 2 },
        { name: "once", from: 1, to: 2, repeat: 1 },
      ],
    }),
    ...Object.fromEntries(SIZES.map(([w, h]) => [`${w}x${h}.png`, png(w, h, hero)])),
  },
};
const walker = (x, color) => stack(placed(x, 0, 8, 8, () => color));

describe("sprites", () => {
  itShows(
    program,
    [
      [
        "are drawn over one another in order, and cut by each edge",
        "hero.draw(5, 5); hero.draw(9, 7); hero.draw(-7, 150); hero.draw(231, -9); hero.draw(512, 256);",
        stack(heroAt(9, 7), heroAt(5, 5), heroAt(-7, 150), heroAt(231, -9)),
      ],
      ["vanish when not drawn", "", () => 0],
      [
        "come in all twelve sizes",
        SIZES.map(([w, h], i) => `includeSprites("./${w}x${h}.png").draw(${(i % 4) * 60}, ${(i >> 2) * 45});`).join(""),
        stack(...SIZES.map(([w, h], i) => placed((i % 4) * 60, (i >> 2) * 45, w, h, hero)).reverse()),
      ],
      [
        "number 128",
        "for (let i = 0; i < 128; i++) hero.draw((i & 15) * 15, (i >> 4) * 20);",
        (x, y) =>
          stack(
            ...[0, 1].map((back) =>
              x >= back * 15 ? heroAt((Math.floor(x / 15) - back) * 15, y - (y % 20)) : () => CLEAR,
            ),
          )(x, y),
      ],
      [
        "flip",
        "const s = new Sprite(hero); s.flipX = true; s.draw(0, 0); s.flipY = true; s.draw(20, 0);",
        stack(
          heroAt(0, 0, (x, y) => hero(15 - x, y)),
          heroAt(20, 0, (x, y) => hero(15 - x, 15 - y)),
        ),
      ],
      [
        "scale, turn, and flip while scaled",
        `const s = new Sprite(hero); s.transform(0, 2); s.draw(8, 8); s.stretch(0, 1, 2); s.draw(100, 8);
       s.flipX = true; s.draw(140, 8); s.flipX = false; s.transform(90, 1); s.draw(60, 8);`,
        // The hardware turns about a pixel's corner and samples corners, so a mirrored axis is one pixel further on.
        stack(
          placed(0, 0, 32, 32, (x, y) => hero(x >> 1, y >> 1)),
          placed(100, 0, 16, 32, (x, y) => hero(x, y >> 1)),
          placed(141, 0, 16, 32, (x, y) => hero(15 - x, y >> 1)),
          heroAt(61, 8, (x, y) => hero(y, 15 - x)),
        ),
      ],
      [
        "cycle through more frames than memory holds, and may fill it",
        `for (let i = 0; i < 20; i++) { hero.draw(0, 0); big.draw(0, 0, i); nextFrame(); }
       for (let i = 0; i < 16; i++) big.draw((i & 3) * 60, (i >> 2) * 40, 19 - i);`,
        stack(
          ...range(16)
            .map((i) => bigAt((i & 3) * 60, (i >> 2) * 40, 19 - i))
            .reverse(),
        ),
      ],
      [
        "may use all 16 palettes",
        "for (let i = 0; i < 16; i++) tinted.draw(i * 8, 0, i);",
        stack(placed(0, 0, 128, 8, tinted)),
      ],
      [
        "of 8 bits share the palette with others",
        `tinted.draw(0, 20); includeSprites("./rich.png", { bitsPerPixel: 8 }).draw(0, 0);
       includeSprites("./other.png", { bitsPerPixel: 8 }).draw(20, 0); hero.draw(40, 0);`,
        stack(placed(0, 20, 8, 8, tinted), heroAt(0, 0, rich), heroAt(20, 0, other), heroAt(40, 0)),
      ],
      [
        "past 128 lose those furthest back",
        `const s = new Sprite(tinted); s.priority = 0; s.draw(0, 150);
       for (let i = 0; i < 250; i++) { s.priority = i % 50 == 49 ? 2 : 1; s.draw((i % 25) * 8, (i / 25) * 8); }`,
        // One in front and the last 127 of priority 1, which start at number 120.
        (x, y) => {
          const i = (y >> 3) * 25 + (x >> 3);
          if (x < 200 && i >= 120 && i < 250 && i % 50 !== 49) return tinted(x & 7, y & 7);
          return stack(placed(0, 150, 8, 8, tinted))(x, y);
        },
      ],
      [
        "past 32 KB of tiles lose those furthest back",
        "for (let i = 0; i < 18; i++) big.draw((i % 6) * 35, (i / 6) * 48, i);",
        stack(...range(16).map((i) => bigAt(((17 - i) % 6) * 35, Math.floor((17 - i) / 6) * 48, 17 - i))),
      ],
      [
        "past 16 palettes lose those furthest back",
        "const s = new Sprite(hero); s.priority = 0; s.draw(0, 20); for (let i = 0; i < 16; i++) tinted.draw(i * 8, 0, i);",
        stack(
          heroAt(0, 20),
          placed(8, 0, 120, 8, (x, y) => tinted(x + 8, y)),
        ),
      ],
      [
        "past 32 transforms take the nearest",
        `const s = new Sprite(hero); s.transform(0, 2); s.draw(8, 8);
       for (let i = 1; i < 32; i++) { s.transform(0, fixed(i).div(64)); s.draw(-23, 140); }
       s.transform(2, 2); s.draw(58, 8);`,
        stack(...[0, 50].map((left) => placed(left, 0, 32, 32, (x, y) => hero(x >> 1, y >> 1)))),
      ],
      [
        "tell how much room is left",
        `const s = new Sprite(big); s.transform(10, 1); s.draw(-95, 0); s.draw(-95, 0); s.frame = 1; s.draw(-95, 0);
       const room = spriteRoom;
       if (room.sprites == 125 && room.transforms == 31 && room.tileBytes == 28672 && room.palettes == 15) hero.draw(0, 0);`,
        stack(heroAt(0, 0)),
      ],
      ["hold an animation's frame for its time", 'play("loop", 2, 0);', walker(0, 10)],
      ["then move on", 'play("loop", 0, 0);', walker(0, 20)],
      ["reach the last frame", 'play("loop", 5, 0);', walker(0, 30)],
      ["and loop", 'play("loop", 0, 0);', walker(0, 10)],
      ["show the end of an animation that plays once", 'play("once", 6, 0);', walker(0, 30)],
      ["and stay there, finished", 'play("once", 0, 0);', walker(16, 30)],
      [
        "move out of a bitmap's way, and show in front of it",
        `for (let i = 0; i < 12; i++) big.draw(0, 0, i);
       nextFrame(); Mode3.show(); Mode3.clear(Color.BLUE); big.draw(3, 3, 11); big.draw(70, 3, 0);`,
        stack(bigAt(3, 3, 11), bigAt(70, 3, 0), () => 0x7c00),
      ],
    ],
    [
      ["no animation of this name", 'walker.play("lop");'],
      ["no frame of this number", "for (let i = 0; i < 99; i++) walker.frame = i;"],
    ],
  );
});
