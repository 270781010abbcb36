import { dirname } from "node:path";
import { checkTypes } from "../../compiler/frontend/sources/check.ts";
import { InputError } from "../../support/diagnostic.ts";
import { relocate } from "../build.ts";
import { type ProjectOptions, resolveProject } from "../project.ts";
import { printDiagnostics } from "../report.ts";
import { painterFor, print } from "../terminal.ts";

export function run(entry: string | undefined, flags: ProjectOptions): void {
  const project = resolveProject({ ...flags, entry });
  printDiagnostics(project.warnings);
  const errors = checkTypes({ entry: project.entry }).map((error) => relocate(error, dirname(project.entry)));
  if (errors.length > 0) throw new InputError(errors);
  print(painterFor(process.stdout)("green", "No type errors"));
}
