import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export type Files = Record<string, string | Uint8Array>;

let root: string | undefined;

/** A new folder that holds these files and is removed when the process ends. */
export function temporaryFolder(files: Files = {}): string {
  const folder = mkdtempSync(join(temporaryRoot(), "case-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

function temporaryRoot(): string {
  // Vitest kills its workers, so under it the global set-up owns the folder.
  root ??= process.env.GBATS_TEST_FOLDER;
  if (!root) {
    const own = (root = mkdtempSync(join(tmpdir(), "gbats-test-")));
    process.on("exit", () => rmSync(own, { recursive: true, force: true }));
  }
  return root;
}
