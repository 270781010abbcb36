import type { Chunk, InstructionSet, Region } from "../../linker/chunk.ts";
import type { IrFunction } from "../ir/ir.ts";

export interface CodegenOptions {
  /** Where an assembly routine is. One that is not known is taken for Thumb in ROM, and left to the linker. */
  external(name: string): { region: Region; instructionSet: InstructionSet } | undefined;
}

export interface GeneratedFunction {
  source: IrFunction;
  chunk: Chunk;
  /** The most stack that it uses itself, in bytes. */
  frameSize: number;
  /** The assembly routines that it calls although its IR does not. */
  helpers: string[];
  /** In GNU syntax. */
  assembly(): string;
}

/** Compiles a whole program's functions, and returns them in the order given. Their IR is left as it was. */
export function generateCode(functions: IrFunction[], options: CodegenOptions): GeneratedFunction[] {
  throw new Error(`not yet: ${functions.length} ${options.external.name}`);
}
