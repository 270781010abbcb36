// The whole pipeline, from a game's entry file to a linked ROM.
import { type CompileOptions, complete, type Completed } from "./complete.ts";
import { translate } from "./frontend/translate.ts";

export type { CompileOptions };

export interface Compiled extends Omit<Completed, "emit"> {
  emit(kind: "flow" | "typed" | "wat" | "ir" | "asm" | "map"): string;
}

/** Throws an `InputError` for a fault in the user's files. */
export function compile(options: CompileOptions): Compiled {
  const { translation, typeWarnings, print } = translate(options);
  const { warnings, emit, ...rest } = complete(translation, options);
  return {
    ...rest,
    warnings: (options.skipsTypeCheck ?? options.quick) ? warnings : [...warnings, ...typeWarnings()],
    emit: (kind) => (kind === "flow" || kind === "typed" ? print(kind) : emit(kind)),
  };
}
