import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { AliasClass } from "../../compiler/abi.ts";
import { Builder, address, jump, newBlock, newData, newFunction, newPhi, terminate } from "../../compiler/ir/build.ts";
import { temporaryFolder } from "../support/folders.ts";
import { GNU_BINUTILS } from "../support/gnu.ts";
import { itWith, runTool } from "../support/tools.ts";
import { execute, generate, interpret } from "./harness.ts";
import { ARM_IWRAM, ARM_ROM, THUMB_ROM, randomProgram } from "./random-ir.ts";

function expectAgreement(program, name = "") {
  const expected = interpret(program);
  expect(execute(program), name).toEqual(expected);
  return expected;
}

/** A program of one function. `cell(n)` is the address of its array's nth word. */
function programOf(placement, write) {
  const cells = newData(
    "cells",
    Uint8Array.from({ length: 8192 }, (_, at) => at * 37 + (at >> 7)),
    4,
  );
  const messages = newData("messages", new Uint8Array(1024), 4);
  const fn = Object.assign(newFunction("entry", 0, 0), { placement, exported: true });
  const b = new Builder(fn, fn.blocks[0] ?? newBlock(fn));
  write(b, (index) => address(fn, cells, 4 * index), messages);
  terminate(b.block, { op: "return", args: [], location: undefined });
  return { functions: [fn], cells, messages };
}

describe("random programs agree with the interpreter", () => {
  it.each([
    ["Thumb", [THUMB_ROM], 0],
    ["ARM", [ARM_IWRAM], 1000],
    ["both, calling each other", [THUMB_ROM, ARM_IWRAM, ARM_ROM], 2000],
  ])("%s", (_, placements, first) => {
    for (let seed = first; seed < first + 25; seed++) {
      expectAgreement(randomProgram(seed, { statements: 14, variables: 18, placements }), `seed ${seed}`);
    }
  });

  it("when they are too long for short branches and one literal pool", () => {
    for (let seed = 0; seed < 3; seed++) {
      expectAgreement(
        randomProgram(seed, { statements: 250, variables: 24, placements: [THUMB_ROM, THUMB_ROM, ARM_ROM] }),
        `seed ${seed}`,
      );
    }
  });
});

describe.each([
  ["Thumb", THUMB_ROM],
  ["ARM", ARM_ROM],
])("%s", (_, placement) => {
  it("keeps more values than an offset from sp can reach", () => {
    expectAgreement(
      programOf(placement, (b, cell) => {
        const values = Array.from({ length: 1100 }, (_, at) => b.load(cell(at), 4, false, AliasClass.Volatile));
        values.reverse().forEach((value, at) => b.store(cell(at), b.binary("add", value, at), 4, AliasClass.Volatile));
      }),
    );
  });

  it("runs every case of a switch that is larger than a branch reaches", () => {
    expectAgreement(
      programOf(placement, (b, cell) => {
        const [head, join, exit] = [newBlock(b.fn), newBlock(b.fn), newBlock(b.fn)];
        jump(b.block, head);
        const index = newPhi(b.fn, head, [b.value(0)]);
        const arms = Array.from({ length: 300 }, () => newBlock(b.fn));
        terminate(
          head,
          { op: "switch", args: [index], location: undefined, cases: [...arms.keys()], fallback: 300 },
          ...arms,
          join,
        );
        arms.forEach((arm, at) => {
          b.block = arm;
          b.store(cell(at), b.binary("mul", index, 0x10001 * at + 0x1234567), 4, AliasClass.Any);
          jump(arm, join);
        });
        b.block = join;
        index.args.push(b.binary("add", index, 1));
        b.branch("lt", index.args[1], 303, head, exit);
        b.block = exit;
      }),
    );
  });

  it.each([0, 170, 399])("names check %i of 400 in a function that has no frame", (failing) => {
    const { failed } = expectAgreement(
      programOf(placement, (b, cell, messages) => {
        const value = b.binary("and", b.load(cell(0), 4, false, AliasClass.Volatile), 0);
        for (let at = 0; at < 400; at++)
          b.check(at === failing ? "ne" : "eq", value, 0, { target: messages, offset: at });
      }),
    );
    expect(failed).toBe(failing);
  });

  it("makes each volatile access with one instruction of its width, in order", () => {
    const [{ assembly }] = generate(
      programOf(placement, (b) => {
        const register = (offset) => b.value(0x4000000 + offset);
        for (const offset of [8, 0, 4]) b.store(register(offset), 1, 4, AliasClass.Volatile);
        for (const offset of [0, 4]) b.load(register(offset), 4, false, AliasClass.Volatile);
        b.store(register(2), b.load(register(3), 1, false, AliasClass.Volatile), 2, AliasClass.Volatile);
      }),
    );
    const accesses = [...assembly().matchAll(/^\t((?:ld|st)\w+) [^[\n]*\[r\d(?:, #(\d+))?\]/gm)].map(
      ([, op, offset]) => `${op} ${offset ?? 0}`,
    );
    expect(accesses).toEqual(["str 8", "str 0", "str 4", "ldr 0", "ldr 4", "ldrb 3", "strh 2"]);
  });
});

itWith(GNU_BINUTILS, "prints assembly that GNU as turns into the same bytes", () => {
  const programs = [0, 1, 2].map((seed) =>
    randomProgram(seed, {
      statements: seed === 0 ? 200 : 30,
      variables: 18,
      placements: [THUMB_ROM, ARM_ROM, ARM_IWRAM],
    }),
  );
  for (const program of programs) {
    for (const { chunk, assembly } of generate(program)) {
      const cwd = temporaryFolder({ "a.s": assembly() });
      runTool("arm-none-eabi-as", ["-mcpu=arm7tdmi", "a.s", "-o", "a.o"], { cwd });
      runTool("arm-none-eabi-objcopy", ["-O", "binary", "a.o", "a.bin"], { cwd });
      const [theirs, ours] = [readFileSync(join(cwd, "a.bin")).subarray(0, chunk.size), Buffer.from(chunk.bytes)];
      for (const { offset } of chunk.relocations) for (const bytes of [theirs, ours]) bytes.fill(0, offset, offset + 4);
      expect(theirs.toString("hex"), chunk.name).toBe(ours.toString("hex"));
    }
  }
});
