// Replaces what the CPU cannot do: division, and the high word of a full 64-bit product.
//
// Division by a constant multiplies by its reciprocal (Granlund and Montgomery), with the smallest multiplier that is
// exact over the dividend's range. Other divisions call a routine that gives quotient and remainder together.
import { ANY } from "../analysis/range.ts";
import { Ranges } from "../analysis/ranges.ts";
import { isPowerOfTwo, trailingZeros } from "../ir/arithmetic.ts";
import { Builder } from "../ir/build.ts";
import { applyReplacements } from "../ir/edit.ts";
import { helperFor } from "../ir/helpers.ts";
import type { Instruction, IrFunction, Range, Value } from "../ir/ir.ts";

function isLowered({ op }: Instruction): boolean {
  return op === "divs" || op === "divu" || op === "rems" || op === "remu" || op === "mulHigh";
}

/** Returns whether there was anything to do. */
export function lowerDivision(fn: IrFunction): boolean {
  const blocks = fn.blocks.filter((block) => block.instructions.some(isLowered));
  if (blocks.length === 0) return false;
  const ranges = new Ranges(fn);
  const operands = new Map<Instruction, Range[]>();
  ranges.walk({
    instruction: (instruction) =>
      isLowered(instruction) &&
      operands.set(
        instruction,
        instruction.args.map((arg) => ranges.of(arg)),
      ),
  });
  for (const block of blocks) {
    const builder = new Builder(fn, block);
    const instructions = block.instructions;
    block.instructions = [];
    for (const instruction of instructions) {
      builder.location = instruction.location;
      if (isLowered(instruction))
        instruction.replacement = lower(builder, instruction, operands.get(instruction) ?? [ANY, ANY]);
      else block.instructions.push(instruction);
    }
  }
  applyReplacements(fn);
  return true;
}

function lower(b: Builder, { op, args }: Instruction, [range, divisorRange]: Range[]): Value {
  if (op === "mulHigh") {
    const [xLow, xHigh, yLow, yHigh] = args;
    return b.binary(
      "add",
      b.binary("add", b.binary("mulhu", xLow, yLow), b.binary("mul", xLow, yHigh)),
      b.binary("mul", xHigh, yLow),
    );
  }
  const [x, y] = args;
  const signed = op === "divs" || op === "rems";
  const remainder = op === "rems" || op === "remu";
  if (y.op !== "constant" || y.value === 0) {
    const call = b.call(
      helperFor(signed && (range.min < 0 || divisorRange.min < 0) ? "i32.div_s" : "i32.div_u").callee,
      [x, y],
      2,
    );
    return remainder ? b.second(call) : call;
  }
  const divisor = signed ? Math.abs(y.value) : y.value >>> 0;
  const mayBeNegative = signed && range.min < 0;
  if (remainder && !mayBeNegative && isPowerOfTwo(divisor)) return b.binary("and", x, divisor - 1);
  const quotient = mayBeNegative
    ? divideSigned(b, x, divisor, range)
    : divideUnsigned(b, x, divisor, range.min < 0 ? 0xffffffff : range.max);
  if (remainder) return b.binary("sub", x, b.binary("mul", quotient, divisor));
  return signed && y.value < 0 ? b.binary("sub", 0, quotient) : quotient;
}

/** The least `shift` from `least` on such that `x * multiplier >> shift` is `x / divisor` for all `x` up to `most`. */
function reciprocal(divisor: number, most: number, least: number): { multiplier: number; shift: number } {
  for (let shift = least; ; shift++) {
    const scale = 1n << BigInt(shift);
    const multiplier = scale / BigInt(divisor) + 1n;
    if ((multiplier * BigInt(divisor) - scale) * BigInt(most) < scale) return { multiplier: Number(multiplier), shift };
  }
}

function divideUnsigned(b: Builder, x: Value, divisor: number, most: number): Value {
  if (isPowerOfTwo(divisor)) return b.binary("shr", x, trailingZeros(divisor));
  if (most < 2 * divisor) return b.compare("geu", x, divisor);
  const short = reciprocal(divisor, most, 0);
  if (short.multiplier * most < 2 ** 32) return b.binary("shr", b.binary("mul", x, short.multiplier), short.shift);
  const { multiplier, shift } = reciprocal(divisor, most, 32);
  if (multiplier < 2 ** 32) return b.binary("shr", b.binary("mulhu", x, multiplier), shift - 32);
  const twos = trailingZeros(divisor);
  if (twos > 0) return divideUnsigned(b, b.binary("shr", x, twos), divisor >>> twos, most >>> twos);
  // The multiplier has 33 bits. Its top bit is added apart, halved so that the sum cannot overflow.
  const high = b.binary("mulhu", x, multiplier - 2 ** 32);
  return b.binary("shr", b.binary("add", b.binary("shr", b.binary("sub", x, high), 1), high), shift - 33);
}

function divideSigned(b: Builder, x: Value, divisor: number, range: Range): Value {
  if (divisor === 1) return x;
  const sign = b.binary("sar", x, 31);
  if (isPowerOfTwo(divisor)) {
    const bits = trailingZeros(divisor);
    return b.binary("sar", b.binary("add", x, b.binary("shr", sign, 32 - bits)), bits);
  }
  // The product rounds down, which for a negative dividend is one too low.
  const most = Math.max(range.max, -range.min);
  const short = reciprocal(divisor, most, 0);
  if (short.multiplier * most < 2 ** 31)
    return b.binary("sub", b.binary("sar", b.binary("mul", x, short.multiplier), short.shift), sign);
  const { multiplier, shift } = reciprocal(divisor, most, 32);
  const high = b.binary("mulhs", x, multiplier);
  return b.binary("sub", b.binary("sar", multiplier < 2 ** 31 ? high : b.binary("add", high, x), shift - 32), sign);
}
