// Makes the addresses in a loop cheap, and retires counters that served only them.
//
// Accesses whose addresses differ by a constant form a stream. A stream either gets a pointer of its own, which ARM
// steps for nothing, or a base that is added to an index shared with other streams, which Thumb adds for nothing. The
// shared index runs up to zero, so that stepping it is also the exit test.
import { type Counter, describeLoops, type ExitTest, Linear, type LoopShape, scale } from "../../analysis/induction.ts";
import type { Loops } from "../../analysis/loops.ts";
import { type Access, type Effects, rootOf } from "../../analysis/memory-access.ts";
import { isPowerOfTwo, isUnsigned, NEGATED, SIGNED, SWAPPED } from "../../ir/arithmetic.ts";
import { Builder, newPhi } from "../../ir/build.ts";
import { blockOf, findUsers, isPure, type User } from "../../ir/inspect.ts";
import type { Condition, IrFunction, Value } from "../../ir/ir.ts";
import { prepareLoops } from "./form.ts";

/** Addresses of the form `factor * varying + base + offset`. */
interface Stream {
  varying: Value;
  factor: number;
  base: Linear;
  /** By rising offset. */
  members: { access: Access; offset: number }[];
}

const MOST_POINTERS = { thumb: 3, arm: 6 } as const;

export function reduceAddresses(fn: IrFunction, effects: Effects): void {
  const loops = prepareLoops(fn);
  const shapes = describeLoops(fn, loops);
  const users = shapes.length > 0 ? findUsers(fn) : [];
  for (const shape of shapes) new Reduction(fn, loops, shape, users).run(effects);
}

class Reduction {
  private readonly fn: IrFunction;
  private readonly loops: Loops;
  private readonly shape: LoopShape;
  private readonly users: (User[] | undefined)[];
  private readonly outside: Builder;
  private readonly thumb: boolean;

  constructor(fn: IrFunction, loops: Loops, shape: LoopShape, users: (User[] | undefined)[]) {
    this.fn = fn;
    this.loops = loops;
    this.shape = shape;
    this.users = users;
    this.outside = new Builder(fn, shape.preheader, shape.preheader.terminator.location);
    this.thumb = fn.placement.instructionSet === "thumb";
  }

  run(effects: Effects): void {
    const { loop, counters, test } = this.shape;
    const allocates = loop.blocks.some(({ instructions }) => instructions.some((each) => effects.mayAllocate(each)));
    const streams = this.findStreams(allocates);
    const own = streams.filter(({ varying }) => varying === test?.counter.phi);
    const retired = test && own.length <= 2 * MOST_POINTERS.thumb && this.servesOnly(test, own) && this.retire(test, own);
    let pointers = 0;
    for (const stream of retired ? streams.filter((other) => !own.includes(other)) : streams) {
      const counter = counters.get(stream.varying);
      const room = pointers < MOST_POINTERS[this.fn.placement.instructionSet];
      if (counter && room && this.isFrequent(stream) && !this.isCheapToIndex(stream)) {
        this.usePointer(stream, counter);
        pointers++;
      } else if (stream.base.terms.size > 1 && this.isFrequent(stream)) {
        this.useIndex(stream, (builder) => scale(builder, stream.varying, stream.factor), this.outside.value(0));
      }
    }
  }

  /** While a loop allocates, the collector must see an address inside each heap object, so those are left alone. */
  private findStreams(allocates: boolean): Stream[] {
    const { loop } = this.shape;
    const found = new Map<string, Stream>();
    for (const block of loop.blocks.filter((each) => this.loops.of(each) === loop)) {
      for (const access of block.instructions) {
        if (access.op !== "load" && access.op !== "store") continue;
        const root = rootOf(access.args[0]);
        const base = Linear.of(this.fn, access.args[0], this.loops, loop);
        const varying = base.takeVarying(this.loops, loop);
        if (!varying || (allocates && (!root || root.op === "call"))) continue;
        const key = `${varying.value.id} ${varying.factor} ${base.key}`;
        const stream = found.get(key) ?? { varying: varying.value, factor: varying.factor, base, members: [] };
        found.set(key, stream);
        stream.members.push({ access, offset: base.constant });
      }
    }
    return [...found.values()].flatMap((stream) => this.splitByReach(stream));
  }

  private splitByReach(stream: Stream): Stream[] {
    const parts: Stream[] = [];
    for (const member of stream.members.sort((a, b) => a.offset - b.offset)) {
      const last = parts.at(-1);
      const reach = this.thumb ? 31 * member.access.width : 255;
      if (last && member.offset - last.members[0].offset <= reach) last.members.push(member);
      else parts.push({ ...stream, members: [member] });
    }
    return parts;
  }

  private isFrequent({ members }: Stream): boolean {
    return members.some(({ access }) => blockOf(access).frequency >= 0.4 * this.shape.latch.frequency);
  }

  private hasOneOffset({ members }: Stream): boolean {
    return members[0].offset === members[members.length - 1].offset;
  }

  /** Whether indexing by the counter itself costs no more than stepping a pointer beside it. */
  private isCheapToIndex(stream: Stream): boolean {
    const { factor, members, base } = stream;
    if (!this.hasOneOffset(stream)) return base.terms.size === 0 && factor === 1;
    const scalesForFree = members.every(({ access }) => access.width !== 2 && !(access.op === "load" && access.signed));
    return factor === 1 || (factor > 0 && isPowerOfTwo(factor) && (this.thumb || scalesForFree));
  }

  /** Whether nothing but the streams and the exit test depends on the counter. */
  private servesOnly({ counter }: ExitTest, streams: Stream[]): boolean {
    const accesses = new Set<User>(streams.flatMap(({ members }) => members.map(({ access }) => access)));
    const derived = new Set<Value>([counter.phi]);
    for (const value of derived) {
      for (const user of this.users[value.id] ?? []) {
        if (user === counter.phi || user === this.shape.latch.terminator) continue;
        if (accesses.has(user) && user.args[1] !== value) continue;
        if (user.op !== "add" && user.op !== "sub" && user.op !== "shl" && user.op !== "mul") return false;
        if (!isPure(user) || this.loops.isInvariant(this.shape.loop, user)) return false;
        derived.add(user);
      }
    }
    return true;
  }

  /** Moves the exit test to a pointer or a shared index. Returns false, with nothing changed, if neither will do. */
  private retire(test: ExitTest, streams: Stream[]): boolean {
    const { counter, bound, overshoot } = test;
    const indexed = streams.filter((stream) => this.hasOneOffset(stream) && (this.thumb || overshoot === undefined));
    const leader = indexed.at(0) ?? streams.at(0);
    const factor = leader?.factor ?? (counter.step.op === "constant" && counter.step.value > 0 ? -1 : 1);
    const condition = this.scaledCondition(test, factor, leader);
    if (!condition || (condition !== "ne" && leader && !indexed.includes(leader))) return false;
    if (streams.some((stream) => !this.isFrequent(stream) && !(indexed.includes(stream) && stream.factor === factor))) return false;

    // `end` is what the counter's next value is tested against.
    const { outside } = this;
    const lag = counter.step.op === "constant" ? counter.step.value - test.offset : 0;
    const end = outside.binary("add", bound, (condition === "ne" ? (overshoot ?? 0) : 0) + lag);
    let tested: Value | undefined;
    let against = outside.value(0);
    if (!leader || indexed.includes(leader)) {
      const start = scale(outside, outside.binary("sub", counter.start, end), factor);
      const index = this.newCounter(start, scale(outside, counter.step, factor));
      for (const stream of indexed) if (stream.factor === factor) this.useIndex(stream, () => index.current, scale(outside, end, factor));
      tested = index.next;
    }
    for (const stream of streams) {
      if (indexed.includes(stream) && stream.factor === factor) continue;
      const next = this.usePointer(stream, counter);
      if (tested) continue;
      tested = next;
      against = this.addressAt(stream, end);
    }
    const { latch, loop } = this.shape;
    Object.assign(latch.terminator, { args: [tested, against], condition: latch.successors[0] === loop.header ? condition : NEGATED[condition] });
    return true;
  }

  /** The test of `(tested - end) * factor` against zero that means the same as the loop's own. */
  private scaledCondition(test: ExitTest, factor: number, leader: Stream | undefined): Condition | undefined {
    const { testedRange, boundRange, overshoot, condition } = test;
    const distance = Math.max(testedRange.max - boundRange.min, boundRange.max - testedRange.min) + Math.abs(overshoot ?? 0);
    const fits = distance * Math.abs(factor) < 2 ** 31;
    if (overshoot !== undefined) {
      // A loop long enough for the product to wrap would have run through the whole address space.
      const { loop, latch } = this.shape;
      const sweeps = leader?.members.some(({ access }) => this.loops.dominators.dominates(blockOf(access), latch));
      return fits || Math.abs(factor) === 1 || (sweeps && this.loops.exits(loop).length === 1) ? "ne" : undefined;
    }
    if (!fits || condition === "ne" || (isUnsigned(condition) && Math.min(testedRange.min, boundRange.min) < 0)) return undefined;
    return factor > 0 ? SIGNED[condition] : SWAPPED[SIGNED[condition]];
  }

  private newCounter(start: Value, step: Value): { current: Value; next: Value } {
    const { loop, latch } = this.shape;
    const current = newPhi(this.fn, loop.header);
    const next = new Builder(this.fn, latch, latch.terminator.location).binary("add", current, step);
    current.args = loop.header.predecessors.map((from) => (from === latch ? next : start));
    return { current, next };
  }

  private addressAt(stream: Stream, count: Value): Value {
    const { outside } = this;
    return outside.binary("add", scale(outside, count, stream.factor), stream.base.build(outside, stream.members[0].offset));
  }

  /** Returns the pointer's next value. */
  private usePointer(stream: Stream, counter: Counter): Value {
    const pointer = this.newCounter(this.addressAt(stream, counter.start), scale(this.outside, counter.step, stream.factor));
    this.rewrite(stream, () => pointer.current);
    return pointer.next;
  }

  private useIndex(stream: Stream, index: (builder: Builder) => Value, bias: Value): void {
    const base = this.outside.binary("add", bias, stream.base.build(this.outside, stream.members[0].offset));
    this.rewrite(stream, (builder) => builder.binary("add", index(builder), base));
  }

  /** `first` gives the address of the stream's lowest member. */
  private rewrite({ members }: Stream, first: (builder: Builder) => Value): void {
    for (const { access, offset } of members) {
      const block = blockOf(access);
      const rest = block.instructions.splice(block.instructions.indexOf(access));
      const builder = new Builder(this.fn, block, access.location);
      access.args[0] = builder.binary("add", first(builder), offset - members[0].offset);
      block.instructions.push(...rest);
    }
  }
}
