// Random typed statements and functions: loops over arrays and objects, closures, recursion, and garbage between.
import { type Callable, ExpressionWriter, LONGEST, SHORTEST, type Variable, WORK } from "./source-expressions.ts";
import { binary, cast, meaningOf, NARROW, randomOperator, SCALARS } from "./source-scalars.ts";
import { indent, leaf, lines, type Node, node, STATEMENT, times } from "./tree.ts";

const TYPED_ARRAYS = {
  i8: "Int8",
  u8: "Uint8",
  i16: "Int16",
  u16: "Uint16",
  i32: "Int32",
  u32: "Uint32",
  f32: "Float32",
  f64: "Float64",
};
/** A collection takes as long as this many statements. */
const COLLECTION_WORK = 16;

export const braces = (body: string) => `{\n${indent(body)}\n}`;

function store({ name }: Variable, index: Node, value: Node): Node {
  return node(
    STATEMENT,
    [index, value],
    (at, text) => `${name}[${at}] = ${text};`,
    (at, text) => `write(${name}, ${at}, ${text});`,
  );
}

export class StatementWriter extends ExpressionWriter {
  private result: string | undefined;
  private inLoop = false;
  /** Only the program's main function touches the hardware, so that the others can also run at build time. */
  protected isMain = false;

  protected nested(more: Variable[] = []): StatementWriter {
    return new StatementWriter(this.world, [...this.variables, ...more], [...this.callables]);
  }

  protected newName(letter: string): string {
    return `${this.world.prefix}${letter}${this.world.names++}`;
  }

  private typeName(type: string): string {
    return type === "Shape" ? this.world.classes[0] : type;
  }

  body(result: string, statements: number, last = () => this.value(result, 2)): Node {
    this.result = result;
    const guards = times(this.random.pick([0, 0, 1, 2]), () => this.earlyReturn(result, 0));
    const parts = [lines([...guards, ...times(statements, () => this.statement(2))]), last()];
    return node("body", parts, (text, value) => `${text}\nreturn ${value};`.trimStart());
  }

  private earlyReturn(result: string, depth: number): Node {
    const parts = [this.test(1), this.value(result, depth)];
    return node(STATEMENT, parts, (test, value) => `if (${test}) return ${value};`);
  }

  /** The low two bits of the first parameter say how many levels are left, and each level makes up to two calls. */
  recursiveBody(self: Callable, levels: string): Node {
    const { random } = this;
    const { name, parameters, result } = self;
    this.work = this.repeats = 15;
    const again = () =>
      node(
        result,
        this.argumentsFor(parameters.slice(1), 1),
        (...texts) => `${name}(${[`(${levels} & 3) - 1`, ...texts].join(", ")})`,
      );
    const base = this.value(result, 0);
    const rest = this.body(result, random.below(3), () =>
      random.chance(0.25)
        ? again()
        : binary(random.pick(["+", "+", "-"]), random.chance(0.6) ? again() : this.value(result, 1), again()),
    );
    return node("recursion", [base, rest], (value, text) => `if ((${levels} & 3) == 0) return ${value};\n${text}`);
  }

  /** A function, or a closure over all that is in scope. */
  protected define(name: string, isTopLevel: boolean): [Callable, Node] {
    const { random } = this;
    const parameters = times(random.pick([1, 1, 2, 3, 6]), (): Variable => {
      const array = random.chance(0.25) ? this.find(({ element }) => element) : undefined;
      const type = array?.type ?? random.pick([...SCALARS, "Shape", "Shape"]);
      return { name: this.newName("a"), type, element: array?.element, mutable: !array };
    });
    const result = random.pick(SCALARS);
    const isRecursive = isTopLevel && random.chance(0.3);
    if (isRecursive) parameters.unshift({ name: this.newName("a"), type: "i32" });
    const writer = this.nested(parameters);
    const body = isRecursive
      ? writer.recursiveBody({ name, parameters, result, work: 1 }, parameters[0].name)
      : writer.body(result, random.between(1, 3));
    const declared = parameters.map((each) => `${each.name}«: ${this.typeName(each.type)}»`);
    const signature = `(${declared.join(", ")})«: ${result}»`;
    const directive = random.pick(["", "", "", '"use noinline";\n', '"use rom";\n', '"use iwram";\n']);
    const template = (text: string) =>
      isTopLevel
        ? `function ${name}${signature} ${braces(directive + text)}`
        : `const ${name} = ${signature} => ${braces(text)};`;
    return [{ name, parameters, result, work: writer.work }, node(STATEMENT, [body], template)];
  }

  protected out(value: Node): Node {
    if (value.kind === "string") return node(STATEMENT, [value], (text) => `out_i32(hashOf(${text}));`);
    if (value.kind === "Shape") {
      const outputs = this.world.fields.flatMap(({ name, type }) =>
        ["", ".following"].map((path) => this.out(leaf(type, `shape${path}.${name}`))),
      );
      return node(STATEMENT, [value, lines(outputs)], (shape, text) => braces(`const shape = ${shape};\n${text}`));
    }
    const type = { i64: "i64", u64: "i64", f32: "f64", f64: "f64" }[value.kind] ?? "i32";
    return node(STATEMENT, [cast(type, value)], (text) => `out_${type}(${text});`);
  }

  protected declareScalar(value: Node): Node {
    const [name, mutable] = [this.newName("v"), this.random.chance(0.8)];
    this.variables.push({ name, type: value.kind, mutable });
    return node(
      STATEMENT,
      [value],
      (text) => `${mutable ? "let" : "const"} ${name}«: ${this.typeName(value.kind)}» = ${text};`,
    );
  }

  protected declare(type: string, depth: number): Node {
    return this.declareScalar(this.value(type, depth));
  }

  protected declareArray(ofShapes: boolean): Node {
    const { random } = this;
    const name = this.newName("t");
    const element = ofShapes ? "Shape" : random.pick([...NARROW, ...SCALARS]);
    const length = random.pick([SHORTEST, SHORTEST, 17, 20, 30, 32]);
    const written = this.typeName(element);
    const typed = TYPED_ARRAYS[element] && `${TYPED_ARRAYS[element]}Array`;
    const type = ofShapes
      ? `Array<${written}>`
      : random.pick([`StaticArray<${written}>`, `Array<${written}>`, typed ?? `StaticArray<${written}>`]);
    const first = ofShapes
      ? leaf("Shape", `new ${random.pick(this.world.classes)}(i)`)
      : cast(element, leaf("i32", `(i * ${random.below(5000)} - 9)`));
    const fill = ofShapes ? (text: string) => `${name}.push(${text});` : (text: string) => `${name}[i] = ${text};`;
    const template = (made: string) => (text: string) =>
      `const ${name} = ${made};\nfor (let i = 0; i < ${length}; i++) ${fill(text)}`;
    this.variables.push({ name, type, element });
    return node(STATEMENT, [first], template(`new ${type}(${ofShapes ? "" : length})`), template("[]"));
  }

  /** Statements whose declarations end with them. */
  block(count: number, depth: number, more: Variable[] = []): Node {
    const { variables, callables } = this;
    this.variables = [...variables, ...more];
    this.callables = [...callables];
    const body = lines(times(count, () => this.statement(depth)));
    Object.assign(this, { variables, callables });
    return node("block", [body], braces);
  }

  protected statement(depth: number): Node {
    const { random, world } = this;
    const block = (least = 1) => this.block(least + random.below(3), depth - 1);
    switch (depth <= 0 ? random.below(15) : random.below(25)) {
      case 0:
      case 1:
      case 2: {
        const variable = this.find(({ mutable }) => mutable);
        return variable ? this.assignment(variable.name, variable.type) : this.declare("i32", 2);
      }
      case 3:
      case 4:
      case 5:
        return random.chance(0.2) ? this.overwrite() : this.storeElement();
      case 6:
      case 7: {
        const { name, type } = random.chance(0.25) ? { name: "next", type: "Shape" } : random.pick(world.fields);
        const variable = this.find((each) => each.type === "Shape");
        if (variable && random.chance(0.6)) return this.assignment(`${variable.name}.${name}`, type, variable.mutable);
        return node(STATEMENT, [this.shape(1), this.value(type, 2)], (shape, value) => `${shape}.${name} = ${value};`);
      }
      case 8:
      case 9:
        if (this.inLoop && random.chance(0.3)) return this.match();
        return this.declare(random.pick([...SCALARS, "Shape", "Shape", "string"]), 3);
      case 10: {
        const value = this.call(2) ?? this.value(random.pick(SCALARS), 3);
        return this.isMain ? this.out(value) : this.declareScalar(value);
      }
      case 11:
        return this.afford(COLLECTION_WORK) ? leaf(STATEMENT, "«collectGarbage();»") : this.statement(0);
      case 12: {
        if (this.inLoop) {
          const jump = random.pick(["break", "continue"]);
          return node(STATEMENT, [this.test(1)], (test) => `if (${test}) ${jump};`);
        }
        return this.result ? this.earlyReturn(this.result, 1) : this.statement(0);
      }
      case 13:
        return this.afford(8) ? this.declareArray(random.chance(0.2)) : this.statement(0);
      case 14: {
        const array = this.find(({ type }) => type.startsWith("Array<"));
        if (!array) return this.statement(0);
        return node(
          STATEMENT,
          [this.value(array.element!, 1)],
          (value) => `if (${array.name}.length < ${LONGEST}) ${array.name}.push(${value});`,
        );
      }
      case 15:
      case 16:
        return node(STATEMENT, [this.test(2), block(), block(0)], (test, yes, no) => `if (${test}) ${yes} else ${no}`);
      case 17:
        return this.cases(depth);
      case 18:
        return this.closure();
      case 19:
        return this.afford(SHORTEST) ? this.sweep() : this.statement(0);
      default:
        return this.loop(depth) ?? this.statement(0);
    }
  }

  /** `mayMove`: the value could change what `target` names, and then the two texts would differ for `+=`. */
  private assignment(target: string, type: string, mayMove = false): Node {
    const value = this.value(type, 3);
    if (!SCALARS.includes(type) || mayMove || this.random.chance(0.4))
      return node(STATEMENT, [value], (text) => `${target} = ${text};`);
    const operator = randomOperator(this.random, type);
    return node(
      STATEMENT,
      [value],
      (text) => `${target} ${operator}= ${text};`,
      (text) => `${target} = ${meaningOf(type, operator, target, text)};`,
    );
  }

  /** Two stores to one field, and between them a load that may see the first. */
  private overwrite(): Node {
    const { name, type } = this.random.pick(this.world.fields);
    const object = this.find((each) => each.type === "Shape");
    if (!object) return this.storeElement();
    const store = () => this.assignment(`${object.name}.${name}`, type, true);
    const load = node(type, [this.shape(0)], (shape) => `${shape}.${name}`);
    return lines([store(), this.declareScalar(cast(NARROW.includes(type) ? "i32" : type, load)), store()]);
  }

  private storeElement(): Node {
    const array = this.find(({ element }) => element)!;
    const { name, type, element } = array;
    // A store past the end of an Array makes it longer.
    const parts = [this.index(array, 2, !type.startsWith("Array<")), this.value(element!, 2)];
    if (!SCALARS.includes(element!) || this.random.chance(0.6)) return store(array, parts[0], parts[1]);
    const operator = randomOperator(this.random, element!);
    return node(
      STATEMENT,
      parts,
      (index, value) => `${name}[${index}] ${operator}= ${value};`,
      (index, value) =>
        `{ const at = ${index}; write(${name}, at, ${meaningOf(element!, operator, `read(${name}, at)`, value)}); }`,
    );
  }

  /** A loop that only fills or copies, between accesses to the same arrays. */
  private sweep(): Node {
    const { random } = this;
    const array = this.find(({ element }) => element)!;
    const source = this.find(({ element }) => element === array.element)!;
    const [i, at] = [this.newName("i"), random.below(SHORTEST)];
    const touch = () => store(random.pick([array, source]), leaf("fixed", `${at}`), this.value(array.element!, 0));
    const value = random.chance(0.6) ? leaf("copied", `${source.name}[${i}]`) : this.value(array.element!, 0);
    const loop = node(
      STATEMENT,
      [store(array, leaf("fixed", i), value)],
      (text) => `for (let ${i} = 0; ${i} < ${SHORTEST}; ${i}++) { ${text} }`,
    );
    return lines([
      touch(),
      loop,
      store(source, leaf("fixed", `${at ^ 1}`), leaf("copied", `${array.name}[${at}]`)),
      touch(),
    ]);
  }

  /** Counts how far two runs of an array are alike. */
  private match(): Node {
    const array = this.find(({ element }) => element)!;
    const [n, mask] = [this.newName("n"), this.random.pick([0, 1, 7])];
    const starts = times(2, () => this.value("i32", 1));
    this.variables.push({ name: n, type: "i32" });
    return node(STATEMENT, starts, (...texts) => {
      const [a, b] = ["p", "q"].map((at) => `${array.name}[${n}${at} + ${n}]`);
      const declared = texts.map((text, index) => `${n}${"pq"[index]} = ${text} & ${mask}`);
      return `let ${n} = 0, ${declared.join(", ")};\nwhile (${n} < 8 && ${a} == ${b}) ${n}++;`;
    });
  }

  private closure(): Node {
    if (this.isMain && this.random.chance(0.4)) {
      // It outlives its scope, and is called at the very end.
      const parameter = { name: this.newName("a"), type: "i32", mutable: true };
      const body = this.nested([parameter]).body("i32", this.random.below(3));
      return node(
        STATEMENT,
        [body],
        (text) => `${this.world.prefix}saved = (${parameter.name}«: i32»)«: i32» => ${braces(text)};`,
      );
    }
    const [callable, definition] = this.define(this.newName("c"), false);
    this.callables.push(callable, callable);
    return definition;
  }

  private cases(depth: number): Node {
    const { random } = this;
    const [first, stride] = [random.pick([0, 0, 1, -2]), random.pick([1, 1, 1, 3])];
    const arms = times(random.between(2, 7), (index) => {
      const [label, end] = [
        index === 2 && random.chance(0.5) ? "default" : `case ${first + stride * index}`,
        random.chance(0.75) ? " break;" : "",
      ];
      return node(STATEMENT, [this.block(1, depth - 2)], (text) => `${label}: ${text}${end}`);
    });
    return node(
      STATEMENT,
      [this.value("i32", 1), { ...lines(arms), kind: "cases" }],
      (value, text) => `switch (${value} & 7) ${braces(text)}`,
    );
  }

  private loop(depth: number): Node | undefined {
    const { random } = this;
    const array = random.chance(0.45) ? this.find(({ element }) => element) : undefined;
    const most = array ? 24 : random.pick([4, 8, SHORTEST]);
    if (this.repeats * most > WORK) return undefined;
    const i = this.newName("i");
    const step = random.pick([1, 1, 1, 1, 2, 3]);
    const fixed = array ? `${array.name}.length` : random.chance(0.5) ? `${random.between(1, most)}` : undefined;
    const bound = fixed
      ? leaf("bound", fixed)
      : node("bound", [this.value("i32", 1)], (text) => `(${text} & ${most - 1})`);
    const [up, down] = step === 1 ? [`${i}++`, `${i}--`] : [`${i} += ${step}`, `${i} -= ${step}`];
    const start = random.pick([0, 0, 0, 1, 3]);
    const forEach = array && random.chance(0.25);
    const shapes = [
      (end: string, body: string) => `for (let ${i} = ${start}; ${i} < ${end}; ${up}) ${body}`,
      (end: string, body: string) => `for (let ${i} = ${start}, end = ${end}; ${i} < end; ${up}) ${body}`,
      (end: string, body: string) => `for (let ${i} = ${start}; ${i} <= ${end} - 1; ${up}) ${body}`,
      (end: string, body: string) => `for (let ${i} = ${end} - 1; ${i} >= 0; ${down}) ${body}`,
      (end: string, body: string) => braces(`let ${i} = ${end};\nwhile (${i}-- > 0) ${body}`),
      (end: string, body: string) => braces(`let ${i} = 0;\ndo ${body} while (++${i} < ${end});`),
    ];
    const template = forEach
      ? (_: string, body: string) => `for (const ${i} of ${array.name}) ${body}`
      : random.pick(shapes);
    const element = forEach && !NARROW.includes(array.element!) ? [{ name: i, type: array.element! }] : [];
    const { inLoop } = this;
    this.inLoop = true;
    this.repeats *= most;
    this.work = Math.max(this.work, this.repeats);
    const body = this.block(
      random.between(1, 3),
      depth - 1,
      forEach ? element : [{ name: i, type: "i32", indexes: array ?? true }],
    );
    this.repeats /= most;
    this.inLoop = inLoop;
    return node(STATEMENT, [bound, body], template);
  }
}
