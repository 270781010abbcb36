import * as geometry from "../modules/geometry";

declare const window: unknown;
declare const Symbol: any;

const startedAt = Date.now();
const DIGITS = String.raw`\d+`;
const WORD = /[a-z]+/;
const PAIR = new RegExp(`^(${DIGITS}),(${WORD.source})` + "$", ["i", "m"].join(""));
const TAG = "tag";
const OTHER = "other";
const SHARED = Symbol.for(TAG);

export function seed(given?: number) {
  return given ?? startedAt;
}

class Bag {
  readonly [Symbol.toStringTag] = "Bag";
  [Symbol.for("inspect")]() {
    return "a bag";
  }
}

class Failure extends Error {
  constructor(message: string) {
    super(message);
    const prototype = new.target.prototype;
    if (Object.setPrototypeOf) Object.setPrototypeOf(this, prototype);
    else (this as any).__proto__ = prototype;
  }
}

const fallback = ["quiet"].join();
const mode = process.env.GBATS_UNSET ?? fallback;
const EACH = Symbol.iterator;

function isObject(value: unknown) {
  return Object(value) === value;
}

function total(first: number, second?: number): number;
function total(first: number, second: number, third: number): number;
function total(first: number, second = 10): number {
  const later = () => (arguments.length > 2 ? arguments[2] : 0);
  return first + second + later() + 100 * arguments.length;
}

function listed(..._: string[]) {
  return [...arguments].join("+");
}

export function main() {
  console.log(PAIR.exec("12,Ab")![2], PAIR.flags, "a b".match(new RegExp(WORD, "g"))!.length);
  console.log(({} as unknown) instanceof Date, ([] as unknown) instanceof Date);
  console.log(Object.prototype.toString.call(new Bag()), `${new Bag()}`, (new Bag() as any)[Symbol.for("inspect")]());

  const marked = { [SHARED]: 1, [Symbol.for(OTHER)]: 2, plain: 3 };
  const copy: any = { ...marked };
  console.log(copy[Symbol.for("tag")], Object.assign({} as any, marked)[Symbol.for("other")], Object.keys(copy));
  console.log(Object.getOwnPropertySymbols({ plain: 1 }).length);
  console.log(Object.defineProperty({ a: 1 }, "b", { value: 2, enumerable: true, writable: true }));

  console.log([1, "a", true, null, {}, [], main].map(isObject).join());
  const text = Object("aé");
  console.log(typeof text, text.length, text[0], Symbol.iterator in text, [...text].length, `${text}`, Object(2) + 1);

  console.log(Object.keys(geometry).join());

  const spread: [number, number, number] = [1, 2, 3];
  console.log(total(1), total(1, 2), total(1, 2, 3), total(...spread), listed(), listed("a", "b"));

  const [, major, minor] = /(\d+)(?:\.(\d+))?/.exec("v4")!;
  console.log(+major, +minor);

  const countable: any = {};
  if (Symbol && Symbol.iterator) countable[EACH] = () => [1, 2][Symbol.iterator]();
  console.log([...countable], typeof EACH, String(Symbol.toPrimitive), new Failure("f") instanceof Failure, mode);

  const world = globalThis as any;
  world.score ??= 5;
  console.log(world.score, world.missing, world.Math.max(1, 2), typeof globalThis, typeof window);
  const target = { name: "kept" };
  new FinalizationRegistry<string>(() => {}).register(target, "gone");
  console.log(new WeakRef(target).deref()?.name);
}
