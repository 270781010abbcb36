import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compileFrontEnd } from "../../compiler/frontend/index.ts";
import { temporaryFolder } from "../support/folders.ts";
import { compileForV8, frontEndError, runInV8, runProgramInV8, STAND_IN_RUNTIME } from "../support/v8.ts";

const says = (word) => `console.log("${word}");`;

describe("imports", () => {
  it("finds files and packages, and runs each once, in order", () => {
    const { log, inputFiles } = runInV8({
      "main.ts": `
        import "./a.js"; import "./b.ts"; import "./my levels"; import ".\\\\deep\\\\c"; import "./LOUD"; import "./a";
        import "plain"; import "@scope/exported"; import "classic"; import "classic/extra";
        import { Editor } from "./editor";
        ${says("main")}`,
      "a.ts": says("a"),
      "b.ts": says("b"),
      "editor.d.ts": "export type Editor = `only ${string}`;",
      "my levels/index.ts": `import "../b"; ${says("levels")}`,
      "deep/c.ts": says("c"),
      "LOUD.TS": says("loud"),
      "node_modules/plain/index.ts": says("plain"),
      "node_modules/@scope/exported/package.json": '{ "exports": { ".": { "default": "./src/it.ts" } } }',
      "node_modules/@scope/exported/src/it.ts": says("exported"),
      "node_modules/classic/package.json": '{ "main": "index.js" }',
      "node_modules/classic/index.js": "",
      "node_modules/classic/assembly/index.ts": `import { HASH } from "util/hash"; ${says("classic")}`,
      "node_modules/classic/assembly/extra.ts": says("extra"),
    });
    expect(log).toEqual(["a", "b", "levels", "c", "loud", "plain", "exported", "classic", "extra", "main"]);
    expect(inputFiles).toHaveLength(12);
  });

  it("lets two files import each other", () => {
    const { log } = runInV8({
      "main.ts": `import { twice } from "./other"; export const base = 21; console.log(twice().toString());`,
      "other.ts": `import { base } from "./main"; export function twice(): i32 { return 2 * base; }`,
    });
    expect(log).toEqual(["42"]);
  });

  it("names the cause of each import that fails", () => {
    const message = frontEndError({
      "main.ts": ["./missing", "./Player", "fs", "left-pad", "script", "./title.png"]
        .map((path) => `import "${path}";`)
        .concat('import { f } from "./fast.s";')
        .join("\n"),
      "player.ts": "",
      "title.png": "",
      "fast.s": "",
      "node_modules/script/index.js": "",
    });
    expect(message.split("\n").filter((line) => !line.startsWith(" "))).toEqual([
      'main.ts:1:8: error: cannot find the module "./missing"',
      'main.ts:2:8: error: "./Player" differs in letter case from "./player.ts" on disk',
      'main.ts:3:8: error: "fs" is a module of Node.js, which does not run on the GBA',
      'main.ts:4:8: error: cannot find the package "left-pad"',
      'main.ts:5:8: error: the package "script" has no TypeScript source to compile',
      'main.ts:6:8: error: "./title.png" is not TypeScript, JSON or assembly, so it cannot be imported',
      "main.ts:7:19: error: an assembly file has no exports to import by name",
    ]);
  });

  it("returns the assembly files that a game imports", () => {
    const { assemblyFiles } = compileForV8({ "main.ts": 'import "./asm/fast.s";', "asm/fast.s": "bx lr\r\n" });
    expect(assemblyFiles).toMatchObject([{ file: "asm/fast.s", text: "bx lr\n", library: false }]);
  });

  it("refuses an entry that is missing or not TypeScript", () => {
    const folder = temporaryFolder({ "game.gba": "" });
    expect(() => compileFrontEnd({ entry: join(folder, "main.ts") })).toThrow(
      "cannot read main.ts: there is no such file",
    );
    expect(() => compileFrontEnd({ entry: join(folder, "game.gba") })).toThrow("game.gba is not a TypeScript file");
  });
});

it("reads an asset again when it has changed between two builds", () => {
  const folder = temporaryFolder({
    "main.ts": 'import { includeBytes } from "gbats"; console.log(includeBytes("./a.bin").join());',
  });
  for (const [text, log] of [
    ["ab", "97,98"],
    ["ab", "97,98"],
    ["ac", "97,99"],
  ]) {
    writeFileSync(join(folder, "a.bin"), text);
    const { program, inputFiles } = compileFrontEnd({ entry: join(folder, "main.ts"), sources: STAND_IN_RUNTIME });
    expect(runProgramInV8(program).log).toEqual([log]);
    expect(inputFiles.at(-1)).toMatch(/a.bin$/);
  }
});

describe("files as people save them", () => {
  const text = "const name = `é\nü`;\nconsole.log(name);\n";

  it("gives the same program whatever the encoding and the folder", () => {
    const windows = text.replaceAll("\n", "\r\n");
    const [clean, ...others] = [text, `\uFEFF${windows}`, Buffer.from(`\uFEFF${windows}`, "utf16le")].map(
      (content) => compileForV8({ "main.ts": content }).program,
    );
    for (const other of others) expect(other).toEqual(clean);
  });

  it("refuses a legacy code page", () => {
    expect(frontEndError({ "main.ts": Buffer.from(text, "latin1") })).toMatch(/^main.ts:1:15: error: .*not UTF-8/);
  });
});
