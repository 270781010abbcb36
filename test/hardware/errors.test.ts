import { join } from "node:path";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import { packageRoot } from "../../support/package-root.ts";
import { buildError } from "../support/build.ts";
import { temporaryFolder } from "../support/folders.ts";
import { withImports } from "./cases.ts";

/** Puts each statement on a line of its own, from line 3 on. */
const program = (cases) => withImports(`export function main(): void {\n${cases.map(([line]) => line).join("\n")}\n}`);

function expectOnEachLine(message, cases, firstLine) {
  const errors = message.split("\n").filter((line) => !line.startsWith(" "));
  expect(errors.map((error) => Number(/^main\.ts:(\d+):\d+: error: /.exec(error)?.[1])).sort((a, b) => a - b)).toEqual(
    cases.map((_, index) => firstLine + index),
  );
  cases.forEach(([, cause], index) =>
    expect(errors.find((it) => it.startsWith(`main.ts:${firstLine + index}:`))).toMatch(cause),
  );
}

const MISUSES = [
  ["VCOUNT.write(3);", "VCOUNT is read-only: it cannot be written"],
  ["BG0HOFS.read();", "BG0HOFS is write-only: it cannot be read"],
  ["DISPCNT.write(new BackgroundControl());", /BackgroundControl.*DisplayControl/],
  ["WIN0H.write(new WindowRows());", /WindowRows.*WindowColumns/],
  ["KEYCNT.write(new KeyControl().or(new KeyInput()));", /KeyInput.*KeyControl/],
  ["DISPCNT.write(0x403);", /DisplayControl/],
  ["DMA3SAD.write(0);", "DMA3SAD cannot be written safely"],
  ["IME.unsafeWrite(0);", "IME is safe to write"],
  ["IME.asReadOnly().write(0);", "is read-only"],
  ["BG_PALETTE.asReadOnly().fill(Color.RED);", "is read-only"],
  ["MOSAIC.modifyField(MosaicSize.objectWidth, 1);", "MOSAIC is write-only"],
  ["DISPSTAT.modifyField(DisplayStatus.inVblank, true);", "DisplayStatus.inVblank is read-only"],
  ["SOUND1CNT_X.readField(ToneFrequency.rate);", "ToneFrequency.rate is write-only"],
  ["DISPCNT.readField(BackgroundControl.mosaic);", /BackgroundControl/],
  ["display.enterMode3().bg0.hide();", /bg0.*Mode3Display/],
  ["display.enterMode2().bg2.scroll(1, 2);", /scroll.*AffineLayer/],
  ["new Timer(1).start().withPeriod(5);", /withPeriod.*RunningTimer/],
  ["new InputPin(LinkPin.SI).write(true);", /write.*InputPin/],
];

const CONSTANTS = [
  ["BACKDROP_COLOR.write(Color.rgb(31, 500, 0));", "does not fit Color.green, which holds 0 to 31"],
  ["BG_PALETTE.index(256).write(Color.RED);", "index is out of range"],
  ["OAM.index(-1).read();", "index is out of range"],
  ["MODE3_PIXELS.index(240, 0).write(Color.RED);", "index is out of range"],
  ["BG_PALETTE.range(250, 257).fill(Color.RED);", "range ends out of bounds"],
  [
    "BG0CNT.write(new BackgroundControl().withPriority(4));",
    "does not fit BackgroundControl.priority, which holds 0 to 3",
  ],
  ["BG0CNT.modifyField(BackgroundControl.priority, -1);", "does not fit the field"],
  ["BG0CNT.write(new BackgroundControl(0x10000));", "does not fit the 16 bits of BackgroundControl"],
  ["new VolAddress<u32, Safe, Safe>(0x04000002).read();", "not a multiple of its type's width"],
  ["VCOUNT.cast<u32>().read();", "not a multiple of its type's width"],
  ["new VolSeries<u32, Safe, Safe>(0x06000000, 4, 6).fill(0);", "stride is not a multiple"],
  ["new ObjectMatrix(0x07000001).pa.read();", "not a multiple of its widest register's width"],
  ["new Timer(0).withCascade().start();", "timer 0 has no timer before it"],
  ["dma.copy(VRAM, BG_PALETTE);", "the destination is too small"],
  ["bios.cpuFastSetFill(BG_PALETTE.range(0, 15), Color.RED);", "multiple of 32 bytes"],
  ['staticAssert(BG_PALETTE.length == 255, "a palette has 255 colours");', "a palette has 255 colours"],
];

describe("build errors", () => {
  it("refuses wrong access, wrong newtypes and what a type state lacks", async () => {
    expectOnEachLine(await buildError(program(MISUSES)), MISUSES, 3);
  });

  it.each(CONSTANTS)("refuses %s, also when unchecked", async (...wrong) => {
    expectOnEachLine(await buildError(program([wrong]), { unchecked: true }), [wrong], 3);
  });

  it("refuses a wrong constant at the top level", async () => {
    expect(await buildError(withImports("const LIME = Color.rgb(31, 500, 0);"))).toMatch(
      /^main\.ts:2:\d+: error: .*Color\.green/,
    );
  });

  it("refuses faulty newtypes", async () => {
    const cases = [
      ["class A extends newtype8({ a: bits(4, 8) }) {}", "the field a does not fit 8 bits"],
      ["class B extends newtype16({ a: bits(3, 1) }) {}", "wrong order"],
      ["class C extends newtype16({ a: 3 }) {}", "does not say which bits"],
      ["class D extends newtype16({ or: bit(0) }) {}", 'cannot be called "or"'],
      ["class E extends newtype16({ a: bit(0) }) { extra: i32 = 0; }", "holds only its bits"],
      ["class F extends newtype16({ a: bit(0) }) { withA(): void {} }", "already has a member called withA"],
    ];
    expectOnEachLine(await buildError(withImports(cases.map(([line]) => line).join("\n"))), cases, 2);
  });

  it("refuses implicit padding and other faults of a register map, used or not", async () => {
    const register = (type) => `VolAddress<${type}, Safe, Safe>`;
    const cases = [
      [
        `class A extends RegisterMap { readonly a!: ${register("u16")}; readonly b!: ${register("u32")}; }`,
        "b would need padding before it",
      ],
      [
        `class B extends RegisterMap { @offset(3) readonly a!: ${register("Color")}; }`,
        "a is at offset 3, but must be 2-byte aligned",
      ],
      [
        `class Six extends RegisterMap { readonly a!: ${register("u32")}; readonly b!: ${register("u16")}; } ` +
          "class C extends RegisterMap { @repeat(2) readonly all!: RegisterArray<Six>; }",
        "the elements of all would need padding",
      ],
      ["class D extends RegisterMap { readonly a!: VolBlock<u8, Safe, Safe>; }", "a has no length"],
      ["class E extends RegisterMap { readonly a!: i32; }", "a is not a register"],
      ["class F extends RegisterMap { readonly a!: F; }", "contain itself"],
    ];
    expectOnEachLine(await buildError(withImports(cases.map(([line]) => line).join("\n"))), cases, 2);
  });

  it("refuses a handler that allocates", async () => {
    const source = withImports(
      "const seen: i32[] = [];\ninterrupts.on(Interrupt.VBlank, (): void => { seen.push(VCOUNT.read()); });",
    );
    expect(await buildError(source)).toMatch(/^main\.ts:3:\d+: error: .*alloc/);
  });
});

describe("the editor", () => {
  it("marks each misuse, and nothing that is right", () => {
    const folder = temporaryFolder({ "wrong.ts": program(MISUSES), "right.ts": program(CONSTANTS) });
    const { options } = ts.parseJsonConfigFileContent(
      { extends: join(packageRoot, "tsconfig.base.json") },
      ts.sys,
      folder,
    );
    const checker = ts.createProgram([join(folder, "wrong.ts"), join(folder, "right.ts")], options);
    const markedLines = (name) => {
      const file = checker.getSourceFile(join(folder, name));
      return [
        ...new Set(
          checker.getSemanticDiagnostics(file).map(({ start }) => file.getLineAndCharacterOfPosition(start).line + 1),
        ),
      ];
    };
    expect(markedLines("wrong.ts")).toEqual(MISUSES.map((_, index) => index + 3));
    expect(markedLines("right.ts")).toEqual([]);
  });
});
