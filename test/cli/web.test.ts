import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { webPageFiles } from "../../cli/web/files.ts";
import { launchChromium, PATIENCE, picture, shows } from "../support/browser.ts";
import { gbats } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";
import { describeWith } from "../support/tools.ts";

const TITLE = `<i>&lt;"$&`;

const MAIN = `import { bios, keys, Key } from "gbats";
export function main(): void {
  const boots = (load<u8>(0x0e000000) + 1) & 255;
  store<u8>(0x0e000000, boots as u8);
  store<u16>(0x04000000, 0);
  store<u16>(0x05000000, 31);
  console.log("boot", boots);
  while (true) {
    bios.vblankIntrWait();
    keys.poll();
    if (keys.pressed(Key.Any)) console.log("keys", ~load<u16>(0x04000130) & 1023);
  }
}
`;

const folder = temporaryFolder({ "main.ts": MAIN, "mine/index.html": "mine" });
let built;
beforeAll(() => (built = gbats(folder, ["build", "--web", "site/my game", "--title", TITLE])));

describe("gbats build --web", () => {
  it("writes the page with the emulator's licence, beside the usual files", () => {
    expect(built.stdout).toContain("Built main.gba and main.elf, site/my game/index.html\n");
    const licences = readFileSync(join(folder, "site/my game/gbats-player/licences.txt"), "utf8");
    expect(licences).toMatch(/github.com\/thenick775\/mgba.*MIT License.*Mozilla Public License Version 2.0/s);
  });

  it("replaces its own page and no other", () => {
    const filesFor = (name) => () => webPageFiles(join(folder, name), new Uint8Array(), "main.gba", {});
    expect(filesFor("site/my game")).not.toThrow();
    expect(filesFor("mine")).toThrow("index.html was not written by gbats");
    expect(filesFor("main.ts")).toThrow("is a file, not a folder");
  });
});

describeWith("chromium", "the published page", () => {
  const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
  const LEAST_POLICY = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'";
  let browser, server, host, gameUrl;

  beforeAll(async () => {
    browser = await launchChromium();
    // Any first folder is the site, so that the game can be found in two places.
    server = createServer(({ url }, response) => {
      const { pathname, searchParams } = new URL(url, "http://localhost");
      const path = join(folder, "site", ...decodeURI(pathname).replace(/\/$/, "/index.html").split("/").slice(2));
      const body = searchParams.get("page") ?? (extname(path) && existsSync(path) ? readFileSync(path) : undefined);
      if (pathname.startsWith("/v2/")) response.setHeader("Content-Security-Policy", LEAST_POLICY);
      response.writeHead(body ? 200 : 404, { "Content-Type": TYPES[extname(path)] ?? "text/plain" }).end(body);
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    host = `127.0.0.1:${server.address().port}`;
    gameUrl = `http://${host}/v1/my%20game/`;
  });
  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  async function open(url, options = {}) {
    const page = await browser.newPage(options);
    const lines: string[] = [];
    const errors: string[] = [];
    page.on("console", (message) => lines.push(message.text().replace("%s ", "")));
    page.on("pageerror", (error) => errors.push(error.message));
    await page.goto(url);
    const logs = (line) => expect.poll(() => lines, PATIENCE).toContain(line);
    const close = () => page.close().then(() => expect(errors).toEqual([]));
    return { page, logs, close };
  }

  it("plays from a sub-folder of a plain server, by keyboard and gamepad, and keeps saves", async () => {
    const { page, logs, close } = await open(gameUrl);
    await logs("boot 0");
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
    expect([await page.title(), await page.locator("h1").textContent()]).toEqual([TITLE, TITLE]);
    await page.keyboard.press("Enter");
    await logs("keys 8");
    await page.evaluate(() => (navigator.getGamepads = () => [{ axes: [-1, 0], buttons: { 0: { pressed: true } } }]));
    await logs("keys 33");
    const pixel = await page
      .locator("#screen")
      .evaluate((it) => [...it.getContext("2d").getImageData(9, 9, 1, 1).data]);
    expect(pixel).toEqual([255, 0, 0, 255]);
    await picture(page, "web.png");
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    expect(readFileSync(await download.path()).equals(readFileSync(join(folder, "main.gba")))).toBe(true);

    await page.goto(`${gameUrl}index.html`);
    await logs("boot 1");
    // This place has the strictest policy that the manual allows, and lacks what a page without HTTPS lacks.
    await page.addInitScript(() => [delete Crypto.prototype.subtle, delete Navigator.prototype.getGamepads]);
    await page.goto(gameUrl.replace("v1", "v2"));
    await logs("boot 2");
    await page.keyboard.press("a");
    await logs("keys 512");
    await close();
  });

  it("plays from disk, by touch, with two fingers at once", async () => {
    const phone = { viewport: { width: 390, height: 720 }, hasTouch: true, isMobile: true, deviceScaleFactor: 2 };
    const { page, logs, close } = await open(pathToFileURL(join(folder, "site/my game/index.html")).href, phone);
    await logs("boot 0");
    await page.tap('[data-key="Select"]');
    await logs("keys 4");
    const [pad, b] = [await page.locator("#pad").boundingBox(), await page.locator('[data-key="B"]').boundingBox()];
    const touchPoints = [
      { id: 0, x: pad.x + pad.width - 20, y: pad.y + 20 },
      { id: 1, x: b.x + 30, y: b.y + 30 },
    ];
    const device = await page.context().newCDPSession(page);
    await device.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints });
    await logs(`keys ${16 + 64 + 2}`);
    await picture(page, "web-phone.png");
    await page.setViewportSize({ width: 720, height: 340 });
    await picture(page, "web-phone-wide.png");
    await close();
  });

  it.each([
    ["another site's frame", "", /^(Click here to play)?$/],
    ["a sandboxed frame, without storage or gamepads", `sandbox="allow-scripts" allow="gamepad 'none'"`, "not keep"],
  ])("plays in %s", async (_name, attributes, warning) => {
    const frame = `<iframe src="${gameUrl}" width="720" height="480" ${attributes}></iframe>`;
    const { page, logs, close } = await open(
      `http://${host.replace("127.0.0.1", "localhost")}/v1/?page=${encodeURIComponent(frame)}`,
    );
    await logs("boot 0");
    const inner = page.frameLocator("iframe");
    await shows(inner, "#message", warning);
    await inner.locator("#screen").click();
    await page.keyboard.press("x");
    await logs("keys 1");
    expect((await inner.locator("#screen").boundingBox()).width).toBe(720);
    await picture(page, "web-frame.png");
    await close();
  });
});
