// The state of one random program while it is written, and the choice among the rules that write its parts.
//
// Every program ends. Loops have a bound in their own text, a function calls only those written before it, and a
// function is never kept in data or in a variable that can change, so nothing can come to call itself.
import { Random } from "../../support/random.ts";
import { leaf, lines, type Node, node, STATEMENT } from "../tree.ts";
import type { FunctionType, Type } from "./types.ts";

export const FEATURES = [
  "fractions",
  "large-numbers",
  "non-finite",
  "minus-zero",
  "strings",
  "arrays",
  "collections",
  "objects",
  "key-order",
  "spread",
  "unions",
  "classes",
  "closures",
  "json",
  "generators",
  "async",
  "exceptions",
  "build-time",
] as const;

export type Feature = (typeof FEATURES)[number];

export interface Variable {
  /** Or any other text that names a place, such as `this.hp`. */
  name: string;
  type: Type;
  isMutable?: boolean;
  /** A method, which cannot be passed on without its object. */
  isOnlyCalled?: boolean;
}

/** What the code being written may use. */
export interface Scope {
  variables: Variable[];
  /** What `return` takes, if it is allowed. */
  result?: Type;
  yields?: Type;
  isAsync?: boolean;
  inLoop?: boolean;
  /** A `throw` here will be caught. */
  inTry?: boolean;
}

/** Writes an expression of this type, or a statement; or gives nothing if it does not apply. */
export type Rule = [weight: number, features: Feature[], write: (w: Writer, type: Type) => Node | undefined | false];

export interface Grammar {
  expressions: Rule[];
  statements: Rule[];
  /** A value made on the spot. With `isTyped`, the place that takes it gives it its type. */
  literal(w: Writer, type: Type, isTyped: boolean): Node;
}

type Part = Node | string | number | Part[];

const MAX_EXPRESSION_DEPTH = 3;
const MAX_BLOCK_DEPTH = 3;
const TRIES = 12;

/** A tagged template for a node of this kind. The nodes in it become its children, and a list is joined by commas. */
export function code(kind: string | Type) {
  return (texts: TemplateStringsArray, ...parts: Part[]): Node => {
    const children: Node[] = [];
    const flatten = (part: Part): (string | number)[] => {
      if (Array.isArray(part)) return part.flatMap((item, index) => [index > 0 ? ", " : "", ...flatten(item)]);
      return [typeof part === "object" ? children.push(part) - 1 : `${part}`];
    };
    const pieces = texts.flatMap((text, index) => [text, ...flatten(parts[index] ?? "")]);
    return node(typeof kind === "string" ? kind : kind.text, children, (...written) =>
      pieces.map((piece) => (typeof piece === "number" ? written[piece] : piece)).join(""),
    );
  };
}

export const statement = code(STATEMENT);
/** Text that nothing can stand in for. */
export const fragment = code("");

export class Writer {
  readonly random: Random;
  /** The top-level declarations, each after those that it uses. */
  readonly declarations: Node[] = [];
  readonly globals: Variable[] = [];
  readonly types: Type[] = [];
  scope: Scope = { variables: [] };
  /** Each rule that is used takes one. Without any, only leaves are written. */
  fuel: number;

  private readonly grammar: Grammar;
  private readonly features: ReadonlySet<Feature>;
  private readonly helpers = new Map<string, string>();
  private names = 0;
  private depth = 0;
  private blockDepth = 0;

  constructor(seed: number, grammar: Grammar, features: ReadonlySet<Feature>) {
    this.random = new Random(seed);
    this.grammar = grammar;
    // A program that has only some of the features uses each more, and has fewer reasons to fail.
    const share = this.random.pick([0.3, 0.6, 1]);
    this.features = new Set([...features].filter(() => this.random.chance(share)));
    this.fuel = this.random.between(20, 70);
  }

  has(...features: Feature[]): boolean {
    return features.every((feature) => this.features.has(feature));
  }

  pick<T>(...choices: T[]): T {
    return this.random.pick(choices);
  }

  shuffled<T>(items: readonly T[]): T[] {
    const rest = [...items];
    return items.map(() => rest.splice(this.random.below(rest.length), 1)[0]);
  }

  name(stem: string): string {
    return `${stem}${++this.names}`;
  }

  get variables(): Variable[] {
    return [...this.globals, ...this.scope.variables];
  }

  /** One of the variables in sight that pass the test, more often a recent one. */
  variable(test: (variable: Variable) => unknown): Variable | undefined {
    const found = this.variables.filter(test);
    return found.length > 0
      ? found[Math.max(this.random.below(found.length), this.random.below(found.length))]
      : undefined;
  }

  /** Brings a name into the current scope. */
  bind(stem: string, type: Type, isMutable = false): string {
    const name = this.name(stem);
    this.scope.variables.push({ name, type, isMutable });
    return name;
  }

  /** An expression that needs no brackets round it. */
  value(type: Type, isTyped = false): Node {
    const isLeaf = this.depth >= MAX_EXPRESSION_DEPTH || this.fuel <= 0 || this.random.chance(0.2 + 0.15 * this.depth);
    this.depth++;
    try {
      const written = isLeaf ? undefined : this.apply(this.grammar.expressions, type);
      if (written) return written;
      const known = this.variable((variable) => variable.type.text === type.text && !variable.isOnlyCalled);
      if (!known || this.random.chance(0.25)) return this.grammar.literal(this, type, isTyped);
      // An assignment may have narrowed it to one member.
      return leaf(type.text, isTyped || !type.isUnion ? known.name : `(${known.name} as ${type.text})`);
    } finally {
      this.depth--;
    }
  }

  /** For a place whose own type is written: an argument, a result, or the right of an assignment. */
  typed(type: Type): Node {
    return this.value(type, true);
  }

  /** Up to `most` statements in the current scope. */
  statements(most: number): Node {
    const written: Node[] = [];
    if (this.blockDepth++ < MAX_BLOCK_DEPTH) {
      for (let left = this.random.between(Math.ceil(most / 2), most); left > 0 && this.fuel > 0; left--) {
        written.push(this.apply(this.grammar.statements, undefined as never) ?? leaf(STATEMENT, ""));
      }
    }
    this.blockDepth--;
    return lines(written);
  }

  block(most = 2, changes: Partial<Scope> = {}): Node {
    return this.within(changes, () => this.statements(most));
  }

  /** Writes in an inner scope. */
  within<T>(changes: Partial<Scope>, write: () => T): T {
    const outer = this.scope;
    this.scope = { ...outer, variables: [...outer.variables], ...changes };
    try {
      return write();
    } finally {
      this.scope = outer;
    }
  }

  /** Likewise, for the body of a nested function. */
  withinFunction<T>(changes: Partial<Scope>, write: () => T): T {
    const outside = { result: undefined, yields: undefined, isAsync: false, inLoop: false, inTry: false };
    return this.within({ ...outside, ...changes }, write);
  }

  /** `(a: A): R => …`, or without the types where its place gives them. */
  arrow({ parameters, result }: Pick<FunctionType, "parameters" | "result">, isTyped = true): Node {
    return this.withinFunction({ result }, () => {
      const list = parameters.map((type) => this.bind("p", type) + (isTyped ? "" : `: ${type.text}`));
      const head = `(${list.join(", ")})${isTyped && result.isPrimitive ? "" : `: ${result.text}`}`;
      if (this.random.chance(0.7)) return fragment`${head} => (${this.typed(result)})`;
      return fragment`${head} => {\n${this.statements(2)}\nreturn ${this.typed(result)};\n}`;
    });
  }

  /** Writes a top-level declaration, from wherever the program has got to. */
  declare(write: () => Node): void {
    const { depth, blockDepth } = this;
    [this.depth, this.blockDepth] = [0, 1];
    const declaration = this.withinFunction({ variables: [] }, write);
    this.declarations.push(declaration);
    [this.depth, this.blockDepth] = [depth, blockDepth];
  }

  /** The name of a declaration that is written once, when it is first wanted. */
  helper(stem: string, write: (name: string) => Node, key = ""): string {
    if (!this.helpers.has(stem + key)) {
      const name = this.name(stem);
      this.declare(() => write(name));
      this.helpers.set(stem + key, name);
    }
    return this.helpers.get(stem + key)!;
  }

  /** A statement that prints a string. */
  log(text: Part): Node {
    return statement`log("${this.name("#")} " + ${text});`;
  }

  private apply(rules: Rule[], type: Type): Node | undefined {
    const allowed = rules.filter(([, features]) => this.has(...features));
    const total = allowed.reduce((sum, [weight]) => sum + weight, 0);
    this.fuel--;
    for (let tries = 0; tries < TRIES; tries++) {
      let rest = this.random.below(total);
      const written = allowed.find(([weight]) => (rest -= weight) < 0)![2](this, type);
      if (written) return written;
    }
    return undefined;
  }
}

/** Rules that write only one sort of type, behind a single rule, so that they do not crowd out the others. */
export function rulesFor(is: Type["is"], weight: number, rules: Rule[]): Rule {
  const write: Rule[2] = (w, type) => {
    if (type.is !== is) return undefined;
    const allowed = rules.flatMap((rule) => (w.has(...rule[1]) ? Array<Rule>(rule[0]).fill(rule) : []));
    return allowed.length > 0 && w.random.pick(allowed)[2](w, type);
  };
  return [weight, [], write];
}
