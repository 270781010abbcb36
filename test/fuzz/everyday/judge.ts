// Builds many programs into one ROM, gives each a boot of its own, and holds its log against Node's.
import { basename, join } from "node:path";
import { compile } from "../../../compiler/compile.ts";
import type { BackEndOptions } from "../../../compiler/options.ts";
import { isBacktraceLine } from "../../../emulator/emulator.ts";
import { InputError } from "../../../support/diagnostic.ts";
import { temporaryFolder } from "../../support/folders.ts";
import { emulator } from "../../support/run.ts";
import type { Case } from "./oracle.ts";

/** Memory that neither the BIOS nor start-up touches. */
const CHOICE = 0x03007fe0;
const END = "(end)";
const MOST_FRAMES = 1200;
const FOLDER = temporaryFolder();

export interface Failure {
  /** What must stay the same while the program is shrunk. */
  kind: string;
  message: string;
  /** It spoils the whole ROM, and does not say which program is at fault. */
  isUnplaced?: boolean;
}

export type Verdict = Failure | undefined;

export function judge(cases: readonly Case[], options: BackEndOptions): Verdict[] {
  if (cases.length === 0) return [];
  let rom: Uint8Array;
  try {
    rom = build(cases, options);
  } catch (error) {
    return blame(cases, options, error as Error);
  }
  const verdicts = cases.map(({ expected }, index) => run(rom, index, expected));
  // A fault in one program's top-level code stops them all.
  return verdicts.length > 1 && verdicts.every((it) => it?.isUnplaced)
    ? judgeHalves(cases, options, verdicts[0]!)
    : verdicts;
}

function build(cases: readonly Case[], options: BackEndOptions): Uint8Array {
  const hasJobs = cases.some(({ text }) => /\basync\b|\bPromise\b/.test(text));
  const main = `${hasJobs ? 'import { nextFrame } from "gbats";' : ""}
${cases.map((_, index) => `import { main as main${index} } from "./p${index}";`).join("\n")}
export function main(): void {
  const choice = load<u8>(${CHOICE});
  console.log("(start)");
${cases.map((_, index) => `  if (choice === ${index}) main${index}();`).join("\n")}
  ${hasJobs ? "nextFrame();" : ""}
  console.log("${END}");
}
`;
  const entry = join(FOLDER, "main.ts");
  const sources = new Map(cases.map(({ text }, index) => [join(FOLDER, `p${index}.ts`), text])).set(entry, main);
  return compile({ ...options, entry, sources, numbers: "javascript", skipsTypeCheck: true }).image.rom;
}

/** A message without the names and numbers that differ from program to program. */
function gist(message: string): string {
  return message.split("\n")[0].replace(/`[^`]*`|'[^']*'|"[^"]*"|\S*\d\S*/g, "_");
}

function blame(cases: readonly Case[], options: BackEndOptions, error: Error): Verdict[] {
  const diagnostics = error instanceof InputError ? error.diagnostics.filter((it) => it.severity === "error") : [];
  const refusals = cases.map((_, index): Verdict => {
    const own = diagnostics.find(({ location }) => location && basename(location.file) === `p${index}.ts`);
    return (
      own && { kind: `refused: ${gist(own.message)}`, message: `refused at line ${own.location!.line}: ${own.message}` }
    );
  });
  if (refusals.some(Boolean)) {
    const others = judge(
      cases.filter((_, index) => !refusals[index]),
      options,
    );
    return refusals.map((refusal) => refusal ?? others.shift());
  }
  const message = error instanceof InputError ? error.message : error.stack!.split("\n").slice(0, 8).join("\n");
  const failure = { kind: `crash: ${gist(error.message)}`, message, isUnplaced: true };
  return cases.length === 1 ? [failure] : judgeHalves(cases, options, failure);
}

function judgeHalves(cases: readonly Case[], options: BackEndOptions, failure: Failure): Verdict[] {
  const half = cases.length >> 1;
  const verdicts = [...judge(cases.slice(0, half), options), ...judge(cases.slice(half), options)];
  if (verdicts.some(Boolean)) return verdicts;
  return verdicts.with(0, { ...failure, message: `only with ${cases.length - 1} other programs: ${failure.message}` });
}

function run(rom: Uint8Array, choice: number, expected: readonly string[]): Verdict {
  emulator.load(rom, { dirty: true, strict: true });
  emulator.write(CHOICE, [choice]);
  const stop = emulator.run({ frames: MOST_FRAMES, until: END });
  const [start, ...log] = emulator.log
    .filter((line) => line.level !== "fatal" && !isBacktraceLine(line))
    .map(({ text }) => text);
  if (stop === "until") log.pop();
  const at = log.findIndex((line, index) => line !== expected[index]);
  if (at >= 0 || (stop === "until" && log.length < expected.length)) {
    const line = at >= 0 ? at : log.length;
    return {
      kind: "wrong",
      message: `line ${line + 1} of the log is ${JSON.stringify(log[line])}; in Node, ${JSON.stringify(expected[line])}`,
    };
  }
  if (stop === "until") return undefined;
  const cause = emulator.panic?.text ?? emulator.faults[0]?.message ?? "it never ends";
  return {
    kind: `stops: ${gist(cause)}`,
    message: `stops after ${log.length} lines: ${cause}`,
    isUnplaced: start === undefined,
  };
}
