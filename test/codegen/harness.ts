// Runs IR twice, in the interpreter and as generated code in mGBA, with no runtime but a few lines of assembly.
import { assemble } from "../../compiler/asm/assemble.ts";
import { generateCode } from "../../compiler/codegen/index.ts";
import { Interpreter, Panicked } from "../../compiler/evaluate/interpreter.ts";
import type { Word } from "../../compiler/evaluate/words.ts";
import type { Callee } from "../../compiler/ir/ir.ts";
import { link } from "../../linker/link.ts";
import { emulator } from "../support/run.ts";
import { BIOS_DIVIDE, type RandomProgram } from "./random-ir.ts";

const RESULT = 0x0203ff00;
const STACK_TOP = 0x03007f00;

/** Leaves at RESULT a mark, lr and sp if a check failed, and then r4–r11. */
const START = assemble(
  `
  .arm
  .section .text.start,"ax"
  .global _start, __gbats_trap
_start:
  ldr sp, =${STACK_TOP}
  ldr r0, =__gbats_iwram_load
  ldr r1, =0x03000000
  ldr r2, =__gbats_iwram_data_end
1:cmp r1, r2
  ldrcc r3, [r0], #4
  strcc r3, [r1], #4
  bcc 1b
  .irp n, 4, 5, 6, 7, 8, 9, 10, 11
  mov r\\n, #\\n
  .endr
  ldr r0, =entry
  mov lr, pc
  bx r0
  mov lr, #0
  .type __gbats_trap, %function
__gbats_trap:
  ldr r0, =${RESULT}
  mov r1, #1
  mov r2, lr
  mov r3, sp
  stmia r0, {r1-r11}
2:b 2b
  .pool
`,
  "start.s",
);

export interface Result {
  cells: number[];
  /** The offset in `messages` of the check that failed. */
  failed: number | undefined;
}

class InterpreterWithBios extends Interpreter {
  protected override call(callee: Callee, args: Word[]): Word[] {
    if (callee.kind !== "bios" || callee.number !== BIOS_DIVIDE) return super.call(callee, args);
    const [dividend, divisor] = args as number[];
    return [(dividend / divisor) | 0, (dividend % divisor) | 0];
  }
}

export function interpret({ functions, cells }: RandomProgram): Result {
  const initial = cells.bytes.slice();
  let failed: number | undefined;
  try {
    new InterpreterWithBios(1e8).run(functions[0], []);
  } catch (error) {
    if (!(error instanceof Panicked) || typeof error.text === "number") throw error;
    failed = error.text.offset;
  }
  const result = { cells: [...cells.bytes], failed };
  cells.bytes.set(initial);
  return result;
}

export function generate({ functions, cells }: RandomProgram) {
  functions[0].name = "entry";
  return generateCode(functions, { external: () => undefined, data: [cells] });
}

export function execute(program: RandomProgram, generated = generate(program)): Result {
  const data = [program.cells, program.messages].map(({ name, bytes }) => ({
    name,
    region: "iwram" as const,
    alignment: 4,
    size: bytes.length,
    bytes,
    symbols: [{ name, offset: 0, kind: "data" as const }],
    relocations: [],
    mapping: [],
  }));
  const image = link([...START, ...generated.map(({ chunk }) => chunk), ...data], { keep: ["cells"] });
  emulator.load(image.rom, { dirty: false });
  for (let frame = 0; emulator.read32(RESULT) !== 1; frame++) {
    if (frame === 300 || emulator.faults.length > 0)
      throw new Error(emulator.faults[0]?.message ?? "the program does not end");
    emulator.runFrame();
  }
  const cells = [...emulator.read(image.symbols.get("cells")!, program.cells.bytes.length)];
  let [returnAddress, sp] = [emulator.read32(RESULT + 4), emulator.read32(RESULT + 8)];
  if (returnAddress === 0) {
    for (let register = 4; register < 12; register++) {
      if (emulator.read32(RESULT + 4 * (register - 1)) !== register) throw new Error(`r${register} was not kept`);
    }
  }
  let failed: number | undefined;
  // Unwinding from a failed check must arrive exactly at the top of the stack.
  for (;;) {
    const sites = image.chunks.flatMap(
      ({ chunk, address }) => chunk.callSites?.filter(({ offset }) => address + offset === (returnAddress & ~1)) ?? [],
    );
    if (sites.length === 0) break;
    failed ??= sites[0].message?.addend;
    sp += sites[0].frameSize;
    returnAddress = emulator.read32(sp - 4);
  }
  if (sp !== STACK_TOP) throw new Error("the stack is not balanced");
  return { cells, failed };
}
