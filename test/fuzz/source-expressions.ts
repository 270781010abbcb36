// Random typed expressions over whatever is in scope.
import type { Random } from "../support/random.ts";
import {
  binary,
  cast,
  literal,
  NARROW,
  randomLiteral,
  randomOperator,
  randomUnary,
  SCALARS,
} from "./source-scalars.ts";
import { leaf, type Node, node, times } from "./tree.ts";
import { isFloat } from "./values.ts";

/** Every array has at least this many elements, and at most `LONGEST`. */
export const SHORTEST = 16;
export const LONGEST = 48;
/** How many times a statement may run, at most. */
export const WORK = 300;

/** A type is a scalar, "bool", "string", "Shape" or an array's. */
export interface Variable {
  name: string;
  type: string;
  mutable?: boolean;
  element?: string;
  /** It is a loop's counter, and a good index: of this array, or of any if it is true. */
  indexes?: Variable | true;
}

export interface Callable {
  name: string;
  parameters: Omit<Variable, "name">[];
  result: string;
  /** The most times that anything in it runs for one call. */
  work: number;
}

/** What the parts of one program share. */
export interface World {
  random: Random;
  prefix: string;
  /** Of the class `Shape`, besides `next`. */
  fields: Variable[];
  classes: string[];
  /** Of the virtual method, once there is one to call. */
  methodWork?: number;
  names: number;
}

export class ExpressionWriter {
  work = 1;
  protected repeats = 1;
  protected readonly random: Random;
  protected readonly world: World;
  protected variables: Variable[];
  protected callables: Callable[];

  constructor(world: World, variables: Variable[], callables: Callable[]) {
    this.random = world.random;
    this.world = world;
    this.variables = variables;
    this.callables = callables;
  }

  protected find(test: (variable: Variable) => unknown): Variable | undefined {
    const found = this.variables.filter(test);
    // The nearest are the likeliest to be in registers.
    return found.length > 0 ? this.random.pick(this.random.chance(0.5) ? found.slice(-3) : found) : undefined;
  }

  /** Whether something of this much work may go here. If so it is counted. */
  protected afford(work: number): boolean {
    if (work * this.repeats > WORK) return false;
    this.work = Math.max(this.work, work * this.repeats);
    return true;
  }

  value(type: string, depth: number): Node {
    if (type === "bool") return this.test(depth);
    if (type === "string") return this.string(depth);
    if (type === "Shape") return this.shape(depth);
    if (NARROW.includes(type)) return cast(type, this.value("i32", depth));
    const { random } = this;
    const sub = () => this.value(type, depth - 1);
    const operand = () => (random.chance(0.4) ? randomLiteral(random, type) : sub());
    switch (depth <= 0 ? random.below(4) : random.below(22)) {
      case 0:
        return randomLiteral(random, type);
      case 1:
      case 2:
      case 3: {
        const variable = this.find((each) => each.type === type) ?? this.find((each) => SCALARS.includes(each.type));
        return variable ? cast(type, leaf(variable.type, variable.name)) : randomLiteral(random, type);
      }
      case 4:
      case 5:
      case 6: {
        const array = this.find(({ element }) => element && element !== "Shape");
        return array ? cast(type, this.element(array, depth)) : sub();
      }
      case 7:
      case 8: {
        const field = random.pick(this.world.fields);
        return cast(
          type,
          node(field.type, [this.shape(depth - 1)], (shape) => `${shape}.${field.name}`),
        );
      }
      case 9:
        return random.chance(0.25) ? this.clamp(type) : this.choice(type, depth);
      case 10:
      case 11:
        return cast(type, this.call(depth) ?? sub());
      case 12:
        return cast(type, this.value(random.pick(SCALARS), depth - 1));
      case 13:
        return random.chance(0.5) ? randomUnary(random, sub()) : cast(type, this.value(random.pick(NARROW), depth - 1));
      case 14: {
        if (isFloat(type) || random.chance(0.3)) return binary(random.pick(["min", "max"]), sub(), operand());
        const divisor = random.chance(0.5)
          ? literal(type, random.pick([2, 3, 7, 10, 16, 240, 1000]))
          : binary("|", sub(), literal(type, 1));
        return binary(random.pick(["/", "%"]), sub(), random.chance(0.03) ? cast(type, this.unknown()) : divisor);
      }
      case 15: {
        const counter = this.find((each) => each.mutable && each.type === "i32");
        if (counter && random.chance(0.5)) {
          return cast(
            type,
            leaf("i32", `(${counter.name}++)`, `(((${counter.name} = (${counter.name} + 1) | 0) - 1) | 0)`),
          );
        }
        return cast(
          type,
          random.chance(0.5) ? node("i32", [this.string(depth - 1)], (text) => `hashOf(${text})`) : this.lengthOfAny(),
        );
      }
      default:
        return binary(randomOperator(random, type), sub(), operand());
    }
  }

  /** A value that may make a check fail, but not one that the front end can see and refuse. */
  private unknown(): Node {
    return node("i32", [this.value("i32", 1)], (text) => `same(${text})`);
  }

  private lengthOfAny(): Node {
    const array = this.find(({ element }) => element);
    return array ? leaf("i32", `${array.name}.length`) : literal("i32", 3);
  }

  private choice(type: string, depth: number): Node {
    return node(
      type,
      [this.test(depth - 1), this.value(type, depth - 1), this.value(type, depth - 1)],
      (c, a, b) => `(${c} ? ${a} : ${b})`,
    );
  }

  /** Looks like a clamp, but its limits and what replaces them need not agree. */
  private clamp(type: string): Node {
    const { random } = this;
    const variable = this.find((each) => each.type === type);
    if (!variable) return randomLiteral(random, type);
    return times(2, () => randomLiteral(random, type)).reduce(
      (inner, limit) => {
        const operator = random.pick(["<", "<=", ">", ">=", "=="]);
        const parts = [limit, random.chance(0.7) ? limit : randomLiteral(random, type), inner];
        return node(type, parts, (k, end, rest) => `(${variable.name} ${operator} ${k} ? ${end} : ${rest})`);
      },
      leaf(type, variable.name),
    );
  }

  /** Now and then out of range, if `mayMiss`. */
  protected index(array: Variable, depth: number, mayMiss: boolean): Node {
    const { random } = this;
    const counter = this.find(({ indexes }) => indexes === true || indexes === array);
    const around = (text: string) => leaf("index", text);
    if (mayMiss && random.chance(0.02)) {
      return counter
        ? around(`${counter.name} + ${random.pick([1, 1, 2, -1, 17])}`)
        : node("index", [this.unknown()], (text) => `${text} & 31`);
    }
    if (counter && random.chance(0.8)) {
      const i = counter.name;
      return around(
        random.pick([
          i,
          i,
          i,
          i,
          `${array.name}.length - 1 - ${i}`,
          `${i} >> 1`,
          `(${i} + 1) & 15`,
          `(${i} * 3) % ${array.name}.length`,
        ]),
      );
    }
    if (random.chance(0.3)) return around(`${random.below(random.pick([2, SHORTEST]))}`);
    return node("index", [this.value("i32", depth - 1)], (text) => `${text} & ${SHORTEST - 1}`);
  }

  protected element(array: Variable, depth: number): Node {
    const { name, element } = array;
    return node(
      element!,
      // An object from past the end is `undefined`, which the twin does not model.
      [this.index(array, depth, element !== "Shape")],
      // A `number` can hold the `undefined` that lies past the end, so it is only its use that stops the game.
      (index) => (element === "f64" ? `(+${name}[${index}])` : `${name}[${index}]`),
      (index) => `read(${name}, ${index})`,
    );
  }

  protected call(depth: number): Node | undefined {
    const { random, world } = this;
    if (world.methodWork && random.chance(0.35) && this.afford(world.methodWork)) {
      return node(
        "i32",
        [this.shape(depth - 1), this.value("i32", depth - 1)],
        (shape, argument) => `${shape}.step(${argument})`,
      );
    }
    if (this.callables.length === 0) return undefined;
    const { name, parameters, result, work } = random.pick(this.callables);
    if (!this.afford(work)) return undefined;
    return node(result, this.argumentsFor(parameters, depth - 1), (...texts) => `${name}(${texts.join(", ")})`);
  }

  protected argumentsFor(parameters: Callable["parameters"], depth: number): Node[] {
    return parameters.map(({ type, element }) =>
      element ? leaf(type, this.find((each) => each.type === type)!.name) : this.value(type, Math.min(depth, 1)),
    );
  }

  protected test(depth: number): Node {
    const { random } = this;
    switch (depth <= 0 ? 9 : random.below(12)) {
      case 0:
      case 1: {
        const operator = random.pick(["&&", "||"]);
        return node("bool", [this.test(depth - 1), this.test(depth - 1)], (a, b) => `(${a} ${operator} ${b})`);
      }
      case 2:
        return node("bool", [this.test(depth - 1)], (text) => `(!${text})`);
      case 3: {
        const tail = random.pick([".next == null", ".next != null", ` instanceof ${random.pick(this.world.classes)}`]);
        return node("bool", [this.shape(depth - 1)], (shape) => `(${shape}${tail})`);
      }
      default: {
        const [type, operator] = [random.pick(SCALARS), random.pick(["==", "!=", "<", "<", "<=", ">", ">="])];
        const second = random.chance(0.5) ? randomLiteral(random, type) : this.value(type, depth - 1);
        return node("bool", [this.value(type, depth - 1), second], (a, b) => `(${a} ${operator} ${b})`);
      }
    }
  }

  protected shape(depth: number): Node {
    const { random, world } = this;
    const variable = this.find(({ type }) => type === "Shape");
    const array = this.find(({ element }) => element === "Shape");
    const kind = depth < 0 ? 0 : random.below(10);
    if (kind < 5 && variable) return leaf("Shape", variable.name);
    if (kind < 7 && array && depth >= 0) return this.element(array, depth);
    if (kind === 7) return node("Shape", [this.shape(depth - 1)], (shape) => `${shape}.following`);
    if (kind === 8) return this.choice("Shape", depth);
    const name = random.pick(world.classes);
    return node("Shape", [this.value("i32", depth - 1)], (seed) => `(«<${world.classes[0]}>»new ${name}(${seed}))`);
  }

  private string(depth: number): Node {
    const { random } = this;
    const variable = this.find(({ type }) => type === "string");
    switch (depth <= 0 ? random.below(2) : random.below(5)) {
      case 0:
        return leaf("string", variable?.name ?? '""');
      case 1:
        return leaf("string", random.pick(['"a"', '"score: "', '"é€"']));
      case 2:
        return node("string", [this.value(random.pick(["i32", "u32"]), depth - 1)], (text) => `\`<\${${text}}>\``);
      default:
        return node(
          "string",
          [this.string(depth - 1), this.string(depth - 1)],
          (a, b) => `(${a} + ${b}).substring(1, 30)`,
        );
    }
  }
}
