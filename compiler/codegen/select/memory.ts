// Loads, stores and their address modes.
import { isArmImmediate } from "../../asm/arm.ts";
import type { TransferOp } from "../../asm/thumb.ts";
import type { IrFunction, Load, Store, Value } from "../../ir/ir.ts";
import { type Literal, Operation, literalKey, transferWidth } from "../machine.ts";
import { literalCost } from "../target.ts";
import { addConstant } from "./arithmetic.ts";
import { type Operand, type Selector, constantOf, literalOf } from "./selector.ts";

export function selectAccess(selector: Selector, access: Load | Store): number | undefined {
  const op = transferOp(selector, access);
  const [base, offset] = addressMode(selector, op, access);
  const operation =
    access.op === "load"
      ? new Operation(op, [selector.fresh()], [base, ...offset.uses], offset.immediate)
      : new Operation(op, [], [selector.register(access.args[1]), base, ...offset.uses], offset.immediate);
  operation.shift = offset.shift;
  operation.amount = offset.amount ?? 0;
  operation.alias = access.alias;
  return selector.emit(operation).defs[0];
}

function transferOp(selector: Selector, access: Load | Store): TransferOp {
  if (access.op === "store") return access.width === 4 ? "str" : access.width === 2 ? "strh" : "strb";
  if (access.width === 4) return "ldr";
  // The signed loads have fewer address modes.
  if (access.signed && !usesOnlyLowBytes(selector, access, access.width, 4))
    return access.width === 2 ? "ldrsh" : "ldrsb";
  return access.width === 2 ? "ldrh" : "ldrb";
}

function usesOnlyLowBytes(selector: Selector, value: Value, bytes: number, depth: number): boolean {
  const users = selector.usersOf(value);
  return (
    depth > 0 &&
    users.length <= 2 &&
    users.every((user) => {
      switch (user.op) {
        case "store":
          return user.args[0] !== value && user.width <= bytes;
        case "add":
        case "sub":
        case "and":
        case "or":
        case "xor":
          return usesOnlyLowBytes(selector, user, bytes, depth - 1);
        default:
          return false;
      }
    })
  );
}

/** Whether `op` can hold this offset itself. */
export function offsetFits(thumb: boolean, op: TransferOp, offset: number): boolean {
  if (!thumb) return Math.abs(offset) <= (canShiftOffset(op) ? 4095 : 255);
  const width = transferWidth(op);
  return op !== "ldrsb" && op !== "ldrsh" && offset >= 0 && offset < 32 * width && offset % width === 0;
}

function canShiftOffset(op: TransferOp): boolean {
  return op === "ldr" || op === "str" || op === "ldrb" || op === "strb";
}

function addressMode(selector: Selector, op: TransferOp, access: Value): [number, Operand] {
  const address = access.args[0];
  const literal = literalOf(address);
  if (literal) {
    const anchor = selector.anchors.get(literalKey(literal)) ?? literal;
    return displaced(selector, op, selector.literal(anchor), (literal.addend - anchor.addend) | 0);
  }
  if (address.op === "add" && (onlyAddresses(selector, address) || isPointerStep(selector, op, address))) {
    const [left, right] = address.args;
    const offset = constantOf(right);
    // A part of the sum may lie outside its object, so it must not stand in for the pointer while the collector runs.
    if (offset !== undefined) {
      const hidden = left.op === "add" && selector.mayCallBetween(address, access);
      if (!hidden && (selector.isNear(address) || offsetFits(selector.thumb, op, offset))) {
        return displaced(selector, op, selector.register(left), offset);
      }
    } else if (selector.isNear(address) && (literalOf(right) || !selector.mayCallBetween(address, access))) {
      const [a, b] = [selector.register(left), selector.register(right)];
      for (const [base, index] of canShiftOffset(op)
        ? [
            [a, b],
            [b, a],
          ]
        : []) {
        const operand = selector.operand(index);
        if (operand.amount) return [base, operand];
      }
      // One addition with the shift in it serves the access as well as the shift alone would.
      if (!selector.operand(a).amount && !selector.operand(b).amount) return [a, { uses: [b] }];
    }
  }
  return displaced(selector, op, selector.register(address), 0);
}

function onlyAddresses(selector: Selector, value: Value): boolean {
  const users = selector.usersOf(value);
  return users.length < 32 && users.every(({ op, args }) => op === "load" || (op === "store" && args[1] !== value));
}

/** The access can use the old pointer, and leave the step to be done last or to be folded in. */
function isPointerStep(selector: Selector, op: TransferOp, { args: [pointer, step], block }: Value): boolean {
  return (
    pointer.op === "phi" &&
    block !== undefined &&
    selector.source.frequency <= block.frequency &&
    step.op === "constant" &&
    offsetFits(selector.thumb, op, step.value)
  );
}

function displaced(selector: Selector, op: TransferOp, base: number, offset: number): [number, Operand] {
  if (offsetFits(selector.thumb, op, offset)) return [base, { uses: [], immediate: offset }];
  if (selector.thumb) {
    // Only a small loop is sure to have a register for the offset.
    if (
      offset < 0 &&
      offset >= -7 &&
      offsetFits(true, op, 0) &&
      !(selector.inLoop && selector.source.instructions.length < 10)
    ) {
      return [addConstant(selector, base, offset), { uses: [], immediate: 0 }];
    }
  } else if (!selector.inLoop) {
    const rest = offset & (canShiftOffset(op) ? 4095 : 255);
    if (isArmImmediate(offset - rest))
      return [addConstant(selector, base, offset - rest), { uses: [], immediate: rest }];
  }
  return [base, { uses: [selector.number(offset)] }];
}

/** Lets accesses to nearby fixed addresses share a base register. */
export function chooseAnchors(selector: Selector, source: IrFunction): void {
  const groups = new Map<string | undefined, { literal: Literal; op: TransferOp }[]>();
  for (const block of source.blocks) {
    for (const access of block.instructions) {
      if (access.op !== "load" && access.op !== "store") continue;
      const literal = literalOf(access.args[0]);
      if (!literal) continue;
      if (!groups.has(literal.symbol)) groups.set(literal.symbol, []);
      groups.get(literal.symbol)!.push({ literal, op: transferOp(selector, access) });
    }
  }
  const reaches = (anchor: number, address: number, op: TransferOp) => {
    const offset = address - anchor;
    // Thumb's signed loads take their offset in a register anyway.
    if (selector.thumb && (op === "ldrsb" || op === "ldrsh")) return offset >= 0 && offset < 256;
    return offsetFits(selector.thumb, op, offset);
  };
  for (const [symbol, accesses] of groups) {
    let anchor: Literal | undefined;
    for (const { literal, op } of accesses.sort((a, b) => a.literal.addend - b.literal.addend)) {
      if (!anchor || !reaches(anchor.addend, literal.addend, op)) {
        const cost = (addend: number) => literalCost(selector.fn.target, { symbol, addend });
        const starts = [~3, ~1, ~0, ~31, ~63, ~127, ~255, ~4095].map((mask) => literal.addend & mask);
        const usable = starts.filter((start) => reaches(start, literal.addend, op));
        anchor = { symbol, addend: usable.reduce((best, start) => (cost(start) < cost(best) ? start : best)) };
      }
      selector.anchors.set(literalKey(literal), anchor);
    }
  }
}
