// Small questions about values and functions.
import { AliasClass } from "../abi.ts";
import type { WideOperation } from "../program.ts";
import { asHelper } from "./helpers.ts";
import type { Block, Call, Instruction, IrFunction, Phi, Terminator, Value } from "./ir.ts";

/** Anything with arguments. */
export type User = Phi | Instruction | Terminator;

export function isTerminator(user: User): user is Terminator {
  return (user as Value).id < 0;
}

export function isConstant(value: Value, expected: number): boolean {
  return value.op === "constant" && value.value === expected;
}

/** The constant second operand of `value`, if it is an `op` and has one. */
export function constantOperand(value: Value, op: Value["op"]): number | undefined {
  if (value.op !== op) return undefined;
  const operand = value.args[1];
  return operand.op === "constant" ? operand.value : undefined;
}

/** The numbers, if all the values are constants. */
export function constantsOf(values: readonly Value[]): number[] | undefined {
  return values.every((value) => value.op === "constant") ? values.map(({ value }) => value) : undefined;
}

/** For looking things up by id. */
export function emptyTable<T>(length: number): (T | undefined)[] {
  const table: (T | undefined)[] = [];
  table.length = length;
  return table;
}

/** `value` as something plus a constant. */
export function splitOffset(value: Value): [Value, number] {
  const offset = constantOperand(value, "add");
  return offset === undefined ? [value, 0] : [value.args[0], offset];
}

/** Depends only on its arguments, so it may be dropped, shared or run early. */
export function isPure(instruction: Instruction): boolean {
  switch (instruction.op) {
    case "load":
    case "store":
    case "check":
    case "directive":
    case "stackPointer":
      return false;
    case "call":
      return asHelper(instruction.callee) !== undefined || operationOf(instruction) !== undefined;
    default:
      return true;
  }
}

export function operationOf(user: User): WideOperation | undefined {
  return user.op === "call" && user.callee.kind === "function" ? user.callee.hints.operation : undefined;
}

export function isVolatile(instruction: Instruction): boolean {
  return (instruction.op === "load" || instruction.op === "store") && instruction.alias === AliasClass.Volatile;
}

export function isCallOf(value: Value, name: string): value is Call {
  return value.op === "call" && (value.callee as { name?: string }).name === name;
}

export function forEachUser(fn: IrFunction, visit: (user: User, block: Block) => void): void {
  for (const block of fn.blocks) {
    for (const phi of block.phis) visit(phi, block);
    for (const instruction of block.instructions) visit(instruction, block);
    visit(block.terminator, block);
  }
}

export function callsIn(fn: IrFunction): Call[] {
  const calls: Call[] = [];
  for (const block of fn.blocks) {
    for (const instruction of block.instructions) if (instruction.op === "call") calls.push(instruction);
  }
  return calls;
}

/** How often each value is an argument, by id. */
export function countUses(fn: IrFunction): Int32Array {
  const uses = new Int32Array(fn.valueCount);
  forEachUser(fn, (user) => {
    for (const arg of user.args) uses[arg.id]++;
  });
  return uses;
}

/** The users of each value, by id, once for each use. */
export function findUsers(fn: IrFunction): (User[] | undefined)[] {
  const users = emptyTable<User[]>(fn.valueCount);
  forEachUser(fn, (user) => {
    for (const arg of user.args) (users[arg.id] ??= []).push(user);
  });
  return users;
}

/** The argument that a phi takes from one predecessor. */
export function incoming(phi: Phi, predecessor: Block): Value {
  return phi.args[blockOf(phi).predecessors.indexOf(predecessor)];
}

export function blockOf(value: Phi | Instruction): Block {
  if (!value.block) throw new Error(`v${value.id} is in no block`);
  return value.block;
}

/** Roughly how many machine instructions the blocks become. */
export function sizeOf(blocks: readonly Block[]): number {
  let size = 0;
  for (const block of blocks) {
    for (const instruction of block.instructions) size += sizeOfInstruction(instruction);
    const exit = block.terminator;
    if (exit.op === "switch") size += 3 + exit.cases.length;
    else if (exit.op === "branch" || exit.op === "panic") size += 2;
  }
  return size;
}

export function sizeOfInstruction({ op, args }: Instruction): number {
  if (op === "call") return 2 + args.length;
  return op === "select" ? 3 : op === "check" || op === "compare" ? 2 : op === "directive" ? 0 : 1;
}
