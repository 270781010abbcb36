// A name in exports.json is a promise: games may import it in every later version. Add to it with care, and never remove.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { packageRoot } from "../../support/package-root.ts";

const ENTRIES = { gbats: "sdk/index.ts", "gbats/test": "sdk/test/index.ts" };

it("the SDK exports what we mean to keep", () => {
  const paths = Object.values(ENTRIES).map((path) => join(packageRoot, path));
  const program = ts.createProgram(paths, {
    noLib: true,
    types: [],
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  });
  const checker = program.getTypeChecker();
  const namesOf = (path) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path))).map(({ name }) => name);
  const listed = JSON.parse(readFileSync(join(import.meta.dirname, "exports.json"), "utf8"));
  Object.keys(ENTRIES).forEach((entry, index) =>
    expect(new Set(namesOf(paths[index]))).toEqual(new Set(listed[entry])),
  );
});
