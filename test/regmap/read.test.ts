import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { foldDevice } from "../../regmap/fold.ts";
import { readDevice } from "../../regmap/index.ts";
import { writeSvd } from "../../regmap/write-svd.ts";
import { packageRoot } from "../../support/package-root.ts";
import { Random } from "../support/random.ts";
import { bitsOf, convert, errorOf, placesOf, read, register, svd, toml } from "./descriptions.ts";

const field = (name, rest) => `<field><name>${name}</name>${rest}</field>`;
const dim = (count, stride, index = "") =>
  `<dim>${count}</dim><dimIncrement>${stride}</dimIncrement>${index && `<dimIndex>${index}</dimIndex>`}`;

const TOML = toml(
  `{ name = "A", type = "u8" },
   { name = "B", type = "u16", fields = [
     { name = "on" }, { name = "speed", width = 2, type = "Speed" }, { name = "top", bits = "8-15" }] },
   { name = "FIFO", count = 2 },
   { name = "CH%s_X", type = "u16", offset = 0x20, count = 2, stride = 8, first = 1 },
   { name = "CH%s_Y", type = "i16", count = 2, stride = 8, first = 1, access = "read-only" },`,
  `[[enums]]
name = "Speed"
values = ["Slow", { name = "Fast", value = 2 }, "Fastest"]
[[sections]]
name = "PORT%s"
base = 0x100
count = 2
stride = 0x10
registers = ["DATA"]`,
);

const SVD = svd(
  `${register(
    "CTRL",
    0,
    `<size>16</size><fields>
      ${field(
        "MODE",
        `<bitRange>[2:1]</bitRange><enumeratedValues><name>Modes</name>
        <enumeratedValue><name>Two</name><value>#10</value></enumeratedValue></enumeratedValues>`,
      )}
      ${field("NEXT", '<lsb>4</lsb><msb>5</msb><enumeratedValues derivedFrom="Modes"/>')}
      ${field("PIN%s", `${dim(2, 1)}<bitOffset>8</bitOffset><bitWidth>1</bitWidth><access>read-only</access>`)}
    </fields>`,
  )}
   <register derivedFrom="CTRL"><name>SPARE</name><addressOffset>2</addressOffset></register>
   ${register("PORT%s", 4, dim(2, 4, "A-B"))}
   <cluster><name>CH[%s]</name><addressOffset>0x10</addressOffset>${dim(2, 16)}
     ${register("DATA%s", 4, dim(2, 4, "3-4"))}</cluster>`,
  `<peripheral derivedFrom="UNIT"><name>COPY</name><baseAddress>0x100</baseAddress></peripheral>
   <peripheral derivedFrom="UNIT"><name>MORE</name><baseAddress>0x200</baseAddress><registers>
     <register derivedFrom="UNIT.CTRL"><name>EXTRA</name><addressOffset>0x40</addressOffset></register>
   </registers></peripheral>`,
);

describe("TOML", () => {
  it("infers offsets, alignment, bit positions and enum values", () => {
    const { device } = read(TOML);
    expect(placesOf(device)).toEqual([
      "UNIT.A 6000000",
      "UNIT.B 6000002",
      "UNIT.FIFO[0] 6000004",
      "UNIT.FIFO[1] 6000008",
      "UNIT.CH1_X 6000020",
      "UNIT.CH2_X 6000028",
      "UNIT.CH1_Y 6000022",
      "UNIT.CH2_Y 600002a",
      "PORT0.DATA 100",
      "PORT1.DATA 110",
    ]);
    const { fields } = device.sections[0].members[1].layout;
    expect(fields.map(({ low, width }) => [low, width])).toEqual([
      [0, 1],
      [1, 2],
      [8, 8],
    ]);
    expect(fields[1].type.values.map(({ value }) => value)).toEqual([0, 2, 3]);
  });

  it.each([
    [
      '{ name = "A" },\n{ name = "B", offset = 2, type = "u16" }',
      "chip:8:3: error: UNIT.B at 0x6000002 overlaps UNIT.A at 0x6000000",
    ],
    ['{ name = "A", offset = 2 }', "chip:7:3: error: A of UNIT is 4 bytes wide"],
    ['{ name = "A" },\n{ name = "A" }', "chip:8:3: error: there is already a register called UNIT.A"],
    [
      '{ name = "A", type = "u8", fields = [\n{ name = "x", bits = "4-8" }] }',
      "chip:8:3: error: the field x of A_Value (bits 4-8) does not fit 8 bits",
    ],
    [
      '{ name = "A", fields = [{ name = "x", bits = "0-3" }, { name = "y", bits = 3 }] }',
      "the field y of A_Value (bits 3) overlaps x",
    ],
    [
      '{ name = "A", access = "read-only", fields = [{ name = "x", access = "write-only" }] }',
      "the field x is write-only, but its register A is read-only",
    ],
    ['{ name = "A", access = "read-only", unsafe = "write" }', "the access that it lacks is marked unsafe"],
    ['{ name = "A", fields = [{ name = "x", type = "Big" }] }', "Big.Two is 2, too large for the field x"],
    ['{ name = "A", offset = 0xFFFFFFFC }', "UNIT reaches past the last address"],
    ['{ name = "A", ofset = 4 }', 'the register "A" has an unknown key, "ofset"'],
    ['{ name = "A", count = 99999 }', "is not a whole number from 1 to 4096"],
    ['{ name = "A", type = "u24" }', 'unknown type, "u24"'],
    ['{ name = "A; evil()" }', "is not an identifier"],
    ['{ name = "A", fields = [{ name = "x", bits = "3-1" }] }', "not a bit or a range"],
    ['{ name = "A" offset = 1 }', "chip:7:14: error: this is not valid TOML"],
  ])("refuses %s", (registers, message) => {
    expect(errorOf(() => read(toml(registers, '[[enums]]\nname = "Big"\nvalues = ["Zero", "One", "Two"]')))).toContain(
      message,
    );
  });

  it("refuses another version", () => {
    expect(errorOf(() => read(TOML.replace("version = 1", "version = 2")))).toContain("version 1 only");
  });

  it("lets a read-only and a write-only register share an address", () => {
    const shared = '{ name = "IN", access = "read-only" }, { name = "OUT", offset = 0, access = "write-only" }';
    expect(placesOf(read(toml(shared)).device)).toEqual(["UNIT.IN 6000000", "UNIT.OUT 6000000"]);
  });

  it("reads the same from UTF-16 with Windows line ends", () => {
    const bytes = Buffer.from(`\uFEFF${TOML.replaceAll("\n", "\r\n")}`, "utf16le");
    expect(bitsOf(readDevice(bytes, "chip").device)).toEqual(bitsOf(read(TOML).device));
  });
});

describe("SVD", () => {
  it("follows derivedFrom, dim and clusters", () => {
    const places = placesOf(read(SVD).device);
    expect(places.slice(0, 8)).toEqual([
      "UNIT.CTRL 6000000",
      "UNIT.SPARE 6000002",
      "UNIT.PORTA 6000004",
      "UNIT.PORTB 6000008",
      "UNIT.CH[0].DATA3 6000014",
      "UNIT.CH[0].DATA4 6000018",
      "UNIT.CH[1].DATA3 6000024",
      "UNIT.CH[1].DATA4 6000028",
    ]);
    expect(places).toEqual(expect.arrayContaining(["COPY.CH[1].DATA4 128", "MORE.SPARE 202", "MORE.EXTRA 240"]));
  });

  it("reads fields in all three notations, and shares what is derived", () => {
    const [control, spare] = read(SVD).device.sections[0].members;
    expect(control.layout.fields.map(({ name, low, width, access }) => [name, low, width, access])).toEqual([
      ["MODE", 1, 2, undefined],
      ["NEXT", 4, 2, undefined],
      ["PIN0", 8, 1, "read-only"],
      ["PIN1", 9, 1, "read-only"],
    ]);
    expect(control.layout.fields[0].type.values).toMatchObject([{ name: "Two", value: 2 }]);
    expect(control.layout.fields[1].type).toBe(control.layout.fields[0].type);
    expect(spare).toMatchObject({ width: 16, layout: control.layout });
  });

  it("only warns of overlaps, which vendors leave unmarked", () => {
    expect(read(svd(register("A", 0) + register("B", 0))).warnings).toMatchObject([
      { message: expect.stringContaining("overlaps") },
    ]);
  });

  it.each([
    ["an unreadable register", register("B", "four"), [], /is "four", so it is left out/],
    [
      "a missing base",
      '<register derivedFrom="NONE"><name>B</name></register>',
      [],
      /does not exist, so it is left out/,
    ],
    ["a misaligned register", register("B", 6), [], /UNIT.B is left out/],
    [
      "64 bits",
      register("B[%s]", 8, `<size>64</size>${dim(2, 8)}`),
      ["B_LOW[0] 8", "B_LOW[1] 10", "B_HIGH[0] c", "B_HIGH[1] 14"],
      /two of 32/,
    ],
    ["1 bit", register("B", 5, "<size>1</size>"), ["B 5"], /read and written as 8/],
    ["a repeated name", register("A", 4), ["A_2 4"], /becomes A_2/],
    [
      "a field past the end",
      register("B", 4, `<fields>${field("X", "<bitRange>[36:26]</bitRange>")}</fields>`),
      ["B 4"],
      /field X.*left out/,
    ],
    ["a field without bits", register("B", 4, `<fields>${field("X", "")}</fields>`), ["B 4"], /which bits.*left out/],
    ["an alternate group", register("A", 0, "<alternateGroup>TIMED</alternateGroup>"), ["A_TIMED 0"]],
    [
      "a base within an array",
      `${register("P%s", 4, dim(2, 4))}<register derivedFrom="P1"><name>Q</name><addressOffset>16</addressOffset></register>`,
      ["P0 4", "P1 8", "Q 10"],
    ],
  ])("pays for %s with no more than a warning", (_, odd, places, warning) => {
    const { device, warnings } = read(svd(register("A", 0) + odd).replace("0x06000000", "0"));
    expect(placesOf(device)).toEqual(["A 0", ...places].map((place) => `UNIT.${place}`));
    expect(warnings.map((it) => it.message)).toEqual(warning ? [expect.stringMatching(warning)] : []);
  });

  it("splits the fields of a register of 64 bits between its words", () => {
    const fields = field("X", "<bitRange>[39:4]</bitRange>") + field("Y", "<bitRange>[63:62]</bitRange>");
    const { members } = read(svd(register("A", 0, `<size>64</size><fields>${fields}</fields>`))).device.sections[0];
    expect(members.map(({ layout }) => layout.fields.map(({ name, low, width }) => `${name} ${low}+${width}`))).toEqual(
      [["X 4+28"], ["X 0+8", "Y 30+2"]],
    );
  });

  it("takes addresses to count bytes, whatever the file says", () => {
    const { device, warnings } = read(
      svd(register("A", 4)).replace("<size>", "<addressUnitBits>32</addressUnitBits><size>"),
    );
    expect([placesOf(device), warnings.length]).toEqual([["UNIT.A 6000004"], 1]);
  });

  it("honours a declared Western code page", () => {
    const text = svd(register("A", 0, "<description>10 µs</description>")).replace("?>", ' encoding="ISO-8859-1"?>');
    expect(readDevice(Buffer.from(text, "latin1"), "chip").device.sections[0].members[0].description).toBe("10 µs");
  });

  const nested = (depth, head) =>
    depth === 0
      ? register("A", 0)
      : `<cluster>${head}<addressOffset>0</addressOffset>${nested(depth - 1, head)}</cluster>`;
  it.each([
    [
      "a missing base",
      '<register derivedFrom="NONE"><name>A</name></register>',
      'chip:4:1: error: the register "A" is derived from "NONE"',
    ],
    [
      "a circle",
      '<register derivedFrom="B"><name>A</name></register><register derivedFrom="A"><name>B</name></register>',
      "derived from itself",
    ],
    ["a huge dim", register("A%s", 0, dim(4_000_000_000, 4)), "from 1 to 4096"],
    ["dims that multiply", nested(4, `<name>C%s</name>${dim(4096, 4)}`), "more than 200000 registers"],
    ["deep clusters", nested(20, "<name>C</name>"), "nest more than 8 deep"],
    ["deep elements", "<a>".repeat(50_000) + "</a>".repeat(50_000), "nest too deeply"],
    ["a short dimIndex", register("A%s", 0, dim(3, 4, "0-1")), "does not name 3 elements"],
    ["a word for a number", register("A", "four"), 'the <addressOffset> of the register "A" is "four"'],
    ["an odd width", register("A", 0, "<size>128</size>"), "is 128 bits wide"],
    ["an entity", register("&secret;", 0), "not valid XML"],
  ])("refuses %s", (_, registers, message) => {
    expect(errorOf(() => read(svd(registers)))).toContain(message);
  });

  it("reads back what it wrote", () => {
    for (const text of [TOML, SVD, readFileSync(join(packageRoot, "regmap/gba.toml"), "utf8")]) {
      const again = read(convert(text, "svd"));
      expect(bitsOf(again.device)).toEqual(bitsOf(read(text).device));
      expect(again.warnings).toEqual([]);
    }
  });
});

const SAMPLES = join(packageRoot, "../shared/samples/svd");
describe.skipIf(!existsSync(SAMPLES))("the public SVD samples in ../shared", () => {
  it.each([
    ["ARM_Sample.svd", ["TIMER0.CR 40010000", "TIMER1.INT 40010110", "TIMER2.RELOAD[3] 4001025c"]],
    [
      "rp2040.svd",
      [
        "UART1.UARTFR 40038018",
        "DMA.CH11_AL3_READ_ADDR_TRIG 500002fc",
        "PIO1.SM3_PINCTRL 50300124",
        "SIO.SPINLOCK31 d000017c",
      ],
    ],
  ])("%s keeps every address and field when read, folded and written", (name, known) => {
    const { device, warnings } = readDevice(readFileSync(join(SAMPLES, name)), name);
    expect(warnings).toEqual([]);
    expect(placesOf(device)).toEqual(expect.arrayContaining(known));
    expect(bitsOf(read(writeSvd(foldDevice(device))).device)).toEqual(bitsOf(device));
  });
});

it("answers damaged descriptions with a message or a result, never a crash", () => {
  const random = new Random(4);
  const pieces = [
    "",
    "0",
    "-1",
    "99",
    "%s",
    "[%s]",
    '"',
    "<",
    ".",
    "CTRL",
    "UNIT",
    "1e9",
    "__proto__",
    "[]",
    "{}",
    "true",
  ];
  let refused = 0;
  for (let round = 0; round < 1500; round++) {
    const words = random.pick([TOML, SVD]).split(/(?<=[>=] ?|")([\w%.#:[\]-]+)/);
    for (let changes = random.between(1, 2); changes > 0; changes--)
      words[random.below(words.length >> 1) * 2 + 1] = random.pick(pieces);
    try {
      convert(words.join(""), random.pick(["ts", "svd", "markdown"]));
    } catch (error) {
      expect(error.message, error.stack).toMatch(/^chip:\d+:\d+: error: /);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(500);
  expect(refused).toBeLessThan(1450);
});
