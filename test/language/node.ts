// The oracle: a program run by Node with its types stripped.
import { formatWithOptions } from "node:util";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";

/** The lines that the program in `file` logs. */
export function logInNode(file) {
  const { outputFiles } = buildSync({
    entryPoints: [file],
    bundle: true,
    write: false,
    format: "iife",
    keepNames: true,
    logLevel: "silent",
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
  });
  const lines = [];
  const log = (...values) => lines.push(formatWithOptions({ breakLength: Infinity }, ...values));
  // AssemblyScript changes this context's built-ins, such as the default order of `sort`.
  runInNewContext(
    `"use strict";${outputFiles[0].text}`,
    {
      console: { log, warn: log, error: log, info: log },
      structuredClone,
      TextEncoder,
      TextDecoder,
      process: { env: {} },
      load: () => 0,
    },
    { microtaskMode: "afterEvaluate" },
  );
  return lines;
}
