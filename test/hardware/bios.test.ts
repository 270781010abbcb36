import { describe, expect, it } from "vitest";
import { buildSource, runSource } from "../support/build.ts";
import { casesInOneRom, withImports } from "./cases.ts";

const bytes = (...values) => `StaticArray<u8> = [${values.flat().join(", ")}]`;
const header = (kind, size) => [kind, size, 0, 0];

// The packed forms are put together by hand from the BIOS's formats.
const PREAMBLE = `
const LZ77: ${bytes(header(0x10, 8), 0b00100000, 1, 2, 0x30, 1, 0, 0, 0)};
const RUNS: ${bytes(header(0x30, 8), 0x83, 7, 0x01, 8, 9, 0, 0, 0)};
const HUFFMAN: ${bytes(header(0x28, 4), 1, 0xc0, 5, 6, 0, 0, 0, 0b01100000)};
const STEPS_8: ${bytes(header(0x81, 4), 10, 1, 255, 5)};
const STEPS_16: ${bytes(header(0x82, 4), 0, 1, 2, 0)};
const GLYPH: ${bytes(0b10000101)};
const WAVE: ${bytes(0, 0, 0, 0, 0, 0, 0, 1)};
const WORDS: StaticArray<u32> = [1, 2, 3, 4, 5, 6, 7, 8];
const out = new Uint8Array(8);
function printBytes(count: i32): void { for (let i = 0; i < count; i++) print(out[i]); }
function printVram(count: i32): void { VRAM.range(0, 4).cast<u8>().copyTo(out); printBytes(count); }`;

const RESULTS = {
  "Div, DivArm and Sqrt": [
    `print(bios.div(zero - 1234, 10)); print(bios.mod(zero - 1234, 10)); print(bios.divArm(10, zero - 1234));
     print(bios.sqrt((zero - 1) as u32));`,
    [-123, -4, -123, 65535],
  ],
  "ArcTan and ArcTan2": [
    `print(bios.arcTan(zero + 0x4000)); print(bios.arcTan(zero - 0x4000)); print(bios.arcTan2(zero, 100));
     print(bios.arcTan2(zero, -100));`,
    [0x2000, -0x2000, 0x4000, 0xc000],
  ],
  "values that are live across a call": [
    `const a = zero + 11, b = zero + 22, c = zero + 33, d = zero + 44;
     print(bios.div(d, a) + bios.sqrt(c) * a + b * c + d);`,
    [4 + 5 * 11 + 22 * 33 + 44],
  ],
  "CpuSet by words and halfwords": [
    `bios.cpuSetFill(VRAM.range(0, 8), 0); bios.cpuSetFill(VRAM.range(1, 2), 0x0905); printVram(6);
     bios.cpuSet(VRAM.range(1, 2), VRAM.range(2, 9)); printVram(8); bios.cpuSet(WORDS, VRAM); printVram(5);`,
    [0, 0, 5, 9, 0, 0, /**/ 0, 0, 5, 9, 5, 9, 0, 0, /**/ 1, 0, 0, 0, 2],
  ],
  CpuFastSet: [
    `bios.cpuFastSetFill(VRAM.range(0, 32), 7); bios.cpuFastSet(WORDS, VRAM); print(VRAM.index(14).read());
     print(VRAM.index(31).read());
     const copy = new StaticArray<u32>(8); bios.cpuFastSet(WORDS, copy); print(copy[7]);`,
    [8, 7, 8],
  ],
  BgAffineSet: [
    `const source = new BgAffineSource(); const result = new AffineParameters();
     source.backgroundX = 100 << 8; source.screenX = 10; source.scaleX = 512; bios.bgAffineSet(source, result);
     print(result.pa); print(result.pb); print(result.pd); print(result.x >> 8);`,
    [512, 0, 256, 80],
  ],
  ObjAffineSet: [
    `const source = new ObjAffineSource(); source.angle = 0x4000; const matrix = OBJ_MATRICES.index(3);
     bios.objAffineSet(source, matrix);
     print(matrix.pa.read()); print(matrix.pb.read()); print(matrix.pc.read()); print(matrix.pd.read());`,
    [0, -256, 256, 0],
  ],
  BitUnPack: [
    "bios.bitUnpack(GLYPH, out, 1, 8, 2); printBytes(8); bios.bitUnpack(GLYPH, out, 1, 4, 1, true); printBytes(4);",
    [3, 0, 3, 0, 0, 0, 0, 3, 0x12, 0x12, 0x11, 0x21],
  ],
  LZ77: [
    "bios.lz77UncompWram(LZ77, out); printBytes(8); bios.lz77UncompVram(LZ77, VRAM); printVram(8);",
    Array(8).fill([1, 2]).flat(),
  ],
  "run lengths": [
    "bios.rlUncompWram(RUNS, out); printBytes(8); bios.rlUncompVram(RUNS, VRAM); printVram(8);",
    Array(2).fill([7, 7, 7, 7, 7, 7, 8, 9]).flat(),
  ],
  Huffman: ["bios.huffUncomp(HUFFMAN, out); printBytes(4);", [5, 6, 6, 5]],
  "the unfilters": [
    `bios.diff8UnfilterWram(STEPS_8, out); printBytes(4); bios.diff8UnfilterVram(STEPS_8, VRAM); printVram(4);
     bios.diff16Unfilter(STEPS_16, out); printBytes(4);`,
    [10, 11, 10, 15, 10, 11, 10, 15, 0, 1, 2, 1],
  ],
  "GetBiosChecksum and MidiKey2Freq": [
    "print(bios.getBiosChecksum()); print(bios.midiKey2Freq(WAVE, 168, 0));",
    [0xbaae187f | 0, 1 << 23],
  ],
  RegisterRamReset: [
    `BG_PALETTE.fill(Color.RED); VRAM.index(0).write(3);
     bios.unsafeRegisterRamReset(new ResetFlags().withPalette(true)); print(BG_PALETTE.index(9).read().bits);
     print(VRAM.index(0).read());`,
    [0, 3],
  ],
  "the waits": [
    `bios.vblankIntrWait(); print(VCOUNT.read());
     DISPSTAT.write(new DisplayStatus().withTargetLine(40)); interrupts.on(Interrupt.VCount, (): void => {});
     bios.intrWait(true, new InterruptFlags().withVcount(true)); print(VCOUNT.read());
     bios.vblankIntrWait(); bios.halt(); print(VCOUNT.read());`,
    [160, 40, 40],
  ],
  "the layout of MultiBoot's parameters": [
    ["handshake", "client1", "palette", "clients", "start", "end", ""]
      .map((field) => `print(offsetof<MultiBootParameters>(${field && `"${field}"`}) as i32);`)
      .join(" "),
    [0x14, 0x19, 0x1c, 0x1e, 0x20, 0x24, 0x4c],
  ],
};

const PANICS = {
  "a zero divisor": ["print(bios.div(1, zero));", "division by zero"],
  "data packed another way": ["bios.lz77UncompWram(RUNS, out);", "not packed in the way"],
  "a destination that is too small": ["bios.lz77UncompVram(LZ77, VRAM.range(0, 3));", "too small"],
  "bytes into video memory": ["bios.rlUncompWram(RUNS, VRAM);", "byte by byte"],
};

describe("BIOS calls in mGBA", () => {
  const bodies = Object.fromEntries(Object.entries({ ...RESULTS, ...PANICS }).map(([name, [body]]) => [name, body]));
  const rom = casesInOneRom(PREAMBLE, bodies);

  it.each(Object.keys(RESULTS))("%s", async (name) => {
    expect((await rom.run(name)).numbers).toEqual(RESULTS[name][1]);
  });

  it.each(Object.keys(PANICS))("panic on %s", async (name) => {
    expect((await rom.run(name)).panic).toContain(PANICS[name][1]);
  });
});

it.each([false, true])("starts the game again with SoftReset, with multiboot %s", async (multiboot) => {
  const source = 'let boots = 0; bios.vblankIntrWait(); console.log(++boots); bios.softReset(); console.log("never");';
  expect((await runSource(withImports(source), { multiboot })).log.slice(0, 3)).toEqual(["1", "1", "1"]);
});

describe.each([
  ["rom", 1],
  ["iwram", 0x10000],
])("the other BIOS calls with --code %s", (code, scale) => {
  const calls = [
    ["softReset()", 0x00],
    ["stop()", 0x03],
    ["soundBias(true)", 0x19],
    ["unsafeSoundDriverInit(0x03001000)", 0x1a],
    ["soundDriverMode(new SoundDriverMode().withVoices(8))", 0x1b],
    ["soundDriverMain()", 0x1c],
    ["soundDriverVsync()", 0x1d],
    ["soundChannelClear()", 0x1e],
    ["multiBoot(parameters, MultiBootMode.Multiplayer)", 0x25],
    ["hardReset()", 0x26],
    ["customHalt(true)", 0x27],
    ["soundDriverVsyncOff()", 0x28],
    ["soundDriverVsyncOn()", 0x29],
    ["soundGetJumpList(VRAM)", 0x2a],
  ];

  it("are each one inline swi", async () => {
    const statements = calls.map(([call]) => `bios.${call};`);
    const source = ["const parameters = new MultiBootParameters();", ...statements].join("\n");
    const assembly = (await buildSource(withImports(source), { code })).emit("asm");
    expect([...assembly.matchAll(/swi #?(\w+)/g)].map(([, number]) => Number(number) / scale)).toEqual(
      calls.map(([, number]) => number),
    );
    expect(assembly.match(/%function/g)).toHaveLength(1);
    expect(assembly).toMatch(/movs? r2, #(128|0x80)\b/);
  });
});
