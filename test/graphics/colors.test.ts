// Sprites of any size, in depth and as text, and palettes and fades.
import { describe, expect, it } from "vitest";
import { halfwords, include } from "../assets/include.ts";
import { CLEAR, noise, png } from "../support/media.ts";
import { itShows, placed, stack } from "./scenes.ts";

const [WHITE, RED, GREEN, BLUE] = [0x7fff, 0x1f, 0x3e0, 0x7c00];
const range = (count) => Array.from({ length: count }, (_, index) => index);
const COLORS = range(12).map((index) => noise(index) & 0x7fff);
const art = (seed) => (x, y) => (noise(seed, x, y) % 5 ? COLORS[noise(x, y, seed) % 12] : CLEAR);
const [hero, odd, sky] = [art(1), art(2), (x, y) => COLORS[noise(x & 15, y & 15) % 12]];
const boss = (x, y) => (x > 60 && y < 50 ? CLEAR : art(3)(x, y));
const heroAt = (x, y, change = (color) => color) => recolored(placed(x, y, 16, 16, hero), change);
const recolored = (paint, change) => (x, y) => (paint(x, y) === CLEAR ? CLEAR : change(paint(x, y)));

const channels = (color) => [0, 5, 10].map((shift) => (color >> shift) & 31);
const packed = (values) => values.reduce((color, value, index) => color | (Math.round(value) << (5 * index)), 0);
const mixed = (target, amount) => (color) =>
  packed(channels(color).map((value, index) => value + ((channels(target)[index] - value) * amount) / 16));
const gray = (color) =>
  0x421 * Math.round(channels(color).reduce((sum, it, index) => sum + it * [77, 150, 29][index], 0) / 256);
const turned = (list, steps) => (color) => (list.includes(color) ? list.at(list.indexOf(color) - steps) : color);

const letters = (x, y) => (noise(x, y) % 3 ? WHITE : CLEAR);
const text = (left, top, digits, color) =>
  placed(left, top, 5 * digits.length, 9, (x, y) =>
    letters(5 * digits[Math.floor(x / 5)] + (x % 5), y) === CLEAR ? CLEAR : color,
  );
const around = (paint, color) => (x, y) =>
  range(9).some((n) => paint(x + (n % 3) - 1, y + Math.floor(n / 3) - 1) !== CLEAR) ? color : CLEAR;
const depthOf = (n) => ((n * 37) % 23) * 900 - 9000;

const program = {
  imports:
    "Background, colored, includeBackground, includeFont, includeSprites, Layer, Palette, screen, Sprite, TextLayer, TextSprite",
  setUp: `const hero = includeSprites("./hero.png"), boss = includeSprites("./boss.png"), sky = includeBackground("./sky.png");
    const odd = includeSprites("./odd.png", { width: 12, height: 20, animations: { second: [1] } });
    const digits = includeFont("./digits.png", { width: 5, height: 9, characters: "0123456789", monospace: true });
    const a = new Sprite(hero), b = new Sprite(hero), label = new TextSprite("42", Color.RED, digits);
    let back: Background | null = null;
    function wait(frames: i32): void { for (let i = 0; i < frames; i++) { a.draw(0, 0); nextFrame(); } a.draw(0, 0); }
    function report(result: i32): void { console.log(result); }`,
  files: {
    "hero.png": png(16, 16, hero),
    "odd.png": png(24, 20, odd),
    "boss.png": png(100, 90, boss),
    "sky.png": png(16, 16, sky),
    "digits.png": png(50, 9, letters),
  },
};
const color = (index) => `new Color(${COLORS[index]})`;
const skyOrder = halfwords(include("includeBackground", program.files, {}, "sky.png").tiles.palette);
const scene = stack(heroAt(0, 0), sky);

describe("sprites and colours", () => {
  itShows(
    program,
    [
      [
        "a sprite may have any size, and lie over the edges",
        "boss.draw(-30, -20); boss.draw(170, 100); odd.draw(100, 0, 1);",
        stack(
          placed(-30, -20, 100, 90, boss),
          placed(170, 100, 100, 90, boss),
          placed(100, 0, 12, 20, (x, y) => odd(x + 12, y)),
        ),
      ],
      [
        "its pieces flip and animate as one",
        `const s = new Sprite(boss); s.flipX = s.flipY = true; s.draw(0, 0);
         const t = new Sprite(odd); t.flipX = true; t.play("sec" + "ondx".substring(0, 3)); t.draw(120, 0);`,
        stack(
          placed(0, 0, 100, 90, (x, y) => boss(99 - x, 89 - y)),
          placed(120, 0, 12, 20, (x, y) => odd(23 - x, y)),
        ),
      ],
      [
        "and turn and scale as one",
        "const s = new Sprite(boss); s.transform(90, 1); s.draw(0, 5); const t = new Sprite(odd); t.transform(0, 2); t.draw(126, 10);",
        stack(
          placed(6, 0, 90, 100, (x, y) => boss(y, 89 - x)),
          placed(120, 0, 24, 40, (x, y) => odd(x >> 1, y >> 1)),
        ),
      ],
      [
        "depth orders sprites, and the order of drawing breaks ties",
        `const s = new Sprite(hero);
         for (let n = 0; n < 60; n++) { s.depth = ((n * 37) % 23) * 900 - 9000; s.draw((n % 10) * 5, (n / 10) * 5); }
         hero.draw(20, 10);`,
        stack(
          ...[...range(60).map((n) => [depthOf(n), n, (n % 10) * 5, Math.floor(n / 10) * 5]), [0, 60, 20, 10]]
            .sort((p, q) => q[0] - p[0] || q[1] - p[1])
            .map(([, , x, y]) => heroAt(x, y)),
        ),
      ],
      [
        "past 128 sprites, those of least depth are left out",
        "const s = new Sprite(hero); for (let n = 0; n < 200; n++) { s.depth = -n; s.draw(n < 128 ? (n & 7) * 16 : 200, (n >> 3) % 8 * 16); }",
        stack(placed(0, 0, 128, 128, (x, y) => hero(x & 15, y & 15))),
      ],
      [
        "text is a sprite",
        `label.draw(0, 0); label.text = "0123456789" + colored("7", Color.GREEN) + "\\n1\\n\\n2"; label.draw(20, 0);
         console.log(label.width, label.height);`,
        stack(
          text(0, 0, "42", RED),
          text(20, 0, "0123456789", RED),
          text(70, 0, "7", GREEN),
          text(20, 9, "1", RED),
          text(20, 27, "2", RED),
        ),
        ["55 36"],
      ],
      [
        "which may change in every frame, have an outline and flash",
        `const s = new TextSprite("", Color.WHITE, digits, Color.BLUE); label.palette.tint(Color.GREEN, 16);
         for (let n = 0; n < 200; n++) { s.text = n.toString(); s.draw(0, 0); if (n % 20 == 0) __collect(); nextFrame(); }
         s.text = "860"; s.draw(10, 10); label.text = "5"; label.draw(50, 0);`,
        stack(text(11, 11, "860", WHITE), around(text(11, 11, "860", WHITE), BLUE), text(50, 0, "5", GREEN)),
      ],
      [
        "and turns whole",
        'const s = new TextSprite("01234567", Color.RED, digits); s.transform(90, 1); s.draw(0, 16);',
        stack(placed(16, 0, 9, 40, (x, y) => text(0, 0, "01234567", RED)(y, 8 - x))),
      ],
      [
        "a sprite's palette changes it alone",
        `console.log(a.palette.replace(${color(0)}, Color.RED), a.palette.replace(Color.MAGENTA, Color.RED));
         b.palette.grayscale = 16; a.draw(0, 0); b.draw(20, 0); hero.draw(40, 0);`,
        stack(
          heroAt(0, 0, (it) => (it === COLORS[0] ? RED : it)),
          heroAt(20, 0, gray),
          heroAt(40, 0),
        ),
        ["true false"],
      ],
      [
        "equal palettes share a bank, and each drawing has the colours of its moment",
        `for (let n = 0; n < 30; n++) { const s = new Sprite(hero); s.palette.tint(Color.BLUE, n % 15 + 1); s.draw(n % 15 * 16, n / 15 * 16); }
         b.palette = hero.copyPalette(); b.draw(0, 40);`,
        stack(
          ...range(30).map((n) => heroAt((n % 15) * 16, Math.floor(n / 15) * 16, mixed(BLUE, (n % 15) + 1))),
          heroAt(0, 40),
        ),
      ],
      [
        "a flash starts at its colour",
        "a.palette = hero.copyPalette(); a.palette.flash(4).then(report); wait(0);",
        stack(heroAt(0, 0, () => WHITE)),
      ],
      ["fades", "wait(1);", stack(heroAt(0, 0, mixed(WHITE, 8))), []],
      ["and ends", "wait(1);", stack(heroAt(0, 0)), ["0"]],
      [
        "a background's colours cycle",
        `back = new Background(sky); back!.palette.cycleColors([${[0, 1, 2].map(color)}], 5); wait(12);`,
        stack(heroAt(0, 0), recolored(sky, turned(COLORS.slice(0, 3), 2))),
      ],
      [
        "as does a range of entries, in a palette that is swapped in",
        "const p: Palette = sky.copyPalette(); p.cycle(2, 7, 2); back!.palette = p; wait(10);",
        stack(heroAt(0, 0), recolored(sky, turned(skyOrder.slice(2, 9), 5))),
      ],
      [
        "sprites make a window",
        `back!.palette.stopCycles(); const s = new Sprite(hero); s.isWindow = s.translucent = true; s.draw(30, 30);
         screen.showSpriteWindow(Layer.Backgrounds);`,
        stack((x, y) => (heroAt(30, 30)(x, y) === CLEAR ? CLEAR : sky(x, y))),
      ],
      ["the screen turns grey", "screen.hideSpriteWindow(); screen.grayscale = 16; wait(0);", recolored(scene, gray)],
      [
        "a tint takes in what is loaded or drawn under it",
        `screen.grayscale = 0; screen.tint(Color.RED, 5); wait(1); screen.disposeBackgrounds(); screen.backdrop = Color.BLUE;
         new TextLayer(0, 8).fillRect(100, 0, 8, 8, Color.GREEN); odd.draw(50, 0);`,
        recolored(
          stack(
            heroAt(0, 0),
            placed(50, 0, 12, 20, odd),
            placed(100, 0, 8, 8, () => GREEN),
            () => BLUE,
          ),
          mixed(RED, 5),
        ),
      ],
      [
        "a fade to a colour lets the game go on",
        "screen.tint(Color.RED, 0); screen.disposeBackgrounds(); new Background(sky); screen.fadeOut(8, Color.GREEN).then(report); wait(2);",
        recolored(scene, mixed(GREEN, 6)),
        [],
      ],
      ["and is done once it covers all", "wait(4);", () => GREEN, ["0"]],
      ["fading in gives every colour back", "screen.fadeIn(4).then(report); wait(3);", scene, ["0"]],
      [
        "a fade to black cancels the one before",
        "screen.fadeOut(9, Color.WHITE).then(report); screen.fadeOut(3).then(report); wait(2);",
        () => 0,
        ["-1", "0"],
      ],
      [
        "and moves the brightness",
        "screen.fadeIn(4); for (let i = 0; i < 4; i++) { console.log(screen.brightness); nextFrame(); } screen.flash();",
        () => WHITE,
        ["-12", "-8", "-4", "0"],
      ],
      ["a flash leaves the picture as it was", "wait(8);", scene],
    ],
    [
      ["depth is from", "for (let i = 0; i < 40000; i++) a.depth = i;"],
      ["a priority is from 0 to 3", "a.priority = choice + 3; a.draw(0, 0);"],
      ["not all in the palette", "a.palette.cycle(10, 7);"],
      ["text layer has no palette", "new TextLayer().palette.grayscale = 1;"],
      ["4 bits a pixel", 'new Sprite(includeSprites("./hero.png", { bitsPerPixel: 8 })).palette.flash();'],
    ],
  );

  it("a sprite is cut into few pieces, none of them empty", () => {
    const sizesOf = (width, height, paint = () => RED) => {
      const sizes = [];
      const { frames } = include("includeSprites", { "a.png": png(width, height, paint) });
      for (let piece = frames[0]; piece; piece = piece.next) sizes.push(`${piece.width}×${piece.height}`);
      return sizes.join(" ");
    };
    expect([sizesOf(24, 24), sizesOf(96, 64), sizesOf(64, 8)]).toEqual(["32×32", "64×64 32×64", "32×8 32×8"]);
    expect(sizesOf(200, 100, (x, y) => (x > 190 && y < 5 ? RED : CLEAR))).toBe("8×8 8×8");
  });
});
