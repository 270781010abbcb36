// Which files run, in what order, and the assembly files that they import.
import type * as TypeScript from "typescript";
import { messages } from "../messages.ts";
import type { Reporter } from "../reporter.ts";
import type { Sources } from "./sources.ts";
import { isReference, ts, walk } from "./syntax.ts";

/** A GNU-syntax file that the game imports. */
export interface AssemblyFile {
  /** Relative to the entry file's folder. */
  readonly file: string;
  readonly text: string;
  readonly absolutePath: string;
  /** Whether it is the SDK's. */
  readonly library: boolean;
}

type Link = (TypeScript.ImportDeclaration | TypeScript.ExportDeclaration) & { moduleSpecifier: TypeScript.Expression };

function linksOf({ statements }: TypeScript.SourceFile): Link[] {
  return statements.filter(
    (statement): statement is Link =>
      (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) && !!statement.moduleSpecifier,
  );
}

/** The user's files that run, each after those that it imports. As under tsc, an import for types alone runs nothing. */
export function runningOrder(sources: Sources, reporter: Reporter): TypeScript.SourceFile[] {
  const order: TypeScript.SourceFile[] = [];
  const seen = new Set<TypeScript.SourceFile>();
  const visit = (source: TypeScript.SourceFile | undefined): void => {
    if (!source || seen.has(source) || !sources.isUser(source)) return;
    seen.add(source);
    const used = namesUsedIn(source);
    for (const link of linksOf(source)) {
      const specifier = link.moduleSpecifier;
      const found = sources.resolutionOf(specifier);
      const bindsNames = !ts.isImportDeclaration(link) || link.importClause !== undefined;
      // A name from a module that cannot be had is an error where the game reaches it.
      if (found?.kind === "failure" && !bindsNames) reporter.error(found.problem, specifier);
      if (found?.kind === "assembly" && bindsNames) {
        reporter.error(messages.namesFromAssembly(specifier.getText().slice(1, -1)), specifier);
      }
      if (found?.kind === "module" && isForValues(link, used)) visit(sources.sourceAt(found.path));
    }
    order.push(source);
  };
  visit(sources.entry);
  return order;
}

function namesUsedIn(source: TypeScript.SourceFile): Set<string> {
  const names = new Set<string>();
  walk(source, (node) => {
    if (isReference(node)) names.add(node.text);
    return !ts.isImportDeclaration(node);
  });
  return names;
}

function isForValues(link: Link, used: ReadonlySet<string>): boolean {
  if (ts.isExportDeclaration(link)) return !link.isTypeOnly;
  const clause = link.importClause;
  if (!clause) return true;
  const bindings = clause.namedBindings;
  const named = !bindings ? [] : ts.isNamespaceImport(bindings) ? [bindings] : bindings.elements;
  return [clause, ...named].some(({ name }) => name && used.has(name.text));
}

/** The assembly that `files` import. */
export function assemblyOf(sources: Sources, files: Iterable<TypeScript.SourceFile>): AssemblyFile[] {
  const paths = [...files].flatMap(linksOf).flatMap(({ moduleSpecifier }) => {
    const found = sources.resolutionOf(moduleSpecifier);
    return found?.kind === "assembly" ? [found.path] : [];
  });
  return [...new Set(paths)].map((absolutePath) => {
    const file = sources.describe(absolutePath);
    return { file: file.name, text: sources.read(file), absolutePath, library: file.origin !== "user" };
  });
}
