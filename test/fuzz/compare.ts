// Builds random programs, several to a ROM, and holds what each does in mGBA against what it does in V8.
import { compileProgram } from "../../compiler/back-end.ts";
import type { CodeMode } from "../../compiler/options.ts";
import type { Program } from "../../compiler/program.ts";
import { emulator } from "../support/run.ts";
import { shrink } from "./shrink.ts";
import { type Node, type Outcome, Port, type RandomProgram } from "./tree.ts";

export interface Level {
  name: string;
  extension: string;
  generate(seed: number): RandomProgram;
  simplest(kind: string): Node | undefined;
  /** The input of a ROM that waits for a number at `Port.choice`, and runs that program, counting from 1. */
  text(programs: RandomProgram[]): string;
  frontEnd(programs: RandomProgram[], unchecked: boolean): Program;
  /** Undefined if the program is of no use. */
  expect(program: RandomProgram): Outcome | undefined;
}

export interface Mode {
  code: CodeMode;
  unchecked: boolean;
  eager?: boolean;
}

export const MODES: Mode[] = [false, true].flatMap((unchecked) =>
  (["rom", "iwram", "auto"] as const).map((code) => ({ code, unchecked })),
);

export interface Failure {
  programs: RandomProgram[];
  mode: Mode;
  /** What must stay the same while the programs are shrunk. */
  kind: string;
  message: string;
}

export interface Comparison {
  /** Those that ran to their end or to a failed check in every mode, and did as V8 does. */
  agreed: number;
  failure?: Failure;
}

const HEAP_SIZE = 24 * 1024;
const MOST_FRAMES = 2000;
const CHECKS = { range: /range/i, zero: /zero/i };

export function describeMode({ code, unchecked, eager }: Mode): string {
  return `--code ${code}${unchecked ? " --unchecked" : ""}${eager ? " and eager passes" : ""}`;
}

export function compare(level: Level, candidates: RandomProgram[], modes: Mode[] = MODES): Comparison {
  const expected = new Map(candidates.map((program) => [program, level.expect(program)]));
  const programs = candidates.filter((program) => expected.get(program));
  const judged = new Set<RandomProgram>();
  const fronts = new Map<boolean, Program>();
  for (const mode of programs.length > 0 ? modes : []) {
    const fail = (kind: string, message: string, culprit = programs[0]): Comparison => ({
      agreed: 0,
      failure: { programs: [culprit, ...programs.filter((each) => each !== culprit)], mode, kind, message },
    });
    let rom: Uint8Array;
    try {
      const front = fronts.get(mode.unchecked) ?? level.frontEnd(programs, mode.unchecked);
      fronts.set(mode.unchecked, front);
      rom = compileProgram(front, { ...mode, heapSize: HEAP_SIZE, verify: true }).image.rom;
    } catch (error) {
      if (/IWRAM overflows/.test(error.message)) continue;
      const cause = error.message.split("\n")[0].replace(/\S*\d\S*/g, "");
      return fail(cause, error.name === "InputError" ? error.message : error.stack);
    }
    for (const [index, program] of programs.entries()) {
      const { hash, panic } = expected.get(program)!;
      if (panic && mode.unchecked) continue;
      const actual = run(rom, index + 1);
      if (actual.end?.startsWith("out of memory")) continue;
      const endsAlike = panic ? CHECKS[panic].test(actual.end ?? "") : actual.end === undefined;
      if (!endsAlike || actual.hash !== hash) {
        return fail(
          "wrong",
          `V8: hash ${hash}, ${panic ?? "ended"}\nmGBA: hash ${actual.hash}, ${actual.end ?? "ended"}`,
          program,
        );
      }
      judged.add(program);
    }
  }
  return { agreed: judged.size };
}

/** `end` is what stopped it, if it did not end by itself. */
function run(rom: Uint8Array, choice: number): { hash: number; end?: string } {
  emulator.load(rom, { dirty: true, strict: true });
  let end: string | undefined = "never ended";
  for (let frame = 0; frame < MOST_FRAMES; frame++) {
    // Start-up clears palette RAM, so the choice is made again and again.
    emulator.write(Port.choice, Uint8Array.of(choice, 0, 0, 0));
    const stop = emulator.run({ frames: 1 });
    if (stop === "frames" && !emulator.read32(Port.ended)) continue;
    end = emulator.panic?.text ?? emulator.faults[0]?.message;
    break;
  }
  return { hash: emulator.read32(Port.hash) | 0, end };
}

/** The fewest and smallest programs found, in the time given, that fail in the same way. */
export function shrinkFailure(level: Level, failure: Failure, seconds: number): Failure {
  const deadline = Date.now() + 1000 * seconds;
  let best = failure;
  const stillFails = (programs: RandomProgram[]): boolean => {
    const found = compare(level, programs, [failure.mode]).failure;
    if (found?.kind !== failure.kind) return false;
    best = { ...found, programs };
    return true;
  };
  if (!failure.programs.some((program) => Date.now() < deadline && stillFails([program]))) {
    for (const program of failure.programs.toReversed()) {
      if (Date.now() < deadline) stillFails(best.programs.filter((each) => each !== program));
    }
  }
  best.programs.forEach((program, index) =>
    shrink(
      program.tree,
      level.simplest,
      (tree) => stillFails(best.programs.with(index, { ...program, tree })),
      deadline,
    ),
  );
  return best;
}
