// Shares out IWRAM. Code and data compete for it by the cycles that each byte would save.
import { STACK_TOP } from "../../linker/symbols.ts";
import { interruptsGame } from "../abi.ts";
import { workOf } from "../analysis/frequencies.ts";
import { benefitOfDoubt } from "../analysis/heat.ts";
import { type Loop, Loops } from "../analysis/loops.ts";
import { WORTH_OF_AN_INSTRUCTION } from "../ir/build.ts";
import { sizeOf } from "../ir/inspect.ts";
import type { Block, DataObject, IrFunction, Module, Placement } from "../ir/ir.ts";
import type { CodeMode } from "../options.ts";
import { allocates, constantGains, dataGains } from "./data-heat.ts";

export const IWRAM_BYTES = STACK_TOP - 0x3000000;
export const EWRAM_BYTES = 0x40000;

/** Larger data goes to EWRAM unless the user says otherwise. */
const LARGEST_IN_IWRAM = 16 * 1024 + 8;
/** A variable up to this size comes before any code. */
const SMALL_VARIABLE = 64;
const HEAP_CLAIM = 2048;
/** What each further claim of the heap gains, as a part of what having all of it in IWRAM would. */
const HEAP_PARTS = [3, 3, 3, 8, 24, 64];
/** The same for a kilobyte beyond those, which the library's code must beat. The guesses about the user's are rougher. */
const HEAP_LAST_PART = 1000;
const LEAST_HEAP_GAIN = 0.05;
/** With more IWRAM than this to spare, code there may grow more freely. */
const SCARCE = 3072;
const MOST_DISCOUNT = 3;
const SHORT_LOOP = 40;
/** An ARM instruction in IWRAM saves about this many cycles against the Thumb instructions in ROM that do its work. */
const CYCLES_SAVED_BY_ARM = 1.7;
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
  private constantGains = new Map<DataObject, number>();
  readonly placedByUser: Set<DataObject>;

  constructor(module: Module, mode: CodeMode) {
    this.module = module;
    this.mode = mode;
    this.placedByUser = new Set(module.data.filter(({ region }) => region));
  }

  /** Goes by estimated sizes. `room` is the IWRAM that assembly and the stack leave. Requires `estimateHeat`. */
  placeCode(room: number): void {
    // Loops over tables are about to be turned into moving pointers, which hide what they read.
    if (this.mode === "auto") this.constantGains = constantGains(this.module);
    const heapGain = this.mode === "auto" && allocates(this.module) ? dataGains(this.module).heapGain : 0;
    for (const fn of this.module.functions) {
      const least = Math.max(LEAST_GAIN_PER_KILOBYTE, fn.hints.library ? heapGain / HEAP_LAST_PART : 0);
      const required = this.requirement(fn);
      const gain = shareOf(fn) * CYCLES_SAVED_BY_ARM;
      if (required) fn.placement = required;
      else if (!repeats(fn, this.module)) fn.placement = inRom("has no busy loop");
      else if ((gain / estimateBytes(fn)) * 1024 < least) fn.placement = inRom(paceOf(fn, this.module));
      else this.chosen.set(fn, gain);
    }
    for (const fn of this.chosen.keys()) fn.placement = inIwram(paceOf(fn, this.module));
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
      claims.reduce((sum, { subject, bytes }) => sum + (isVariable(subject) ? bytes : 0), inEwram) > EWRAM_BYTES;
    const priority = ({ subject, gain, bytes }: Claim): number =>
      gain / bytes + (!isVariable(subject) ? 0 : crowded ? 1e3 * bytes : isSmallVariable(subject) ? 1e3 : 0);
    for (const { subject, bytes } of claims.sort((a, b) => priority(b) - priority(a))) {
      const tooLarge = subject.kind === "data" && bytes > LARGEST_IN_IWRAM && !crowded;
      const fits = bytes <= room && !tooLarge;
      if (fits) room -= bytes;
      if (subject.kind === "data" && subject.constant) {
        if (fits) Object.assign(subject, { region: "iwram", reason: "never written, but read often" });
      } else if (subject.kind === "data") {
        subject.region = fits ? "iwram" : "ewram";
        subject.reason = fits ? "variable" : tooLarge ? "large" : "IWRAM holds hotter things";
      } else if (subject.kind === "heap") {
        if (fits) forHeap += bytes;
      } else if (!fits) {
        subject.placement = inRom(`${paceOf(subject, this.module)}; IWRAM holds hotter things`);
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
    const { module } = this;
    const { gains, heapGain } = dataGains(module);
    const claims = heapClaims(module, heapGain);
    for (const data of module.data.filter((each) => !this.placedByUser.has(each))) {
      const gain = (data.constant ? this.constantGains : gains).get(data) ?? 0;
      if (data.constant) Object.assign(data, { region: "rom", reason: "never written" });
      if (!data.constant || gain > 0) claims.push({ subject: data, bytes: paddedSize(data), gain });
    }
    return claims;
  }
}

function heapClaims(module: Module, heapGain: number): Claim[] {
  return (allocates(module) && heapGain > LEAST_HEAP_GAIN ? HEAP_PARTS : []).map((part) => ({
    subject: { kind: "heap" },
    gain: heapGain / part,
    bytes: HEAP_CLAIM,
  }));
}

/** Of the program's work. What was measured is a floor, since more may have been inlined since. */
function shareOf(fn: IrFunction): number {
  return Math.max(fn.heat * workOf(fn), fn.measured?.share ?? 0);
}

/** What is measured or guessed about how much a function runs, in words. */
function paceOf(fn: IrFunction, { measuredWork }: Module): string {
  const { measured, callsInFrame } = fn;
  const share = shareOf(fn);
  if (measured?.calls === 0) return "did not run in the profile";
  if (measuredWork || callsInFrame === undefined)
    return `${share < 0.001 ? "seldom runs" : "hot"}: about ${percent(Math.min(share, 1))} of the work`;
  if (callsInFrame >= 4) return "likely to run many times a frame";
  if (callsInFrame >= 0.2 || share >= 0.002) return "may run in every frame";
  return callsInFrame >= 0.005 ? "likely to run now and then" : "runs at start-up or on rare events";
}

/** Whether any of its code runs many times. */
function repeats(fn: IrFunction, { functions: [main] }: Module): boolean {
  const isOften = fn.callsInFrame === undefined ? fn.heat > 4 * main.heat : fn.callsInFrame > 0.001;
  return isOften || interruptsGame(fn) || !new Loops(fn).all.every(onlyWaits);
}

function onlyWaits({ blocks }: Loop): boolean {
  const callsBios = ({ instructions }: Block): boolean =>
    instructions.some((each) => each.op === "call" && each.callee.kind === "bios");
  return sizeOf(blocks) <= SHORT_LOOP && blocks.some(callsBios);
}

function isVariable(subject: Claim["subject"]): subject is DataObject {
  return subject.kind === "data" && !subject.constant;
}

function isSmallVariable({ members, managed, bytes }: DataObject): boolean {
  return members !== undefined || (!managed && bytes.length <= SMALL_VARIABLE);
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
