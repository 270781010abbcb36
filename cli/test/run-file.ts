// Builds one ROM for a test file, and boots it once for each test.
import { basename, dirname, join } from "node:path";
import type { Emulator, LogLine } from "../../emulator/emulator.ts";
import { packageRoot } from "../../support/package-root.ts";
import type { Build } from "../build.ts";
import { buildAloud } from "../game.ts";
import { resolvePath } from "../paths.ts";
import { type ProjectOptions, resolveProject } from "../project.ts";
import { crashReport } from "../report.ts";
import { count, unpainted } from "../terminal.ts";
import { ScriptedKeys } from "./keys.ts";
import { serveRequest } from "./protocol.ts";
import { compareScreenshot } from "./screenshots.ts";

export interface TestOptions {
  frames: number;
  /** Only tests whose names hold this run. */
  name?: string;
  update?: boolean;
}

export interface TestResult {
  name: string;
  /** Those of the test's body in which the CPU was awake. */
  cycles: number;
  /** Empty if it passed. */
  failure: string[];
  notes: string[];
  log: LogLine[];
}

/** `file` is a real path. */
export function buildTests(file: string, options: ProjectOptions): Promise<Build> {
  const entry = `${file}.runner.ts`;
  const runner = join(packageRoot, "sdk", "test", "runner.ts");
  const text = `import ${JSON.stringify(`./${basename(file)}`)};
export { runChosenTest as main } from ${JSON.stringify(runner)};
`;
  const project = resolveProject({ ...options, entry: file });
  return buildAloud({ ...project, entry }, { write: false, sources: new Map([[entry, text]]) }, file);
}

export function* runTests(emulator: Emulator, build: Build, file: string, options: TestOptions): Generator<TestResult> {
  for (let from = 0; ;) {
    const { result, next } = runTest(emulator, build, file, options, from);
    if (result) yield result;
    if (next === undefined) return;
    from = next;
  }
}

/** A failed assertion is a panic too, but one that a test must ask for by its first word. */
function isPanicWith(text: string | undefined, wanted: string): boolean {
  if (text === undefined) return false;
  return /^expected .* to (be|equal) /.test(text) ? text.startsWith(wanted) && wanted !== "" : text.includes(wanted);
}

/** Runs the first wanted test whose number is at least `from`. */
function runTest(
  emulator: Emulator,
  build: Build,
  file: string,
  options: TestOptions,
  from: number,
  save?: Uint8Array,
): { result?: TestResult; next?: number } {
  const result: TestResult = { name: "(top-level code)", cycles: 0, failure: [], notes: [], log: [] };
  const tests: { name: string; frames: number }[] = [];
  const wantedFrom = (first: number) =>
    tests.findIndex(({ name }, at) => at >= first && name.includes(options.name ?? ""));
  const awakeCycles = () => emulator.cycles - emulator.idleCycles;
  let chosen: number | undefined;
  let limit = options.frames;
  let firstFrame = 0;
  let firstCycle = 0;
  let ended = false;
  let expectedPanic: string | undefined;

  const keys = new ScriptedKeys(emulator);
  emulator.load(build.rom, { save, strict: true, dirty: true, debugInfo: build.debugInfo });
  emulator.onLog = (line) => {
    const served = serveRequest(emulator, line, {
      declare: (name, frames) => void tests.push({ name, frames }),
      choose() {
        chosen = wantedFrom(from);
        ended = chosen < 0;
        return chosen;
      },
      begin() {
        result.name = tests[chosen!].name;
        limit = tests[chosen!].frames || limit;
        firstFrame = emulator.frame;
        firstCycle = awakeCycles();
      },
      end() {
        result.cycles = awakeCycles() - firstCycle;
        ended = true;
      },
      holdKeys: (_text, held) => keys.hold(held),
      playKeys: (name) => keys.play(resolvePath(name, dirname(file))),
      screenshot(name) {
        const { matches, note } = compareScreenshot(emulator.screen(), file, name, options.update ?? false);
        if (note) result.notes.push(note);
        return Number(matches);
      },
      expectPanic: (text) => void (expectedPanic = text),
    });
    if (!served) result.log.push(line);
  };
  const hasStopped = () =>
    ended || keys.error !== undefined || emulator.panic !== undefined || emulator.faults.length > 0;
  while (!hasStopped() && emulator.frame - firstFrame <= limit) {
    // A script's own length does not count against the limit.
    if (keys.advance()) firstFrame++;
    emulator.run({ frames: 1 });
    // Save memory can be filled only while the console is off.
    if (keys.save && !save) return runTest(emulator, build, file, options, from, keys.save);
  }
  if (keys.error !== undefined) result.failure.push(...keys.error.split("\n"));

  if (!hasStopped()) {
    const where = emulator.backtrace(emulator.nextInstruction).map((line) => `  ${line}`);
    result.failure.push(`did not finish in ${count(limit, "frame")}`, ...where);
  }
  const panicsAsExpected = expectedPanic !== undefined && isPanicWith(emulator.panic?.text, expectedPanic);
  if (!panicsAsExpected && keys.error === undefined) {
    if (expectedPanic !== undefined) result.failure.push(`expected a panic with "${expectedPanic}"`);
    result.failure.push(...crashReport(emulator, unpainted));
  }
  const next = chosen === undefined || chosen < 0 ? -1 : wantedFrom(chosen + 1);
  return { result: chosen === -1 ? undefined : result, next: next < 0 ? undefined : next };
}
