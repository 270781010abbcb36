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
import { applyReplacements } from "../../ir/edit.ts";
import { blockOf, findUsers, type User } from "../../ir/inspect.ts";
import type { Block, Condition, IrFunction, Value } from "../../ir/ir.ts";
import { prepareLoops } from "./form.ts";

/** Addresses of the form `factor * varying + base + offset`. */
interface Stream {
  varying: Value;
  factor: number;
  base: Linear;
  /** By rising offset. */
  members: { access: Access; offset: number }[];
}

/** A value other than an address that is `factor * counter + rest`. */
interface Derived {
  value: Value;
  factor: number;
  rest: Linear;
}

const MOST_DERIVED = 3;
const MOST_POINTERS = { thumb: 3, arm: 6 } as const;

export function reduceAddresses(fn: IrFunction, effects: Effects): void {
  const loops = prepareLoops(fn);
  const shapes = describeLoops(fn, loops);
  const users = shapes.length > 0 ? findUsers(fn) : [];
  const allocating = new Set(
    fn.blocks.filter(({ instructions }) => instructions.some((each) => effects.mayAllocate(each))),
  );
  for (const shape of shapes) new Reduction(fn, loops, shape, users).run(allocating);
  applyReplacements(fn);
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

  run(allocating: ReadonlySet<Block>): void {
    const { loop, counters, test } = this.shape;
    const allocates = loop.blocks.some((block) => allocating.has(block));
    const streams = this.findStreams(allocates);
    if (allocating.size > 0 && !allocates)
      for (const base of new Set(streams.map((stream) => stream.base))) base.pin(this.outside);
    const own = streams.filter(({ varying }) => varying === test?.counter.phi);
    const derived = test && own.length <= 2 * MOST_POINTERS.thumb ? this.otherUses(test.counter, own) : undefined;
    const retired =
      test &&
      derived &&
      (allocating.size === 0 || derived.every(({ rest }) => rest.terms.size === 0)) &&
      this.retire(test, own, derived);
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
        const key = `${varying.value.id} ${varying.factor} ${base.key()}`;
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

  /**
   * What depends on the counter apart from the streams and the exit test, if each of those values takes an instruction
   * on every turn and so may as well be a counter itself.
   */
  private otherUses(counter: Counter, streams: Stream[]): Derived[] | undefined {
    const { loop, latch } = this.shape;
    const accesses = new Set<User>(streams.flatMap(({ members }) => members.map(({ access }) => access)));
    const linear = new Map<Value, Derived>([[counter.phi, { value: counter.phi, factor: 1, rest: new Linear() }]]);
    const needed = new Set<Derived>();
    for (const [value, described] of linear) {
      for (const user of this.users[value.id] ?? []) {
        if (user === counter.phi || user === latch.terminator || (accesses.has(user) && user.args[1] !== value))
          continue;
        const isSum = user.op === "add" || user.op === "sub" || user.op === "shl" || user.op === "mul";
        const rest =
          isSum && !this.loops.isInvariant(loop, user) ? Linear.of(this.fn, user, this.loops, loop) : undefined;
        const varying = rest?.takeVarying(this.loops, loop);
        if (isSum && rest && varying?.value === counter.phi)
          linear.set(user, linear.get(user) ?? { value: user, factor: varying.factor, rest });
        else needed.add(described);
      }
    }
    const isWorthCounting = ({ value, factor, rest }: Derived): boolean =>
      (factor !== 1 || rest.terms.size > 0) && (value.block?.frequency ?? 0) >= 0.4 * latch.frequency;
    return needed.size <= MOST_DERIVED && [...needed].every(isWorthCounting) ? [...needed] : undefined;
  }

  /** Moves the exit test to another counter. Returns false, with nothing changed, if none will do. */
  private retire(test: ExitTest, streams: Stream[], derived: Derived[]): boolean {
    const { counter, bound, overshoot } = test;
    const lag = counter.step.op === "constant" ? counter.step.value - test.offset : 0;
    const vanishing =
      overshoot === undefined ? undefined : derived.find((each) => this.isZeroAt(each, bound, overshoot + lag));
    const indexed = streams.filter(
      (stream) => !vanishing && this.hasOneOffset(stream) && (this.thumb || overshoot === undefined),
    );
    const leader = vanishing ? undefined : (indexed.at(0) ?? streams.at(0));
    const factor = (vanishing ?? leader)?.factor ?? (counter.step.op === "constant" && counter.step.value > 0 ? -1 : 1);
    const condition = this.scaledCondition(test, factor, leader);
    const isIndexed = (stream: Stream): boolean => indexed.includes(stream) && stream.factor === factor;
    if (!condition || (condition !== "ne" && leader && !isIndexed(leader))) return false;
    if (streams.some((stream) => !this.isFrequent(stream) && !isIndexed(stream))) return false;

    // `end` is what the counter's next value is tested against.
    const { outside } = this;
    const end = outside.binary("add", bound, (condition === "ne" ? (overshoot ?? 0) : 0) + lag);
    const nexts = this.count(
      vanishing ? [vanishing, ...derived.filter((each) => each !== vanishing)] : derived,
      counter,
    );
    let tested = vanishing && nexts[0];
    let against = outside.value(0);
    if (!tested && (!leader || isIndexed(leader))) {
      const index = this.newCounter(
        scale(outside, outside.binary("sub", counter.start, end), factor),
        scale(outside, counter.step, factor),
      );
      for (const stream of streams.filter(isIndexed))
        this.useIndex(stream, () => index.current, scale(outside, end, factor));
      tested = index.next;
    }
    for (const stream of streams.filter((each) => !isIndexed(each))) {
      const next = this.usePointer(stream, counter);
      if (!tested) [tested, against] = [next, this.addressAt(stream, end)];
    }
    const { latch, loop } = this.shape;
    Object.assign(latch.terminator, {
      args: [tested, against],
      condition: latch.successors[0] === loop.header ? condition : NEGATED[condition],
    });
    return true;
  }

  /** Whether a value is zero when the counter is `bound + extra`. */
  private isZeroAt({ factor, rest }: Derived, bound: Value, extra: number): boolean {
    const terms =
      bound.op === "constant" ? rest.terms.size === 0 : rest.terms.size === 1 && rest.terms.get(bound) === -factor;
    return terms && Math.imul(factor, (bound.op === "constant" ? bound.value : 0) + extra) + rest.constant === 0;
  }

  /** Makes each value a counter, or the negation of one. Returns the counters' next values. */
  private count(derived: Derived[], { start, step }: Counter): Value[] {
    const { outside } = this;
    const made = new Map<string, Value>();
    const keyOf = ({ factor, rest }: Derived, sign: number): string =>
      `${factor * sign} ${rest.constant * sign} ${rest.key(sign)}`;
    return derived.flatMap((each) => {
      const opposite = made.get(keyOf(each, -1));
      if (opposite) {
        const { header } = this.shape.loop;
        const body = header.instructions.splice(0);
        each.value.replacement = new Builder(this.fn, header, each.value.location).binary("sub", 0, opposite);
        header.instructions = header.instructions.concat(body);
        return [];
      }
      const first = outside.binary(
        "add",
        scale(outside, start, each.factor),
        each.rest.build(outside, each.rest.constant),
      );
      const { current, next } = this.newCounter(first, scale(outside, step, each.factor));
      made.set(keyOf(each, 1), (each.value.replacement = current));
      return [next];
    });
  }

  /** The test of `(tested - end) * factor` against zero that means the same as the loop's own. */
  private scaledCondition(test: ExitTest, factor: number, leader: Stream | undefined): Condition | undefined {
    const { testedRange, boundRange, overshoot, condition } = test;
    const distance =
      Math.max(testedRange.max - boundRange.min, boundRange.max - testedRange.min) + Math.abs(overshoot ?? 0);
    const fits = distance * Math.abs(factor) < 2 ** 31;
    if (overshoot !== undefined) {
      // A loop long enough for the product to wrap would have run through the whole address space.
      const { loop, latch } = this.shape;
      const sweeps = leader?.members.some(({ access }) => this.loops.dominators.dominates(blockOf(access), latch));
      return fits || Math.abs(factor) === 1 || (sweeps && this.loops.exits(loop).length === 1) ? "ne" : undefined;
    }
    if (!fits || condition === "ne" || (isUnsigned(condition) && Math.min(testedRange.min, boundRange.min) < 0))
      return undefined;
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
    return outside.binary(
      "add",
      scale(outside, count, stream.factor),
      stream.base.build(outside, stream.members[0].offset),
    );
  }

  /** Returns the pointer's next value. */
  private usePointer(stream: Stream, counter: Counter): Value {
    const pointer = this.newCounter(
      this.addressAt(stream, counter.start),
      scale(this.outside, counter.step, stream.factor),
    );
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
