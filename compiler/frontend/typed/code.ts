// Adds statements and blocks to a function of the typed form.
import type { SourceLocation } from "../../../support/diagnostic.ts";
import { constantOf, isStatic, isTest, valueOf } from "./expressions.ts";
import type { Access, Exit, Expression, TypedBlock, TypedFunction, Word } from "./typed.ts";

type Unplaced<T> = T extends unknown ? Omit<T, "location"> : never;

/** It has room for a value, so that most exits have one layout in V8. */
function newExit(location: SourceLocation | undefined): Exit {
  return { op: "unreachable", location, value: undefined } as Exit;
}

const NO_EXIT = newExit(undefined);

export function newBlock(): TypedBlock {
  return { statements: [], exit: NO_EXIT, successors: [] };
}

export class Code {
  readonly fn: TypedFunction;
  /** After an exit, a block that nothing leads to. */
  block: TypedBlock;
  location: SourceLocation | undefined;

  constructor(fn: TypedFunction, block = fn.entry) {
    this.fn = fn;
    this.block = block;
  }

  newLocal(type: Word): Expression & { op: "local" } {
    return { op: "local", type, index: this.fn.locals.push(type) - 1 };
  }

  assign(local: Expression & { op: "local" }, value: Expression): void {
    this.block.statements.push({ op: "assign", local: local.index, value, location: this.location });
  }

  /** An expression that is cheap to repeat. */
  hold(value: Expression): Expression {
    const isSimple = (it: Expression): boolean => it.op === "local" || isStatic(it);
    if (isSimple(value) || (value.op === "binary" && value.name === "pair" && isSimple(value.a) && isSimple(value.b)))
      return value;
    const local = this.newLocal(value.type);
    this.assign(local, value);
    return local;
  }

  load(type: Word, { address, offset, bytes, alias, alignment }: Access, isSigned = false): Expression {
    const local = this.newLocal(type);
    const { location } = this;
    this.block.statements.push({
      op: "load",
      local: local.index,
      isSigned,
      address,
      offset,
      bytes,
      alias,
      alignment,
      location,
    });
    return local;
  }

  store({ address, offset, bytes, alias, alignment }: Access, value: Expression): void {
    this.block.statements.push({
      op: "store",
      value,
      address,
      offset,
      bytes,
      alias,
      alignment,
      location: this.location,
    });
  }

  call(callee: TypedFunction | string, args: readonly Expression[], result: Word): Expression;
  call(callee: TypedFunction | string, args: readonly Expression[], result?: Word): Expression | undefined;
  call(callee: TypedFunction | string, args: readonly Expression[], result?: Word): Expression | undefined {
    const local = result && this.newLocal(result);
    this.block.statements.push({ op: "call", local: local?.index, callee, args, location: this.location });
    return local;
  }

  exit(exit: Unplaced<Exit>, ...successors: TypedBlock[]): void {
    this.block.exit = Object.assign(newExit(this.location), exit);
    this.block.successors = successors;
    this.block = newBlock();
  }

  jump(target: TypedBlock): void {
    this.exit({ op: "jump" }, target);
  }

  branch(value: Expression, yes: TypedBlock, no: TypedBlock): void {
    const known = valueOf(value);
    if (known !== undefined) return this.jump(known ? yes : no);
    if (value.op !== "binary" || value.name !== "and" || !isTest(value))
      return this.exit({ op: "branch", value }, yes, no);
    const second = newBlock();
    this.branch(value.a, second, no);
    this.block = second;
    this.branch(value.b, yes, no);
  }

  /** Leaves for `target` if `value` is not zero, and otherwise goes on. */
  leaveIf(value: Expression, target: TypedBlock): void {
    const next = newBlock();
    this.branch(value, target, next);
    this.block = next;
  }

  when(value: Expression, build: () => void): void {
    const [then, end] = [newBlock(), newBlock()];
    this.branch(value, then, end);
    this.block = then;
    build();
    this.jump(end);
    this.block = end;
  }

  /** Only the side that is taken runs. */
  choose(value: Expression, yes: () => Expression, no: () => Expression): Expression {
    const known = valueOf(value);
    if (known !== undefined) return known ? yes() : no();
    const [first, second, end] = [newBlock(), newBlock(), newBlock()];
    this.branch(value, first, second);
    let result: (Expression & { op: "local" }) | undefined;
    for (const [block, side] of [[first, yes] as const, [second, no] as const]) {
      this.block = block;
      const made = side();
      this.assign((result ??= this.newLocal(made.type)), made);
      this.jump(end);
    }
    this.block = end;
    return result!;
  }

  /** Runs `build` for each index from `from` up to, but without, `to`. */
  count(from: Expression, to: Expression, build: (index: Expression) => void): void {
    const [index, header, body, end] = [this.newLocal("i32"), newBlock(), newBlock(), newBlock()];
    this.assign(index, from);
    this.jump(header);
    this.block = header;
    this.branch({ op: "binary", type: "i32", name: "lt", a: index, b: to }, body, end);
    this.block = body;
    build(index);
    this.assign(index, { op: "binary", type: "i32", name: "add", a: index, b: constantOf("i32", 1) });
    this.jump(header);
    this.block = end;
  }

  /** Leaves the function with a result that nothing will look at. */
  returnAnything(): void {
    this.exit({ op: "return", value: this.fn.result && constantOf(this.fn.result, 0) });
  }
}
