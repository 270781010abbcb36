import { describe } from "vitest";
import { CLEAR, noise, png } from "../support/media.ts";
import { itShows, modulo, stack } from "./scenes.ts";

const art = (seed) => (x, y) =>
  noise(seed, x & 63, y & 63) % 3 ? CLEAR : seed * 999 + (noise(x & 63, y & 63, seed) % 15);
const [far, near] = [art(1), art(2)];
const moved = (paint, dx, dy) => (x, y) => paint(modulo(x + dx(y), 64), modulo(y + dy(y), 64));
const still = () => 0;
const sky = (_, y) => y + 1;
const waves = [
  moved(
    near,
    (y) => -y,
    (y) => y >> 2,
  ),
  moved(
    far,
    (y) => y * 3,
    (y) => y & 7,
  ),
];

describe("several scanline effects", () => {
  itShows(
    {
      imports: "Background, includeBackground, Interrupt, interrupts, ScanlineEffect, scanlines",
      setUp: `const far = new Background(includeBackground("./far.png")), near = new Background(includeBackground("./near.png"));
        const sky = new ScanlineEffect(), spot = new ScanlineEffect();
        let lines = 0;`,
      files: { "far.png": png(64, 64, far), "near.png": png(64, 64, near) },
    },
    [
      [
        "run together, and outlive a collection",
        `sky.backdrop((y) => new Color(y + 1)); scanlines.scrollX(far, (y) => y * 3);
        new ScanlineEffect().scrollY(far, (y) => y & 7);
        new ScanlineEffect().scrollX(near, (y) => -y);
        new ScanlineEffect().scrollY(near, (y) => y >> 2);
        nextFrame(); __collect(); for (let i = 0; i < 9; i++) new StaticArray<u16>(322 + lines).fill(9);`,
        stack(...waves, sky),
      ],
      [
        "go on beside the game's own HBlank handler",
        `interrupts.on(Interrupt.HBlank, () => { lines++; }); nextFrame(); lines = 0; nextFrame();
        assert(lines == 228); interrupts.off(Interrupt.HBlank); spot.window((y) => 100 - y, (y) => 100 + y);`,
        (x, y) => (x >= 100 - y && x < 100 + y ? stack(...waves, sky)(x, y) : sky(x, y)),
      ],
      [
        "end one by one, and take over from another on the same thing",
        "spot.stop(); sky.scrollX(near, (y) => y); scanlines.stop();",
        stack(
          moved(
            near,
            (y) => y,
            (y) => y >> 2,
          ),
          moved(far, still, (y) => y & 7),
        ),
      ],
      [
        "leave the interrupt off once there is only one",
        `spot.scrollY(near, (y) => 0); spot.scrollY(far, (y) => 0); spot.stop(); nextFrame();
        assert((load<u16>(0x04000200) & 2) == 0);`,
        stack(
          moved(near, (y) => y, still),
          far,
        ),
      ],
    ],
  );
});
