import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { createEmulator } from "../../emulator/node.ts";
import { fail, InputError } from "../../support/diagnostic.ts";
import { buildOptionsOf } from "../flags.ts";
import { resolvePath, shortPath } from "../paths.ts";
import type { ProjectOptions } from "../project.ts";
import { printDiagnostics, printLogLine } from "../report.ts";
import { count, painterFor, print, printable } from "../terminal.ts";
import { buildTests, runTests, type TestOptions, type TestResult } from "../test/run-file.ts";

export async function run(paths: string[], flags: TestOptions & ProjectOptions): Promise<void> {
  const files = [...new Set((paths.length > 0 ? paths : ["."]).flatMap((path) => testFilesAt(resolvePath(path))))];
  if (files.length === 0) fail("there are no test files", "Their names end in .test.ts.");
  const paint = painterFor(process.stdout);
  const emulator = await createEmulator();
  let passed = 0;
  let failed = 0;
  let unbuilt = 0;

  for (const file of files) {
    try {
      const build = await buildTests(file, buildOptionsOf(flags));
      print(paint("bold", shortPath(file)));
      for (const result of runTests(emulator, build, file, flags)) {
        printResult(result);
        if (result.failure.length > 0) failed++;
        else passed++;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      printDiagnostics(error.diagnostics);
      unbuilt++;
    }
  }

  if (passed + failed + unbuilt === 0) {
    if (flags.name !== undefined) fail(`no test has "${flags.name}" in its name`);
    fail("the test files declare no tests", 'Call test(name, body) from "gbats/test" at the top level.');
  }
  const totals = [paint("green", `${passed} passed`)];
  if (failed > 0) totals.push(paint("red", `${failed} failed`));
  if (unbuilt > 0) totals.push(paint("red", `${count(unbuilt, "file")} did not build`));
  print(`\n${totals.join(", ")}`);
  if (failed + unbuilt > 0) process.exitCode = 1;
}

function testFilesAt(path: string): string[] {
  if (!existsSync(path)) fail(`cannot read ${shortPath(path)}: there is no such file`);
  if (!statSync(path).isDirectory()) return [realpathSync.native(path)];
  return readdirSync(path, { withFileTypes: true })
    .filter(({ name }) => name !== "node_modules" && !name.startsWith("."))
    .filter((entry) => entry.isDirectory() || /\.test\.ts$/i.test(entry.name))
    .map(({ name }) => name)
    .sort()
    .flatMap((name) => testFilesAt(join(path, name)));
}

function printResult({ name, cycles, failure, notes, log }: TestResult): void {
  const paint = painterFor(process.stdout);
  if (failure.length > 0) print(`  ${paint("red", `✗ ${printable(name)}`)}`);
  else
    print(`  ${paint("green", "✓")} ${printable(name)}  ${paint("dim", cycles ? count(cycles, "cycle") : "panicked")}`);
  for (const line of log) printLogLine(line, "      ");
  for (const line of [...failure, ...notes.flatMap((note) => note.split("\n"))]) print(`      ${printable(line)}`);
}
