// Builds one function's graph. It keeps the value that each variable has where code is being added, so the graph is in
// SSA form from the start.
import type * as TypeScript from "typescript";
import type { Declared } from "../graph/declared.ts";
import type { SourceFunction, Variable } from "../graph/entities.ts";
import { type Block, type KindTest, type Operation, rootOf, type Test, type Value } from "../graph/graph.ts";
import type { NumberKind } from "../graph/kinds.ts";
import { newValue } from "../graph/values.ts";
import type { Problem } from "../messages.ts";
import type { NumberMode } from "../options.ts";
import type { BuildContext } from "./context.ts";
import { Narrowings } from "./narrowings.ts";

type Values = Map<Variable, Value>;

/** A place that code jumps forward to. */
export class Label {
  readonly edges: { block: Block; values: Values }[] = [];
}

export interface Loop {
  readonly header: Block;
  readonly phis: Values;
}

interface Handler {
  readonly label: Label;
  readonly catches: boolean;
}

/** A statement that `break`, `continue` or `return` may leave. */
export interface Exit {
  readonly labels: readonly string[];
  readonly breakTo?: Label;
  readonly continueTo?: Label;
  /** Whether a `break` without a label means this one. */
  readonly takesBreak?: boolean;
  /** Adds the code that runs on the way out. */
  readonly cleanUp?: () => void;
  /** The handler around the statement. */
  readonly handler: Handler | undefined;
}

const CANNOT_THROW = new Set<Operation["op"]>([
  "constant",
  "number",
  "phi",
  "narrow",
  "cast",
  "settle",
  "jump",
  "branch",
]);

export class Builder {
  readonly context: BuildContext;
  readonly fn: SourceFunction;
  readonly blocks: Block[] = [];
  /** The syntax that is being built. */
  node: TypeScript.Node;
  isUnchecked = false;
  handler: Handler | undefined;
  exits: Exit[] = [];
  values: Values = new Map();
  /** What `this` is, where that is not the function's own. */
  thisOverride: Value | undefined;
  /** The arguments that a rest parameter stands for, in a function that only passes them on. */
  readonly forwarded = new Map<Variable | undefined, Value[]>();
  /** The number of `suspend`s so far. */
  states = 0;
  size = 0;
  private block: Block;
  private readonly dead = new Set<Block>();
  private readonly inputs = new Map<string, Value>();
  private readonly narrowings = new Narrowings();
  /** The side of a branch that is being entered. */
  private side: { condition: Value; holds: boolean } | undefined;
  private loops = 0;
  private landing: { handler: Handler; block: Block } | undefined;

  constructor(context: BuildContext, fn: SourceFunction) {
    this.context = context;
    this.fn = fn;
    this.node = fn.node;
    this.block = this.newBlock();
  }

  get numbers(): NumberMode {
    return this.fn.file.numbers;
  }

  get isReachable(): boolean {
    return this.block.id >= 0 && !this.dead.has(this.block);
  }

  emit(operation: Operation, ...args: Value[]): Value {
    return this.emitWith(operation, args);
  }

  emitWith(operation: Operation, args: Value[]): Value {
    const landing =
      this.handler && this.isReachable && !CANNOT_THROW.has(operation.op) ? this.land(this.handler) : undefined;
    const value = this.make(operation, args, this.block, landing);
    this.block.values.push(value);
    return value;
  }

  /** `this`, `self` or a parameter. Each is made once, at the start. */
  input(operation: Operation & { op: "this" | "self" | "parameter" }): Value {
    const key = operation.op === "parameter" ? `${operation.index}` : operation.op;
    let value = this.inputs.get(key);
    if (!value) {
      this.inputs.set(key, (value = this.make(operation, [], this.blocks[0])));
      this.blocks[0].values.unshift(value);
    }
    return value;
  }

  usedInput(op: "this" | "self"): Value | undefined {
    return this.inputs.get(op);
  }

  at<T>(node: TypeScript.Node, build: () => T): T {
    const outer = this.node;
    this.node = node;
    const result = build();
    this.node = outer;
    return result;
  }

  constant(value: undefined | null | boolean | string): Value {
    return this.emit({ op: "constant", value });
  }

  number(value: number, kind: NumberKind = "i32"): Value {
    return this.emit({ op: "number", value, kind, isLiteral: false });
  }

  error(problem: Problem, node = this.node): Value {
    return this.at(node, () => this.emit({ op: "error", problem }));
  }

  cast(value: Value, declared: Declared | undefined, isExplicit = false): Value {
    const saysNothing = !declared || declared.is === "any" || declared.is === "string" || declared.is === "absent";
    return saysNothing || (declared.is === "boolean" && !isExplicit)
      ? value
      : this.emit({ op: "cast", declared, isExplicit }, value);
  }

  get(object: Value, key: string): Value {
    return this.emit({ op: "get", key, isSuper: false }, object);
  }

  define(object: Value, key: string, value: Value): void {
    this.emit({ op: "define", key, isSuper: false }, object, value);
  }

  invoke(object: Value, key: string, ...args: Value[]): Value {
    return this.emit({ op: "invoke", key, isSuper: false, isSpread: false, typeArguments: [] }, object, ...args);
  }

  call(callee: Value, args: Value[], typeArguments: readonly Declared[] = []): Value {
    return this.emit({ op: "call", isSpread: false, typeArguments }, callee, this.constant(undefined), ...args);
  }

  /** Calls the function that std/index.ts exports as `__name`. */
  library(name: string, ...args: Value[]): Value {
    const binding = this.context.names.standard(`__${name}`);
    if (binding.is !== "function") throw new Error(`${name} is no function`);
    return this.call(this.emit({ op: "function", fn: binding.fn, captures: [] }), args);
  }

  /** The variable that std/index.ts exports as `__name`. */
  libraryVariable(name: string): Variable {
    const binding = this.context.names.standard(`__${name}`);
    if (binding.is !== "variable") throw new Error(`${name} is no variable`);
    return binding.variable;
  }

  intrinsic(name: string, ...args: Value[]): Value {
    return this.emit({ op: "intrinsic", name, typeArguments: [] }, ...args);
  }

  test(test: KindTest, value: Value): Value {
    return this.emit({ op: "test", test }, value);
  }

  /** A variable of the builder's own. */
  temporary(value?: Value): Variable {
    const variable = { name: "", node: this.node, isGlobal: false, isConstant: false };
    if (value) this.write(variable, value);
    return variable;
  }

  write(variable: Variable, value: Value): void {
    this.values.set(variable, value);
    this.landing = undefined;
  }

  /** The value of a temporary, which is then forgotten. */
  take(variable: Variable): Value {
    const value = this.values.get(variable) ?? this.constant(undefined);
    this.values.delete(variable);
    return value;
  }

  /** Ends the block with something that has no successor. */
  leave(op: "return" | "unwind" | "unreachable", ...args: Value[]): void {
    this.block.values.push(this.make({ op }, args, this.block));
    this.startDeadBlock();
  }

  jump(label: Label): void {
    if (this.isReachable) label.edges.push({ block: this.block, values: new Map(this.values) });
    this.block.values.push(this.make({ op: "jump" }, [], this.block));
    this.startDeadBlock();
  }

  /** Goes to one of two labels, and on each way narrows the variables that `condition` tells of. */
  branch(condition: Value, yes: Label, no: Label): void {
    if (!this.isReachable) return;
    const { block, values } = this;
    block.values.push(this.make({ op: "branch" }, [condition], block));
    for (const [label, holds] of [[yes, true] as const, [no, false] as const]) {
      this.block = this.newBlock();
      link(block, this.block);
      this.values = new Map(values);
      this.side = { condition, holds };
      this.assume(condition, holds);
      // Nothing changes these values again, so the edge can have them as they are.
      label.edges.push({ block: this.block, values: this.values });
      this.block.values.push(this.make({ op: "jump" }, [], this.block));
    }
    this.values = values;
    this.startDeadBlock();
  }

  /** Goes on at `label`. Code that runs up to it falls in. */
  enter(label: Label): void {
    if (this.isReachable) this.jump(label);
    const { edges } = label;
    if (edges.length === 0) return;
    this.landing = undefined;
    if (edges.length === 1 && edges[0].block.isInLoop === this.loops > 0) {
      // Nothing else comes here, so the block that jumped can simply go on.
      [{ block: this.block, values: this.values }] = edges;
      this.block.values.pop();
      return;
    }
    this.block = this.newBlock();
    for (const { block } of edges) link(block, this.block);
    this.values = new Map();
    for (const variable of edges[0].values.keys()) {
      const incoming = edges.map(({ values }) => values.get(variable));
      if (incoming.every((value) => value !== undefined)) this.values.set(variable, this.joined(incoming));
    }
  }

  /** Builds both sides of a choice, and gives the value of the one that is taken. */
  choose(
    condition: Value | ((yes: Label, no: Label) => void),
    yes: () => Value | void,
    no?: () => Value | void,
  ): Value {
    const [labels, end, result] = [[new Label(), new Label()], new Label(), this.temporary()];
    if (typeof condition === "function") condition(labels[0], labels[1]);
    else this.branch(condition, labels[0], labels[1]);
    [yes, no].forEach((side, index) => {
      this.enter(labels[index]);
      const value = side?.();
      if (value) this.write(result, value);
      this.jump(end);
    });
    this.enter(end);
    return this.take(result);
  }

  /** Starts a loop in which `changing` may get new values. */
  openLoop(changing: Iterable<Variable>): Loop {
    const [before, isReachable] = [this.block, this.isReachable];
    before.values.push(this.make({ op: "jump" }, [], before));
    this.loops++;
    const header = (this.block = this.newBlock());
    if (isReachable) link(before, header);
    else this.dead.add(header);
    const phis: Values = new Map();
    for (const variable of changing) {
      const first = this.values.get(variable);
      if (first && !phis.has(variable)) phis.set(variable, this.phi([first]));
    }
    for (const [variable, phi] of phis) this.write(variable, phi);
    return { header, phis };
  }

  /** Goes back to the start of the loop, and ends it. */
  closeLoop({ header, phis }: Loop): void {
    if (this.isReachable) {
      link(this.block, header);
      for (const [variable, phi] of phis) phi.args.push(this.values.get(variable) ?? phi);
    }
    this.block.values.push(this.make({ op: "jump" }, [], this.block));
    this.loops--;
    this.startDeadBlock();
  }

  private assume(condition: Value, holds: boolean): void {
    const [subject, other] = condition.args;
    this.narrow(condition, { is: "truthy" }, holds);
    if (condition.op === "not") this.assume(subject, !holds);
    else if (condition.op === "test") this.narrow(subject, condition.test, holds);
    else if (condition.op === "instanceof") this.narrow(subject, { is: "instanceof" }, holds, other);
    else if (condition.op === "has" && other.op === "constant")
      this.narrow(subject, { is: "has", key: `${other.value}` }, holds);
    else if (condition.op === "compare") {
      const { operator } = condition;
      const mirrored = operator.replace(/[<>]/, (sign) => (sign === "<" ? ">" : "<")) as typeof operator;
      this.assumeComparison(subject, operator, other, holds);
      this.assumeComparison(other, mirrored, subject, holds);
    }
  }

  private assumeComparison(
    left: Value,
    operator: (Test & { is: "compare" })["operator"],
    right: Value,
    holds: boolean,
  ): void {
    this.narrow(left, { is: "compare", operator }, holds, right);
    if (operator[0] !== "=") return;
    const source = rootOf(left);
    if (source.op === "typeof" && right.op === "constant")
      this.narrow(source.args[0], { is: "typeof", name: `${right.value}` }, holds);
    if (source.op === "get" && !source.isSuper && operator === "===") {
      this.narrow(source.args[0], { is: "property", key: source.key }, holds, right);
    }
  }

  private narrow(subject: Value, test: Test, holds: boolean, ...other: Value[]): void {
    const root = rootOf(subject);
    if (root.op === "constant" || root.op === "number") return;
    let made: Map<Value, Value> | undefined;
    this.values.forEach((value, variable) => {
      if (rootOf(value) !== root) return;
      made ??= new Map();
      if (!made.has(value)) made.set(value, this.emit({ op: "narrow", test, holds }, value, ...other));
      this.narrowings.note(made.get(value)!, value, this.side!.condition, this.side!.holds);
      this.values.set(variable, made.get(value)!);
    });
  }

  /** A block that takes the variables as they are now to the handler. */
  private land(handler: Handler): Value["landing"] {
    if (this.landing?.handler !== handler) {
      const block = this.newBlock();
      block.values.push(this.make({ op: "jump" }, [], block));
      handler.label.edges.push({ block, values: new Map(this.values) });
      this.landing = { handler, block };
    }
    return { block: this.landing.block, catches: handler.catches };
  }

  /** The value of a variable where ways meet on which it has had `incoming`. */
  private joined(incoming: Value[]): Value {
    if (incoming.every((value) => value === incoming[0])) return incoming[0];
    const source = this.narrowings.commonSource(incoming);
    if (source && this.narrowings.cover(source, incoming)) return source;
    const phi = this.phi(incoming, source !== undefined);
    if (source) this.narrowings.note(phi, source, phi, true);
    return phi;
  }

  private phi(args: Value[], isNarrowing = false): Value {
    const phi = this.make({ op: "phi", isNarrowing }, args, this.block);
    this.block.phis.push(phi);
    return phi;
  }

  private make(operation: Operation, args: Value[], block: Block, landing?: Value["landing"]): Value {
    return newValue(operation, this.size++, args, block, this.node, this.isUnchecked, landing);
  }

  private newBlock(): Block {
    const block = {
      id: this.blocks.length,
      phis: [],
      values: [],
      predecessors: [],
      successors: [],
      isInLoop: this.loops > 0,
    };
    this.blocks.push(block);
    return block;
  }

  /** What follows a jump goes into a block that is thrown away. */
  private startDeadBlock(): void {
    this.block = { id: -1, phis: [], values: [], predecessors: [], successors: [], isInLoop: false };
    this.landing = undefined;
  }
}

function link(from: Block, to: Block): void {
  from.successors.push(to);
  to.predecessors.push(from);
}
