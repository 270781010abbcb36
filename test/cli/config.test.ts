import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { resolveProject } from "../../cli/project.ts";
import { InputError } from "../../support/diagnostic.ts";
import { temporaryFolder } from "../support/folders.ts";

const CONFIG = `{
  // Kommentar über alles
  "entries": ["src\\\\Spiel é.TS"],
  "options": { "title": "BASE", "code": "rom", "outFile": "out/game.gba", },
  "targets": { "release": { "unchecked": true }, "link": { "multiboot": true, "title": "LINK" } },
}`;

function project(config, options = {}, files = {}) {
  const folder = temporaryFolder({ "asconfig.json": config, "main.ts": "", "src/Spiel é.TS": "", ...files });
  return { folder, ...resolveProject({ entry: folder, ...options }) };
}

describe("asconfig.json", () => {
  it.each([
    ["UTF-8", CONFIG],
    ["a byte-order mark and CRLF", `\uFEFF${CONFIG.replaceAll("\n", "\r\n")}`],
    ["UTF-16", Buffer.from(`\uFEFF${CONFIG}`, "utf16le")],
  ])("is read with comments and trailing commas from %s", (_name, text) => {
    const { folder, entry, settings } = project(text);
    expect(entry).toBe(join(folder, "src/Spiel é.TS"));
    expect(settings).toEqual({ title: "BASE", code: "rom", outFile: join(folder, "out/game.gba"), unchecked: true });
  });

  it("gives way to a target, and a target to the flags", () => {
    const { settings } = project(CONFIG, { target: "link", code: "iwram", multiboot: undefined });
    expect(settings).toMatchObject({ title: "LINK", code: "iwram", multiboot: true });
    expect(settings.unchecked).toBeUndefined();
    expect(project(CONFIG, { unchecked: false }).settings.unchecked).toBe(false);
    expect(() => project(CONFIG, { target: "lnik" })).toThrow('Did you mean "link"?');
  });

  it("is found above the entry, but not outside its package", () => {
    const { folder } = project(CONFIG, {}, { "other/package.json": "{}", "other/main.ts": "" });
    expect(resolveProject({ entry: join(folder, "src/Spiel é.TS") }).settings.title).toBe("BASE");
    expect(resolveProject({ entry: join(folder, "other") }).settings).toEqual({});
  });

  it("extends another, whose paths start from its own folder", () => {
    const base = `{ "options": { "title": "A", "outFile": "a.gba" }, "targets": { "release": { "code": "rom" } } }`;
    const own = `{ "options": { "title": "B" }, "targets": { "release": { "gameVersion": 2 } }, "extends": "./lib/base.json" }`;
    const { folder, settings, configFiles } = project(own, {}, { "lib/base.json": base });
    expect(settings).toEqual({ title: "B", outFile: join(folder, "lib/a.gba"), code: "rom", gameVersion: 2 });
    expect(configFiles).toHaveLength(2);
  });

  it("says whose arithmetic numbers follow", () => {
    const config = `{ "version": 1, "options": { "numbers": "javascript" } }`;
    expect(project(config).settings.numbers).toBe("javascript");
    expect(project(config, { numbers: "integer" }).settings.numbers).toBe("integer");
    expect(() => project(config, { numbers: "float" })).toThrow("integer, javascript");
  });

  it("warns of options that only asc has", () => {
    const { warnings } = project(`{ "options": { "optimizeLevel": 3 } }`);
    expect(warnings).toMatchObject([{ message: expect.stringContaining("optimizeLevel"), location: { column: 16 } }]);
  });

  it.each(
    [
      [`{\n  "optoins": {} }`, /asconfig.json:2:3: error: unknown key "optoins"\n {2}Did you mean "options"/],
      [`{ "options": { "game-code": "ABCD" } }`, /Did you mean "gameCode"/],
      [`{ "options": { "constructor": 1 } }`, /unknown key "constructor"\n {2}The keys here are: entry/],
      [`{ "title": "A" }`, /Move it into "options"/],
      [`{ "options": { "unchecked": "yes" } }`, /1:29: .* true or false/],
      [`{ "options": { "code": "fast" } }`, /auto, rom, iwram/],
      [`{ "options": { "title": "A TITLE THAT IS LONG" } }`, /1:25: .* too long/],
      [`{ "options": { "heapSize": 1e9 } }`, /whole number from/],
      [`{ "entry": "a.ts", "entry": "b.ts" }`, /given twice/],
      [`{ "entry": "src\\main.ts" }`, /backslash/],
      [`{ "entry": "gone.ts" }`, /gone.ts: there is no such file/],
      [`{ "version": 2 }`, /only version 1/],
      [`{ "extends": "./asconfig.json" }`, /extending itself/],
      [`{ "extends": "./gone.json" }`, /1:14: .*gone.json: there is no such file/],
      [`{ "options": {}`, /expected }/],
      ["", /expected a value/],
      ["[".repeat(100_000), /nested too deeply/],
      [Buffer.from(`{ "entry": "é.ts" }`, "latin1"), /legacy code page/],
    ].map((row, index) => [index, ...row]),
  )("refuses bad file %i", (_index, text, message) => {
    expect(() => project(text)).toThrow(message);
  });

  it("answers any damage with a message", () => {
    let refused = 0;
    for (let at = 0; at < CONFIG.length; at++) {
      try {
        project(CONFIG.slice(0, at) + ['"', "{", "]", "0", "", "/*", "null"][at % 7] + CONFIG.slice(at + (at % 5)));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        refused++;
      }
    }
    expect(refused).toBeGreaterThan(100);
  });
});
