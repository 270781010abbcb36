import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), "gbats-test-"));
  process.env.GBATS_TEST_FOLDER = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
