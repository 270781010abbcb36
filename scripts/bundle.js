// Bundles the code that runs in Node, and the page of `gbats dev`, into dist/.
import { rmSync } from "node:fs";
import { build } from "esbuild";

const shared = { bundle: true, format: "esm", logLevel: "warning" };

rmSync("dist", { recursive: true, force: true });
await Promise.all([
  // Each dynamic import becomes its own file, loaded on demand.
  build({
    ...shared,
    entryPoints: { cli: "cli/main.ts", node: "cli/node-api.ts", "runtime-assembly": "compiler/runtime/assembled.ts" },
    outdir: "dist",
    splitting: true,
    platform: "node",
    target: "node20",
    packages: "external",
  }),
  build({
    ...shared,
    entryPoints: ["main.ts", "index.html", "style.css", "icon.svg"].map((name) => `cli/dev/page/${name}`),
    outdir: "dist/page",
    loader: { ".html": "copy", ".css": "copy", ".svg": "copy" },
  }),
]);
(await import("../dist/runtime-assembly.js")).storeAssembledRuntime();
