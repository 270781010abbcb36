// Shares out IWRAM. Code and data compete for it by the cycles that each byte would save.
import { STACK_TOP } from "../../linker/symbols.ts";
import { interruptsGame, Runtime } from "../abi.ts";
import { benefitOfDoubt, workOf } from "../analysis/heat.ts";
import { type Loop, Loops } from "../analysis/loops.ts";
import { rootOf } from "../analysis/memory-access.ts";
import { WORTH_OF_AN_INSTRUCTION } from "../ir/build.ts";
import { sizeOf } from "../ir/inspect.ts";
import type { Block, DataObject, IrFunction, Module, Placement } from "../ir/ir.ts";
import type { CodeMode } from "../options.ts";

export const IWRAM_BYTES = STACK_TOP - 0x3000000;
export const EWRAM_BYTES = 0x40000;

/** Larger data goes to EWRAM unless the user says otherwise. */
const LARGEST_IN_IWRAM = 16 * 1024 + 8;
/** Data up to this size comes before any code. */
const SMALL_VARIABLE = 64;
const HEAP_CLAIM = 2048;
const LEAST_HEAP_GAIN = 0.05;
/** With more IWRAM than this to spare, code there may grow more freely. */
const SCARCE = 3072;
const MOST_DISCOUNT = 3;
const SHORT_LOOP = 40;
/** An ARM instruction in IWRAM saves about this many cycles against the Thumb instructions in ROM that do its work. */
const CYCLES_SAVED_BY_ARM = 1.7;
const CYCLES_SAVED_BY_IWRAM = { 1: 2, 2: 2, 4: 5 } as const;
/** Code that would save less than this share of the time for each kilobyte stays in ROM, even with room to spare. */
const LEAST_GAIN_PER_KILOBYTE = 0.000001;

/** Something that would run faster in IWRAM but does not have to be there. */
interface Claim {
  subject: IrFunction | DataObject | { kind: "heap" };
  /** The share of the program's time that it would save. */
  gain: number;
  bytes: number;
}

export class Placer {
  /** The IWRAM that the last `fit` awarded to the heap, and what nothing had a use for. */
  leftOver = { forHeap: 0, spare: 0 };
  private readonly module: Module;
  private readonly mode: CodeMode;
  /** The functions that are in IWRAM by choice. */
  private readonly chosen = new Map<IrFunction, number>();
  readonly placedByUser: Set<DataObject>;

  constructor(module: Module, mode: CodeMode) {
    this.module = module;
    this.mode = mode;
    this.placedByUser = new Set(module.data.filter(({ region }) => region));
  }

  /** Goes by estimated sizes. `room` is the IWRAM that assembly and the stack leave. Requires `estimateHeat`. */
  placeCode(room: number): void {
    for (const fn of this.module.functions) {
      const required = this.requirement(fn);
      const gain = shareOf(fn) * CYCLES_SAVED_BY_ARM;
      if (required) fn.placement = required;
      else if (!repeats(fn, this.module)) fn.placement = inRom("has no busy loop");
      else if ((gain / estimateBytes(fn)) * 1024 < LEAST_GAIN_PER_KILOBYTE) fn.placement = inRom("seldom runs");
      else this.chosen.set(fn, gain);
    }
    for (const [fn, gain] of this.chosen)
      fn.placement = inIwram(`hot: about ${percent(gain / CYCLES_SAVED_BY_ARM)} of the work`);
    this.fit(room, estimateBytes);
    const plenty = Math.min(Math.max(this.leftOver.spare / SCARCE, 1), MOST_DISCOUNT);
    for (const fn of this.module.functions.filter(({ placement }) => placement.region === "iwram"))
      fn.placement.worth /= Math.min(plenty * benefitOfDoubt(fn), plenty ** 3);
  }

  /** Places the data, and sends back to ROM the code that does not fit after all. Returns whether any code moved. */
  fit(room: number, bytesOf: (fn: IrFunction) => number): boolean {
    const claims: Claim[] = this.dataClaims();
    for (const fn of this.module.functions) {
      const gain = this.chosen.get(fn);
      if (gain !== undefined) claims.push({ subject: fn, gain, bytes: bytesOf(fn) });
      else if (fn.placement.region === "iwram") room -= bytesOf(fn);
    }
    let inEwram = 0;
    for (const data of this.placedByUser) {
      data.reason = `\`${data.region}(…)\``;
      if (data.region === "iwram" && this.module.data.includes(data)) room -= paddedSize(data);
      if (data.region === "ewram") inEwram += paddedSize(data);
    }
    const before = this.chosen.size;
    let forHeap = 0;
    const crowded =
      claims.reduce((sum, { subject, bytes }) => sum + (subject.kind === "data" ? bytes : 0), inEwram) > EWRAM_BYTES;
    const priority = ({ subject, gain, bytes }: Claim): number =>
      gain / bytes +
      (subject.kind !== "data" ? 0 : crowded ? 1e3 * bytes : bytes <= SMALL_VARIABLE || subject.members ? 1e3 : 0);
    for (const { subject, bytes } of claims.sort((a, b) => priority(b) - priority(a))) {
      const tooLarge = subject.kind === "data" && bytes > LARGEST_IN_IWRAM && !crowded;
      const fits = bytes <= room && !tooLarge;
      if (fits) room -= bytes;
      if (subject.kind === "data") {
        subject.region = fits ? "iwram" : "ewram";
        subject.reason = fits ? "variable" : tooLarge ? "large" : "IWRAM holds hotter things";
      } else if (subject.kind === "heap") {
        if (fits) forHeap += bytes;
      } else if (!fits) {
        subject.placement = inRom("IWRAM holds hotter things");
        this.chosen.delete(subject);
      }
    }
    this.leftOver = { forHeap, spare: room };
    return this.chosen.size < before;
  }

  private requirement(fn: IrFunction): Placement | undefined {
    const { region, library } = fn.hints;
    if (region) return (region === "rom" ? inRom : inIwram)(`"use ${region}"`);
    if (this.mode === "rom") return inRom("--code rom");
    return this.mode === "iwram" && !library ? inIwram("--code iwram") : undefined;
  }

  private dataClaims(): Claim[] {
    const named = new Map<object, number>();
    const zoned = new Map<number | undefined, number>();
    for (const fn of this.module.functions) {
      for (const { instructions, frequency } of fn.blocks) {
        for (const access of instructions) {
          if (access.op !== "load" && access.op !== "store") continue;
          const gain = fn.heat * frequency * CYCLES_SAVED_BY_IWRAM[access.width];
          const root = rootOf(access.args[0]);
          if (root?.op === "address") named.set(root.target, (named.get(root.target) ?? 0) + gain);
          else if (!root) zoned.set(access.zone, (zoned.get(access.zone) ?? 0) + gain);
        }
      }
    }
    const variables: DataObject[] = [];
    const zoneBytes = new Map<number | undefined, number>();
    for (const data of this.module.data.filter((each) => !this.placedByUser.has(each))) {
      if (data.constant) Object.assign(data, { region: "rom", reason: "never written" });
      else variables.push(data);
    }
    for (const data of variables) zoneBytes.set(data.zone, (zoneBytes.get(data.zone) ?? 0) + paddedSize(data));
    // What goes through pointers to no static object is on the heap. Its first objects tend to be the lasting ones.
    const allocates = this.module.functions.some(
      ({ name }) => name === Runtime.allocate || name === Runtime.allocateSlowly,
    );
    const staticZones = new Set(this.module.data.filter((data) => data.zone).map(({ zone }) => zone));
    const heapGain = [...zoned].reduce((sum, [zone, gain]) => sum + (staticZones.has(zone) ? 0 : gain), 0);
    const heap = (allocates && heapGain > LEAST_HEAP_GAIN ? [2, 4, 8, 16, 32, 64] : []).map((part): Claim => ({
      subject: { kind: "heap" },
      gain: heapGain / part,
      bytes: HEAP_CLAIM,
    }));
    return heap.concat(
      variables.map((data) => {
        const bytes = paddedSize(data);
        return {
          subject: data,
          bytes,
          gain: (named.get(data) ?? 0) + ((zoned.get(data.zone) ?? 0) * bytes) / (zoneBytes.get(data.zone) ?? bytes),
        };
      }),
    );
  }
}

/** Of the program's work. A measured share is a floor, since the function may have had more inlined into it since. */
function shareOf(fn: IrFunction): number {
  const guess = fn.heat * workOf(fn);
  const measured = fn.measured?.share;
  return measured === undefined ? guess : Math.max(measured, Math.min(guess, 2 * measured, 1));
}

/** Whether any of its code runs many times. */
function repeats(fn: IrFunction, { functions: [main] }: Module): boolean {
  return fn.heat > 4 * main.heat || interruptsGame(fn) || !new Loops(fn).all.every(onlyWaits);
}

function onlyWaits({ blocks }: Loop): boolean {
  const callsBios = ({ instructions }: Block): boolean =>
    instructions.some((each) => each.op === "call" && each.callee.kind === "bios");
  return sizeOf(blocks) <= SHORT_LOOP && blocks.some(callsBios);
}

function estimateBytes(fn: IrFunction): number {
  return 4 * sizeOf(fn.blocks) + 16;
}

function paddedSize({ bytes, alignment }: DataObject): number {
  return Math.max(Math.ceil(bytes.length / 4) * 4 + Math.max(alignment - 4, 0), 4);
}

function percent(share: number): string {
  return `${(100 * share).toPrecision(share < 0.01 ? 1 : share < 0.995 ? 2 : 3)}%`;
}

function inRom(reason: string): Placement {
  return { region: "rom", instructionSet: "thumb", worth: WORTH_OF_AN_INSTRUCTION, reason };
}

function inIwram(reason: string): Placement {
  return { region: "iwram", instructionSet: "arm", worth: WORTH_OF_AN_INSTRUCTION, reason };
}
