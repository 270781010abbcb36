import { copyFileSync, cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { readProfile } from "../../cli/profile-file.ts";
import { packageRoot } from "../../support/package-root.ts";
import { launchChromium, PATIENCE, picture, shows as pageShows } from "../support/browser.ts";
import { gbats, serve } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";
import { itWith } from "../support/tools.ts";

const MAIN = `import { includeSprites, Key, keys, nextFrame, random } from "gbats";
const ball = includeSprites("./ball.png");
export function main(): void { "use iwram";
  const boots = (load<u8>(0x0e000000) + 1) & 255;
  store<u8>(0x0e000000, boots as u8);
  console.log("<b>boot</b>", boots);
  for (let turn = 0; ; turn++) {
    ball.draw(8, 72);
    nextFrame();
    for (let round = 0; round < 1; round++) store<i32>(0x0600f000, round);
    random.stir();
    assert(!keys.pressed(Key.B), "B is not allowed");
    if (keys.pressed(Key.A)) console.log("A", turn, random.below(1000000));
    if (keys.pressed(Key.L)) console.log("L");
    store<usize>(0x0600f004, changetype<usize>(new Uint8Array(5000)));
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

  it("answers while its first build runs", async () => {
    expect([await statusOf("/"), await statusOf("/game.gba")]).toEqual([200, 404]);
  });

  it("serves only its own files and the ROM, and only under its own name", async () => {
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    await expect.poll(() => statusOf("/game.gba"), PATIENCE).toBe(200);
    for (const path of ["/main.ts", "/secret.txt", "/../cli.js", "/%2e%2e/cli.js"])
      expect(await statusOf(path)).toBe(404);
    expect(await statusOf("/", { host: "localhost:1" })).toBe(200);
    for (const host of ["other.test", "localhost.other.test"]) expect(await statusOf("/game.gba", { host })).toBe(403);
  });

  it("writes a profile only for its own page, and only of a play", async () => {
    const post = (origin, body) => fetch(`${server.url}profile`, { method: "POST", headers: { origin }, body });
    expect((await post("http://localhost:1", "@play 1\n@turns 2")).status).toBe(403);
    expect(await (await post(server.url.slice(0, -1), "@play 9")).text()).toContain("only plays of version 1");
    expect(existsSync(join(folder, "profile.json"))).toBe(false);
  });

  itWith(
    "chromium",
    "plays, shows errors over the last good build, replays after an edit and keeps saves",
    async () => {
      const browser = await launchChromium();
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
        const shows = (selector, wanted) => pageShows(page, selector, wanted);
        const edit = (source) => writeFileSync(join(folder, "main.ts"), source);
        const downloaded = async (selector) =>
          (await Promise.all([page.waitForEvent("download"), page.click(selector)]))[0];

        await page.goto(server.url);
        await shows("#log", "<b>boot</b> 0");
        await page.keyboard.press("x");
        await shows("#log", "A");
        await page.evaluate(
          () => (navigator.getGamepads = () => [{ axes: [0, 0], buttons: { 4: { pressed: true } } }]),
        );
        await shows("#log", "L");
        await page.waitForSelector("body[data-sound]");
        await shows("#sprites", "8, 72");
        await shows("#collector", /[1-9]\d* pauses/);
        expect(await text("#memory")).toMatch(/ROM.*IWRAM.*EWRAM.*Heap[\d.]+ KB/);
        expect((await page.locator("#screen").boundingBox())!.width % 240).toBe(0);

        await shows("#status", "Built in");
        await page.keyboard.press("p");
        const frame = Number(await text("#frame"));
        await page.keyboard.press("n");
        expect([Number(await text("#frame")), await text("#dropped")]).toEqual([frame + 1, "0"]);
        await picture(page, "playing.png");

        await page.getByRole("tab", { name: "Tiles" }).click();
        edit(MAIN.replace("ball.draw", "ball.drew"));
        await shows("#problem", "main.ts:8:");
        await picture(page, "error.png");

        // The edit halves the frame rate, which moves every key press and every reading that `stir` takes.
        const expected = (await page.locator("#log li").allTextContents()).with(0, "again 0");
        await page.evaluate(() => {
          const status = document.querySelector("#status");
          new MutationObserver(() => (status.dataset.all += status.textContent)).observe(status, { childList: true });
        });
        edit(MAIN.replace("<b>boot</b>", "again").replace("round < 1", "round < 70000"));
        await shows("#log", "again");
        await shows("#status", "Built in");
        expect(await page.locator("#status").getAttribute("data-all")).toMatch(/Quick build in.*Built in/);
        expect(await page.locator("#log li").allTextContents()).toEqual(expected);
        expect(await page.locator("#problem").isHidden()).toBe(true);
        expect(await text("#pause")).toContain("Resume");
        expect(Number(await text("#dropped"))).toBeGreaterThan(frame - 10);
        expect(parseFloat(await text("#cpu"))).toBeGreaterThan(100);
        await picture(page, "slow.png");

        await (await downloaded("#save-play")).saveAs(join(folder, "play.keys"));
        expect(gbats(folder, ["run", "--keys-file", "play.keys"]).stdout).toBe(`${expected.join("\n")}\n`);

        await page.keyboard.press("r");
        await shows("#log", "again 1");
        await page.keyboard.press("p");
        await page.click("#profile");
        await shows("#log", "Wrote profile.json");
        expect(readProfile(join(folder, "profile.json")).lines).toContainEqual({
          file: "main.ts",
          line: 5,
          executions: 1,
        });
        await page.reload();
        await shows("#log", "again 2");

        await page.getByRole("tab", { name: "Palettes" }).click();
        await page.keyboard.down("z");
        await shows("#problem", "at main (main.ts:12)");
        await picture(page, "panic.png");
        const builds = () => server.output().split("Quick build").length;
        const before = builds();
        copyFileSync(join(folder, "paddle.png"), join(folder, "ball.png"));
        await expect.poll(builds, PATIENCE).toBeGreaterThan(before);
        edit(MAIN.replace("assert(!keys.pressed(Key.B),", "if (keys.pressed(Key.B)) console.log("));
        await shows("#log", /<b>boot<\/b> 2B is not allowed/);

        await shows("#status", "Built in");
        const rom = await downloaded("#download");
        expect([rom.suggestedFilename(), readFileSync(await rom.path())[0xb2]]).toEqual(["main.gba", 0x96]);
        expect(errors).toEqual([]);
      } finally {
        await browser.close();
      }
    },
  );
});
