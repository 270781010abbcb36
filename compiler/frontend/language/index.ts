// Where everyday TypeScript is added to AssemblyScript. ../index.ts calls these in the order they stand in.
import * as as from "assemblyscript";
import type { Context } from "../context.ts";
import { GbaCompiler } from "../emit/compiler.ts";
import type { Rewording } from "../reporter.ts";

/** Makes the parser for all files of the user's, the SDK and the runtime. */
export function createParser(context: Context): as.Parser {
  return new as.Parser(context.reporter.log);
}

/** Rewrites `program.sources` once all are parsed, before any is initialised. */
export function lowerProgram(_program: as.Program, _context: Context): void {}

export function createResolver(program: as.Program, _context: Context): as.Resolver {
  return new as.Resolver(program);
}

/** Called after `program.initialize()`. */
export function createCompiler(program: as.Program, context: Context): GbaCompiler {
  return new GbaCompiler(program, context);
}

export const rewordings: readonly Rewording[] = [];
