// The helpers in std/language/ that lowered code calls. They are written in the same TypeScript as a game.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as as from "assemblyscript";
import { packageRoot } from "../../../support/package-root.ts";
import type { Context } from "../context.ts";
import { call, identifier } from "./nodes.ts";
import { LanguageParser } from "./syntax/parser.ts";

const FILES = ["arrays", "collections", "console", "floats", "numbers", "records", "strings"] as const;
export type LibraryFile = (typeof FILES)[number];

export function loadLibrary(program: as.Program, { sources, reporter }: Context): void {
  for (const file of FILES) {
    const name = `std/language/${file}.ts`;
    const absolutePath = join(packageRoot, name);
    const internalPath = `${as.LIBRARY_PREFIX}language/${file}`;
    const parser = new LanguageParser(reporter);
    parser.parseFile(readFileSync(absolutePath, "utf8"), `${internalPath}.ts`);
    sources.add(parser.sources[0], { origin: "sdk", absolutePath, name, internalPath });
    program.sources.push(parser.sources[0]);
  }
}

/** AssemblyScript finds any element by its internal name, which no name in a game can hide. */
export function libraryElement(file: LibraryFile, name: string): string {
  return `${as.LIBRARY_PREFIX}language/${file}/${name}`;
}

export function libraryCall(file: LibraryFile, name: string, args: as.Expression[], range: as.Range): as.Expression {
  return call(identifier(libraryElement(file, name), range), args, range);
}

export function isInLibrary(node: as.Node, file: LibraryFile): boolean {
  return `${node.range.source.internalPath}/` === libraryElement(file, "");
}
