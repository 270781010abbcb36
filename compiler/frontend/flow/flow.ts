// The engine of the analysis. It works out each value of each instance that control can reach, and again whenever
// something that it has read changes, until nothing does.
import { NONE } from "../../../support/lists.ts";
import type { BuildContext } from "../build/context.ts";
import type { Block, Value } from "../graph/graph.ts";
import type { FrontEndOptions } from "../options.ts";
import type { Fact, Instance, Place, Shape } from "./model.ts";
import { widened } from "./numbers.ts";
import { isNever, join, NEVER, sameType, truthiness, type Type, withNumbers } from "./types.ts";

/** How often a range may grow exactly. */
const EXACT_CHANGES = 2;
const MANY_SHAPES = 6;

export function newPlace(): Place {
  return { type: NEVER, changes: 0, readers: undefined };
}

function isHeavy({ instance, value, isPassed }: Fact): boolean {
  if (isPassed) for (const { id } of value.args) if (typeAt(instance, id).shapes.length > MANY_SHAPES) return true;
  return false;
}

function typeAt({ facts }: Instance, id: number): Type {
  return facts[id]?.type ?? NEVER;
}

export class Flow {
  readonly context: BuildContext;
  readonly options: FrontEndOptions;
  /** The fact that is being worked out. There is none during lowering. */
  current: Fact | undefined;
  private readonly evaluate: (fact: Fact) => Type;
  private readonly memos = new Map<string, unknown>();
  private readonly owned = new Map<object, Map<unknown, unknown>>();
  private readonly ids = new Map<unknown, number>();
  private readonly expected = new Map<Value, Map<Instance, Set<Fact>>>();
  private readonly queue: Fact[] = [];
  /** These wait until nothing else changes, so that each takes in many changes at once. */
  private readonly heavy: Fact[] = [];
  private serial = 0;

  constructor(context: BuildContext, options: FrontEndOptions, evaluate: Flow["evaluate"]) {
    this.context = context;
    this.options = options;
    this.evaluate = evaluate;
  }

  nextId(): number {
    return ++this.serial;
  }

  /** A number for anything, to build keys from. */
  idOf(thing: unknown): number {
    let id = this.ids.get(thing);
    if (id === undefined) this.ids.set(thing, (id = this.ids.size));
    return id;
  }

  /** Makes the thing of this key once. */
  memo<T>(key: string, make: () => T): T {
    let thing = this.memos.get(key);
    if (thing === undefined) this.memos.set(key, (thing = make()));
    return thing as T;
  }

  /** As `memo`, with keys for each `owner`. That spares making a string of it. */
  memoFor<T>(owner: object, key: unknown, make: () => T): T {
    let things = this.owned.get(owner);
    if (!things) this.owned.set(owner, (things = new Map()));
    let thing = things.get(key);
    if (thing === undefined) things.set(key, (thing = make()));
    return thing as T;
  }

  has(key: string): boolean {
    return this.memos.has(key);
  }

  read(place: Place): Type {
    if (this.current) (place.readers ??= new Set()).add(this.current);
    return place.type;
  }

  watch(shape: Shape): Shape {
    if (this.current) shape.watchers.add(this.current);
    return shape;
  }

  /** Sets flags of a shape, and tells whatever watches it. */
  change(shape: Shape, flags: Partial<Shape>): void {
    if (Object.entries(flags).every(([name, value]) => shape[name as keyof Shape] === value)) return;
    Object.assign(shape, flags);
    this.wake(shape.watchers);
  }

  wake(facts: ReadonlySet<Fact> | undefined): void {
    if (facts) for (const fact of facts) this.enqueue(fact);
  }

  private enqueue(fact: Fact): void {
    if (!fact.isQueued) (isHeavy(fact) ? this.heavy : this.queue).push(fact);
    fact.isQueued = true;
  }

  /** `old` with `type` in it. A range that keeps growing is widened, so that the analysis ends. */
  grown(place: Place, old: Type, type: Type, isExact: boolean, limits: readonly number[] = NONE): Type {
    const joined = join(old, type, isExact);
    const before = old.numbers;
    const after = joined.numbers;
    const hasGrown = before && after && (after.low < before.low || after.high > before.high);
    return hasGrown && ++place.changes > EXACT_CHANGES ? withNumbers(joined, widened(before, after, limits)) : joined;
  }

  set(place: Place, type: Type): void {
    if (sameType(place.type, type)) return;
    place.type = type;
    this.wake(place.readers);
  }

  /** Has `reader` worked out again once control has reached `value` and given it a type. */
  expect(instance: Instance, value: Value, reader: Fact): void {
    if (!this.expected.has(value)) this.expected.set(value, new Map());
    const readers = this.expected.get(value)!;
    readers.set(instance, (readers.get(instance) ?? new Set()).add(reader));
  }

  factOf(instance: Instance, value: Value): Fact {
    return (instance.facts[value.id] ??= {
      type: NEVER,
      changes: 0,
      readers: this.expected.get(value)?.get(instance),
      instance,
      value,
      isQueued: false,
      isPassed: false,
      isPoisoned: false,
      limits: NONE,
      callees: NONE,
      groups: NONE,
      problems: NONE,
    });
  }

  /** Adds to the type of a parameter or a phi. */
  feed(instance: Instance, value: Value, type: Type): void {
    const fact = this.factOf(instance, value);
    const { reflects } = instance.graph;
    // What is only narrowed cannot grow past its source.
    const isBounded = value.op === "phi" && value.isNarrowing;
    this.update(
      fact,
      isBounded ? join(fact.type, type, reflects) : this.grown(fact, fact.type, type, reflects, fact.limits),
    );
  }

  private update(fact: Fact, type: Type): void {
    if (sameType(fact.type, type)) return;
    this.set(fact, type);
    const { facts } = fact.instance;
    // A fact is made when control first reaches its value.
    for (const user of fact.value.users) if (facts[user.id]) this.enqueue(facts[user.id]!);
  }

  reach(instance: Instance, block: Block): void {
    for (const phi of block.phis) this.enqueue(this.factOf(instance, phi));
    if (instance.progress[block.id] !== undefined) return;
    instance.progress[block.id] = 0;
    this.enqueue(this.factOf(instance, block.values[0]));
  }

  /** Notes that what `instance` throws can be caught. */
  guard(instance: Instance): void {
    if (instance.isGuarded) return;
    instance.isGuarded = true;
    for (const fact of instance.facts)
      if (fact && (fact.callees.length > 0 || fact.value.op === "intrinsic" || fact.value.op === "unwind"))
        this.enqueue(fact);
  }

  /** Notes that an exception leaves `instance`. */
  raise(instance: Instance): void {
    if (!instance.throws) this.wake(instance.result.readers);
    instance.throws = true;
  }

  run(): void {
    const outer = this.current;
    while (this.queue.length + this.heavy.length > 0) {
      this.options.checkpoint?.();
      const batch = (this.queue.length > 0 ? this.queue : this.heavy).splice(0);
      for (const first of batch) {
        first.isQueued = false;
        for (let fact: Fact | undefined = first; fact;) fact = this.work(fact);
      }
    }
    this.current = outer;
  }

  /** Gives the next fact of the block, if control has just got past this one. */
  private work(fact: Fact): Fact | undefined {
    const { instance, value } = fact;
    const { block, op, args } = value;
    this.current = fact;
    let isWaiting = false;
    let isPoisoned = false;
    for (let index = 0; index < args.length; index++) {
      const type = typeAt(instance, args[index].id);
      const from = op === "phi" && block.predecessors[index];
      if (from && instance.progress[from.id] === from.values.length) this.feed(instance, value, type);
      isWaiting ||= isNever(type);
      isPoisoned ||= instance.facts[args[index].id]?.isPoisoned === true;
    }
    if (isWaiting || op === "phi") fact.isPoisoned = isPoisoned;
    else if (op === "branch") {
      const [canHold, canFail] = truthiness(typeAt(instance, args[0].id));
      if (canHold) this.reach(instance, block.successors[0]);
      if (canFail) this.reach(instance, block.successors[1]);
    } else if (op === "jump") {
      instance.progress[block.id] = block.values.length;
      this.reach(instance, block.successors[0]);
    } else if (op !== "parameter" && op !== "this" && op !== "self") this.workOut(fact);
    // The code after a fault is still looked at, so that one build finds all the faults.
    const isLast = op === "phi" || value === block.values[block.values.length - 1];
    if (fact.isPassed || isLast || (isNever(fact.type) && !fact.isPoisoned)) return undefined;
    fact.isPassed = true;
    return this.factOf(instance, block.values[++instance.progress[block.id]]);
  }

  private workOut(fact: Fact): void {
    const { instance } = fact;
    fact.callees = fact.groups = fact.problems = NONE;
    this.update(fact, this.evaluate(fact));
    fact.isPoisoned =
      fact.problems.some(({ isError }) => isError) ||
      (isNever(fact.type) && fact.callees.some(({ isPoisoned }) => isPoisoned));
    if (fact.isPoisoned && !instance.isPoisoned) this.wake(instance.result.readers);
    instance.isPoisoned ||= fact.isPoisoned;
  }
}
