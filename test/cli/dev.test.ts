import { copyFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { packageRoot } from "../../support/package-root.ts";
import { serve } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";
import { findTool, itWith } from "../support/tools.ts";

const PATIENCE = { timeout: 60_000, interval: 100 };

const MAIN = `import { includeSprites, Key, keys, nextFrame } from "gbats";
const ball = includeSprites("./ball.png");
export function main(): void {
  const boots = (load<u8>(0x0e000000) + 1) & 255;
  store<u8>(0x0e000000, boots as u8);
  console.log("<b>boot</b>", boots);
  while (true) {
    ball.draw(8, 72);
    nextFrame();
    if (keys.pressed(Key.A)) console.log("A");
    if (keys.pressed(Key.L)) console.log("L");
    assert(!keys.pressed(Key.B), "B is not allowed");
  }
}
`;

describe("gbats dev", () => {
  const folder = temporaryFolder({ "main.ts": MAIN, "secret.txt": "secret" });
  let server;

  beforeAll(async () => {
    cpSync(join(packageRoot, "template"), folder, { recursive: true, force: false });
    server = await serve(folder, ["dev", "--port", "0"]);
  });
  afterAll(() => server?.stop());

  const statusOf = (path, headers = {}) =>
    new Promise((resolve) => get(server.url, { path, headers }, (response) => resolve(response.resume().statusCode)));

  it("serves only its own files and the ROM, and only under its own name", async () => {
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    await expect.poll(() => statusOf("/game.gba"), PATIENCE).toBe(200);
    for (const path of ["/main.ts", "/secret.txt", "/../cli.js", "/%2e%2e/cli.js"])
      expect(await statusOf(path)).toBe(404);
    expect(await statusOf("/", { host: "localhost:1" })).toBe(200);
    for (const host of ["other.test", "localhost.other.test"]) expect(await statusOf("/game.gba", { host })).toBe(403);
  });

  itWith("chromium", "plays, shows errors over the last good build, reloads and keeps saves", async () => {
    const browser = await chromium.launch({ executablePath: findTool("chromium") });
    try {
      const page = await browser.newPage({ viewport: { width: 1360, height: 860 } });
      const errors: string[] = [];
      page.on("pageerror", (error) => errors.push(error.message));
      await page.addInitScript(() => {
        const start = AudioBufferSourceNode.prototype.start;
        AudioBufferSourceNode.prototype.start = function (when) {
          document.body.dataset.sound = "on";
          start.call(this, when);
        };
      });
      const text = (selector) => page.locator(selector).textContent();
      const shows = (selector, wanted) => expect.poll(() => text(selector), PATIENCE).toContain(wanted);
      const picture = async (name) => {
        if (process.env.GBATS_SCREENSHOTS) await page.screenshot({ path: join(process.env.GBATS_SCREENSHOTS, name) });
      };

      await page.goto(server.url);
      await shows("#log", "<b>boot</b> 0");
      await page.keyboard.press("x");
      await shows("#log", "A");
      await page.evaluate(() => (navigator.getGamepads = () => [{ axes: [0, 0], buttons: { 4: { pressed: true } } }]));
      await shows("#log", "L");
      await page.waitForSelector("body[data-sound]");
      await shows("#sprites", "8, 72");
      expect(await text("#memory")).toMatch(/ROM.*IWRAM.*EWRAM/);
      expect((await page.locator("#screen").boundingBox())!.width % 240).toBe(0);

      await page.keyboard.press("p");
      const frame = Number(await text("#frame"));
      await page.keyboard.press("n");
      expect(Number(await text("#frame"))).toBe(frame + 1);
      await picture("playing.png");

      await page.getByRole("tab", { name: "Tiles" }).click();
      writeFileSync(join(folder, "main.ts"), MAIN.replace("ball.draw", "ball.drew"));
      await shows("#problem", "main.ts:8:");
      await picture("error.png");
      writeFileSync(join(folder, "main.ts"), MAIN.replace("<b>boot</b>", "again"));
      await shows("#log", "again 1");
      expect(await page.locator("#problem").isHidden()).toBe(true);

      copyFileSync(join(folder, "paddle.png"), join(folder, "ball.png"));
      await shows("#log", "again 2");
      await page.reload();
      await shows("#log", "again 3");

      await page.getByRole("tab", { name: "Palettes" }).click();
      await page.keyboard.press("z");
      await shows("#problem", "at main (main.ts:12)");
      await picture("panic.png");

      const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
      expect([download.suggestedFilename(), readFileSync(await download.path())[0xb2]]).toEqual(["main.gba", 0x96]);
      expect(errors).toEqual([]);
    } finally {
      await browser.close();
    }
  });
});
