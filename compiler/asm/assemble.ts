// The assembler: GNU syntax for ARMv4T in, one chunk for each section out. docs/assembly.md lists what it reads.

import type { Chunk } from "../../linker/chunk.ts";
import { encodeArm, isArmImmediate } from "./arm.ts";
import { DIRECTIVES, IGNORED_DIRECTIVE } from "./directives.ts";
import { constant, evaluate, parseExpression } from "./expressions.ts";
import { Expander, type Host } from "./macros.ts";
import { EncodingError, refuseIf } from "./operands.ts";
import { selectArm } from "./select-arm.ts";
import { selectThumb } from "./select-thumb.ts";
import { Cursor, type Statement, splitStatements } from "./statements.ts";
import { type Mnemonic, type Operand, as, findMnemonic, parseOperands, parseRegister, shapeOf } from "./syntax.ts";
import { encodeThumb } from "./thumb.ts";
import { Unit } from "./unit.ts";

export interface AssembleOptions {
  /** Defined before the first line, as if by `.equ`. */
  constants?: Readonly<Record<string, number>>;
  /** For `.include` and `.incbin`. The path counts from where `fileName` does. Undefined if it is missing. */
  readFile?: (path: string) => Uint8Array | undefined;
  /** The file is not the user's, so its chunks get no `lines`. */
  library?: boolean;
}

const LATER_INSTRUCTION =
  /^(blx|clz|[su]div|[su]xt[bh]|rev|ldrd|strd|mov[wt]|cbn?z|it[te]*$|bkpt|q[ad]|sm[lu][al][bt]|[su]bfx|bf[ci]|cpy|pld)/;

/** `fileName` names the file in errors and line tables, and must differ from that of any other file in the link. */
export function assemble(text: string, fileName: string, options: AssembleOptions = {}): Chunk[] {
  const unit = new Unit();
  for (const [name, value] of Object.entries(options.constants ?? {})) unit.defineConstant(name, constant(value));
  const host: Host = {
    unit,
    assemble: (statement) => assembleStatement(statement, host),
    readFile(path) {
      const bytes = options.readFile?.(path);
      if (bytes) return bytes;
      throw new EncodingError(`cannot read ${path}`, "Its path counts from the folder of the file that names it.");
    },
  };
  new Expander(host).run(splitStatements(text, fileName));
  return unit.finish(fileName, !options.library);
}

function assembleStatement(statement: Statement, host: Host): void {
  const { unit } = host;
  if (/^[^\s"']+\s*:$/.test(statement.text)) return unit.defineLabel(statement.text.slice(0, -1).trim());
  const cursor = new Cursor(statement);
  const name = cursor.tryName() ?? cursor.expected("an instruction, a directive or a label");
  const word = name.toLowerCase();
  const [directive, mnemonic] = [DIRECTIVES.get(word), findMnemonic(word)];
  if (cursor.accept("=")) unit.defineConstant(name, parseExpression(cursor, unit));
  else if (cursor.match(/\.req\b/y)) unit.registerAliases.set(name, parseRegister(cursor, unit));
  else if (directive) directive(unit, cursor, host);
  else if (mnemonic) assembleInstruction(unit, statement, mnemonic, parseOperands(cursor, unit));
  else if (IGNORED_DIRECTIVE.test(word)) return;
  else refuseUnknown(name);
  cursor.end();
}

function refuseUnknown(name: string): never {
  refuseIf(name.startsWith("."), `\`${name}\` is not a directive`, "docs/assembly.md lists them.");
  refuseIf(LATER_INSTRUCTION.test(name.toLowerCase()), `the console's processor has no \`${name}\``, "It is ARMv4T.");
  throw new EncodingError(`\`${name}\` is not an instruction or a macro`, "Check its spelling. A label ends with `:`.");
}

function assembleInstruction(unit: Unit, statement: Statement, mnemonic: Mnemonic, operands: Operand[]): void {
  const { set, unified } = unit;
  if (mnemonic.base + mnemonic.suffix === "ldr" && shapeOf(operands) === "r=") {
    const { expression } = as("=", operands[1]);
    const value = evaluate(expression, true);
    const number =
      value && !value.base && Math.abs(Number(value.number)) < 2 ** 32 ? Number(value.number) | 0 : undefined;
    // Thumb's mov would change the flags, so there even a small constant comes from the pool.
    const move = set === "arm" && number !== undefined && (isArmImmediate(number) || isArmImmediate(~number));
    if (move) mnemonic = { ...mnemonic, base: "mov" };
    operands = [operands[0], { kind: "i", expression: move ? constant(number) : unit.literal(statement, expression) }];
  }
  const refuse = (): never => {
    const name = set === "arm" ? "ARM" : "Thumb";
    throw new EncodingError(
      `${name} has no \`${mnemonic.base}${mnemonic.suffix}\` with these operands`,
      "Check their number and order.",
    );
  };
  if (set === "thumb") {
    const size = mnemonic.base === "bl" ? 4 : 2;
    unit.instruction(statement, size, (site) =>
      encodeThumb(selectThumb(mnemonic, operands, site, unified) ?? refuse()),
    );
  } else {
    unit.instruction(statement, mnemonic.base === "adrl" ? 8 : 4, (site) => {
      const [first, second] = (selectArm(mnemonic, operands, site) ?? refuse()).map(encodeArm);
      return second === undefined ? first : (BigInt(second) << 32n) | BigInt(first);
    });
  }
}
