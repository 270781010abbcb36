// Seeded random programs in IR, shaped like what the front end makes: counted loops, checked arrays, objects, calls.
import { AliasClass, Runtime } from "../../compiler/abi.ts";
import { address, Builder, jump, newBlock, newData, newFunction, terminate } from "../../compiler/ir/build.ts";
import { newManagedData, newString } from "../../compiler/ir/data.ts";
import { Variables } from "../../compiler/ir/variables.ts";

export const PORT = 0x4000100;
const EDGES = [
  0, 1, 2, 3, 4, 7, 8, 10, 15, 16, 24, 31, 32, 33, 63, 100, 240, 255, 256, 65535, 65536, -1, -2, -128, 0x7fffffff,
  0x7ffffffd, -0x80000000,
];
const OPERATIONS = [
  "add",
  "add",
  "add",
  "sub",
  "sub",
  "mul",
  "and",
  "and",
  "or",
  "xor",
  "shl",
  "shr",
  "sar",
  "ror",
  "divs",
  "divu",
  "rems",
  "remu",
  "mulhs",
  "mulhu",
];
const CONDITIONS = ["eq", "ne", "lt", "le", "gt", "ge", "ltu", "leu", "gtu", "geu"];
const LOCALS = ["a", "b", "c", "d"];

export function seeded(seed) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  const word = () => ((state ^= state << 13), (state ^= state >>> 17), (state ^= state << 5));
  const below = (count) => (word() >>> 4) % count;
  const pick = (list) => list[below(list.length)];
  return { below, pick, number: () => (below(4) ? (below(2) ? pick(EDGES) : below(20)) : word() >> below(32)) };
}

export function randomModule(seed) {
  const random = seeded(seed);
  const data = [];
  const arrays = [1, 2, 4, 4, 1].map((width, index) => {
    const object = newManagedData(`array${index}`, width * random.pick([64, 64, 80, 128]), 3 + width);
    for (let at = 8; at < object.bytes.length; at++) object.bytes[at] = random.below(3) ? random.below(256) : 0;
    return { object, width };
  });
  const globals = [0, 1, 2].map((index) => newData(`global${index}`, new Uint8Array([index, 0, 0, 0]), 4));
  data.push(...arrays.map(({ object }) => object), ...globals);
  const allocate = newFunction(Runtime.allocate, 2, 1);
  const inner = new Builder(allocate, newBlock(allocate));
  terminate(inner.block, {
    op: "return",
    args: [inner.call({ kind: "external", name: "allocate" }, [...allocate.parameters], 1)],
  });
  const world = { random, data, arrays, globals, allocate, functions: [], messages: 0 };
  for (let count = random.below(4); count > 0; count--) {
    const fn = newFunction(`f${count}`, 3, 1, {
      library: random.below(4) === 0,
      inline: random.below(3) ? undefined : "never",
    });
    new Writer(world, fn).write(2 + random.below(4));
    world.functions.push(fn);
  }
  const main = newFunction(Runtime.main, 0, 0);
  main.exported = true;
  new Writer(world, main).write(3 + random.below(5));
  return { functions: [main, ...world.functions, allocate], data };
}

class Writer {
  constructor(world, fn) {
    Object.assign(this, world, {
      world,
      fn,
      b: new Builder(fn, newBlock(fn)),
      variables: new Variables(fn),
      loops: [],
      names: 0,
    });
  }

  get = (name) => this.variables.read(name, this.b.block);
  set = (name, value) => this.variables.write(name, this.b.block, this.b.value(value));
  input = () => this.b.load(this.b.value(PORT), 4, false, AliasClass.Volatile);
  output = (value) => this.b.store(this.b.value(PORT), value, 4, AliasClass.Volatile);

  write(statements) {
    const { fn, b } = this;
    const isMain = fn.parameters.length === 0;
    this.set("words", isMain ? this.array(2).base : fn.parameters[2]);
    if (isMain) {
      b.directive("step", []);
      for (let count = this.random.below(3); count > 0; count--) {
        this.store(this.array(), this.b.value(this.random.below(64)), this.expression(2));
        b.directive("step", []);
      }
    }
    LOCALS.forEach((name, index) =>
      this.set(name, isMain ? this.input() : index < 2 ? fn.parameters[index] : this.random.number()),
    );
    this.set("object", b.call(this.allocate, [b.value(12), b.value(9)], 1));
    this.statements(statements, 3);
    const sum = LOCALS.filter(() => this.random.below(3)).reduce(
      (total, name) => b.binary("xor", total, this.get(name)),
      this.expression(1),
    );
    if (isMain) this.dump(sum);
    terminate(b.block, { op: "return", args: isMain ? [] : [sum] });
    this.variables.finish();
  }

  dump(sum) {
    this.output(sum);
    for (const global of this.globals)
      if (this.random.below(4)) this.output(this.b.load(address(this.fn, global), 4, false, AliasClass.Any));
    this.arrays.forEach((_, index) => {
      if (this.random.below(4) === 0) return;
      this.set("a", 0);
      this.loop(
        0,
        "lt",
        () => 64,
        1,
        (i) =>
          this.set(
            "a",
            this.b.binary("add", this.b.binary("mul", this.get("a"), 31), this.load(this.array(index), i())),
          ),
      );
      this.output(this.get("a"));
    });
  }

  array(index = this.random.below(this.arrays.length + 2)) {
    const array = this.arrays[index];
    return array
      ? { base: address(this.fn, array.object, 8), width: array.width }
      : { base: this.get("words"), width: 4 };
  }

  element({ base, width }, index) {
    const { b } = this;
    const size = b.load(b.binary("add", base, -4), 4, false, AliasClass.Header);
    b.check(
      "ltu",
      index,
      b.binary("shr", size, Math.log2(width)),
      newString(this.data, `check ${this.world.messages++}`),
    );
    return b.binary("add", base, b.binary("shl", index, Math.log2(width)));
  }

  load(array, index) {
    return this.b.load(
      this.element(array, index),
      array.width,
      array.width < 4 && this.random.below(2) === 0,
      3 + array.width,
    );
  }

  store(array, index, value) {
    this.b.store(this.element(array, index), value, array.width, 3 + array.width);
  }

  index() {
    const { b, random } = this;
    if (this.loops.length === 0 || random.below(4) === 0)
      return b.binary(random.pick(["and", "and", "remu"]), this.expression(1), random.pick([63, 15, 31]));
    const counter = this.get(random.pick(this.loops).counter);
    const masked = () => b.binary("and", this.get(random.pick(LOCALS)), 15);
    switch (random.below(8)) {
      case 0:
        return b.binary("add", counter, random.pick([1, 1, 2, 20, -1]));
      case 1:
        return b.binary("add", b.binary("mul", counter, random.pick([2, 3])), random.below(3));
      case 2:
        return b.binary("add", counter, masked());
      case 3:
        return b.binary("sub", 63, counter);
      default:
        return counter;
    }
  }

  field() {
    const index = this.random.below(3);
    return [this.b.binary("add", this.get("object"), 4 * index), 10 + index];
  }

  expression(depth) {
    const { b, random } = this;
    const operand = () => (random.below(2) ? b.value(random.number()) : this.expression(depth - 1));
    switch (depth <= 0 ? random.below(3) : random.below(16)) {
      case 0:
      case 1:
        return this.get(random.pick(LOCALS));
      case 2: {
        if (this.loops.length === 0) return b.value(random.number());
        const { counter, bound } = random.pick(this.loops);
        const forms = [
          () => this.get(counter),
          () => b.binary("sub", bound, this.get(counter)),
          () => b.binary("sub", this.get(counter), bound),
        ];
        return b.binary("mul", random.pick(forms)(), random.pick([1, 1, 1, 5]));
      }
      case 3:
      case 4:
        return this.load(this.array(), this.index());
      case 5:
        return b.load(address(this.fn, random.pick(this.globals)), 4, false, AliasClass.Any);
      case 6:
        return b.compare(random.pick(CONDITIONS), this.expression(depth - 1), operand());
      case 7:
        return b.select(random.pick(CONDITIONS), this.expression(depth - 1), operand(), operand(), operand());
      case 8:
        return b.extend(this.expression(depth - 1), random.pick([1, 2]), random.below(2) === 0);
      case 9: {
        const wide = (low) => [low, random.pick([() => b.binary("sar", low, 31), () => b.value(0), operand])()];
        return b.wide(random.pick(["addHigh", "subHigh", "mulHigh"]), [...wide(operand()), ...wide(operand())]);
      }
      case 10: {
        if (!this.names) return operand();
        const [at, alias] = this.field();
        return b.load(at, 4, false, alias);
      }
      default:
        return b.binary(random.pick(OPERATIONS), random.below(8) ? this.expression(depth - 1) : operand(), operand());
    }
  }

  /** Branches to `yes` or `no`, sometimes through a flag as `&&` and `||` do. */
  test(yes, no) {
    const { b, random } = this;
    const comparison = () => [
      random.pick(CONDITIONS),
      this.expression(1),
      random.below(2) ? random.number() : this.expression(0),
    ];
    if (random.below(6) === 0) {
      const [tested, second] = [this.expression(1), newBlock(this.fn)];
      b.branch(random.pick(CONDITIONS), tested, random.number(), second, no);
      b.block = second;
      return b.branch(random.pick(CONDITIONS), tested, random.number(), yes, no);
    }
    if (random.below(3)) return b.branch(...comparison(), yes, no);
    const [flag, second, join] = [`flag${this.names++}`, newBlock(this.fn), newBlock(this.fn)];
    this.set(flag, random.below(2));
    b.branch(...comparison(), second, join);
    b.block = second;
    this.set(flag, b.compare(...comparison()));
    this.go(join);
    b.branch("ne", this.get(flag), 0, yes, no);
  }

  go(target, next = target) {
    jump(this.b.block, target);
    this.b.block = next;
  }

  statements(count, depth) {
    this.names++;
    while (count-- > 0) this.statement(depth);
  }

  statement(depth) {
    const { b, random, fn } = this;
    switch (depth <= 0 ? random.below(9) : random.below(19)) {
      case 0:
      case 1:
        return this.set(random.pick(LOCALS), this.expression(3));
      case 2:
      case 3:
        return this.store(this.array(), this.index(), this.expression(2));
      case 4: {
        const at = address(fn, random.pick(this.globals));
        return b.store(
          at,
          b.binary("add", random.below(2) ? b.load(at, 4, false, 0) : 0, this.expression(1)),
          4,
          AliasClass.Any,
        );
      }
      case 5: {
        const [at, alias] = this.field();
        return b.store(at, random.below(4) ? this.expression(2) : 0, 4, alias);
      }
      case 6: {
        const name = random.pick(LOCALS);
        return this.set(name, b.binary("add", this.get(name), this.expression(1)));
      }
      case 7: {
        if (this.functions.length === 0) return this.set("object", b.call(this.allocate, [b.value(12), b.value(9)], 1));
        const callee = random.pick(this.functions);
        const args = [this.expression(1), this.expression(0), this.array(random.pick([2, 3, 5])).base];
        if (random.below(4)) return this.set(random.pick(LOCALS), b.call(callee, args, 1));
        const code = b.select(
          "lt",
          this.expression(0),
          0,
          address(fn, callee),
          address(fn, random.pick(this.functions)),
        );
        return this.set(random.pick(LOCALS), b.call({ kind: "indirect" }, [...args, code], 1));
      }
      case 8:
        return random.below(2)
          ? this.output(this.expression(1))
          : this.set("words", this.array(random.pick([2, 3])).base);
      case 9:
      case 10:
      case 11: {
        const [yes, no, join] = [newBlock(fn), newBlock(fn), newBlock(fn)];
        this.test(yes, no);
        b.block = yes;
        this.statements(random.below(3), depth - 1);
        const loop = random.below(3) ? undefined : random.pick(this.loops.length > 0 ? this.loops : [undefined]);
        this.go(loop ? random.pick([loop.after, loop.step]) : join, no);
        this.statements(random.below(2), depth - 1);
        return this.go(join);
      }
      case 12:
        return this.cases(depth);
      case 13: {
        const [to, from, value] = [this.array(), this.array(), this.expression(1)];
        const shifted = (i) => b.binary("add", i(), random.below(3));
        const bound = b.binary("and", this.expression(0), 31);
        return this.loop(
          random.below(3),
          "lt",
          () => bound,
          1,
          (i) => this.store(to, shifted(i), random.below(2) ? value : this.load(from, shifted(i))),
        );
      }
      default:
        return this.randomLoop(depth);
    }
  }

  cases(depth) {
    const { b, random, fn } = this;
    const tested = b.binary("and", this.expression(1), random.pick([7, 15, -1]));
    const [first, stride, after] = [random.pick([0, 0, 1, -2, 5]), random.pick([1, 1, 2, 50]), newBlock(fn)];
    const arms = Array.from({ length: 3 + random.below(6) }, () => newBlock(fn));
    arms.forEach((_, index) => {
      const next = newBlock(fn);
      b.branch("eq", tested, first + index * stride, arms[random.below(5) ? index : 0], next);
      b.block = next;
    });
    for (const arm of arms) {
      this.go(random.below(4) ? after : arm, arm);
      this.statements(random.below(2), depth - 2);
    }
    this.go(after);
  }

  randomLoop(depth) {
    const { b, random } = this;
    const small = () =>
      random.below(2)
        ? b.value(random.pick([0, 1, 4, 8, 9, 16, 20, 40, 64]))
        : b.binary("and", this.expression(0), random.pick([7, 15, 31, 63]));
    const shift = random.below(10) ? 0 : random.pick([0x7fffffc0, 0x7ffffff0, -16, -0x80000000]);
    const low = b.binary("add", random.below(3) ? b.value(random.below(2)) : small(), shift);
    const high = random.below(12) ? b.binary("add", small(), shift) : this.expression(0);
    const stride = random.below(3)
      ? 1
      : random.below(4)
        ? random.pick([2, 3, 4, 8])
        : b.binary("add", b.binary("and", this.expression(0), 3), 1);
    const body = () => this.statements(1 + random.below(3), depth - 1 - random.below(2));
    if (random.below(4))
      return this.loop(
        low,
        random.pick(["lt", "lt", "lt", "le", "ltu", "leu", stride === 1 ? "ne" : "lt"]),
        () => high,
        stride,
        body,
      );
    this.loop(
      b.binary("add", high, -1),
      random.pick(["ge", "ge", "gt", "gtu"]),
      () => low,
      b.binary("sub", 0, stride),
      body,
    );
  }

  loop(start, condition, bound, stride, body) {
    const { b, fn, random } = this;
    const [header, first, step, after] = [newBlock(fn), newBlock(fn), newBlock(fn), newBlock(fn)];
    const counter = `i${this.names++}`;
    const testsFirst = random.below(8) > 0;
    this.set(counter, start);
    this.go(testsFirst ? header : first, header);
    b.branch(condition, this.get(counter), bound(), first, after);
    b.block = first;
    this.loops.push({ counter, step, after, bound: b.value(bound()) });
    body(() => this.get(counter));
    this.loops.pop();
    this.go(step);
    this.set(counter, b.binary("add", this.get(counter), stride));
    this.go(header, after);
    if (random.below(6) === 0) this.set(random.pick(LOCALS), this.get(counter));
    if (random.below(4) > 0) return;
    const [ranOut, join] = [newBlock(fn), newBlock(fn)];
    b.branch(random.pick(CONDITIONS), this.get(counter), bound(), ranOut, join);
    b.block = ranOut;
    this.statement(0);
    this.go(join);
  }
}
