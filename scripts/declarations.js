// Writes the declarations of "gbats/node" to dist/types/: those of its entry, and of whatever they import.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import ts from "typescript";

const files = new Set([resolve("cli/node-api.ts")]);
const { options } = ts.getParsedCommandLineOfConfigFile("tsconfig.json", {}, ts.sys);
const program = ts.createProgram([...files], {
  ...options,
  noEmit: false,
  noCheck: true,
  incremental: false,
  declaration: true,
  emitDeclarationOnly: true,
  stripInternal: true,
  rootDir: ".",
  outDir: "dist/types",
});

for (const file of files) {
  const { diagnostics } = program.emit(program.getSourceFile(file), (path, text) => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text.replaceAll('.ts";', '.js";'));
    for (const { fileName } of ts.preProcessFile(text).importedFiles) files.add(join(dirname(file), fileName));
  });
  if (diagnostics.length > 0) throw new Error(`cannot write the declarations of ${file}`);
}
