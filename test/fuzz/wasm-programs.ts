// Random wasm programs: functions, stores, block moves, and all the shapes of control flow.
import { Random } from "../support/random.ts";
import { indent, leaf, lines, type Node, node, type RandomProgram, STATEMENT, times } from "./tree.ts";
import { bitsOf } from "./values.ts";
import { apply, type Callee, constant, ExpressionWriter, TYPES, WORK } from "./wasm-expressions.ts";

/** Of each of a program's two blocks of data. */
export const DATA_BYTES = 256;

export function simplestWasm(kind: string): Node | undefined {
  return TYPES.includes(kind) ? constant(kind, 1) : undefined;
}

export function randomWasm(seed: number): RandomProgram {
  const random = new Random(seed);
  const prefix = `p${seed}_`;
  const globals = times(4, (index) => ({ name: `$${prefix}g${index}`, type: random.pick(TYPES) }));
  const callees: Callee[] = [];
  const parts = globals.map(({ name, type }) =>
    leaf("global", `(global ${name} (mut ${type}) (${type}.const ${random.below(9)}))`),
  );
  for (let index = random.below(4); index >= 0; index--) {
    const writer = new FunctionWriter(random, prefix, globals, [...callees]);
    const twin = random.chance(0.4) ? callees.at(-1) : undefined;
    const parameters = twin?.parameters ?? times(random.pick([0, 1, 2, 2, 3, 4, 7]), () => random.pick(TYPES));
    const callee = { name: `${prefix}f${index}`, parameters, result: twin?.result ?? random.pick(TYPES), work: 0 };
    parts.push(index > 0 ? writer.helper(callee) : writer.main());
    callees.push({ ...callee, work: writer.work });
  }
  return { seed, prefix, tree: { ...lines(parts), kind: "program" } };
}

class FunctionWriter extends ExpressionWriter {
  private readonly locals: string[] = [];
  private readonly labels: string[] = [];
  private result: string | undefined;

  helper({ name, parameters, result }: Callee): Node {
    this.result = result;
    const declared = parameters.map((type, index) => `(param $a${index} ${type})`);
    this.variables.push(...parameters.map((type, index) => ({ name: `$a${index}`, type })));
    const body = [this.initialise(), this.statements(1 + this.random.below(4), 3), this.value(result, 3)];
    return this.define(`$${name} ${declared.join(" ")} (result ${result})`, body);
  }

  main(): Node {
    const body = [this.initialise(true), this.statements(3 + this.random.below(5), 3)];
    const values = [
      ...this.variables.map(({ name, type }) => leaf(type, `(local.get ${name})`)),
      ...this.globals.map(({ name, type }) => leaf(type, `(global.get ${name})`)),
    ];
    const data = [0, 1].map((block) => leaf(STATEMENT, `(call $out_data (global.get $${this.prefix}d${block}))`));
    return this.define(`$${this.prefix}main`, [
      ...body,
      lines([...values.map((value) => this.out(value)), ...data].filter(() => this.random.chance(0.8))),
    ]);
  }

  private define(head: string, body: Node[]): Node {
    return node(
      "function",
      body,
      (...texts) => `(func ${head} ${this.locals.join(" ")}\n${indent(texts.filter(Boolean).join("\n"))})`,
    );
  }

  private newLocal(type: string): string {
    const name = `$v${this.names++}`;
    this.locals.push(`(local ${name} ${type})`);
    return name;
  }

  /** Sometimes there are more variables than registers. */
  private initialise(unknown = false): Node {
    const { random } = this;
    return lines(
      times(random.pick([2, 3, 4, 6, 12]), () => {
        const type = random.pick(TYPES);
        const value = unknown ? apply(type, `call $unknown_${type}`, this.literal(type)) : this.value(type, 1);
        const name = this.newLocal(type);
        this.variables.push({ name, type });
        return apply(STATEMENT, `local.set ${name}`, value);
      }),
    );
  }

  private out(value: Node): Node {
    return apply(STATEMENT, `call $out_${value.kind}`, value);
  }

  private statements(count: number, depth: number): Node {
    return lines(times(count, () => this.statement(depth)));
  }

  private labelled(make: (label: string) => Node): Node {
    this.labels.push(`$b${this.names++}`);
    const result = make(this.labels.at(-1)!);
    this.labels.pop();
    return result;
  }

  private statement(depth: number): Node {
    const { random } = this;
    const body = (least = 1) => this.statements(least + random.below(3), depth - 1);
    switch (depth <= 0 ? random.below(11) : random.below(18)) {
      case 0:
      case 1:
      case 2:
      case 3: {
        const [scope, { name, type }] = random.chance(0.2)
          ? ["global", random.pick(this.globals)]
          : ["local", random.pick(this.variables)];
        const value = this.value(type, 3);
        return apply(
          STATEMENT,
          `${scope}.set ${name}`,
          random.chance(0.4) ? apply(type, `${type}.add`, leaf(type, `(${scope}.get ${name})`), value) : value,
        );
      }
      case 4:
      case 5:
      case 6: {
        const type = random.pick(TYPES);
        const width = this.width(type);
        const [immediates, address] = this.access(width / 8);
        return apply(
          STATEMENT,
          `${type}.store${width < bitsOf(type) ? width : ""} ${immediates}`,
          address,
          this.withoutNan(this.value(type, 2)),
        );
      }
      case 7:
        if (random.chance(0.5)) return this.overwrite();
        return this.out(this.value(random.pick(TYPES), 3));
      case 8: {
        const call = this.call(random.pick([...this.callees.map(({ result }) => result), "i32"]), 2);
        return call ? this.out(call) : this.statement(depth);
      }
      case 9: {
        const amount = () =>
          random.chance(0.6)
            ? leaf("index", `(i32.const ${random.pick([0, 1, 2, 3, 4, 8, 12, 16, 33, 64])})`)
            : this.below(64);
        const address = () => apply("address", `i32.add (global.get $${this.prefix}d${random.below(2)})`, amount());
        return random.chance(0.5)
          ? apply(STATEMENT, "memory.copy", address(), address(), amount())
          : apply(STATEMENT, "memory.fill", address(), this.value("i32", 1), amount());
      }
      case 10: {
        if (this.labels.length > 0 && random.chance(0.8))
          return apply(STATEMENT, `br_if ${random.pick(this.labels)}`, this.test(2));
        if (!this.result) return this.statement(depth);
        return node(
          STATEMENT,
          [this.test(2), this.value(this.result, 1)],
          (c, value) => `(if ${c} (then (return ${value})))`,
        );
      }
      case 11:
      case 12:
        return this.labelled((label) =>
          node(
            STATEMENT,
            [this.test(2), body(), body(0)],
            (c, a, b) => `(if ${label} ${c}\n (then\n${indent(a)})\n (else\n${indent(b)}))`,
          ),
        );
      case 13:
        return this.labelled((label) => this.table(label, depth));
      default:
        return this.loop(body) ?? this.statement(0);
    }
  }

  /** Two stores to one place, and between them a load that may see the first. */
  private overwrite(): Node {
    const { random } = this;
    const near = () => {
      const index = random.chance(0.6) ? leaf("index", `(i32.const ${random.below(2)})`) : this.below(2);
      return node(
        "address",
        [index],
        (text) => `(i32.add (global.get $${this.prefix}d0) (i32.shl ${text} (i32.const 2)))`,
      );
    };
    const [address, seen] = [this.newLocal("i32"), this.newLocal("i32")];
    const store = () => apply(STATEMENT, `i32.store (local.get ${address})`, this.value("i32", 1));
    const load = apply("i32", random.pick(["i32.load", "i32.load8_u offset=1", "i32.load16_s"]), near());
    const steps = [
      store(),
      apply(STATEMENT, `local.set ${seen}`, load),
      store(),
      this.out(leaf("i32", `(local.get ${seen})`)),
    ];
    return node(STATEMENT, [near(), lines(steps)], (first, rest) => `(local.set ${address} ${first})\n${rest}`);
  }

  private table(after: string, depth: number): Node {
    const { random } = this;
    const arms = times(random.between(2, 6), () => `$b${this.names++}`);
    const targets = times(random.between(2, 10), () => random.pick([...arms, ...arms, ...this.labels]));
    const dispatch = apply(
      "dispatch",
      `br_table ${targets.join(" ")}`,
      random.chance(0.8) ? this.below(8) : this.value("i32", 1),
    );
    const addArm = (inner: string, text: string, index: number) => `(block ${arms[index]} ${inner})\n${indent(text)}`;
    const bodies = arms.map(() =>
      lines([this.statement(depth - 2), leaf(STATEMENT, random.chance(0.7) ? `(br ${after})` : "")]),
    );
    return node(
      STATEMENT,
      [dispatch, ...bodies],
      (first, ...texts) => `(block ${after}\n${texts.reduce(addArm, first)})`,
    );
  }

  /** Its counter stays from 0 to 16, so it can index the data. */
  private loop(makeBody: () => Node): Node | undefined {
    const { random } = this;
    const most = random.pick([4, 8, 16]);
    if (this.repeats * most > WORK) return undefined;
    const [counter, limit] = [this.newLocal("i32"), this.newLocal("i32")];
    const bound = random.chance(0.5) ? leaf("index", `(i32.const ${random.between(1, most)})`) : this.below(most);
    const [up, step, testsFirst] = [random.chance(0.7), random.pick([1, 1, 1, 2, 3]), random.chance(0.7)];
    const [get, end] = [`(local.get ${counter})`, `(local.get ${limit})`];
    const goesOn = up
      ? `(i32.${random.pick(["lt_s", "lt_u", "le_s"])} ${get} ${end})`
      : `(i32.${random.pick(["gt_s", "ge_s"])} ${get} (i32.const 0))`;
    const advance = `(local.set ${counter} (i32.${up ? "add" : "sub"} ${get} (i32.const ${step})))`;
    this.repeats *= most;
    this.work = Math.max(this.work, this.repeats);
    this.counters.push(counter);
    this.recent = [];
    const result = this.labelled((exit) =>
      this.labelled((next) =>
        node(STATEMENT, [bound, makeBody()], (last, body) =>
          [
            `(local.set ${limit} ${last}) (local.set ${counter} ${up ? "(i32.const 0)" : end})`,
            `(block ${exit} (loop ${exit}_again${testsFirst ? ` (br_if ${exit} (i32.eqz ${goesOn}))` : ""}`,
            indent(
              `(block ${next}\n${body})\n${advance} (br_if ${exit}_again ${testsFirst ? "(i32.const 1)" : goesOn})))`,
            ),
          ].join("\n"),
        ),
      ),
    );
    this.counters.pop();
    this.recent = [];
    this.repeats /= most;
    return result;
  }
}
