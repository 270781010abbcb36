// Whether two accesses to memory may overlap, and what a call may read and write.
import { AliasClass, Runtime } from "../abi.ts";
import { asHelper } from "../ir/helpers.ts";
import { isCallOf } from "../ir/inspect.ts";
import type { Call, Instruction, IrFunction, Load, Store, Value } from "../ir/ir.ts";
import { addressParts } from "./address-parts.ts";
import { calleesOf, type CallGraph } from "./call-graph.ts";

export type Access = Load | Store;

const BLOCK_MOVES: ReadonlySet<string> = new Set([Runtime.copy, Runtime.fill, Runtime.fill16, Runtime.fill32]);
const MOST_ZONES = 256;

/** A call of the copy routine or one of the fills. */
export function isBlockMove({ callee }: Call): boolean {
  return callee.kind === "external" && BLOCK_MOVES.has(callee.name);
}

/** The address, allocation or constant that an address is an offset from, where that shows. */
export function rootOf(address: Value): Value | undefined {
  if (address.op === "address" || address.op === "constant" || isCallOf(address, Runtime.allocate)) return address;
  if (address.op !== "add") return undefined;
  const [left, right] = address.args;
  if (right.op === "address" || (right.op === "constant" && right.value >= 0x2000000)) return right;
  const root = rootOf(left);
  return root?.op === "constant" ? undefined : root;
}

/** In video memory or an IO register that cannot start a DMA, so that it neither reads nor changes any object. */
function isApartFromObjects({ args: [address] }: Access): boolean {
  const root = rootOf(address);
  if (root?.op !== "constant" || root.value < 0x4000000 || root.value >= 0x8000000) return false;
  return root.value >= 0x5000000 || (root === address && (root.value < 0x40000b0 || root.value >= 0x40000e0));
}

export function mayOverlap(a: Access, b: Access): boolean {
  if (!mayShareObject(a, b)) return false;
  const [x, y] = [addressParts(a.args[0]), addressParts(b.args[0])];
  let distance = x.offset - y.offset;
  if (x.base.op === "address" && y.base.op === "address" && x.base.target === y.base.target)
    distance += x.base.offset - y.base.offset;
  else if (x.base !== y.base) return true;
  return x.index !== y.index || x.factor !== y.factor || ((distance | 0) < b.width && (distance | 0) > -a.width);
}

/** Unlike `mayOverlap`, this also holds between different turns of a loop. */
export function mayShareObject(a: Access, b: Access): boolean {
  if ((a.zone ?? 0) !== (b.zone ?? 0) || a.alias === AliasClass.Header || b.alias === AliasClass.Header) return false;
  if (a.alias > AliasClass.Header && b.alias > AliasClass.Header && a.alias !== b.alias) return false;
  const isSafeFrom = (access: Access, other: Access): boolean =>
    (access.alias > AliasClass.Header || objectOf(access.args[0]) !== undefined) && isApartFromObjects(other);
  if (isSafeFrom(a, b) || isSafeFrom(b, a)) return false;
  const [objectA, objectB] = [objectOf(a.args[0]), objectOf(b.args[0])];
  return !objectA || !objectB || objectA === objectB;
}

function objectOf(address: Value): object | undefined {
  const root = rootOf(address);
  return root?.op === "address"
    ? root.target.kind === "data"
      ? root.target
      : undefined
    : root?.op === "call"
      ? root
      : undefined;
}

/** Part of memory, as alias classes within zones. */
export class Footprint {
  private everything = false;
  private readonly zones = new Map<number, Set<number>>();

  add(zone: number, alias: number): void {
    if (this.everything) return;
    this.zones.set(
      zone,
      (this.zones.get(zone) ?? new Set<number>()).add(alias < AliasClass.Header ? AliasClass.Any : alias),
    );
    this.everything = this.zones.size > MOST_ZONES;
  }

  include(other: Footprint): void {
    this.everything ||= other.everything;
    if (!this.everything) for (const [zone, classes] of other.zones) for (const alias of classes) this.add(zone, alias);
  }

  touches({ zone, alias }: Access): boolean {
    if (alias === AliasClass.Header) return false;
    const classes = this.zones.get(zone ?? 0);
    return (
      this.everything || (!!classes && (alias < AliasClass.Header || classes.has(alias) || classes.has(AliasClass.Any)))
    );
  }
}

interface Summary {
  reads: Footprint;
  writes: Footprint;
  allocates: boolean;
}

/** What each function does to memory, with its callees. Inlining keeps it true; new zones do not. */
export class Effects {
  private readonly summaries = new Map<IrFunction, Summary>();

  constructor(graph: CallGraph) {
    for (const component of graph.components) {
      const summary = newSummary();
      for (const fn of component) {
        // The allocator works on memory that no object holds yet, and the collector only frees what nothing can read.
        if (fn.name === Runtime.allocate) summary.allocates = true;
        else for (const block of fn.blocks) for (const instruction of block.instructions) noteOwn(summary, instruction);
        for (const callee of fn.name === Runtime.allocate ? [] : graph.callees(fn))
          include(summary, this.summaries.get(callee));
      }
      for (const fn of component) this.summaries.set(fn, summary);
    }
  }

  mayWrite(instruction: Instruction, access: Access): boolean {
    if (instruction.op === "store") return mayOverlap(instruction, access);
    return instruction.op === "call" && this.anyCallee(instruction, ({ writes }) => writes.touches(access));
  }

  mayRead(instruction: Instruction, access: Access): boolean {
    // A volatile store may start a DMA.
    if (instruction.op === "load" || (instruction.op === "store" && instruction.alias === AliasClass.Volatile)) {
      return mayOverlap(instruction, access) || (isWaiting(instruction) && !access.zone);
    }
    // The collector reads every pointer, and one that is overwritten too late keeps its object alive.
    const isPointer = access.op === "store" && !!access.overPointer;
    return (
      instruction.op === "call" &&
      this.anyCallee(instruction, ({ reads, allocates }) => (isPointer && allocates) || reads.touches(access))
    );
  }

  mayAllocate(instruction: Instruction): boolean {
    return instruction.op === "call" && this.anyCallee(instruction, ({ allocates }) => allocates);
  }

  private anyCallee(call: Call, test: (summary: Summary) => boolean): boolean {
    if (call.callee.kind === "function") {
      const summary = this.summaries.get(call.callee);
      return !summary || test(summary);
    }
    const own = newSummary();
    noteOwn(own, call);
    if (test(own)) return true;
    return calleesOf(call).some((callee) => {
      const summary = this.summaries.get(callee);
      return !summary || test(summary);
    });
  }
}

/** A volatile load may be a wait, during which the hardware or an interrupt's DMA reads what it has been given. */
function isWaiting(access: Access): boolean {
  return access.op === "load" && access.alias === AliasClass.Volatile;
}

function newSummary(): Summary {
  return { reads: new Footprint(), writes: new Footprint(), allocates: false };
}

function include(summary: Summary, other: Summary | undefined): void {
  if (!other) return;
  summary.reads.include(other.reads);
  summary.writes.include(other.writes);
  summary.allocates ||= other.allocates;
}

/** Adds what an instruction does apart from the compiled functions that it calls. */
function noteOwn(summary: Summary, instruction: Instruction): void {
  const { reads, writes } = summary;
  if (instruction.op === "load" || instruction.op === "store") {
    const { zone = 0, alias } = instruction;
    const volatile = alias === AliasClass.Volatile;
    if (isWaiting(instruction)) reads.add(0, AliasClass.Any);
    if (volatile && isApartFromObjects(instruction)) return;
    if (instruction.op === "store") writes.add(zone, alias);
    if (instruction.op === "load" || volatile) reads.add(zone, alias);
  } else if (instruction.op === "call") {
    const { callee, zone = 0, sourceZone = zone } = instruction;
    const compiled =
      callee.kind === "function" ||
      (callee.kind === "indirect" && callee.targets?.every(({ kind }) => kind === "function"));
    if (compiled || asHelper(callee)) return;
    summary.allocates ||= isCallOf(instruction, Runtime.markStack);
    reads.add(sourceZone, AliasClass.Any);
    writes.add(zone, AliasClass.Any);
  }
}
