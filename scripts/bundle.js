// Bundles the code that runs in Node, and the pages of `gbats dev` and `gbats build --web`, into dist/.
import { rmSync } from "node:fs";
import { build } from "esbuild";
import { plainArrays } from "./plain-arrays.js";

const shared = { bundle: true, format: "esm", logLevel: "warning" };

rmSync("dist", { recursive: true, force: true });
await Promise.all([
  // Each dynamic import becomes its own file, loaded on demand.
  build({
    ...shared,
    entryPoints: {
      cli: "cli/main.ts",
      node: "cli/node-api.ts",
      "translate-worker": "cli/translate-worker.ts",
      "v8-flags": "cli/v8-flags.ts",
      "dev-worker": "cli/dev/worker.ts",
      "runtime-assembly": "compiler/runtime/assembled.ts",
    },
    outdir: "dist",
    splitting: true,
    platform: "node",
    target: "node20",
    packages: "external",
    plugins: [plainArrays("compiler/compile.ts")],
  }),
  build({
    ...shared,
    entryPoints: ["main.ts", "index.html", "style.css", "icon.svg"].map((name) => `cli/dev/page/${name}`),
    outdir: "dist/page",
    loader: { ".html": "copy", ".css": "copy", ".svg": "copy" },
  }),
  build({
    ...shared,
    entryPoints: ["main.ts", "index.html", "style.css", "licences.txt", "MPL-2.0.txt"].map(
      (name) => `cli/web/page/${name}`,
    ),
    outdir: "dist/web",
    format: "iife",
    loader: { ".html": "copy", ".css": "copy", ".txt": "copy" },
  }),
]);
(await import("../dist/runtime-assembly.js")).storeAssembledRuntime();
