// Installs the archive that `gbats init` makes as npm would, but with the dependencies linked, not downloaded.
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { parseTar } from "nanotar";
import { beforeAll, describe, expect, it } from "vitest";
import * as api from "../../cli/node-api.ts";
import { packageRoot } from "../../support/package-root.ts";
import { gbats } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";
import { runRom } from "../support/run.ts";

const SCRIPT = `import { build, createEmulator, Key } from "gbats/node";
const { rom, debugInfo } = await build({ entry: "keys.ts", write: false });
const emulator = await createEmulator();
emulator.load(rom, { strict: true, dirty: true, debugInfo });
emulator.setKeys(Key.Down);
const stop = emulator.run({ frames: 3 });
console.log(stop, emulator.log[0].text);
// @ts-expect-error The declarations are precise.
export const wrong = () => build({ code: "fast" });
`;

describe("a new game, outside the checkout", () => {
  const parent = temporaryFolder();
  const folder = join(parent, "Mon jeu é");
  const node = (...args) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
    return { status, output: stdout + stderr };
  };

  beforeAll(() => {
    expect(gbats(parent, ["init", "Mon jeu é"]).stdout).toContain("npm run dev");
    const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    expect(manifest).toMatchObject({ name: "mon-jeu-e", scripts: { build: "gbats build", test: "gbats test" } });
    const place = (path) => {
      mkdirSync(dirname(join(folder, "node_modules", path)), { recursive: true });
      return join(folder, "node_modules", path);
    };
    const archive = gunzipSync(readFileSync(join(folder, manifest.devDependencies.gbats.replace("file:", ""))));
    for (const { name, data } of parseTar(archive)) writeFileSync(place(name.replace("package", "gbats")), data ?? "");
    for (const name of Object.keys(JSON.parse(readFileSync(place("gbats/package.json"), "utf8")).dependencies)) {
      symlinkSync(join(packageRoot, "node_modules", name), place(name), "junction");
    }
    writeFileSync(join(folder, "play.mjs"), SCRIPT);
    writeFileSync(join(folder, "keys.ts"), 'console.log(load<u16>(0x04000130) & 128 ? "up" : "down");');
  });

  it("passes its test", () => {
    expect(node("node_modules/gbats/bin/gbats.js", "test")).toEqual({
      status: 0,
      output: expect.stringContaining("1 passed"),
    });
  });

  it("plays", async () => {
    const { rom, debugInfo } = await api.build({ entry: folder, write: false });
    const { screen } = runRom(rom, { frames: 60, keys: "0-:down", strict: true, debugInfo });
    const backdrop = screen.colorAt(0, 100);
    expect([88, 144].map((y) => screen.colorAt(12, y) === backdrop)).toEqual([true, false]);
  });

  it("builds and runs through gbats/node", () => {
    expect(node("play.mjs")).toEqual({ status: 0, output: "frames down\n" });
  });

  it("satisfies tsc, as does the script", () => {
    const tsc = join(packageRoot, "node_modules/typescript/bin/tsc");
    expect(node(tsc, "--skipLibCheck")).toEqual({ status: 0, output: "" });
    const flags = ["--ignoreConfig", "--noEmit", "--checkJs", "--module", "nodenext", "--skipDefaultLibCheck"];
    expect(node(tsc, ...flags, "play.mjs")).toEqual({ status: 0, output: "" });
  });

  it("never overwrites a file", () => {
    const taken = temporaryFolder({ "main.ts": "mine" });
    expect(gbats(taken, ["init", "."])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("already has main.ts"),
    });
    expect([readdirSync(taken), readFileSync(join(taken, "main.ts"), "utf8")]).toEqual([["main.ts"], "mine"]);
  });
});

it("gbats/node exports what we mean to keep", () => {
  expect(Object.keys(api).sort()).toEqual(["InputError", "Key", "LinkCable", "build", "createEmulator", "encodePng"]);
});
