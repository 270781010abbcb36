import { chmodSync, lstatSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fail } from "./diagnostic.ts";
import { failOnFile } from "./read-file.ts";

export interface OutputFile {
  path: string;
  content: Uint8Array | string;
}

/**
 * Writes each file whole or not at all, making folders as needed. All are written beside their places before the
 * first takes its name, so a full disk or an interruption leaves the old files as they were.
 */
export function writeFilesWhole(files: readonly OutputFile[]): void {
  const staged: { path: string; target: string; temporary: string }[] = [];
  let current = "";
  try {
    for (const { path, content } of files) {
      current = path;
      const existing = statSync(path, { throwIfNoEntry: false });
      if (existing?.isDirectory()) fail(`cannot write ${path}: it is a folder`, "Name a file.");
      if (existing && !existing.isFile()) {
        // A device or a pipe must not be replaced.
        writeFileSync(path, content);
        continue;
      }
      const target = existing && lstatSync(path).isSymbolicLink() ? realpathSync(path) : path;
      const temporary = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
      mkdirSync(dirname(target), { recursive: true });
      staged.push({ path, target, temporary });
      writeFileSync(temporary, content);
      if (existing) chmodSync(temporary, existing.mode);
    }
    for (const { path, target, temporary } of staged) {
      current = path;
      renameSync(temporary, target);
    }
  } catch (error) {
    for (const { temporary } of staged) rmSync(temporary, { force: true });
    failOnFile(error, "write", current);
  }
}

/** Stops if one of `outputs` is one of `inputs` under any name: a link, or another letter case. */
export function refuseToOverwrite(outputs: readonly string[], inputs: readonly string[]): void {
  const identities = new Set(inputs.map(identity));
  for (const output of outputs) {
    const id = identity(output);
    if (id && identities.has(id))
      fail(`${output} is an input, and would be overwritten`, "Choose another output file.");
  }
}

function identity(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return ino ? `${dev}:${ino}` : realpathSync.native(path);
  } catch {
    return undefined;
  }
}
