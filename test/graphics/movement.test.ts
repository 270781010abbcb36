// Tweens, the camera, and bodies among walls.
import { describe, expect } from "vitest";
import { CLEAR, noise, png } from "../support/media.ts";
import { itShows, modulo, placed, stack } from "./scenes.ts";

const range = (count) => Array.from({ length: count }, (_, index) => index);
const hills = (x, y) => 0x400 * (1 + (noise(x & 31, y & 31) % 9));
const MARK = 0x7fff;
const mark = (x, y) => placed(x, y, 8, 8, () => MARK);

// Tiles of 16×16: a wall, a platform, a slope that rises to the right, and scenery. "\" is the slope, flipped.
const TILES = { "#": 1, "-": 2, "/": 3, "\\": 3 + 2 ** 31, "*": 4, ".": 0 };
const ROWS = range(16).map((row) =>
  row === 15
    ? "#".repeat(24)
    : row === 14
      ? "#...*.../#\\.....#......."
      : row === 11
        ? "..--..##................"
        : ".".repeat(24),
);
const tiles = (x, y) => (noise(x, y) % 4 ? 1 + (x >> 4) * 3 + (noise(y, x) % 3) : CLEAR);
function ground(x, y) {
  const tile = ROWS[modulo(y, 256) >> 4][modulo(x, 384) >> 4];
  if (tile === ".") return CLEAR;
  return tiles(((TILES[tile] & 7) - 1) * 16 + (tile === "\\" ? 15 - (x & 15) : x & 15), y & 15);
}
const view = (left, top, ...sprites) =>
  stack(
    ...sprites.map(([x, y]) => mark(x - left, y - top)),
    (x, y) => ground(x + left, y + top),
    (x, y) => hills(x + (left >> 1), y + (top >> 2)),
  );
const MAP = `<map orientation="orthogonal" width="24" height="16" tilewidth="16" tileheight="16">
  <tileset firstgid="1" name="t" tilewidth="16" tileheight="16"><image source="tiles.png"/>
    <tile id="0" type="solid"/><tile id="1"><properties><property name="platform" type="bool" value="true"/></properties></tile>
    <tile id="2"><objectgroup><object x="0" y="16"><polygon points="-0.5,0 16,-16.5 16,0"/></object></objectgroup></tile>
  </tileset>
  <layer name="ground" width="24" height="16"><data encoding="csv">${[...ROWS.join("")].map((tile) => TILES[tile])}</data></layer>
</map>`;

// The curves as they are usually published.
const outBounce = (t) => {
  const [centre, height] =
    t < 1 / 2.75 ? [0, 0] : t < 2 / 2.75 ? [1.5, 0.75] : t < 2.5 / 2.75 ? [2.25, 0.9375] : [2.625, 0.984375];
  return 7.5625 * (t - centre / 2.75) ** 2 + height;
};
const CURVES = {
  Quad: (t) => t ** 2,
  Cubic: (t) => t ** 3,
  Sine: (t) => 1 - Math.cos((t * Math.PI) / 2),
  Expo: (t) => (t === 0 ? 0 : 2 ** (10 * t - 10)),
  Back: (t) => 2.70158 * t ** 3 - 1.70158 * t ** 2,
  Elastic: (t) => (t === 0 ? 0 : -(2 ** (10 * t - 10)) * Math.sin(((10 * t - 10.75) * 2 * Math.PI) / 3)),
  Bounce: (t) => 1 - outBounce(1 - t),
};
const EASES = Object.entries(CURVES).flatMap(([name, curve]) => [
  [`In${name}`, curve],
  [`Out${name}`, (t) => 1 - curve(1 - t)],
  [`InOut${name}`, (t) => (t < 0.5 ? curve(2 * t) / 2 : 1 - curve(2 - 2 * t) / 2)],
]);
EASES.push(["Linear", (t) => t]);

const program = {
  imports: `Background, Body, Camera, Ease, EditableLayer, fixed, includeBackground, includeMap, includeSprites, includeTiles,
    screen, Sprite, TileGrid, Tween, tween, Walls`,
  setUp: `const level = includeMap("./level.tmx"), layer = new EditableLayer(level.layer("ground"));
    const sprite = new Sprite(includeSprites("./mark.png")), camera = new Camera(level.width, level.height);
    const walls = Walls.ofLayer(layer), body = new Body(walls, 0, 0, 8, 8);
    let markX = 0;
    function wait(frames: i32): void { for (let i = 0; i < frames; i++) nextFrame(); }
    function report(result: i32): void { console.log(result); }
    function put(x: i32, y: i32): void { body.x = x; body.y = y; }
    function tell(): void {
      console.log(body.x.toString() + " " + body.y.toString() + (body.blockedX ? " X" : "") + (body.blockedY ? " Y" : "") + (body.onGround ? " ground" : ""));
    }`,
  files: {
    "level.tmx": MAP,
    "tiles.png": png(64, 16, tiles),
    "hills.png": png(32, 32, hills),
    "mark.png": png(8, 8, () => MARK),
  },
};

describe("movement", () => {
  itShows(
    program,
    [
      [
        "a tween moves a sprite",
        `tween(10, 110, 10, Ease.InQuad).onUpdate((x): void => { markX = x; }).then(report); wait(5); sprite.draw(markX, 0);`,
        stack(mark(35, 0)),
        [],
      ],
      ["to its end", "wait(4); sprite.draw(markX, 0);", stack(mark(110, 0)), ["0"]],
      [
        "takes fractions and large numbers, and stops where it is cancelled",
        `const small = tween(fixed(0.5), 1.5, 4), large = tween(2000000000, -2000000000, 4), none = tween(1, 2, 0);
         console.log(none.value); large.then(report); large.then(report); nextFrame(); large.cancel(); nextFrame(); large.then(report);
         console.log(small.exact.toString(), large.value, small.done, none.done);`,
        stack(),
        ["2", "-1", "-1", "-1", "1 1000000000 false true"],
      ],
      [
        "follows each easing curve",
        `const all: Tween[] = [${EASES.map(([name]) => `Ease.${name}`)}].map((ease: Ease): Tween => tween(0, 10000, 23, ease));
         for (let frame = 0; frame < 23; frame++) { nextFrame(); for (const one of all) console.log(one.value); }`,
        stack(),
        (log) => {
          expect(log).toHaveLength(23 * EASES.length);
          log.forEach((value, index) => {
            const [[name, curve], frame] = [EASES[index % EASES.length], 1 + Math.floor(index / EASES.length)];
            expect(Math.abs(value - 10000 * curve(frame / 23)), `${name} at ${frame}`).toBeLessThan(
              frame < 23 ? 10 : 0.1,
            );
          });
        },
      ],
      [
        "a camera starts on what it follows, with parallax",
        `camera.add(new Background(includeBackground("./hills.png")), 0.5, 0.25); camera.add(new Background(layer));
         camera.lag = 3; camera.follow(fixed(201.5), 150); camera.draw(sprite, fixed(201.5), 150);`,
        view(81, 70, [201, 150]),
      ],
      ["lags", "camera.follow(217, 150); camera.follow(217, 150);", view(88, 70)],
      ["arrives, within its bounds", "for (let i = 0; i < 50; i++) camera.follow(1000, -50);", view(144, 0)],
      ["has slack", "camera.lag = 0; camera.slackX = camera.slackY = 10; camera.follow(230, 89);", view(120, 0)],
      [
        "pans, and meanwhile does not follow",
        "camera.panTo(120, 160, 4, Ease.Linear).then(report); nextFrame(); camera.follow(300, 0);",
        view(90, 20),
        [],
      ],
      ["shakes", "wait(2); camera.shake(4, 4).then(report); wait(3);", view(-2, 78), ["0"]],
      ["and comes to rest", "wait(1);", view(0, 80), ["0"]],
      ["shows a small room in the middle", "camera.setBounds(100, 40, 200, 100); camera.jumpTo(0, 0);", view(80, 10)],
      [
        "a body falls to the floor at any speed, and slides along it to a wall",
        `camera.setBounds(0, 0, 384, 256); camera.jumpTo(0, 256); put(70, 0); body.move(0, 1000); tell();
         body.move(0.5, 0.25); tell(); body.move(-300, 0.25); tell(); body.move(-0.25, -0.5); tell(); camera.draw(sprite, body.x, body.y);`,
        view(0, 96, [16, 231]),
        ["70 232 Y ground", "70.5 232 Y ground", "16 232 X Y ground", "16 231.5 X"],
      ],
      [
        "hits a ceiling, and passes a platform in every way but from above",
        `put(89, 220); body.move(0, -50); tell(); put(88, 220); body.move(0, -50); tell();
         put(40, 220); body.move(0, -60); tell(); body.move(0, 60); tell(); body.y += 1; body.move(0, 5); tell();
         put(10, 178); body.move(60, 0); tell();`,
        view(0, 96),
        ["89 192 Y", "88 170", "40 160", "40 168 Y ground", "40 174", "70 178"],
      ],
      [
        "stops at a collision shape, or climbs it and keeps to it going down",
        `put(100, 232); body.move(40, 0); tell(); body.climb = 1;
         for (let i = 0; i < 4; i++) { body.move(3, 0.25); } tell(); body.move(20, 0.25); tell();
         body.move(11, 0.25); tell(); camera.draw(sprite, body.x, body.y); body.move(200, 0.25); tell();`,
        view(0, 96, [163, 219]),
        ["120 232 X ground", "132 220 Y ground", "152 216 Y ground", "163 219 Y ground", "248 232 X Y ground"],
      ],
      [
        "sees changed cells, and the map's edges if they are solid",
        `layer.clearTile(256, 224); body.move(200, 0); tell(); walls.solidOutside = true; put(300, 100); body.move(200, -200); tell();
         console.log(walls.overlaps(16, 224, 100, 16), walls.overlaps(15, 239), walls.overlaps(32, 176, 32, 16), walls.overlaps(-1, 0));`,
        view(0, 96),
        ["448 232", "376 0 X Y", "false true false true"],
      ],
      [
        "runs into a tile grid, which a camera scrolls too",
        `screen.disposeBackgrounds(); const grid = new TileGrid(includeTiles("./tiles.png", { width: 16, height: 16 }), 30, 30);
         const box = new Body(Walls.ofGrid(grid, (tile) => tile == 0), 0, 40, 8, 8); grid.set(2, 2, 3); grid.set(5, 2, 0);
         const free = new Camera(); free.add(grid); box.move(500, 0); free.follow(box.rect.right, 85); free.draw(sprite, box.x, box.y);`,
        stack(
          mark(112, 35),
          placed(72, 27, 16, 16, (x, y) => tiles(48 + x, y)),
          placed(120, 27, 16, 16, tiles),
        ),
      ],
    ],
    [["no tile of this map is solid", "Walls.ofLayer(layer, () => false, () => false);"]],
  );
});
