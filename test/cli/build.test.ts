import { linkSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { build } from "../../cli/build.ts";
import { writeFilesWhole } from "../../support/write-files.ts";
import { gbats } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";

const FILES = {
  "main.ts": `import { at } from "./lib/table";\nstore<u16>(0x05000000, at(load<u16>(0x04000130)));\n`,
  "lib/table.ts": `const table: u16[] = [1, 2];\nexport function at(index: i32): u16 {\n  return table[index];\n}\n`,
};

describe("gbats build", () => {
  it("writes the ROM, the ELF and the stages, and prints the memory used", () => {
    const folder = temporaryFolder({
      ...FILES,
      "asconfig.json": `{ "options": { "title": "OLD", "makerCode": "MK" } }`,
    });
    const flags = [
      "--title",
      "NEW",
      "--game-code",
      "ZABE",
      "--game-version",
      "3",
      "--emit",
      "flow,typed,wat,ir,asm,map",
    ];
    const { status, stdout, stderr } = gbats(folder, ["build", "main.ts", "-o", "mein Spiel\\é.gba", ...flags]);
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/^Built mein Spiel\/é.gba.*\n {2}ROM +[\d,]+ bytes.*\n {2}IWRAM.*\n {2}EWRAM.*\n$/);
    expect(readdirSync(join(folder, "mein Spiel"))).toEqual(
      ["asm", "elf", "flow", "gba", "ir", "map", "typed", "wat"].map((end) => `é.${end}`),
    );
    expect(readFileSync(join(folder, "mein Spiel/é.flow"), "utf8")).toContain("65535");
    expect(readFileSync(join(folder, "mein Spiel/é.typed"), "utf8")).toContain("lib/table");
    const rom = readFileSync(join(folder, "mein Spiel/é.gba"));
    expect([rom.toString("latin1", 0xa0, 0xb2), rom[0xbc]]).toEqual([`${"NEW".padEnd(12, "\0")}ZABEMK`, 3]);
  });

  it("shows an error at its line, and leaves the last good ROM", () => {
    const folder = temporaryFolder({ "src/main.ts": "\n\tconst x: i32 = nothing;\n", "game.gba": "good" });
    const { status, stdout, stderr } = gbats(folder, ["build", "src/main.ts", "-o", "game.gba"]);
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(
      /^src\/main.ts:2:17: error: .*nothing.*\n {2}2 \| \tconst x: i32 = nothing;\n {4}\| \t {15}\^\n/,
    );
    expect(readdirSync(folder)).toEqual(["game.gba", "src"]);
    expect(readFileSync(join(folder, "game.gba"), "utf8")).toBe("good");
  });

  it("gives the same ROM from any folder, with no path of this machine in it", async () => {
    const folders = [temporaryFolder(FILES), temporaryFolder(FILES)];
    const [first, second] = await Promise.all(folders.map((entry) => build({ entry, write: false })));
    expect(Buffer.compare(first.rom, second.rom)).toBe(0);
    const text = Buffer.from(first.rom).toString("latin1").replaceAll("\0", "");
    expect(text).toContain("lib/table.ts");
    expect(text).not.toContain("case-");
    expect(readdirSync(folders[0])).toEqual(["lib", "main.ts"]);
  });

  it("never overwrites an input, under any name", async () => {
    const entry = temporaryFolder(FILES);
    linkSync(join(entry, "lib/table.ts"), join(entry, "alias.gba"));
    for (const name of ["main.ts", "alias.gba"]) {
      await expect(build({ entry, outFile: join(entry, name) })).rejects.toThrow("is an input");
    }
    await expect(build({ entry, outFile: join(entry, "game.elf") })).rejects.toThrow("cannot end in .elf");
    expect(readFileSync(join(entry, "lib/table.ts"), "utf8")).toBe(FILES["lib/table.ts"]);
  });

  it("writes all of its files or none", () => {
    const folder = temporaryFolder({ "game.gba": "good", "game.elf/in the way": "", file: "" });
    for (const other of ["game.elf", "file/game.elf"]) {
      const files = ["game.gba", other].map((name) => ({ path: join(folder, name), content: "new" }));
      expect(() => writeFilesWhole(files)).toThrow(/cannot write .*game.elf: .*folder/);
    }
    expect(readdirSync(folder)).toEqual(["file", "game.elf", "game.gba"]);
    expect(readFileSync(join(folder, "game.gba"), "utf8")).toBe("good");
  });

  it("gives help and refuses bad arguments without loading the compiler", () => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, "spy.cjs"), "WebAssembly.instantiate = WebAssembly.Module = () => process.exit(9);");
    const env = { ...process.env, NODE_OPTIONS: "--require ./spy.cjs" };
    expect(gbats(folder, ["--help"], env)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/init.*dev.*build/s),
    });
    expect(gbats(folder, ["build"], env)).toMatchObject({ status: 1, stderr: expect.stringContaining("gbats init") });
    expect(gbats(folder, ["build", "--emit", "c"], env)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("wat,"),
    });
  });
});

describe("gbats check", () => {
  it("passes a sound game, fails on a type error in an imported file, and writes nothing", () => {
    const folder = temporaryFolder(FILES);
    expect(gbats(folder, ["check"])).toMatchObject({ status: 0, stdout: "No type errors\n" });
    writeFileSync(join(folder, "lib/table.ts"), `export const at = (index: number): number => "x" + index;\n`);
    const { status, stderr } = gbats(folder, ["check"]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^lib\/table.ts:1:\d+: error: .*string/)]);
    expect(readdirSync(folder)).toEqual(["lib", "main.ts"]);
  });

  it("gives the remedy for a global that the GBA lacks", () => {
    const { stderr } = gbats(temporaryFolder({ "main.ts": "console.log(Date.now(), BigInt(1));" }), ["check"]);
    expect(stderr).toMatch(/main.ts:1:13: error: Date is not available[^]*Count frames[^]*Use i64 or u64/);
  });
});
