// Lets Node itself load the product's TypeScript. Under Vitest's own loader every use of an import goes through a getter,
// which slows the compiler down.
import { readFileSync } from "node:fs";
import { register } from "node:module";
import { fileURLToPath } from "node:url";
import { isMainThread } from "node:worker_threads";
import { transformSync } from "esbuild";

if (isMainThread) register(import.meta.url);

export function load(url, context, nextLoad) {
  if (!url.endsWith(".ts")) return nextLoad(url, context);
  const sourcefile = fileURLToPath(url);
  const { code } = transformSync(readFileSync(sourcefile, "utf8"), { loader: "ts", target: "node20", sourcefile });
  return { format: "module", source: code, shortCircuit: true };
}
