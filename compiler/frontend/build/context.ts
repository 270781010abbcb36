// What the builders of functions share. Nothing that is made of the library's own files depends on the game, so the
// library has a context of its own, which one process keeps from build to build.
import type * as TypeScript from "typescript";
import type { AssetValue } from "../../../assets/call.ts";
import type { SourceFunction } from "../graph/entities.ts";
import type { Arity, Graph } from "../graph/graph.ts";
import { Reporter } from "../reporter.ts";
import type { Sources } from "../sources/sources.ts";
import { Classes } from "./classes.ts";
import { Names } from "./names.ts";
import { Scopes } from "./scopes.ts";

export interface BuildContext {
  readonly sources: Sources;
  readonly names: Names;
  readonly scopes: Scopes;
  readonly classes: Classes;
  readonly reporter: Reporter;
  /** An asset that is included twice in the same way is in the ROM once. */
  readonly assets: Map<string, AssetValue>;
  /** Those that have been built. */
  readonly graphs: Map<SourceFunction, Map<Arity, Graph>>;
  /** Absent in the library's own. */
  readonly library: BuildContext | undefined;
}

let kept: BuildContext | undefined;

export function contextOfGame(sources: Sources, reporter: Reporter): BuildContext {
  const isKept = (file: TypeScript.SourceFile): boolean =>
    sources.isUser(file) || kept?.sources.program.getSourceFile(file.fileName) === file;
  if (!sources.program.getSourceFiles().every(isKept)) kept = newContext(sources, new Reporter(sources));
  return newContext(sources, reporter, kept);
}

function newContext(sources: Sources, reporter: Reporter, library?: BuildContext): BuildContext {
  const names = new Names(sources, library?.names);
  const classes = new Classes(names, reporter, library?.classes);
  return {
    sources,
    names,
    scopes: new Scopes(names),
    classes,
    reporter,
    assets: new Map(),
    graphs: new Map(),
    library,
  };
}
