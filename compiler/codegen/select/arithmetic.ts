// Additions, logic and shifts.
import { type ShiftType, isArmImmediate } from "../../asm/arm.ts";
import { isPowerOfTwo, trailingZeros } from "../../ir/arithmetic.ts";
import type { Binary, Value, Wide } from "../../ir/ir.ts";
import { Operation } from "../machine.ts";
import { splitArmImmediate } from "../target.ts";
import { multiplyRegisters, needsMultiplier, scaledProduct } from "./multiply.ts";
import { type Selector, constantOf } from "./selector.ts";

const SHIFTS = { shl: "lsl", shr: "lsr", sar: "asr", ror: "ror" } as const;

export function selectAdd(selector: Selector, [left, right]: Value[]): number {
  const constant = constantOf(right);
  if (!selector.thumb && (constant === undefined || !(isArmImmediate(constant) || isArmImmediate(-constant | 0)))) {
    for (const [part, addend] of [
      [left, right],
      [right, left],
    ]) {
      if (!selector.canAbsorb(part)) continue;
      if (part.op === "mul" && needsMultiplier(selector, part))
        return multiplyRegisters(selector, part.args, selector.register(addend));
      if (asFunnel(part)) return addInParts(selector, "add", addend, part);
    }
  }
  if (constant !== undefined) return addConstant(selector, selector.register(left), constant);
  return selector.binary("add", selector.register(left), selector.register(right));
}

/** The word of a 64-bit value that starts at bit `amount`, which is how a fixed-point product ends. */
function asFunnel({ op, args }: Value): { low: Value; high: Value; amount: number } | undefined {
  if (op !== "or") return undefined;
  const [down, up] = args[0].op === "shr" ? args : [args[1], args[0]];
  const amount = shiftAmount(down);
  if (down.op !== "shr" || up.op !== "shl" || amount === undefined || shiftAmount(up) !== 32 - amount) return undefined;
  return { low: down.args[0], high: up.args[0], amount };
}

/** The halves of a funnel share no bit, so each can be added with its shift. */
function addInParts(selector: Selector, op: "add" | "sub", start: Value, funnel: Value): number {
  return funnel.args.reduce(
    (sum, half) => selector.compute(op, [sum], selector.operand(selector.register(half))),
    selector.register(start),
  );
}

export function addConstant(selector: Selector, register: number, constant: number): number {
  if (constant === 0) return register;
  const forms = [
    ["add", constant],
    ["sub", -constant | 0],
  ] as const;
  for (const [op, value] of forms) {
    if (selector.thumb ? value >>> 0 < 256 : isArmImmediate(value)) return selector.withImmediate(op, register, value);
  }
  // In a loop the constant can wait in a register.
  for (const [op, value] of selector.inLoop ? [] : forms) {
    const parts = selector.thumb ? (value >>> 0 <= 510 ? [255, value - 255] : undefined) : splitArmImmediate(value);
    if (parts) return selector.withImmediate(op, selector.withImmediate(op, register, parts[0]), parts[1]);
  }
  return selector.binary("add", register, selector.number(constant));
}

export function selectSubtract(selector: Selector, [left, right]: Value[]): number {
  const subtrahend = constantOf(right);
  if (subtrahend !== undefined) return addConstant(selector, selector.register(left), -subtrahend | 0);
  const minuend = constantOf(left);
  if (minuend === 0 || (minuend !== undefined && !selector.thumb && isArmImmediate(minuend))) {
    return selector.withImmediate("rsb", selector.register(right), minuend);
  }
  if (!selector.thumb && selector.canAbsorb(right) && asFunnel(right)) return addInParts(selector, "sub", left, right);
  return selector.binary("sub", selector.register(left), selector.register(right));
}

export function selectOr(selector: Selector, op: "orr" | "eor", instruction: Binary): number {
  const [left, right] = instruction.args;
  const funnel = selector.thumb ? asFunnel(instruction) : undefined;
  const product = funnel && scaledProduct(selector, funnel.low, funnel.high, funnel.amount);
  if (product !== undefined) return product;
  const register = selector.register(left);
  const constant = constantOf(right);
  if (constant === -1 && op === "eor") return selector.compute("mvn", [], selector.operand(register));
  if (constant !== undefined && !selector.thumb) {
    if (isArmImmediate(constant)) return selector.withImmediate(op, register, constant);
    const parts = selector.inLoop ? undefined : splitArmImmediate(constant);
    if (parts) return selector.withImmediate(op, selector.withImmediate(op, register, parts[0]), parts[1]);
  }
  return selector.binary(op, register, selector.register(right));
}

export function selectAnd(selector: Selector, [left, right]: Value[]): number {
  const mask = constantOf(right);
  if (mask !== undefined) return selectMask(selector, left, mask);
  for (const [kept, cleared] of [
    [left, right],
    [right, left],
  ]) {
    if (cleared.op === "xor" && constantOf(cleared.args[1]) === -1 && selector.isNear(cleared)) {
      return selector.binary("bic", selector.register(kept), selector.register(cleared.args[0]));
    }
  }
  return selector.binary("and", selector.register(left), selector.register(right));
}

function selectMask(selector: Selector, value: Value, mask: number): number {
  const register = selector.register(value);
  if (!selector.thumb) {
    // With the mask waiting in a register, the shift comes free.
    if (selector.inLoop && shiftAmount(value) !== undefined && selector.canAbsorb(value))
      return selector.binary("and", selector.number(mask), register);
    if (isArmImmediate(mask)) return selector.withImmediate("and", register, mask);
    if (isArmImmediate(~mask)) return selector.withImmediate("bic", register, ~mask);
  }
  const field = extractField(selector, value, mask);
  if (field !== undefined) return field;
  if (!selector.inLoop && mask >>> 0 > 255) {
    if (isLowMask(mask)) return twoShifts(selector, register, "lsl", Math.clz32(mask), "lsr", Math.clz32(mask));
    const zeros = trailingZeros(mask);
    if (isLowMask(~mask)) return twoShifts(selector, register, "lsr", zeros, "lsl", zeros);
  }
  if (selector.thumb && ~mask >>> 0 < 256) return selector.binary("bic", register, selector.number(~mask));
  return selector.binary("and", register, selector.number(mask));
}

/** A shift and a mask as two shifts, which need no constant. */
function extractField(selector: Selector, value: Value, mask: number): number | undefined {
  const amount = shiftAmount(value);
  if (amount === undefined || !selector.canAbsorb(value)) return undefined;
  const source = selector.register(value.args[0]);
  const spare = Math.clz32(mask);
  if ((value.op === "shr" || value.op === "sar") && isLowMask(mask) && spare >= amount) {
    return twoShifts(selector, source, "lsl", spare - amount, "lsr", spare);
  }
  if (value.op === "shl" && isLowMask(mask >>> amount)) {
    return twoShifts(selector, source, "lsl", spare + amount, "lsr", spare);
  }
  return undefined;
}

export function selectShift(selector: Selector, instruction: Binary, op: keyof typeof SHIFTS): number {
  const [value, count] = instruction.args;
  const register = selector.register(value);
  const shift = SHIFTS[op];
  const constant = constantOf(count);
  if (constant === undefined) return selector.compute("mov", [], { uses: [register, selector.register(count)], shift });
  const amount = constant & (op === "ror" ? 31 : 255);
  if (amount === 0) return register;
  if (amount > 31) return op === "sar" ? selector.shifted(register, "asr", 31) : selector.number(0);
  if (op === "ror" && selector.thumb) {
    return selector.compute("mov", [], { uses: [register, selector.number(amount)], shift });
  }
  const mask = value.op === "and" && selector.canAbsorb(value) ? constantOf(value.args[1]) : undefined;
  if (mask !== undefined && (selector.thumb || !(isArmImmediate(mask) || isArmImmediate(~mask)))) {
    const source = selector.register(value.args[0]);
    const spare = Math.clz32(mask);
    if (op === "shl" && isLowMask(mask) && spare >= amount) {
      return twoShifts(selector, source, "lsl", spare, "lsr", spare - amount);
    }
    if (op === "shr" && isLowMask(mask >>> amount)) {
      return twoShifts(selector, source, "lsl", spare, "lsr", spare + amount);
    }
  }
  return selector.shifted(register, shift, amount);
}

function twoShifts(selector: Selector, source: number, first: ShiftType, by: number, second: ShiftType, then: number) {
  return selector.shifted(selector.shifted(source, first, by), second, then);
}

/** The count of a shift by a constant from 1 to 31. */
export function shiftAmount(value: Value): number | undefined {
  const amount = value.op === "shl" || value.op === "shr" || value.op === "sar" ? constantOf(value.args[1]) : undefined;
  return amount !== undefined && amount > 0 && amount < 32 ? amount : undefined;
}

/** Some low bits, but not all. */
export function isLowMask(mask: number): boolean {
  return mask > 0 && isPowerOfTwo((mask + 1) | 0);
}

export function selectWide(selector: Selector, instruction: Wide): number {
  const [aLow, aHigh, bLow, bHigh] = instruction.args;
  const adds = instruction.op === "addHigh";
  const [low, high] = [selector.fresh(), selector.fresh()];
  const uses = [aLow, bLow, aHigh, bHigh].map((value) => selector.register(value));
  selector.emit(new Operation(adds ? "addWide" : "subWide", [low, high], uses));
  provideLowWord(selector, adds ? "add" : "sub", aLow, bLow, low);
  return high;
}

/** Makes `register` stand for the block's `left op right` from here on, if it has one. */
export function provideLowWord(
  selector: Selector,
  op: "add" | "sub" | "mul",
  left: Value,
  right: Value,
  register: number,
) {
  const rarer = selector.usersOf(left).length <= selector.usersOf(right).length ? left : right;
  for (const user of selector.usersOf(rarer)) {
    if (user.op !== op || user.block !== selector.source) continue;
    const [a, b] = user.args;
    if ((a === left && b === right) || (op !== "sub" && a === right && b === left))
      selector.registers[user.id] = register;
  }
}
