// Random wasm expressions: every numeric instruction, loads of every width and alignment, and calls.
import type { Random } from "../support/random.ts";
import { leaf, type Node, node } from "./tree.ts";
import { bitsOf, isFloat, randomFloat, randomInteger } from "./values.ts";

export const TYPES = ["i32", "i32", "i32", "i32", "i32", "i64", "i64", "f32", "f64"];
const INTEGER_BINARY = ["add", "add", "sub", "sub", "mul", "and", "or", "xor", "shl", "shr_s", "shr_u", "rotl", "rotr"];
const FLOAT_UNARY = ["abs", "neg", "sqrt", "ceil", "floor", "trunc", "nearest"];
const INTEGER_TESTS = ["eq", "ne", "lt_s", "lt_u", "le_s", "le_u", "gt_s", "gt_u", "ge_s", "ge_u"];
const DIVISORS = [2, 4, 8, 256, 3, 7, 10, 60, 240, 1000, -2, -8, -7];
/** How many times a statement may run, at most. */
export const WORK = 400;

interface Variable {
  name: string;
  type: string;
}

export interface Callee {
  name: string;
  parameters: string[];
  result: string;
  work: number;
}

export const apply = (kind: string, head: string, ...children: Node[]) =>
  node(kind, children, (...texts) => `(${head} ${texts.join(" ")})`);
export const constant = (type: string, value: unknown) => leaf(type, `(${type}.const ${value})`);

export class ExpressionWriter {
  /** The most times that anything in the function runs for one call. */
  work = 1;
  protected repeats = 1;
  protected readonly variables: Variable[] = [];
  protected readonly counters: string[] = [];
  protected names = 0;
  /** Since the last edge of a loop, which changes what counters mean and what calls cost. */
  protected recent: Node[] = [];
  protected readonly random: Random;
  protected readonly prefix: string;
  protected readonly globals: Variable[];
  protected readonly callees: Callee[];

  constructor(random: Random, prefix: string, globals: Variable[], callees: Callee[]) {
    this.random = random;
    this.prefix = prefix;
    this.globals = globals;
    this.callees = callees;
  }

  protected literal(type: string): Node {
    if (!isFloat(type)) return constant(type, BigInt.asIntN(bitsOf(type), randomInteger(this.random, bitsOf(type))));
    const value = randomFloat(this.random, bitsOf(type));
    return constant(type, Object.is(value, -0) ? "-0" : String(value).replace("Infinity", "inf").replace("NaN", "nan"));
  }

  /** V8's NaNs have other bits than ours, so none is let out as bits. */
  protected withoutNan(value: Node): Node {
    return isFloat(value.kind) ? apply(value.kind, `call $without_nan_${value.kind}`, value) : value;
  }

  protected below(limit: number): Node {
    return apply("index", "i32.and", this.value("i32", 1), leaf("mask", `(i32.const ${limit - 1})`));
  }

  /** The instruction's immediates and its address, for an access of `bytes`. */
  protected access(bytes: number): [string, Node] {
    const { random } = this;
    const block = random.below(2);
    const alignment = random.chance(0.15) ? random.pick([1, 2, 4].filter((each) => each <= bytes)) : bytes;
    const index =
      this.counters.length > 0 && random.chance(0.6)
        ? leaf("index", `(local.get ${random.pick(this.counters)})`)
        : this.below(16);
    const base = `(global.get $${this.prefix}d${block})`;
    const address = node("address", [index], (text) => `(i32.add ${base} (i32.mul ${text} (i32.const ${alignment})))`);
    const tagged = random.chance(0.6)
      ? node("address", [address], (text) => `(call $__alias ${text} (i32.const ${3 + block}))`)
      : address;
    return [`offset=${alignment * random.pick([0, 0, 1, 2, 7, 14])} align=${alignment}`, tagged];
  }

  protected width(type: string): number {
    return isFloat(type) ? bitsOf(type) : this.random.pick([8, 16, 32, bitsOf(type)]);
  }

  /** Sometimes one that has been computed before, which the compiler may or may not be right to reuse. */
  protected value(type: string, depth: number): Node {
    const earlier = depth > 0 && this.random.chance(0.12) && this.recent.findLast(({ kind }) => kind === type);
    if (earlier) return earlier;
    const value = this.newValue(type, depth);
    if (depth === 1 || depth === 2) this.recent.push(value);
    return value;
  }

  private newValue(type: string, depth: number): Node {
    const { random } = this;
    const sub = (of = type) => this.value(of, depth - 1);
    const operand = () => (random.chance(0.4) ? this.literal(type) : sub());
    const variable = (list: Variable[]) => {
      const fitting = list.filter((each) => each.type === type);
      return fitting.length > 0 ? random.pick(fitting).name : undefined;
    };
    switch (depth <= 0 ? random.below(4) : random.below(20)) {
      case 0:
        if (type !== "i32" || this.counters.length === 0) return this.literal(type);
        return leaf(type, `(local.get ${random.pick(this.counters)})`);
      case 1:
      case 2:
      case 3: {
        const [scope, name] = random.chance(0.15)
          ? ["global", variable(this.globals)]
          : ["local", variable(this.variables)];
        return name ? leaf(type, `(${scope}.get ${name})`) : this.literal(type);
      }
      case 4:
      case 5: {
        const width = this.width(type);
        const [immediates, address] = this.access(width / 8);
        return apply(
          type,
          `${type}.load${width < bitsOf(type) ? `${width}_${random.pick(["s", "u"])}` : ""} ${immediates}`,
          address,
        );
      }
      case 6:
        return apply(type, "select", operand(), operand(), this.test(depth - 1));
      case 7:
        return node(
          type,
          [this.test(depth - 1), sub(), operand()],
          (c, a, b) => `(if (result ${type}) ${c} (then ${a}) (else ${b}))`,
        );
      case 8:
        return this.call(type, depth) ?? sub();
      case 9:
      case 10:
        return this.conversion(type, depth);
      case 11: {
        const name = variable(this.variables);
        if (name && random.chance(0.5)) return apply(type, `local.tee ${name}`, sub());
        const label = `$b${this.names++}`;
        return node(
          type,
          [sub(), this.test(depth - 1), sub()],
          (a, c, b) => `(block ${label} (result ${type}) (drop (br_if ${label} ${a} ${c})) ${b})`,
        );
      }
      case 12: {
        const integer = ["clz", "ctz", "popcnt", "extend8_s", "extend16_s", ...(type === "i64" ? ["extend32_s"] : [])];
        return apply(type, `${type}.${random.pick(isFloat(type) ? FLOAT_UNARY : integer)}`, sub());
      }
      case 13:
      case 15: {
        if (isFloat(type)) return apply(type, `${type}.copysign`, sub(), this.withoutNan(operand()));
        const name = `${type}.${random.pick(["div_s", "div_u", "rem_s", "rem_u"])}`;
        return node(
          type,
          [sub(), random.chance(0.5) ? constant(type, random.pick(DIVISORS)) : operand()],
          (a, b) => `(${name} ${a} ${b})`,
          (a, b) => `(call $${name} ${a} ${b})`,
        );
      }
      case 14:
        return type === "i32" ? this.test(depth) : this.conversion(type, depth);
      default: {
        const name = random.pick(isFloat(type) ? ["add", "sub", "mul", "div", "min", "max"] : INTEGER_BINARY);
        return apply(type, `${type}.${name}`, random.chance(0.9) ? sub() : operand(), operand());
      }
    }
  }

  protected test(depth: number): Node {
    const { random } = this;
    const type = random.pick(TYPES);
    const first = this.value(type, depth - 1);
    if (!isFloat(type) && random.chance(0.2)) return apply("i32", `${type}.eqz`, first);
    if (type === "i32" && random.chance(0.15)) return first;
    const name = random.pick(isFloat(type) ? ["eq", "ne", "lt", "le", "gt", "ge"] : INTEGER_TESTS);
    return apply(
      "i32",
      `${type}.${name}`,
      first,
      random.chance(0.5) ? this.literal(type) : this.value(type, depth - 1),
    );
  }

  private conversion(type: string, depth: number): Node {
    const { random } = this;
    const from = random.pick(TYPES.filter((each) => each !== type));
    const value = this.value(from, depth - 1);
    const sign = random.pick(["s", "u"]);
    if (bitsOf(from) === bitsOf(type) && random.chance(0.3))
      return apply(type, `${type}.reinterpret_${from}`, this.withoutNan(value));
    if (isFloat(type) !== isFloat(from))
      return apply(type, `${type}.${isFloat(type) ? "convert" : "trunc_sat"}_${from}_${sign}`, value);
    return apply(
      type,
      { i32: "i32.wrap_i64", i64: `i64.extend_i32_${sign}`, f32: "f32.demote_f64", f64: "f64.promote_f32" }[type]!,
      value,
    );
  }

  protected call(type: string, depth: number): Node | undefined {
    const affordable = this.callees.filter(({ result, work }) => result === type && work * this.repeats <= WORK);
    if (affordable.length === 0) return undefined;
    const { name, parameters } = this.random.pick(affordable);
    const args = parameters.map((each) => this.value(each, Math.min(depth - 1, 1)));
    const twins = affordable.filter((each) => each.parameters === parameters);
    this.work = Math.max(this.work, ...twins.map(({ work }) => work * this.repeats));
    if (this.random.chance(0.7)) return apply(type, `call $${name}`, ...args);
    const addresses = [name, this.random.pick(twins).name].map((each) => leaf("code", `(global.get $${each})`));
    return apply(
      type,
      `call_indirect (param ${parameters.join(" ")}) (result ${type})`,
      ...args,
      apply("code", "select", ...addresses, this.test(1)),
    );
  }
}
