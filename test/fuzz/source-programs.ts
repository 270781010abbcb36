// Random typed programs: classes, variables, arrays, functions and top-level code, and a main that puts them all out.
import { Random } from "../support/random.ts";
import type { Variable } from "./source-expressions.ts";
import { cast, literal, NARROW, randomLiteral, SCALARS } from "./source-scalars.ts";
import { braces, StatementWriter } from "./source-statements.ts";
import { leaf, lines, type Node, node, type RandomProgram, STATEMENT, times } from "./tree.ts";

export function simplestSource(kind: string): Node | undefined {
  if (SCALARS.includes(kind)) return literal(kind, 1);
  return { index: leaf(kind, "0"), string: leaf(kind, '"a"'), bool: leaf(kind, "(same(1) > 0)") }[kind];
}

export function randomSource(seed: number): RandomProgram {
  const random = new Random(seed);
  const prefix = `p${seed}_`;
  const fields = times(random.between(2, 5), (index) => ({
    name: `x${index}`,
    type: random.pick([...SCALARS, ...NARROW]),
  }));
  const classes = ["Shape", "Circle", "Square"].slice(0, random.between(1, 3)).map((name) => prefix + name);
  const writer = new ProgramWriter({ random, prefix, fields, classes, names: 0 }, [], []);
  return { seed, prefix, tree: writer.program() };
}

class ProgramWriter extends StatementWriter {
  program(): Node {
    const { random, world } = this;
    const variables = times(random.between(2, 5), () =>
      this.declareScalar(randomLiteral(random, random.pick(SCALARS))),
    );
    const arrays = times(random.between(1, 3), () => this.declareArray(false));
    const classes = this.classes();
    const objects = lines([
      this.declare("Shape", 0),
      this.declare("string", 0),
      ...(random.chance(0.5) ? [this.declareArray(true)] : []),
    ]);
    const functions = times(random.below(4), () => {
      const [callable, definition] = this.define(this.newName("f"), true);
      this.callables.push(callable);
      return definition;
    });
    const topLevel = this.nested().block(random.below(3), 2);
    const saved = `${world.prefix}saved`;
    const slot = leaf("slot", `let ${saved} = (a«: i32»)«: i32» => a;`);
    const parts = [
      classes,
      lines(variables),
      lines(arrays),
      objects,
      lines(functions),
      topLevel,
      slot,
      new ProgramWriter(world, [...this.variables], [...this.callables]).main(saved),
    ];
    return { ...lines(parts), kind: "program" };
  }

  private classes(): Node {
    const { random, world } = this;
    const [base, ...derived] = world.classes;
    let methodWork = 1;
    const method = (isOverride: boolean): Node => {
      const writer = this.nested([
        { name: `(«<${base}>»this)`, type: "Shape" },
        { name: "a", type: "i32", mutable: true },
      ]);
      const body = writer.body("i32", random.below(3));
      methodWork = Math.max(methodWork, writer.work);
      const first = isOverride && random.chance(0.4) ? "a = super.step(a);\n" : "";
      const kind = isOverride ? STATEMENT : "method";
      return node(kind, [body], (text) => `step(a«: i32»)«: i32» ${braces(first + text)}`);
    };
    const starts = world.fields.map(({ name, type }, index) =>
      node("field", [cast(type, leaf("i32", `(seed >> ${index})`))], (value) => `this.${name} = ${value};`),
    );
    const head = [
      ...world.fields.map(({ name, type }) => `«${name}: ${type};»`),
      `next«: ${base} | null» = null;`,
      `get following()«: ${base}» { const next = this.next; return next ? next : this; }`,
    ].join("\n");
    const definitions = [
      node(
        "class",
        [method(false), ...starts],
        (step, ...texts) =>
          `class ${base} ${braces(`${head}\nconstructor(seed«: i32») ${braces(texts.join("\n"))}\n${step}`)}`,
      ),
      ...derived.map((name, index) => {
        const parent = random.pick(world.classes.slice(0, index + 1));
        return node(
          "class",
          [method(true)],
          (step) => `class ${name} extends ${parent} ${braces(`extra${index}«: i32» = ${index};\n${step}`)}`,
        );
      }),
    ];
    world.methodWork = methodWork;
    return { ...lines(definitions), kind: "classes" };
  }

  main(saved: string): Node {
    const { random } = this;
    this.isMain = true;
    const inputs = times(random.pick([2, 3, 5, 9]), () =>
      this.declareScalar(
        cast(
          random.pick(SCALARS),
          node("i32", [randomLiteral(random, "i32")], (text) => `unknown(${text})`),
        ),
      ),
    );
    const body = times(random.between(3, 7), () => this.statement(3));
    const outputs = [
      ...this.variables.map((variable) => this.dump(variable)),
      leaf(STATEMENT, `out_i32(${saved}(5));`),
    ];
    const all = lines([...inputs, ...body, lines(outputs.filter(() => random.chance(0.85)))]);
    return node("main", [all], (text) => `function ${this.world.prefix}main()«: void» ${braces(text)}`);
  }

  private dump({ name, type, element }: Variable): Node {
    if (!element) return this.out(leaf(type, name));
    return node(
      STATEMENT,
      [this.out(leaf(element, `${name}[i]`))],
      (text) => `for (let i = 0; i < ${name}.length; i++) ${braces(text)}`,
    );
  }
}
