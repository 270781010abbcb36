// Turns placed items into a chunk, or into text for an assembler.
import type { Chunk, InstructionSet, Region } from "../../../linker/chunk.ts";
import { type ArmInstruction, encodeArm, printArm } from "../../asm/arm.ts";
import { PC, negate } from "../../asm/operands.ts";
import { type ThumbInstruction, encodeThumb, printThumb, thumbSize } from "../../asm/thumb.ts";
import type { Literal } from "../machine.ts";
import { sizeOf } from "./islands.ts";
import type { Instruction, Item, Jump, Label, Table, Unwinding } from "./listing.ts";

export interface Output {
  name: string;
  region: Region;
  instructionSet: InstructionSet;
  items: Item[];
}

/** An instruction, a pool word or the address of a label. */
type Part = Instruction | { form: "word"; literal: Literal } | { form: "labelAddress"; target: Label };

type Namer = (target: { offset: number }) => string | undefined;

function partsOf(item: Item, thumb: boolean, nameOf: Namer): Part[] {
  switch (item.kind) {
    case "label":
      return [];
    case "code":
      return [item.instruction];
    case "word":
      return [{ form: "word", literal: item.literal }];
    case "jump":
      return jumpParts(item, thumb, nameOf);
    case "table":
      return tableParts(item, thumb, nameOf);
    case "load": {
      const { register: rd, condition, entry } = item;
      const label = nameOf(entry!);
      if (thumb)
        return [{ form: "transfer", op: "ldr", rd, rn: PC, offset: entry!.offset - ((item.offset + 4) & ~3), label }];
      const offset = { kind: "immediate", value: entry!.offset - item.offset - 8 } as const;
      return [{ form: "transfer", op: "ldr", condition, rd, rn: PC, offset, label }];
    }
  }
}

function jumpParts({ offset, condition, target, reach }: Jump, thumb: boolean, nameOf: Namer): Part[] {
  const label = nameOf(target);
  const distance = target.offset - offset;
  if (!thumb || reach === "short") return [{ form: "branch", condition, distance, label }];
  if (condition === "al") return [{ form: "call", distance, label }];
  return [
    { form: "branch", condition: negate(condition), distance: reach === "far" ? 6 : 4 },
    reach === "far"
      ? { form: "call", distance: distance - 2, label }
      : { form: "branch", distance: distance - 2, label },
  ];
}

/** pc reads two instructions ahead, so one that never runs comes before the entries. */
function tableParts({ offset, index, scratch, targets, far }: Table, thumb: boolean, nameOf: Namer): Part[] {
  if (!thumb) {
    return [
      {
        form: "transfer",
        op: "ldr",
        rd: PC,
        rn: PC,
        offset: { kind: "register", rm: index, shift: { type: "lsl", amount: 2 } },
      },
      { form: "move", op: "mov", rd: 0, operand: { kind: "register", rm: 0 } },
      ...targets.map((target): Part => ({ form: "labelAddress", target })),
    ];
  }
  // A second jump is quicker than reading an address from the cartridge.
  return [
    { form: "shift", op: "lsl", rd: scratch, rm: index, amount: far ? 2 : 1 },
    { form: "high", op: "add", rd: PC, rm: scratch },
    { form: "high", op: "mov", rd: 8, rm: 8 },
    ...targets.map((target, at): Part => {
      const distance = target.offset - (offset + 6 + at * (far ? 4 : 2));
      return { form: far ? "call" : "branch", distance, label: nameOf(target) };
    }),
  ];
}

export function makeChunk({ name, region, instructionSet, items }: Output): Chunk {
  const thumb = instructionSet === "thumb";
  const last = items[items.length - 1];
  const size = Math.max(last.offset + sizeOf(last, thumb), thumb ? 2 : 4);
  const bytes = new Uint8Array(size);
  const view = new DataView(bytes.buffer);
  const chunk = {
    name,
    region,
    size,
    bytes,
    alignment: thumb && !items.some(({ kind }) => kind === "word") ? 2 : 4,
    symbols: [{ name, offset: 0, kind: instructionSet }],
    relocations: [],
    mapping: [{ offset: 0, content: instructionSet }],
    lines: [],
    frames: [],
    callSites: [],
  } as Chunk & Required<Pick<Chunk, "lines" | "frames" | "callSites">>;

  let unwinding: Unwinding | undefined;
  for (const item of items) {
    let { offset } = item;
    if (item.kind !== "label" && item.kind !== "word") {
      const { location } = item;
      if (chunk.lines.length === 0 || chunk.lines.at(-1)!.location !== location) chunk.lines.push({ offset, location });
      if (item.unwinding !== unwinding) chunk.frames.push({ offset, ...(unwinding = item.unwinding) });
      const site = item.kind === "code" ? item.site : item.kind === "jump" && item.isCall ? {} : undefined;
      if (site) {
        const message = site.message && { symbol: site.message.symbol!, addend: site.message.addend };
        chunk.callSites.push({
          offset: offset + sizeOf(item, thumb),
          frameSize: item.unwinding.size,
          location,
          message,
        });
      }
      if (item.kind === "code" && item.callee !== undefined) {
        chunk.relocations.push({ offset, kind: thumb ? "thumbCall" : "armBranch", symbol: item.callee, addend: 0 });
      }
    }
    for (const part of partsOf(item, thumb, () => undefined)) {
      const content = part.form === "word" || part.form === "labelAddress" ? "data" : instructionSet;
      if (chunk.mapping.at(-1)!.content !== content) chunk.mapping.push({ offset, content });
      if (part.form === "word" || part.form === "labelAddress") {
        const { symbol, addend } = part.form === "word" ? part.literal : { symbol: name, addend: part.target.offset };
        if (symbol === undefined) view.setInt32(offset, addend, true);
        else chunk.relocations.push({ offset, kind: "word", symbol, addend });
      } else if (!thumb) {
        view.setUint32(offset, encodeArm(part as ArmInstruction), true);
      } else if (thumbSize(part as ThumbInstruction) === 4) {
        view.setUint32(offset, encodeThumb(part as ThumbInstruction), true);
      } else {
        view.setUint16(offset, encodeThumb(part as ThumbInstruction), true);
        offset -= 2;
      }
      offset += 4;
    }
  }
  return chunk;
}

const SECTIONS: Record<Region, string> = { rom: ".text", iwram: ".iwram", ewram: ".ewram" };

/** `number` keeps its labels apart from those of other functions. */
export function printOutput({ name, region, instructionSet, items }: Output, number: number): string {
  const thumb = instructionSet === "thumb";
  const named = new Set<number>();
  const nameOf = ({ offset }: { offset: number }) => {
    named.add(offset);
    return `.L${number}_${offset.toString(16)}`;
  };
  const print = (part: Part) => {
    if (part.form === "labelAddress") return `.word ${nameOf(part.target)}`;
    if (part.form === "word") return `.word ${printLiteral(part.literal)}`;
    return thumb ? printThumb(part as ThumbInstruction) : printArm(part as ArmInstruction);
  };
  const texts = items.map((item) => {
    const isCall = item.kind === "code" && item.callee !== undefined;
    return isCall
      ? [print({ ...item.instruction, label: quote(item.callee!) } as Part)]
      : partsOf(item, thumb, nameOf).map(print);
  });

  const symbol = quote(name);
  const lines = [
    "\t.syntax unified",
    `\t.section ${SECTIONS[region]}.${number},"ax"`,
    `\t.${instructionSet}`,
    "\t.balign 4",
    `\t.global ${symbol}`,
    `\t.type ${symbol}, %function`,
    `${symbol}:`,
  ];
  let line: string | undefined;
  items.forEach((item, index) => {
    if (item.kind === "word" && items[index - 1].kind !== "word") lines.push("\t.balign 4, 0");
    if (named.delete(item.offset)) lines.push(`.L${number}_${item.offset.toString(16)}:`);
    const place = "location" in item && item.location ? `${item.location.file}:${item.location.line}` : line;
    const comment = place === line ? "" : `  @ ${JSON.stringify(place).slice(1, -1)}`;
    line = place;
    texts[index].forEach((text, at) => lines.push(`\t${at === 0 && comment ? text.padEnd(32) + comment : text}`));
  });
  return `${lines.join("\n")}\n`;
}

function quote(symbol: string): string {
  const isPlain = /^[A-Za-z_][\w.$]*$/.test(symbol);
  return isPlain ? symbol : `"${symbol.replace(/["\\]/g, "\\$&").replace(/\s/g, " ")}"`;
}

function printLiteral({ symbol, addend }: Literal): string {
  if (symbol === undefined) return `0x${(addend >>> 0).toString(16)}`;
  return addend === 0 ? quote(symbol) : `${quote(symbol)}${addend < 0 ? "" : "+"}${addend}`;
}
