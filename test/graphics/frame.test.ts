import { expect, it } from "vitest";
import { runSource } from "../support/build.ts";
import { noise, png } from "../support/media.ts";

it("the heaviest video work fits the blank, and strict mode warns once of each limit without failing", async () => {
  const { log, lines } = await runSource(
    {
      "wide.png": png(1024, 512, (x, y) => 1 + (noise(1, x >> 3, y >> 3) % 15)),
      "big.png": png(64 * 32, 64, (x, y) => 1 + (noise(2, x, y) % 15)),
      "main.ts": `import { Background, includeBackground, includeSprites, Interrupt, interrupts, nextFrame, Sprite, VCOUNT } from "gbats";
        const wide = includeBackground("./wide.png"), big = includeSprites("./big.png", { width: 64 });
        const layers = [new Background(wide), new Background(wide), new Background(wide), new Background(wide)];
        export function main(): void {
          let latest = 0;
          for (let frame = 0; frame < 8; frame++) {
            for (const layer of layers) layer.scrollX += frame & 2 ? 64 : 400;
            for (let i = 0; i < 16; i++) big.draw(i * 10, 0, (frame & 1) * 16 + i);
            nextFrame();
            latest = max(latest, (VCOUNT.read() + 68) % 228);
          }
          console.log(latest < 68);
          const turned = new Sprite(big);
          for (let frame = 0; frame < 2; frame++) {
            for (let i = 0; i < 129; i++) { turned.transform(i + 1, 1); turned.draw(0, 0); }
            nextFrame();
          }
          interrupts.on(Interrupt.VBlank, () => { while (VCOUNT.read() != 5) {} });
          nextFrame();
          nextFrame();
          console.log("done");
        }`,
    },
    { until: "done" },
  );
  expect(log).toEqual([
    "true",
    expect.stringMatching(/^strict mode: in frame \d+, .* 32 different transforms.* at main \(main.ts:15\)$/),
    expect.stringMatching(/more than 128 sprites.*main.ts:16/),
    expect.stringMatching(/line 0 had more sprite pixels/),
    expect.stringMatching(/overran the vertical blank, and ended on line [56], .*main.ts:19/),
    "done",
  ]);
  expect(lines[1].level).toBe("warn");
});
