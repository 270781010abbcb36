import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { beforeAll, describe, expect, it } from "vitest";
import { buildTests, runTests } from "../../cli/test/run-file.ts";
import { gbats } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";
import { emulator } from "../support/run.ts";

const TESTS = `import { Color, fixed, Key, keys, nextFrame } from "gbats";
import { expect, expectPanic, expectScreenshot, holdKeys, playKeys, releaseKeys, test, waitFrames } from "gbats/test";
class Point { x: i32 = 0; }
let boots = 0;
function spin(): void {
  while (load<u16>(0x04000130) != 0) {}
}
test("first boot", () => { expect(++boots).toBe(1); });
test("second boot", () => { expect(++boots).toBe(1); console.log("hello"); });
test("matchers", () => {
  expect("a" + boots.toString()).toBe("a0");
  expect([[1], [2, 3]]).toEqual([[1], [2, 3]]);
  expect([1, 2]).not.toEqual([1, 3]);
  expect(fixed(-1.5)).toBeLessThan(fixed(1));
  expect(fixed(0.1)).toBeCloseTo(0.1, 3);
  expect(2.5).toBeGreaterThanOrEqual(2.5);
  expect<Point | null>(new Point()).not.toBe(null);
  expect(true).toBe(true);
});
test("keys", () => {
  holdKeys(Key.A | Key.Left);
  keys.poll();
  expect(keys.axisX()).toBe(-1);
  releaseKeys();
  keys.poll();
  expect(keys.released(Key.A)).toBe(true);
});
test("waits", () => { waitFrames(1); waitFrames(30); }, 40);
test("panics", () => { expectPanic("range"); const none: i32[] = []; boots += none[load<u16>(0x04000130)]; });
test("picture", () => { store<u16>(0x04000000, 0); store<u16>(0x05000000, 31); expectScreenshot("../red"); });
test("bad number", () => { expectPanic("4"); expect(boots).toBeGreaterThan(4); });
test("bad list", () => { expect(["a"]).toEqual(["b", "c"]); });
test("bad colour", () => { expect(Color.RED).not.toBe(Color.RED); });
test("bad hang", () => { spin(); });
test("bad calm", () => { expectPanic("never"); });
test("bad store", () => { store<u8>(0x05000000, 1); });
function follow(file: string): string {
  let seen = "";
  for (let left = playKeys(file), turn = 1; left > 0; left--, turn++) {
    nextFrame();
    if (keys.pressed(Key.A)) seen += turn.toString() + "@" + load<u16>(0x04000108).toString() + " ";
  }
  return seen;
}
function saved(): u8 { "use iwram"; "use noinline"; return load<u8>(0x0e000001); }
test("script", () => { expect(follow("plays/by-frame.keys")).toBe("5@0 30@0 "); });
test("play", () => { expect(follow("plays/by-turn.keys")).toBe("3@0 40@777 "); expect(saved()).toBe(0xcd); });
test("bad script", () => { follow("game.test.ts"); });
`;

const ASYNC_TESTS = `import { afterFrames, tween } from "gbats";
import { expect, test } from "gbats/test";
const speed: fx32 = 1.5;
test("objects", async () => {
  const door = { x: 0, keys: new Set(["red"]), owner: { names: ["a"], ages: new Map([["a", 1]]) } };
  await tween(0, 32, 20).onUpdate((x) => (door.x = x));
  expect(door).toEqual({ x: 32, keys: new Set(["red"]), owner: { names: ["a"], ages: new Map([["a", 1]]) } });
  expect(new Map([[1, new Set("ab")], [2, new Set("c")]])).toEqual(new Map([[2, new Set("c")], [1, new Set("ba")]]));
  expect(new Set([[1], [1]])).not.toEqual(new Set([[1], [2]]));
  expect(door.owner).not.toEqual({ names: ["a"], ages: new Map([["a", 2]]) });
});
test("fractions", () => {
  expect(speed * 2).toBe(3);
  expect(speed / 5).toBeCloseTo(0.3);
  expect(speed).toBeGreaterThan(1.25);
  expect({ speed }).toEqual({ speed: 1.5 });
});
test("bad object", async () => { await afterFrames(2); expect({ x: 1 }).toEqual({ x: 2 }); });
test("bad promise", async () => { await afterFrames(2); throw new Error("too late"); });
test("bad fraction", () => { expect(speed).toBe(1.25); });
`;

describe("gbats test", () => {
  const folder = temporaryFolder({
    "game.test.ts": TESTS,
    "plays/by-frame.keys": "5:a, 30:a",
    "plays/by-turn.keys": "@play 1\n@turns 42\n3:a 40:a\n@read 40 timer2 777\n@save 32768\n@bytes 0 abcd",
  });
  const file = join(folder, "game.test.ts");
  let built;

  const results = (options = {}) =>
    Object.fromEntries([...runTests(emulator, built, file, { frames: 10, ...options })].map((one) => [one.name, one]));

  beforeAll(async () => (built = await buildTests(file, {})));

  it("boots afresh for each test, and says why and where one fails", () => {
    const all = results({ update: true });
    const failures = Object.values(all).filter(({ failure }) => failure.length > 0);
    expect(Object.keys(all)).toHaveLength(16);
    expect(Object.fromEntries(failures.map(({ name, failure }) => [name, failure.join("\n")]))).toEqual({
      "bad number": expect.stringContaining("expected 0 to be greater than 4 at game.test.ts:31"),
      "bad list": expect.stringContaining('expected ["a"] to equal ["b", "c"] at game.test.ts:32'),
      "bad colour": expect.stringContaining("expected 0x1f not to be 0x1f"),
      "bad hang": expect.stringMatching(/did not finish in 10 frames\n {2}at spin \(game.test.ts:6\)\n.*:34/),
      "bad script": expect.stringMatching(/game.test.ts:1:1: error: cannot read "import" in the key script/),
      "bad calm": 'expected a panic with "never"',
      "bad store": expect.stringMatching(/palette RAM takes no byte stores\n.*game.test.ts:36/),
    });
    expect(all["second boot"].log.map((line) => line.text)).toEqual(["hello"]);
    expect(Math.floor(all.waits.cycles / 280_896)).toBe(30);
  });

  it("compares screenshots, and marks what differs", () => {
    const path = join(folder, "screenshots/game/---red.png");
    const picture = (options = {}) => results({ name: "picture", ...options }).picture;
    picture({ update: true });
    expect(picture()).toMatchObject({ failure: [], notes: [] });

    const png = PNG.sync.read(readFileSync(path));
    png.data[4 * 241] = 0;
    writeFileSync(path, PNG.sync.write(png));
    const { failure, notes } = picture();
    expect([failure[0], notes[0]]).toEqual([
      expect.stringContaining("game.test.ts:30"),
      expect.stringContaining("1 pixel."),
    ]);
    const difference = PNG.sync.read(readFileSync(path.replace(".png", ".diff.png")));
    expect([difference.data[4 * 241], difference.data[0]]).toEqual([255, 31]);

    picture({ update: true });
    expect(picture().failure).toEqual([]);
    expect(existsSync(path.replace(".png", ".diff.png"))).toBe(false);
  });

  it("waits for an async test, and compares objects and fx32 values", async () => {
    const path = join(temporaryFolder({ "tasks.test.ts": ASYNC_TESTS }), "tasks.test.ts");
    const tests = await buildTests(path, { numbers: "javascript" });
    expect([...runTests(emulator, tests, path, { frames: 30 })].map(({ failure }) => failure.join("\n"))).toEqual([
      "",
      "",
      expect.stringMatching(/expected \{ x: 1 \} to equal \{ x: 2 \} at tasks.test.ts:\d+/),
      expect.stringContaining("too late"),
      expect.stringContaining("expected 1.5 to be 1.25"),
    ]);
  });

  it("carries on past a file that does not build, and exits with 1", () => {
    const header = 'import { expect, test } from "gbats/test";\n';
    const { status, stdout, stderr } = gbats(
      temporaryFolder({
        "a.test.ts": "nothing();",
        "deep/b.test.ts": `${header}test("good", () => {});\ntest("bad", () => { expect(1).toBe(2); });`,
        "node_modules/c.test.ts": "nothing();",
      }),
      ["test"],
    );
    expect(status).toBe(1);
    expect(stderr).toMatch(/^a.test.ts:1:1: error/);
    expect(stdout).toMatch(
      /✓ good {2}\d+ cycles\n {2}✗ bad\n.*b.test.ts:3.*1 passed, 1 failed, 1 file did not build\n$/s,
    );
  });
});
