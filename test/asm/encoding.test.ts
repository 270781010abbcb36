// Random instructions of every form must give the same bytes three ways: from the encoder, and from their printed
// text through GNU as and through our assembler.
import { describe, expect, it } from "vitest";
import { ARM_DATA_OPS, LONG_MULTIPLY_OPS, SHIFT_TYPES, encodeArm, printArm } from "../../compiler/asm/arm.ts";
import { assemble } from "../../compiler/asm/assemble.ts";
import { CONDITIONS, EncodingError } from "../../compiler/asm/operands.ts";
import { THUMB_ALU_OPS, TRANSFER_OPS, encodeThumb, printThumb, thumbSize } from "../../compiler/asm/thumb.ts";
import { GNU_BINUTILS } from "../support/gnu.ts";
import { itWith } from "../support/tools.ts";
import { gnuBytes, seeded } from "./gnu-bytes.ts";

const below = seeded(1);
const pick = (list) => list[below(list.length)];
const flag = () => below(2) === 1;
const low = () => below(8);
const any = () => below(16);
/** Often at an end of the range. */
const between = (least, most, step = 1) => pick([least, most, least + step * below((most - least) / step + 1)]);

const THUMB = {
  shift: () => ({ op: pick(["lsl", "lsr", "asr"]), rd: low(), rm: low(), amount: between(0, 32) }),
  addRegister: () => ({ op: pick(["add", "sub"]), rd: low(), rn: low(), rm: low() }),
  // Assemblers read `adds r0, r0, #1` as the form with a byte.
  addSmall: (rd = low()) => ({ op: pick(["add", "sub"]), rd, rn: (rd + 1 + below(7)) % 8, value: between(0, 7) }),
  immediate: () => ({ op: pick(["mov", "cmp", "add", "sub"]), rd: low(), value: between(0, 255) }),
  alu: () => ({ op: pick(THUMB_ALU_OPS), rd: low(), rm: low() }),
  high: () => ({ op: pick(["add", "cmp", "mov"]), rd: any(), rm: any() }),
  bx: () => ({ rm: below(15) }),
  transferRegister: () => ({ op: pick(TRANSFER_OPS), rd: low(), rn: low(), rm: low() }),
  transfer: () => ({
    op: pick(["ldr", "str", "ldrb", "strb", "ldrh", "strh"]),
    rd: low(),
    rn: pick([low(), 13, 15]),
    offset: pick([between(0, 31), between(0, 62, 2), between(0, 124, 4), between(0, 1020, 4)]),
  }),
  address: () => ({ rd: low(), rn: pick([13, 15]), offset: between(0, 1020, 4) }),
  adjustStack: () => ({ op: pick(["add", "sub"]), value: between(0, 508, 4) }),
  stack: () => ({ op: pick(["push", "pop"]), registers: below(256) | pick([0, 1 << 14, 1 << 15]) }),
  multiple: () => ({ op: pick(["ldmia", "stmia"]), rn: low(), registers: below(256) | (0x11 << below(4)) }),
  branch: () => ({ condition: pick(CONDITIONS), distance: pick([between(-252, 258, 2), between(-2044, 2050, 2)]) }),
  call: () => ({ distance: between(-0x3ffffc, 0x400002, 2) }),
  swi: () => ({ number: between(0, 255) }),
};

const shift = () => pick([undefined, { type: "rrx" }, { type: pick(SHIFT_TYPES), amount: between(1, 32) }]);
const immediate = (byte = below(256), by = 2 * below(16)) => ({
  kind: "immediate",
  value: (byte >>> by) | (byte << (32 - by)),
});
const operand = () =>
  pick([
    immediate(),
    { kind: "register", rm: any(), shift: shift() },
    { kind: "registerShift", rm: any(), type: pick(SHIFT_TYPES), rs: any() },
  ]);
const ARM = {
  // GNU as reads a large constant added to pc as a negative distance.
  data: () => ({
    op: pick(ARM_DATA_OPS.filter((op) => !/^(m|t|c)/.test(op))),
    setFlags: flag(),
    rd: any(),
    rn: below(15),
    operand: operand(),
  }),
  move: () => ({ op: pick(["mov", "mvn"]), setFlags: flag(), rd: any(), operand: operand() }),
  compare: () => ({ op: pick(["tst", "teq", "cmp", "cmn"]), rn: any(), operand: operand() }),
  multiply: () => ({ setFlags: flag(), rd: any(), rm: any(), rs: any(), rn: pick([undefined, any()]) }),
  multiplyLong: () => ({
    op: pick(LONG_MULTIPLY_OPS),
    setFlags: flag(),
    rdLow: any(),
    rdHigh: any(),
    rm: any(),
    rs: any(),
  }),
  transfer: () => ({
    op: pick(TRANSFER_OPS),
    rd: below(15),
    rn: any(),
    indexing: pick([undefined, "pre", "post"]),
    user: below(4) === 0,
    offset: pick([
      { kind: "immediate", value: pick([0, between(-255, 255), between(-4095, 4095)]) },
      { kind: "register", rm: any(), subtract: flag(), shift: shift() },
    ]),
  }),
  multiple: () => ({
    op: pick(["ldm", "stm"]),
    mode: pick(["ia", "ib", "da", "db"]),
    rn: pick([13, any()]),
    writeBack: flag(),
    registers: pick([1 << any(), below(0x10000)]),
    user: below(4) === 0,
  }),
  branch: () => ({ link: flag(), distance: between(-0x1fffff8, 0x2000004, 4) }),
  bx: () => ({ rm: any() }),
  swi: () => ({ number: between(0, 0xffffff) }),
  swap: () => ({ byte: flag(), rd: any(), rm: any(), rn: any() }),
  readStatus: () => ({ rd: any(), status: pick(["cpsr", "spsr"]) }),
  writeStatus: () => ({
    status: pick(["cpsr", "spsr"]),
    fields: between(1, 15),
    operand: pick([immediate(), { kind: "register", rm: any() }]),
  }),
};

function samples(forms, make) {
  return Object.entries(forms).flatMap(([form, fields]) => {
    const found = [];
    while (found.length < 300) {
      try {
        found.push(make({ form, ...fields() }));
      } catch (error) {
        if (!(error instanceof EncodingError)) throw error;
      }
    }
    return found;
  });
}

const SETS = {
  thumb: samples(THUMB, (each) => ({ bits: encodeThumb(each), size: thumbSize(each), text: printThumb(each) })),
  arm: samples(ARM, (fields) => {
    const each = { ...fields, condition: pick(CONDITIONS) };
    return { bits: encodeArm(each), size: 4, text: printArm(each) };
  }),
};

describe.each(Object.entries(SETS))("%s instructions", (set, list) => {
  const source = `.syntax unified\n.${set}\n${list.map(({ text }) => text).join("\n")}`;
  const disagreements = (bytes) => {
    let at = 0;
    return list.filter(({ bits, size }) => bytes.readUIntLE((at += size) - size, size) !== bits).slice(0, 10);
  };

  itWith(GNU_BINUTILS, "are encoded as GNU as encodes their text", () => {
    expect(disagreements(gnuBytes(source))).toEqual([]);
  });

  it("are read back by the assembler", () => {
    expect(disagreements(Buffer.from(assemble(source, "a.s")[0].bytes))).toEqual([]);
  });
});
