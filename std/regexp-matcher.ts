// Runs the programs that compiler/frontend/regexp makes, by backtracking. What a match has found stays here until the next.
//
// The stack holds what to do after a failure, each entry with its last word on top:
//   position, address                  go on from there
//   old value, ~register               put the value back
//   limit, position, address + RUN     give back one more character of a greedy run, or take one more for a lazy one
import { __get, __notInHandler, __panic, __set } from "./intrinsics";
import { lengthOf, partOf, unitAt } from "./runtime/text";

/** The first units of a program. */
export const enum Header {
  Flags,
  /** The whole match counts as group 0. */
  Groups,
  Registers,
  /** The set of the units that a match can start with, or 0. */
  FirstUnits,
  /** Whether a match can only be at the start of the text. */
  IsAnchored,
  /** Where `>first>second>` is, with each group's name or nothing, or 0. */
  Names,
  Size,
}

/** The instructions, and their operands. */
const enum Op {
  Accept,
  Fail,
  /** unit */
  Unit,
  /** set */
  OneOf,
  /** set, least, most */
  Greedy,
  Lazy,
  /** address */
  Jump,
  /** address: goes there if what follows fails. */
  Fork,
  /** address: goes there first, and to what follows if that fails. */
  ForkAway,
  /** register: stores the position, or -1. */
  Save,
  Clear,
  /** register: fails if it holds the position. */
  Progress,
  /** two registers: notes the position and the height of the stack, and goes back to both. */
  Mark,
  Cut,
  /** One character to the left. */
  Back,
  /** whether that of a line will do */
  Start,
  End,
  /** whether the edge of a word is wanted */
  Boundary,
  /** a group's registers, whether it goes backwards, a table of capitals or 0 */
  Again,
  /** set, the table of its code points from U+10000 up, whether it goes backwards */
  CodePoint,
}

const NO_LIMIT = 0xffff;
const RUN = 0x10000;
/** In words. A stack that has grown is not kept. */
const SMALLEST_STACK = 64;
const LARGEST_STACK = 8192;

let keptRegisters: StaticArray<i32> | null = null;
let keptStack: StaticArray<i32> | null = null;

/** How many units of a sorted table, which starts with its length, are at most `unit`. */
function rankIn(program: string, table: i32, unit: i32): i32 {
  let low: i32 = 0;
  let high: i32 = unitAt(program, table);
  while (low < high) {
    const middle = (low + high) >> 1;
    if (unitAt(program, table + 1 + middle) <= unit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A set is a bit for each ASCII character, and a table of the higher units at which it begins and stops. */
function isIn(program: string, set: i32, unit: i32): boolean {
  "use inline";
  return (
    ((unit < 128 ? (unitAt(program, set + (unit >> 4)) as i32) >> (unit & 15) : rankIn(program, set + 8, unit)) & 1) !=
    0
  );
}

/** Where the units from `at` stop being in the set, or stop being outside it, or `end`. */
function runEnd(program: string, set: i32, isInside: boolean, text: string, at: i32, end: i32): i32 {
  "use inline";
  while (at < end && isIn(program, set, unitAt(text, at)) == isInside) at++;
  return at;
}

function isLineBreak(unit: i32): boolean {
  return unit == 10 || unit == 13 || (unit | 1) == 0x2029;
}

function isWordAt(text: string, at: i32): boolean {
  const unit: i32 = at >= 0 && at < lengthOf(text) ? unitAt(text, at) : 0;
  return ((unit | 0x20) >= 0x61 && (unit | 0x20) <= 0x7a) || (unit >= 0x30 && unit <= 0x39) || unit == 0x5f;
}

function capitalOf(program: string, table: i32, unit: i32): i32 {
  const rank = table == 0 ? 0 : rankIn(program, table, unit);
  return rank > 0 && unitAt(program, table + rank) == unit
    ? unitAt(program, table + unitAt(program, table) + rank)
    : unit;
}

/** The position after the back-reference at `pc`, or -1. A group that is not set counts as empty. */
function afterReference(program: string, pc: i32, text: string, at: i32): i32 {
  const group = (unitAt(program, pc + 1) as i32) >> 1;
  const start = startOf(group);
  if (start < 0 || endOf(group) < 0) return at;
  const count = endOf(group) - start;
  const isBackwards = unitAt(program, pc + 2) != 0;
  const from = isBackwards ? at - count : at;
  if (from < 0 || from + count > lengthOf(text)) return -1;
  const table: i32 = unitAt(program, pc + 3);
  for (let index = 0; index < count; index++) {
    if (capitalOf(program, table, unitAt(text, start + index)) != capitalOf(program, table, unitAt(text, from + index)))
      return -1;
  }
  return isBackwards ? from : from + count;
}

function isPairAt(text: string, at: i32): boolean {
  return at >= 0 && at + 1 < lengthOf(text) && unitAt(text, at) >> 10 == 0x36 && unitAt(text, at + 1) >> 10 == 0x37;
}

/** The position after the character that the instruction at `pc` takes, or -1. None starts inside a pair. */
function afterCodePoint(program: string, pc: i32, text: string, at: i32): i32 {
  const isBackwards = unitAt(program, pc + 3) != 0;
  const size = isPairAt(text, isBackwards ? at - 2 : at) ? 2 : 1;
  const from = isBackwards ? at - size : at;
  if (from < 0 || from >= lengthOf(text) || isPairAt(text, at - 1)) return -1;
  let isTaken = false;
  if (size == 1) isTaken = isIn(program, unitAt(program, pc + 1), unitAt(text, from));
  else {
    const code = ((unitAt(text, from) - 0xd7c0) << 10) + unitAt(text, from + 1) - 0xdc00;
    const table: i32 = unitAt(program, pc + 2);
    for (let edge = table + 1, left: i32 = unitAt(program, table); left > 0; left--, edge += 2)
      if (((unitAt(program, edge) as i32) << 16) + unitAt(program, edge + 1) <= code) isTaken = !isTaken;
  }
  return !isTaken ? -1 : isBackwards ? from : from + size;
}

function grown(stack: StaticArray<i32>): StaticArray<i32> {
  "use types";
  "use noinline";
  if (stack.length >= LARGEST_STACK) __panic("this regular expression has too many ways left to try");
  const larger = new StaticArray<i32>(2 * stack.length);
  for (let index = 0; index < stack.length; index++) __set(larger as never, index, __get(stack, index));
  return larger;
}

/** The end of the match that starts at `at`, or -1, in which case the groups' registers are as they were. */
function matchEnd(program: string, text: string, at: i32): i32 {
  const length = lengthOf(text);
  const registers = keptRegisters!;
  let stack = keptStack!;
  let top: i32 = 0;
  let pc: i32 = Header.Size;
  for (;;) {
    const op: i32 = unitAt(program, pc);
    const operand: i32 = unitAt(program, pc + 1);
    // An instruction that succeeds continues, and one that fails breaks.
    switch (op) {
      case Op.Accept:
        return at;
      case Op.Unit:
        if (at == length || unitAt(text, at) != operand) break;
        at++;
        pc += 2;
        continue;
      case Op.OneOf:
        if (at == length || !isIn(program, operand, unitAt(text, at))) break;
        at++;
        pc += 2;
        continue;
      case Op.Greedy:
      case Op.Lazy: {
        const least = at + unitAt(program, pc + 2);
        const most = unitAt(program, pc + 3) == NO_LIMIT ? length : min<i32>(at + unitAt(program, pc + 3), length);
        if (least > most) break;
        at = runEnd(program, operand, true, text, at, op == Op.Greedy ? most : least);
        if (at < least) break;
        const limit = op == Op.Greedy ? least : most;
        if (at != limit) {
          if (top + 3 > stack.length) stack = grown(stack);
          __set(stack as never, top, limit);
          __set(stack as never, top + 1, at);
          __set(stack as never, top + 2, pc + RUN);
          top += 3;
        }
        pc += 4;
        continue;
      }
      case Op.Jump:
        pc = operand;
        continue;
      case Op.Fork:
      case Op.ForkAway:
        if (top + 2 > stack.length) stack = grown(stack);
        __set(stack as never, top, at);
        __set(stack as never, top + 1, op == Op.Fork ? operand : pc + 2);
        top += 2;
        pc = op == Op.Fork ? pc + 2 : operand;
        continue;
      case Op.Save:
      case Op.Clear:
        if (top + 2 > stack.length) stack = grown(stack);
        __set(stack as never, top, __get(registers, operand));
        __set(stack as never, top + 1, ~operand);
        top += 2;
        __set(registers as never, operand, op == Op.Save ? at : -1);
        pc += 2;
        continue;
      case Op.Progress:
        if (__get(registers, operand) == at) break;
        pc += 2;
        continue;
      case Op.Mark:
        __set(registers as never, operand, at);
        __set(registers as never, operand + 1, top);
        pc += 2;
        continue;
      case Op.Cut:
        at = __get(registers, operand);
        top = __get(registers, operand + 1);
        pc += 2;
        continue;
      case Op.Back:
        if (at == 0) break;
        at--;
        pc++;
        continue;
      case Op.Start:
        if (at > 0 && (operand == 0 || !isLineBreak(unitAt(text, at - 1)))) break;
        pc += 2;
        continue;
      case Op.End:
        if (at < length && (operand == 0 || !isLineBreak(unitAt(text, at)))) break;
        pc += 2;
        continue;
      case Op.Boundary:
        if ((isWordAt(text, at - 1) != isWordAt(text, at)) != (operand != 0)) break;
        pc += 2;
        continue;
      case Op.Again:
        at = afterReference(program, pc, text, at);
        if (at < 0) break;
        pc += 4;
        continue;
      case Op.CodePoint:
        at = afterCodePoint(program, pc, text, at);
        if (at < 0) break;
        pc += 4;
        continue;
    }
    for (;;) {
      if (top == 0) return -1;
      top -= 2;
      at = __get(stack, top);
      pc = __get(stack, top + 1);
      if (pc < 0) {
        __set(registers as never, ~pc, at);
        continue;
      }
      if (pc < RUN) break;
      pc -= RUN;
      if (unitAt(program, pc) == Op.Greedy) at--;
      else if (isIn(program, unitAt(program, pc + 1), unitAt(text, at))) at++;
      else {
        top--;
        continue;
      }
      // The run's entry stays until it has reached its limit.
      __set(stack as never, top, at);
      top += at == __get(stack, top - 1) ? -1 : 2;
      pc += 4;
      break;
    }
  }
}

/** Looks for the first match from `start` on, or if `isSticky` only there. */
export function findMatch(program: string, text: string, start: i32, isSticky: boolean): boolean {
  __notInHandler();
  const count: i32 = unitAt(program, Header.Registers);
  let registers = keptRegisters;
  if (registers === null || registers.length < count) keptRegisters = registers = new StaticArray<i32>(count);
  if (keptStack === null) keptStack = new StaticArray<i32>(SMALLEST_STACK);
  for (let index = 2; index < count; index++) __set(registers as never, index, -1);
  const first: i32 = unitAt(program, Header.FirstUnits);
  // A pattern that has first units takes at least one.
  const room = first == 0 ? lengthOf(text) : lengthOf(text) - 1;
  const last = min<i32>(unitAt(program, Header.IsAnchored) != 0 ? 0 : isSticky ? start : room, room);
  for (let at = start; at <= last; at++) {
    if (first != 0) at = runEnd(program, first, false, text, at, last + 1);
    const end = at <= last ? matchEnd(program, text, at) : -1;
    if (end < 0) continue;
    __set(registers as never, 0, at);
    __set(registers as never, 1, end);
    return true;
  }
  return false;
}

/** Of a group of the last match, or -1. */
export function startOf(group: i32): i32 {
  return __get(keptRegisters!, 2 * group);
}

export function endOf(group: i32): i32 {
  return __get(keptRegisters!, 2 * group + 1);
}

/** What a group of the last match holds, which for one that took no part is nothing. */
export function textOf(text: string, group: i32): string {
  return partOf(text, startOf(group), endOf(group));
}
