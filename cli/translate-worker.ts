// The thread of `compileOnTwoThreads`.
import { parentPort, workerData } from "node:worker_threads";
import type { FrontEndOptions } from "../compiler/frontend/options.ts";
import { storeBytecode } from "../compiler/frontend/sources/typescript.ts";
import { translate } from "../compiler/frontend/translate.ts";
import type { Translation } from "../compiler/frontend/translation.ts";
import { type Diagnostic, InputError } from "../support/diagnostic.ts";

export interface Request {
  options: FrontEndOptions;
  /** The listings that are wanted. */
  prints: ("flow" | "typed")[];
}

/** In their order. The diagnostics of an `InputError` may come in the place of either. */
export type Messages = [Translation, { typeWarnings: Diagnostic[]; texts: Map<string, string> }];

const { options, prints } = workerData as Request;
const send = (message: Messages[number] | Pick<InputError, "diagnostics">): void => parentPort!.postMessage(message);
try {
  const { translation, typeWarnings, print } = translate(options);
  send(translation);
  const findings = { typeWarnings: typeWarnings(), texts: new Map(prints.map((kind) => [kind, print(kind)])) };
  storeBytecode();
  send(findings);
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  send({ diagnostics: error.diagnostics });
}
