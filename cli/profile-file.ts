// A profile is one JSON file: a speedscope document, with what the compiler needs under the key "gbats".
import type { Profile } from "../compiler/options.ts";
import { fail } from "../support/diagnostic.ts";
import { readInputFile } from "../support/read-file.ts";
import { decodeText } from "../support/text-file.ts";
import { shortPath } from "./paths.ts";
import { entryOf, functionKey, type Sample } from "../emulator/profile-summary.ts";

const FORMAT_VERSION = 1;

export function profileText(name: string, samples: readonly Sample[], feedback: Profile): string {
  const frames = new Map<string, { index: number; name: string; file?: string }>();
  const stacks = new Map<string, { stack: number[]; cycles: number }>();
  for (const sample of samples) {
    const stack = sample.stack.toReversed().map((frame) => {
      const fresh = { index: frames.size, name: frame.functionName, file: frame.location?.file };
      return entryOf(frames, functionKey(frame), fresh).index;
    });
    entryOf(stacks, stack.join(), { stack, cycles: 0 }).cycles += sample.cycles;
  }
  const rows = [...stacks].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, row]) => row);
  const weights = rows.map((row) => row.cycles);
  const endValue = weights.reduce((sum, weight) => sum + weight, 0);
  const document = {
    $schema: "https://www.speedscope.app/file-format-schema.json",
    name,
    exporter: "gbats",
    shared: { frames: [...frames.values()].map(({ name, file }) => ({ name, file })) },
    profiles: [
      {
        type: "sampled",
        name: "CPU cycles",
        unit: "none",
        startValue: 0,
        endValue,
        samples: rows.map((row) => row.stack),
        weights,
      },
    ],
    gbats: { version: FORMAT_VERSION, ...feedback },
  };
  return `${JSON.stringify(document)}\n`;
}

export function readProfile(path: string): Profile {
  const name = shortPath(path);
  const text = decodeText(readInputFile(name), name);
  const remedy = "Make a new one with `gbats profile`.";
  let data: (Profile & { version: unknown }) | undefined;
  try {
    data = (JSON.parse(text) as { gbats?: typeof data } | null)?.gbats;
  } catch {
    fail(`${name} is not a profile: it is not JSON, or has been cut short`, remedy);
  }
  if (!data) fail(`${name} is not a profile`, remedy);
  if (data.version !== FORMAT_VERSION) fail(`${name} is a profile of another version of gbats`, remedy);
  const { lines, functions = [] } = data;
  if (!areRows(lines, "file", ["line", "executions"]) || !areRows(functions, "name", ["calls", "instructions"])) {
    fail(`the profile ${name} is damaged`, remedy);
  }
  return { lines, functions };
}

function areRows(rows: unknown, text: string, counts: string[]): boolean {
  return (
    Array.isArray(rows) &&
    rows.every(
      (row) => typeof row?.[text] === "string" && counts.every((key) => Number.isFinite(row[key]) && row[key] >= 0),
    )
  );
}
