import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { beforeAll, describe, expect, it } from "vitest";
import { build } from "../../cli/build.ts";
import { launchChromium, PATIENCE, picture, shows } from "../support/browser.ts";
import { gbats, serve } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";
import { itWith } from "../support/tools.ts";

const MAIN = `import { clock, Color, Key, keys, link, lockStep, nextFrame, rumble, screen } from "gbats";
const colors = [Color.RED, Color.GREEN, Color.BLUE, Color.WHITE];
export function main(): void {
  while (true) {
    if (lockStep.start()) screen.backdrop = colors[link.player];
    nextFrame();
    if (lockStep.isRunning && lockStep.frame == 1) console.log("match of", lockStep.playerCount);
    for (let player = 0; player < 4; player++) {
      if (lockStep.keys(player).pressed(Key.A)) console.log("A from", player);
      if (link.left(player)) console.log("lost", player);
    }
    assert(!keys.pressed(Key.B), "B is not allowed");
    if (keys.pressed(Key.R)) rumble.start();
    if (keys.pressed(Key.L)) {
      const now = clock.read();
      console.log(now ? \`\${now.year} \${now.month} \${now.day} \${now.hour} \${now.minute}\` : "no clock");
    }
  }
}
`;

const folder = temporaryFolder({
  "main.ts": MAIN,
  "two.keys": "# one | two\n30:a\n|\n40:a\n",
  "bad.keys": "30:a\n| 40:q\n",
  "play.keys": "@play 1\n@turns 2\n",
});

describe("gbats run --players", () => {
  beforeAll(async () => {
    const { rom } = await build({ entry: join(folder, "main.ts"), write: false });
    writeFileSync(join(folder, "game.gba"), rom);
  });
  const run = (...args) => gbats(folder, ["run", "game.gba", ...args]);
  const linesOf = (stdout, player) => stdout.match(RegExp(`(?<=^\\[${player}\\] ).*`, "gm"));

  it("links consoles, gives each its keys, and photographs them all", () => {
    const keys = ["--keys", " | | 60:a", "--keys-file", "two.keys"];
    const { status, stdout } = run(
      "--players",
      "3",
      "--loss",
      "1",
      ...keys,
      "--until",
      "A from 2",
      "--screenshot",
      "all.png",
    );
    expect(status).toBe(0);
    for (const player of [0, 1, 2]) {
      expect(linesOf(stdout, player)).toEqual(["match of 3", "A from 0", "A from 1", "A from 2"]);
    }
    const { width, data } = PNG.sync.read(readFileSync(join(folder, "all.png")));
    expect([width, ...[0, 240, 719].map((x) => data.readUIntBE(4 * x, 3))]).toEqual([
      720, 0xff0000, 0x00ff00, 0x0000ff,
    ]);
  });

  it("says which console panicked, or did not log the line", () => {
    expect(run("--players", "2", "--keys", "| 20:b")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^\[1\] panic: .*B is not allowed/),
    });
    expect(run("--players", "2", "--keys", "5:l", "--until", "2000 1 1 0 0", "--frames", "20")).toMatchObject({
      status: 1,
      stderr: '[1] error: the game did not log "2000 1 1 0 0" in 20 frames\n',
    });
  });

  it.each([
    [["--players", "2", "--keys", "1:a | 2:a | 3:a"], "has keys for 3 players, and there are 2"],
    [["--players", "2", "--keys-file", "bad.keys"], "bad.keys:2:3"],
    [["--players", "2", "--keys-file", "play.keys"], "is a saved play"],
    [["--loss", "5"], "Add --players"],
    [["--clock", "2023-02-29"], "Write a date from 2000 to 2099"],
  ])("refuses %j", (args, message) => {
    expect(run(...args)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  });

  it("sets the cartridge's clock, or leaves it out", () => {
    expect(run("--keys", "5:l", "--frames", "9", "--clock", "2030-12-24T18:05").stdout).toBe("2030 12 24 18 5\n");
    expect(run("--keys", "5:l", "--frames", "9", "--plain-cartridge").stdout).toBe("no clock\n");
  });
});

itWith("chromium", "gbats dev --players 2 shows linked consoles, with the keyboard on the chosen one", async () => {
  const server = await serve(folder, ["dev", "--port", "0", "--players", "2"]);
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: { width: 1360, height: 860 } });
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    await page.goto(server.url);
    await shows(page, "#log", "[1] match of 2");
    const corners = () =>
      page.$$eval(".seat canvas", (all) =>
        all.map((one) => [...one.getContext("2d").getImageData(0, 0, 1, 1).data].join()),
      );
    await expect.poll(corners, PATIENCE).toEqual(["255,0,0,255", "0,255,0,255"]);

    await page.keyboard.press("1");
    await page.keyboard.down("x");
    await shows(page, "#log", "[0] A from 1");
    await page.keyboard.up("x");
    await page.keyboard.press("a");
    await shows(page, "#log", `[1] ${new Date().getFullYear()} `);
    await page.keyboard.press("s");
    const shaking = () => page.$$eval(".seat canvas", (all) => all.map((one) => one.style.translate !== ""));
    await expect.poll(shaking, PATIENCE).toEqual([false, true]);
    await picture(page, "linked.png");

    await page.getByText("Pull cable").last().click();
    await shows(page, "#log", "[0] lost 1");
    await page.getByText("Plug in").click();
    await shows(page, "#log", /lost 0.*\[1\] match of 2/s);
    await page.keyboard.press("z");
    await shows(page, "#problem-text", /^Player 1: .*B is not allowed/);
    await page.getByText("Restart").last().click();
    await expect.poll(() => page.locator("#problem").isHidden(), PATIENCE).toBe(true);
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
    server.stop();
  }
});
