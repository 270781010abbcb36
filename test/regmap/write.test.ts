import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import { foldDevice } from "../../regmap/fold.ts";
import { convertRegisters } from "../../regmap/index.ts";
import { packageRoot } from "../../support/package-root.ts";
import { runSource } from "../support/build.ts";
import { temporaryFolder } from "../support/folders.ts";
import { Random } from "../support/random.ts";
import { bitsOf, convert, errorOf, read, register, svd, toml } from "./descriptions.ts";

/** Registers from "NAME offset" pairs. */
const listed = (text) =>
  svd(
    text
      .split(", ")
      .map((pair) => register(...pair.split(" ")))
      .join("\n"),
  );

/** The fields of each register map, without their access rights. */
const fieldsOf = (module) => module.match(/@offset.*/g).map((line) => line.replace(/readonly |!|, Safe|;/g, ""));

describe("folding", () => {
  it.each([
    ["an array", "R0 0, R1 4, R2 8", ["@offset(0x0) @repeat(3) R: VolBlock<u32>"]],
    [
      "a first index other than 0",
      "R1_X 0, R2_X 8",
      ["@offset(0x0) @repeat(2, 8, 1) R_X: RegisterArray<VolAddress<u32>>"],
    ],
    [
      "a cluster",
      "CH0_FROM 16, CH0_TO 20, CH1_FROM 32, CH1_TO 36",
      [
        "@offset(0x0) FROM: VolAddress<u32>",
        "@offset(0x4) TO: VolAddress<u32>",
        "@offset(0x10) @repeat(2, 16) CH: RegisterArray<UNIT_CH_Cluster>",
      ],
    ],
    [
      "two numbers in a name",
      "CM0AR1 0, CM0AR2 4, CM1AR1 16, CM1AR2 20",
      [
        "@offset(0x0) @repeat(2, 4, 1) AR: RegisterArray<VolAddress<u32>>",
        "@offset(0x0) @repeat(2, 16) CM: RegisterArray<UNIT_CM_Cluster>",
      ],
    ],
    [
      "a run split by a gap",
      "R0 0, R1 4, R2 64, R3 68, R4 72",
      [
        "@offset(0x0) @repeat(2) R_0_1: VolBlock<u32>",
        "@offset(0x40) @repeat(3, 4, 2) R_2_4: RegisterArray<VolAddress<u32>>",
      ],
    ],
    ["only the number that counts", "I2C_DATA0 0, I2C_DATA1 4", ["@offset(0x0) @repeat(2) I2C_DATA: VolBlock<u32>"]],
    [
      "nothing that differs in shape",
      "R0 0, R1 4 <size>16</size>",
      ["@offset(0x0) R0: VolAddress<u32>", "@offset(0x4) R1: VolAddress<u16>"],
    ],
  ])("finds %s", (_, registers, expected) => {
    expect(fieldsOf(convert(listed(registers)))).toEqual(expected);
  });

  it("takes a name from the user, and lists the choices for an unknown one", () => {
    const text = listed("R0 0, R1 4");
    expect(convert(text, "ts", { names: new Map([["R", "SAMPLES"]]) })).toContain("readonly SAMPLES!: VolBlock");
    expect(errorOf(() => convert(text, "ts", { names: new Map([["Q", "S"]]) }))).toContain("These exist: R.");
  });

  describe("of a cluster that the user names", () => {
    const fields = (name) => `<fields><field><name>${name}</name><bitRange>[3:0]</bitRange></field></fields>`;
    const text = listed(
      `ISR 0, CCR1 8 ${fields("EN")}, CM0AR1 12, CM1AR1 16, CCR2 24 ${fields("EN_")}, CM0AR2 28 <size>16</size>, ` +
        `CM1AR2 32, CCR3 40 ${fields("EN")}, CM0AR3 44, CM1RA3 48, LAST 56`,
    );
    const folding = (peripheral, offset) =>
      convertRegisters(Buffer.from(text), "chip", { format: "ts", clusters: [{ peripheral, offset, name: "CH" }] });

    it("goes by names and stride, and warns of each difference", () => {
      const { text: module, warnings } = folding("UNIT", 8);
      expect(fieldsOf(module)).toEqual([
        "@offset(0x0) CCR: VolAddress<UNIT_CCR1>",
        "@offset(0x4) @repeat(2) CMAR: VolBlock<u32>",
        "@offset(0x0) ISR: VolAddress<u32>",
        "@offset(0x8) @repeat(3, 16, 1) CH: RegisterArray<UNIT_CH_Cluster>",
        "@offset(0x30) CM1RA3: VolAddress<u32>",
        "@offset(0x38) LAST: VolAddress<u32>",
      ]);
      expect(warnings.map((it) => it.message)).toEqual([
        "UNIT.CCR2 is taken to be like CCR1, but it has EN_ (0-3); it lacks EN (0-3)",
        "UNIT.CM0AR2 is taken to be like CM0AR1, but it has 16 bits; it lacks 32 bits",
        "UNIT has no CM1AR3 at 0x30, but UNIT.CH.index(3) has a copy of CM1AR1 there",
      ]);
    });

    it.each([
      ["UNTI", 8, "there is no peripheral called UNTI"],
      ["UNIT", 9, "The nearest are: CCR1 at 0x8"],
      ["UNIT", 0, "UNIT.ISR, at 0x0, is not followed by copies"],
    ])("refuses %s at %i", (peripheral, offset, message) => {
      expect(errorOf(() => folding(peripheral, offset))).toContain(message);
    });
  });

  it("moves no register, whatever the names", () => {
    const random = new Random(7);
    for (let round = 0; round < 200; round++) {
      const names = [0, 1, 2].flatMap((outer) =>
        [1, 2, 3].flatMap((inner) => [`A${outer}B${inner}`, `A${outer}_C${inner}D`]),
      );
      let offset = 0;
      const kept = names
        .filter(() => random.chance(0.85))
        .map((name) => `${name} ${(offset += random.chance(0.9) ? 4 : 12)}`);
      const { device } = read(listed(kept.join(", ")));
      expect(bitsOf(foldDevice(device))).toEqual(bitsOf(device));
    }
  });
});

const HOSTILE = "*/ evil(); /* \u2028 evil() `${evil()}` &lt;script&gt; | [x](y) @ts-ignore";
const FLAGS = ["IN", "OR", "BITS", "2X", "a b", "with_a", "A", "constructor", "__proto__", "LENGTH", "NAME"].map(
  (name, bit) => `<field><name>${name}</name><bitOffset>${bit}</bitOffset></field>`,
);
const VALUES = ["3V3", "default", "x = evil(), y", "ON", "ON"].map(
  (name, value) => `<enumeratedValue><name>${name}</name><value>${value}</value></enumeratedValue>`,
);
const AWKWARD = svd(
  [
    register(
      "CTRL",
      0,
      `<size>16</size><description>${HOSTILE}</description><fields>
      ${FLAGS.join("")}
      <field><name>TX_MODE</name><bitRange>[15:13]</bitRange>
        <enumeratedValues>${VALUES.join("")}</enumeratedValues></field></fields>`,
    ),
    register("baseAddress", 4),
    register("x; evil()", 8),
    ...["CM0AR1 16", "CM0AR2 20", "CM1AR1 32", "CM1AR2 36"].map((pair) => register(...pair.split(" "))),
  ].join("\n"),
  ["Safe", "u32", "__gbats_main", "class"]
    .map(
      (name, index) =>
        `<peripheral derivedFrom="UNIT"><name>${name}</name><baseAddress>${256 * index}</baseAddress></peripheral>`,
    )
    .join(""),
);

describe("generated modules", () => {
  const files = {
    "chip.ts": convert(AWKWARD),
    "main.ts": `import { UNIT, UNIT_CTRL, UNIT_CTRL_TX_MODE } from "./chip";
      UNIT.CTRL.writeFieldZeroingRest(UNIT_CTRL.txMode, UNIT_CTRL_TX_MODE.ON);
      UNIT.CTRL.modifyField(UNIT_CTRL.length, true);
      UNIT.CM.index(1).AR.index(2).write(UNIT.CTRL.readField(UNIT_CTRL.txMode));`,
  };

  it("build and reach the described addresses", async () => {
    const { emulator } = await runSource(files);
    expect([emulator.read16(0x06000000), emulator.read32(0x06000024)]).toEqual([(3 << 13) | (1 << 9), 3]);
  });

  it("are valid TypeScript in which the description's text stays text", () => {
    const folder = temporaryFolder(files);
    const { options } = ts.parseJsonConfigFileContent(
      { extends: join(packageRoot, "tsconfig.base.json") },
      ts.sys,
      folder,
    );
    const program = ts.createProgram([join(folder, "main.ts")], options);
    const sources = Object.keys(files).map((name) => program.getSourceFile(join(folder, name)));
    const problems = sources.flatMap((it) => [
      ...program.getSyntacticDiagnostics(it),
      ...program.getSemanticDiagnostics(it),
    ]);
    expect(problems.map(({ messageText }) => messageText)).toEqual([]);
    expect(ts.createPrinter({ removeComments: true }).printFile(sources[0])).not.toMatch(/\bevil\b/);
  });
});

describe("the other outputs", () => {
  it("escape the description's text", () => {
    expect(convert(AWKWARD, "markdown")).toContain("\\`${evil()}\\` \\<script\\> \\| \\[x\\](y)");
    expect(read(convert(AWKWARD, "svd")).device.sections[0].members[0].description).toContain("<script>");
  });

  it("list base addresses in order", () => {
    expect(convert(AWKWARD, "bases").split("\n").slice(-3)).toEqual(["0x00000300 class", "0x06000000 UNIT", ""]);
  });
});

describe("gbats regs", () => {
  const regs = (cwd, ...args) =>
    spawnSync(process.execPath, [join(packageRoot, "bin/gbats.js"), "regs", ...args], { cwd, encoding: "utf8" });

  it("writes the format that the output's name asks for", () => {
    const folder = temporaryFolder({ "chip.toml": toml('{ name = "R0" }, { name = "R1" }') });
    expect(regs(folder, "chip.toml", "-o", "chip.ts", "--rename", "R=ALL").status).toBe(0);
    expect(readFileSync(join(folder, "chip.ts"), "utf8")).toContain("readonly ALL!: VolBlock<u32, Safe, Safe>");
    expect(regs(folder, "chip.toml", "--cluster", "UNIT@0x0=PAIR").stdout).toContain("PAIR!: RegisterArray");
    expect(regs(folder, "chip.toml", "--format", "svd", "--no-fold").stdout).toContain("<name>R1</name>");
  });

  it("names the line of a fault, and writes nothing", () => {
    const folder = temporaryFolder({ "chip.toml": toml('{ name = "A", offset = 1 }') });
    expect(regs(folder, "chip.toml", "-o", "chip.ts")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^chip\.toml:7:3: error/),
    });
    expect(existsSync(join(folder, "chip.ts"))).toBe(false);
  });
});
