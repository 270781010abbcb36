// The front end alone: TypeScript files to the wasm module and tables of a `Program`.
import type { Diagnostic } from "../../support/diagnostic.ts";
import type { Program } from "../program.ts";
import { emitProgram } from "./emit/index.ts";
import { wasmText } from "./emit/wasm-text.ts";
import type { FrontEndOptions } from "./options.ts";
import { translate } from "./translate.ts";
import type { Translation } from "./translation.ts";

export type { FrontEndOptions };

export interface FrontEndResult extends Omit<Translation, "written"> {
  readonly program: Program;
  emit(kind: "flow" | "typed" | "wat"): string;
}

/** Throws an `InputError` for a fault in the user's files. */
export function compileFrontEnd(options: FrontEndOptions): FrontEndResult {
  const { translation, typeWarnings, print } = translate(options);
  const program = emitProgram(translation.written, options.entry);
  const warnings: Diagnostic[] = [...translation.warnings, ...(options.skipsTypeCheck ? [] : typeWarnings())];
  return { ...translation, program, warnings, emit: (kind) => (kind === "wat" ? wasmText(program.wasm) : print(kind)) };
}
