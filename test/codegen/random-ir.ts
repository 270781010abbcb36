// Seeded random programs in the IR. Each works on one array, whose final bytes are its result.
import { AliasClass } from "../../compiler/abi.ts";
import { Builder, address, jump, newBlock, newData, newFunction, terminate } from "../../compiler/ir/build.ts";
import type { Block, Condition, DataObject, IrFunction, Placement, Value, Width } from "../../compiler/ir/ir.ts";
import { Variables } from "../../compiler/ir/variables.ts";
import { verifyFunction } from "../../compiler/ir/verify.ts";

export interface RandomProgram {
  /** The first takes nothing and is the one to call. */
  functions: IrFunction[];
  cells: DataObject;
  messages: DataObject;
}

export interface Shape {
  /** Statements in each function, at most. */
  statements: number;
  /** Variables in each function, at most. */
  variables: number;
  placements: Placement[];
}

export const THUMB_ROM: Placement = { region: "rom", instructionSet: "thumb", worth: 0.0012 };
export const ARM_IWRAM: Placement = { region: "iwram", instructionSet: "arm", worth: 0.0004 };
export const ARM_ROM: Placement = { region: "rom", instructionSet: "arm", worth: 0.0012 };

export const BIOS_DIVIDE = 6;

const CONDITIONS: Condition[] = ["eq", "ne", "lt", "le", "gt", "ge", "ltu", "leu", "gtu", "geu"];
const OPS = ["add", "add", "add", "sub", "sub", "mul", "and", "and", "or", "xor", "xor", "mulhs", "mulhu"] as const;
/** The array has a part of this size for each alias class. */
const PART = 512;

export function randomProgram(seed: number, shape: Shape): RandomProgram {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const below = (limit: number) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) % limit;
  };
  const cells = newData(
    "cells",
    Uint8Array.from({ length: 3 * PART }, () => below(256)),
    4,
  );
  const messages = newData("messages", new Uint8Array(64), 4);
  const functions: IrFunction[] = [];
  for (let index = 1 + below(4); index >= 0; index--) {
    const fn = newFunction(`f#${index}`, index === 0 ? 0 : below(8), index === 0 ? 0 : below(3));
    fn.placement = shape.placements[below(shape.placements.length)];
    fn.exported = index === 0;
    fn.heat = [0, 1e-5, 1e-3, 0.1][below(4)];
    new FunctionMaker(fn, { functions, cells, messages }, below).make(shape);
    verifyFunction(fn);
    functions.unshift(fn);
  }
  return { functions, cells, messages };
}

class FunctionMaker {
  private readonly b: Builder;
  private readonly variables: Variables<number>;
  private readonly program: RandomProgram;
  private readonly below: (limit: number) => number;
  private count = 0;
  private nextPrivate = 1e6;
  private budget = 0;
  private callsLeft = 4;
  private readonly loops: { next: Block; exit: Block }[] = [];

  constructor(fn: IrFunction, program: RandomProgram, below: (limit: number) => number) {
    this.b = new Builder(fn, fn.blocks[0] ?? newBlock(fn));
    this.variables = new Variables(fn);
    this.program = program;
    this.below = below;
  }

  make(shape: Shape): void {
    const { b } = this;
    this.count = 1 + this.below(shape.variables);
    this.budget = 1 + this.below(shape.statements);
    for (let key = 0; key < this.count; key++) {
      this.set(
        key,
        b.fn.parameters[key] ?? (this.below(4) ? b.load(this.cell(4 * this.below(128)), 4, false, 0) : this.constant()),
      );
    }
    while (this.budget > 0) this.statement(0);
    for (let key = 0; key < this.count; key++) {
      if (this.below(4)) b.store(this.cell(4 * this.below(384)), this.get(key), 4, AliasClass.Any);
    }
    this.leave();
    this.variables.finish();
  }

  private pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  private get(key = this.below(this.count)): Value {
    return this.variables.read(key, this.b.block);
  }

  private set(key: number, value: Value): void {
    this.variables.write(key, this.b.block, value);
  }

  private cell(offset: number): Value {
    return address(this.b.fn, this.program.cells, offset);
  }

  private constant(): Value {
    const small = this.below(256);
    const shift = this.below(32);
    return this.b.value(
      this.pick([
        0,
        1,
        -1,
        small & 7,
        -(small & 7),
        small,
        small,
        -small,
        small + 255,
        small << shift,
        ~(small << shift),
        1 << shift,
        -1 >>> shift,
        -1 << shift,
        (1 << shift) + 1,
        this.below(65536),
        this.below(2 ** 32),
        0x7fffffff,
        -0x80000000,
      ]) | 0,
    );
  }

  private operand(depth: number): Value {
    return this.below(3) ? this.expression(depth) : this.constant();
  }

  private condition(depth: number): [Condition, Value, Value] {
    if (this.below(4) === 0) {
      const mask = this.below(2) ? this.b.value(1 << this.below(32)) : this.operand(0);
      return [this.pick(["eq", "ne"] as const), this.b.binary("and", this.expression(depth), mask), this.b.value(0)];
    }
    return [this.pick(CONDITIONS), this.expression(depth), this.below(5) ? this.operand(depth) : this.b.value(0)];
  }

  private place(depth: number): [Value, Width, number] {
    const { b } = this;
    const width = this.pick([1, 2, 4, 4] as const);
    const part = this.below(3);
    const alias = this.pick([
      AliasClass.Any,
      AliasClass.Volatile,
      AliasClass.FirstFree + part,
      AliasClass.FirstFree + part,
    ]);
    if (this.below(3) === 0)
      return [this.cell(part * PART + width * this.below(this.pick([8, PART / width]))), width, alias];
    const index = b.binary("shl", b.binary("and", this.expression(depth), 31), Math.log2(width));
    const element = b.binary("add", index, this.cell(part * PART + 128));
    return [b.binary("add", element, this.below(2) ? 0 : width * (this.below(80) - 16)), width, alias];
  }

  private expression(depth: number): Value {
    const { b } = this;
    if (depth <= 0) return this.get();
    const inner = () => this.expression(depth - 1 - this.below(2));
    switch (this.below(15)) {
      case 8: {
        const [x, y, amount] = [inner(), this.operand(0), 1 + this.below(20)];
        const high = b.binary(this.pick(["mulhs", "mulhu"] as const), x, y);
        return b.binary("or", b.binary("shr", b.binary("mul", x, y), amount), b.binary("shl", high, 32 - amount));
      }
      case 0:
      case 1:
      case 2:
        return b.binary(
          this.pick(["shl", "shl", "shr", "shr", "sar", "ror"] as const),
          inner(),
          this.below(5) ? this.below(33) : inner(),
        );
      case 3:
      case 4: {
        const [from, width, alias] = this.place(depth - 1);
        return b.load(from, width, width < 4 && this.below(2) === 0, alias);
      }
      case 5:
        return b.compare(...this.condition(depth - 1));
      case 6:
        return b.select(...this.condition(depth - 1), this.operand(depth - 1), this.operand(depth - 1));
      case 7:
        return this.below(2)
          ? b.binary("sub", this.below(2) ? 0 : this.constant(), inner())
          : b.binary("xor", inner(), -1);
      default:
        return b.binary(this.pick(OPS), inner(), this.operand(depth - 1));
    }
  }

  private body(depth: number): void {
    for (let left = this.below(5); left > 0; left--) this.statement(depth + 1);
  }

  private leave(): void {
    const args = Array.from({ length: this.b.fn.results }, () => this.operand(1));
    terminate(this.b.block, { op: "return", args, location: undefined });
  }

  private statement(depth: number): void {
    const { b } = this;
    const assign = (value: Value) => this.set(this.below(this.count), value);
    b.location = { file: "random.ts", line: 1 + this.below(50), column: 1 };
    const kind = this.below(this.budget-- > 0 && depth < 4 ? 24 : 16);
    if (kind < 5) {
      assign(this.expression(1 + this.below(3)));
    } else if (kind < 8) {
      const key = this.below(this.count);
      this.set(key, b.binary(this.pick(OPS), this.get(key), this.operand(1)));
    } else if (kind < 11) {
      const [to, width, alias] = this.place(1);
      b.store(to, this.operand(2), width, alias);
    } else if (kind === 11) {
      const [aLow, aHigh, bLow, bHigh] = [this.get(), this.operand(0), this.operand(0), this.operand(0)];
      const op = this.pick(["add", "sub", "mul"] as const);
      const steps = [
        () => assign(b.binary(op, aLow, bLow)),
        () => assign(op === "mul" ? b.binary("mulhs", aLow, bLow) : b.wide(`${op}High`, [aLow, aHigh, bLow, bHigh])),
      ];
      for (const step of this.below(2) ? steps : steps.reverse()) step();
    } else if (kind === 12) {
      const condition = this.condition(1);
      for (let left = 2; left > 0; left--) assign(b.select(...condition, this.operand(1), this.get()));
    } else if (kind === 13) {
      const message = { target: this.program.messages, offset: this.below(64) };
      if (this.below(4)) b.check("ne", this.expression(1), 0x1234567, message);
      else
        b.check(
          this.pick(["ltu", "leu", "lt"] as const),
          b.binary("and", this.get(), 1023),
          this.pick([512, 900, 1000, 1024]),
          message,
        );
    } else if (kind === 14) {
      this.fields();
    } else if (kind === 15) {
      this.call(assign);
    } else if (kind < 20) {
      this.branch(depth);
    } else if (kind < 23) {
      this.loop(depth);
    } else {
      this.switch(depth);
    }
  }

  /** Neighbouring words through one pointer. */
  private fields(): void {
    const { b } = this;
    const base = b.binary("add", b.binary("and", this.get(), 0xfc), this.cell(64));
    const first = this.below(6) - 3;
    const stores = this.below(2);
    for (let left = 2 + this.below(4); left > 0; left--) {
      const field = b.binary("add", base, 4 * (first + this.pick([left, left, left, 1])));
      if (this.below(8) ? stores : !stores) b.store(field, this.operand(this.below(2)), 4, AliasClass.FirstFree);
      else this.set(this.below(this.count), b.load(field, 4, false, AliasClass.FirstFree));
    }
  }

  private call(assign: (value: Value) => void): void {
    const { b } = this;
    const callee = this.program.functions[this.below(this.program.functions.length || 1)];
    if (this.below(6) === 0) {
      const quotient = b.call(
        { kind: "bios", number: BIOS_DIVIDE },
        [b.binary("sar", this.get(), 1), b.value(1 + this.below(99))],
        2,
      );
      assign(b.second(quotient));
      return assign(quotient);
    }
    if (!callee || this.loops.length > 1 || this.callsLeft-- <= 0) return;
    const args = callee.parameters.map(() => this.operand(this.below(2)));
    const call = this.below(4)
      ? b.call(callee, args, callee.results)
      : b.call({ kind: "indirect" }, [...args, address(b.fn, callee)], callee.results);
    if (callee.results > 1) assign(b.second(call));
    if (callee.results > 0) assign(call);
  }

  private branch(depth: number): void {
    const { b } = this;
    const [yes, no, join] = [newBlock(b.fn), newBlock(b.fn), newBlock(b.fn)];
    const hasElse = this.below(2) === 0;
    const otherwise = hasElse ? no : join;
    if (this.below(3) === 0) {
      const second = newBlock(b.fn);
      b.branch(...this.condition(0), this.below(2) ? yes : otherwise, second);
      b.block = second;
    }
    b.branch(...this.condition(this.below(2)), yes, otherwise);
    b.block = yes;
    this.body(depth);
    const loop = this.loops[this.below(this.loops.length * 3 + 1)];
    if (loop) jump(b.block, this.below(2) ? loop.next : loop.exit);
    else if (depth > 0 && this.below(24) === 0) this.leave();
    else jump(b.block, join);
    b.block = no;
    if (hasElse) this.body(depth);
    jump(b.block, join);
    b.block = join;
  }

  /** Walks a pointer through the array. Some can be entered in the middle. */
  private loop(depth: number): void {
    const { b } = this;
    if (this.loops.length > 2) return;
    const [counter, pointer] = [this.nextPrivate++, this.nextPrivate++];
    const [head, next, exit] = [newBlock(b.fn), newBlock(b.fn), newBlock(b.fn)];
    const width = this.pick([1, 2, 4, 4] as const);
    const stride = this.pick([1, 1, 2, 3, -1, -2]);
    const step = this.below(5) ? b.value(width * stride) : b.binary("and", this.get(), 12);
    const access = (index: number) => {
      const at = b.binary("add", this.get(pointer), width * index);
      if (this.below(2)) b.store(at, this.get(), width, AliasClass.Any);
      else
        this.set(
          this.below(this.count),
          b.binary("add", this.get(), b.load(at, width, width < 4 && this.below(2) === 0, AliasClass.Any)),
        );
    };
    this.set(counter, b.value(1 + this.below(4)));
    this.set(pointer, this.cell(256));
    if (this.below(10) === 0) b.branch(...this.condition(0), head, next);
    else jump(b.block, head);
    b.block = head;
    this.loops.push({ next, exit });
    const accessesFirst = this.below(2) === 0;
    if (!accessesFirst) this.body(depth);
    for (let index = 0; index < Math.abs(stride); index++) access(this.below(6) ? index : this.below(4) - 1);
    if (accessesFirst) this.body(depth);
    const staysInBlock = next.predecessors.length === 0;
    this.loops.pop();
    if (staysInBlock) {
      jump(next, exit);
    } else {
      jump(b.block, next);
      b.block = next;
    }
    this.set(pointer, b.binary("add", this.get(pointer), step));
    if (this.below(3) === 0) access(this.below(3) - 1);
    this.set(counter, b.binary("add", this.get(counter), -1));
    b.branch(this.pick(["ne", "gt", "gtu"] as const), this.get(counter), 0, head, exit);
    b.block = exit;
    if (this.below(4) === 0) access(0);
  }

  private switch(depth: number): void {
    const { b } = this;
    const join = newBlock(b.fn);
    const arms = Array.from({ length: 1 + this.below(4) }, () => newBlock(b.fn));
    const successors = [...arms, join];
    const isComplete = this.below(2) === 0;
    const cases = Array.from({ length: isComplete ? 8 : 5 }, (_, at) =>
      at < successors.length ? at : this.below(successors.length),
    );
    const fallback = isComplete ? undefined : this.below(successors.length);
    terminate(
      b.block,
      { op: "switch", args: [b.binary("and", this.get(), 7)], location: undefined, cases, fallback },
      ...successors,
    );
    arms.forEach((arm, index) => {
      b.block = arm;
      this.body(depth);
      jump(b.block, this.below(4) ? join : successors[index + 1]);
    });
    b.block = join;
  }
}
