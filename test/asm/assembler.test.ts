import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { assemble } from "../../compiler/asm/assemble.ts";
import { link } from "../../linker/link.ts";
import { InputError } from "../../support/diagnostic.ts";
import { GNU_BINUTILS } from "../support/gnu.ts";
import { itWith } from "../support/tools.ts";
import { gnuBytes, seeded } from "./gnu-bytes.ts";

const FIXTURES = ["arm.s", "thumb.s", "directives.s"].map((name) => ({
  name,
  text: readFileSync(join(import.meta.dirname, "fixtures", name), "utf8"),
}));

const words = (bytes) =>
  Buffer.from(bytes)
    .toString("hex")
    .match(/.{1,8}/g);

for (const { name, text } of FIXTURES) {
  itWith(GNU_BINUTILS, `assembles ${name} as GNU as does`, () => {
    const image = link(assemble(`.global _start\n_start:\n${text}`, name));
    const { address, chunk } = image.chunks.find((placed) => placed.chunk.name === `${name}(.text)`);
    const ours = image.rom.subarray(address - 0x08000000).subarray(0, chunk.size);
    expect(words(ours)).toEqual(words(gnuBytes(text, address).subarray(0, chunk.size)));
  });
}

it("makes a chunk of each section, with its region, symbols and lines", () => {
  const [code, zeros, marker] = assemble(
    `.section .iwram.f, "ax"
     .thumb
     .global f
     f: ldr r0, =count
        mov r1, #SIZE
     .section .sbss.roots; count: .space SIZE
     .section .rodata.marker, "aR"; .include "parts/text.s"`,
    "lib/f.s",
    {
      constants: { SIZE: 12 },
      readFile: (path) => Buffer.from({ "lib/parts/text.s": '.incbin "../abc.bin", 1', "lib/abc.bin": "abc" }[path]),
    },
  );
  expect(code).toMatchObject({ region: "iwram", alignment: 4, symbols: [{ name: "f", kind: "thumb", local: false }] });
  expect(code.lines.map(({ offset, location }) => [offset, location.line])).toEqual([
    [0, 4],
    [2, 5],
  ]);
  expect(zeros).toMatchObject({ region: "ewram", size: 12, bytes: undefined, holdsHeapPointers: true });
  expect(marker).toMatchObject({ region: "rom", keep: true, bytes: Buffer.from("bc") });
});

describe("errors", () => {
  it.each([
    ["nop\n  frob r0", /^a\.s:2:3: error: `frob` is not an instruction.*\n.*spelling/],
    ["mov r0 r1", /^a\.s:1:8: error: expected the end of the line, but found `r1`/],
    ["clz r0, r1", /processor has no `clz`/],
    ["mov r0, #0x101", /#257 is not a byte rotated.*\n.*ldr rN, =value/],
    ["mov r0, #0x100000001", /not a byte rotated/],
    ["mov r0, #SIZE", /`SIZE` is not defined/],
    ["mul r0, r0, r1", /must differ.*\n.*Swap/],
    ["umull r0, r1, r0, r2", /must all differ/],
    ["ldr r0, [r0], #4", /written back must differ/],
    ["ldr r0, [r1, r1]!", /differ from its offset/],
    ["ldrh r0, [r1, #256]", /from -255 to 255, not 256/],
    ["ldrh r0, [r1, r2, lsl #1]", /cannot shift/],
    ["ldmia r0!, {r0, r1}", /cannot both write/],
    ["add r0, pc, r1, lsl r2", /pc cannot be used/],
    ["mov r0, r1, r2", /ARM has no `mov` with these operands/],
    ["ldr r0, =0x12345\n.space 5000", /^a\.s:1:1: .*literal pool is 4996 bytes.*\n.*\.pool/],
    [".thumb\nmul r0, r0", /two different registers/],
    [".thumb\nlsl r8, #1", /cannot use r8/],
    [".thumb\n.syntax unified\nmov r0, r1", /always sets the flags\n.*movs/],
    [".thumb\nmoveq r0, #1", /only `b` can have a condition/],
    [".thumb\nldr r0, [r1, #2]", /a multiple of 4 from 0 to 124/],
    [".thumb\nbeq 1f\n.space 300\n1:", /from -252 to 258, not 302/],
    [".thumb\nb elsewhere", /`elsewhere` is not a label on Thumb code of this section\n.*bl/],
    [".thumb\nnop\nbx pc", /word boundary/],
    [".byte 1\nnop", /not aligned\n.*\.align 2/],
    [".byte 256", /does not fit in 8 bits/],
    [".word 1 / 0", /divides by zero/],
    [".word 09", /expected a number/],
    ["a: .word a * 2", /cannot be applied to the address of `a`/],
    ["b 1f", /`1f` is not defined/],
    ["b 1b", /no label `1:` above/],
    ["a:\na:", /^a\.s:2:1: .*already defined/],
    [".section .mine", /does not say which memory/],
    [".space n\nn = 4", /not defined yet/],
    [".rept 2\nnop", /^a\.s:1:1: .*never closed\n.*\.endr/],
    [".endif", /has no `\.if`/],
    ["nop /* open", /^a\.s:1:5: .*never ends/],
    ["#define X 1", /C preprocessor/],
    ['.include "gone.s"', /cannot read gone\.s/],
    ['.error "too small"', /error: too small/],
    [".macro m\n mov r0\n.endm\n  m", /^a\.s:4:3: .*in the macro `m`, at a\.s:2/],
    [".macro m\nm\n.endm\nm", /nest more than 100 deep/],
    [".macro m a\nm \\a\\a\n.endm\nm x", /expands to more than/],
    [".rept 1000000000\n.endr", /expands to more than/],
    [".space 0x7FFFFFFF", /more than the 32 MB/],
    [".align 32", /an alignment in bytes/],
    ["a = b\nb = a\n.word a", /defined by itself/],
    [`.word ${"(".repeat(9999)}`, /nested too deeply/],
  ])("name the place and the cause: %#", (text, message) => {
    expect(() => assemble(text, "a.s")).toThrow(message);
  });

  it("are the only outcome of damaged input", () => {
    const below = seeded(7);
    const pieces = FIXTURES.flatMap(({ text }) => text.match(/[\w.]+|[^]/g));
    const lines = FIXTURES.flatMap(({ text }) => text.split(/[\n;]/));
    const turns = Number(process.env.FUZZ_TURNS ?? 3000);
    let refused = 0;
    for (let turn = 0; turn < turns; turn++) {
      const start = below(lines.length);
      const parts =
        lines
          .slice(start, start + 1 + below(4))
          .join("\n")
          .match(/[\w.]+|[^]/g) ?? [];
      for (let edit = below(3); edit >= 0; edit--) {
        parts.splice(below(parts.length), below(2), pieces[below(pieces.length)]);
      }
      const text = `${["", ".thumb\n", ".thumb\n.syntax unified\n"][below(3)]}${parts.join("")}`;
      try {
        assemble(text, "a.s");
      } catch (error) {
        if (!(error instanceof InputError && error.diagnostics[0].location)) throw new Error(text, { cause: error });
        refused++;
      }
    }
    expect(refused).toBeGreaterThan(turns / 4);
    expect(refused).toBeLessThan(turns);
  });
});
