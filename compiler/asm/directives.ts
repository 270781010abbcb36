// Every directive but those that macros.ts expands.

import { parseExpression, evaluate, numberOf } from "./expressions.ts";
import { type Host, includedPath } from "./macros.ts";
import { EncodingError, field, refuseIf } from "./operands.ts";
import type { Cursor } from "./statements.ts";
import type { Unit } from "./unit.ts";

type Directive = (unit: Unit, cursor: Cursor, host: Host) => void;

const MAX_ALIGNMENT_POWER = 16;

/** These describe the target or carry debugging data for other tools, and change no bytes. */
export const IGNORED_DIRECTIVE =
  /^\.(arch|cpu|fpu|eabi_attribute|file|ident|loc|size|extern|hidden|local|func|endfunc|fn\w+|cantunwind|cfi_\w+)$/;

/** The next of a list of numbers, any of which may be left blank. */
function optional(unit: Unit, cursor: Cursor): number | undefined {
  return cursor.accept(",") && cursor.peek() !== "," ? unit.number(cursor) : undefined;
}

function fillByte(unit: Unit, cursor: Cursor): number | undefined {
  const byte = optional(unit, cursor);
  return byte === undefined ? undefined : field("the byte to fill with", byte, -128, 255);
}

function checkedAlignment(bytes: number): number {
  field("an alignment in bytes", bytes, 1, 2 ** MAX_ALIGNMENT_POWER, 1, "`.align n` means 2 to the power of n.");
  refuseIf((bytes & (bytes - 1)) !== 0, `an alignment must be a power of two, not ${bytes}`);
  return bytes;
}

function align(toBytes: (value: number) => number): Directive {
  return (unit, cursor) => {
    const alignment = cursor.peek() === "" ? 4 : checkedAlignment(toBytes(unit.number(cursor)));
    unit.align(alignment, fillByte(unit, cursor), optional(unit, cursor));
  };
}

function integers(size: number): Directive {
  return (unit, cursor) => cursor.list(() => unit.data(cursor.statement, size, parseExpression(cursor, unit)));
}

function floats(Kind: typeof Float32Array | typeof Float64Array): Directive {
  return (unit, cursor) => {
    const read = () => Number(cursor.match(/[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/iy) ?? cursor.expected("a number"));
    unit.write(new Uint8Array(new Kind(cursor.list(read)).buffer));
  };
}

function strings(ending: number[]): Directive {
  return (unit, cursor) => cursor.list(() => unit.write([...cursor.string(), ...ending]));
}

function useArm(unit: Unit): void {
  if (unit.set === "thumb") unit.align(4, 0);
  unit.set = "arm";
}

function useThumb(unit: Unit): void {
  unit.set = "thumb";
}

function section(unit: Unit, cursor: Cursor): void {
  const name =
    cursor.peek() === '"' ? cursor.text() : (cursor.match(/[^\s,]+/y) ?? cursor.expected("a section's name"));
  unit.enter(unit.sectionNamed(name));
  if (!cursor.accept(",")) return;
  const flags = cursor.text();
  unit.section.executable ||= flags.includes("x");
  unit.section.keep ||= flags.includes("R");
  cursor.rest();
}

function common(global: boolean): Directive {
  return (unit, cursor) => {
    const name = cursor.name();
    cursor.expect(",");
    const [size, alignment, outer] = [unit.number(cursor), optional(unit, cursor) ?? 4, unit.section];
    unit.section = unit.sectionNamed(".bss");
    unit.align(checkedAlignment(alignment));
    unit.defineLabel(name);
    unit.fill(size);
    unit.section = outer;
    if (global) unit.export(name, cursor.statement);
  };
}

function set(unit: Unit, cursor: Cursor): void {
  const name = cursor.name();
  cursor.expect(",");
  unit.defineConstant(name, parseExpression(cursor, unit));
}

function fill(unit: Unit, cursor: Cursor): void {
  const count = unit.number(cursor);
  const size = field("the size", optional(unit, cursor) ?? 1, 1, 8);
  const pattern = Buffer.alloc(8);
  pattern.writeUInt32LE((optional(unit, cursor) ?? 0) >>> 0);
  unit.fill(count * size);
  if (count > 0) unit.section.bytes.finish().fill(pattern.subarray(0, size), unit.section.size - count * size);
}

function includeBytes(unit: Unit, cursor: Cursor, host: Host): void {
  const bytes = host.readFile(includedPath(cursor));
  const start = field("the bytes to skip", optional(unit, cursor) ?? 0, 0, bytes.length);
  const count = field("the bytes to take", optional(unit, cursor) ?? bytes.length - start, 0, bytes.length - start);
  unit.write(bytes.subarray(start, start + count));
}

const TABLE: [names: string, directive: Directive][] = [
  [".arm", useArm],
  [".thumb .force_thumb", useThumb],
  [
    ".code",
    (unit, cursor) => {
      if ((cursor.match(/16|32/y) ?? cursor.expected("16 or 32")) === "16") useThumb(unit);
      else useArm(unit);
    },
  ],
  [
    ".thumb_func",
    (unit) => {
      useThumb(unit);
      unit.functionFollows = true;
    },
  ],
  [
    ".syntax",
    (unit, cursor) => {
      unit.unified = (cursor.match(/unified|divided/y) ?? cursor.expected("`unified` or `divided`")) === "unified";
    },
  ],

  [".section", section],
  [".text", (unit) => unit.enter(unit.sectionNamed(".text"))],
  [".data", (unit) => unit.enter(unit.sectionNamed(".data"))],
  [".bss", (unit) => unit.enter(unit.sectionNamed(".bss"))],
  [
    ".pushsection",
    (unit, cursor) => {
      unit.sectionStack.push(unit.section);
      section(unit, cursor);
    },
  ],
  [".popsection", (unit, cursor) => unit.enter(unit.sectionStack.pop() ?? cursor.fail("this has no `.pushsection`"))],
  [".previous", (unit) => unit.enter(unit.previousSection)],

  [".global .globl", (unit, cursor) => cursor.list(() => unit.export(cursor.name(), cursor.statement))],
  [
    ".type",
    (unit, cursor) => {
      const symbol = unit.symbol(cursor.name());
      cursor.accept(",");
      const type =
        cursor.match(/[%#"]?(function|object)"?|STT_(FUNC|OBJECT)/y) ?? cursor.expected("`%function` or `%object`");
      symbol.type = /func/i.test(type) ? "function" : "object";
    },
  ],
  [".equ .set .equiv .thumb_set", set],
  [".unreq", (unit, cursor) => unit.registerAliases.delete(cursor.name())],
  [".comm", common(true)],
  [".lcomm", common(false)],

  [".byte", integers(1)],
  [".hword .short .2byte", integers(2)],
  [".word .long .int .4byte", integers(4)],
  [".quad .8byte", integers(8)],
  [".float .single", floats(Float32Array)],
  [".double", floats(Float64Array)],
  [".ascii", strings([])],
  [".asciz .string", strings([0])],
  [".space .skip .zero", (unit, cursor) => unit.fill(unit.number(cursor), fillByte(unit, cursor))],
  [".org", (unit, cursor) => unit.fill(unit.number(cursor) - unit.section.size, fillByte(unit, cursor))],
  [".fill", fill],
  [".incbin", includeBytes],
  [
    ".inst .inst.n",
    (unit, cursor) =>
      cursor.list(() => {
        const [expression, size] = [parseExpression(cursor, unit), unit.set === "arm" ? 4 : 2];
        const bits = () => field("an instruction's bits", numberOf(evaluate(expression)), 0, 256 ** size - 1);
        unit.instruction(cursor.statement, size, bits);
      }),
  ],

  [".align .p2align", align((power) => 2 ** power)],
  [".balign", align((bytes) => bytes)],
  [".even", (unit) => unit.align(2, 0)],
  [".pool .ltorg", (unit) => unit.flushPool()],
  [
    ".error .err",
    (_, cursor) => {
      throw new EncodingError(cursor.peek() === "" ? "`.error` was reached" : cursor.text());
    },
  ],
];

export const DIRECTIVES: ReadonlyMap<string, Directive> = new Map(
  TABLE.flatMap(([names, directive]) => names.split(" ").map((name) => [name, directive] as const)),
);
