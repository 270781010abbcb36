// Flags that several commands take.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { ProjectOptions } from "./project.ts";
import { CODE_PLACEMENTS, EMIT_KINDS, NUMBER_RULES, SIZE_LIMITS, WAIT_STATES } from "./settings.ts";

export const DEFAULT_FRAMES = 600;
export const DEFAULT_TOP_ROWS = 12;

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^(\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(
      `Use a whole number from ${least}${most < Number.MAX_SAFE_INTEGER ? ` to ${most}` : " up"}.`,
    );
  };
}

/** A date, with or without a time of day, in the local time zone. */
export function clockTime(text: string): Date {
  const fields = /^(20\d\d)-(\d\d)-(\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?)?$/.exec(text) ?? [];
  const [year, month, day, hour, minute, second] = fields.slice(1).map((field = "0") => Number(field));
  const date = new Date(year, month - 1, day, hour, minute, second);
  if (date.getMonth() === month - 1 && date.getDate() === day) return date;
  throw new InvalidArgumentError("Write a date from 2000 to 2099, as in 2030-12-24 or 2030-12-24T18:00:05.");
}

export function emitList(text: string, earlier: string[] = []): string[] {
  const kinds = text.split(",").map((kind) => kind.trim());
  if (kinds.every((kind) => (EMIT_KINDS as readonly string[]).includes(kind))) return [...earlier, ...kinds];
  throw new InvalidArgumentError(`Choose among ${EMIT_KINDS.join(",")}.`);
}

export function addBuildFlags(command: Command): Command {
  const code = new Option("--code <where>", "where code goes; auto, the default, moves hot loops to IWRAM");
  const numbers = new Option("--numbers <rules>", "whether 7 / 2 is 3, the default, or 3.5");
  const waitStates = new Option("--wait-states <speed>", "how fast the cartridge is read; auto, the default, tests it");
  return command
    .optionsGroup("Build options:")
    .option("--config <file>", "use this in place of the nearest asconfig.json")
    .option("--target <name>", "use a target of the config file")
    .addOption(code.choices(CODE_PLACEMENTS))
    .addOption(numbers.choices(NUMBER_RULES))
    .option("--unchecked", "drop the bounds, null, division and stack checks")
    .option("--no-unchecked", "keep them, whatever the config file says")
    .option("--multiboot", "build an image that runs from EWRAM, with no cartridge")
    .addOption(waitStates.choices(WAIT_STATES))
    .option("--stack-size <bytes>", "the least IWRAM to keep for the stack", wholeNumber(...SIZE_LIMITS.stackSize))
    .option("--heap-size <bytes>", "the most that the heap may take", wholeNumber(...SIZE_LIMITS.heapSize))
    .option("--profile <file>", "place and inline code by the output of `gbats profile`")
    .optionsGroup("Options:");
}

/** The values of the flags that `addBuildFlags` adds. */
export function buildOptionsOf(flags: ProjectOptions): ProjectOptions {
  const { config, target, code, numbers, unchecked, multiboot, waitStates, stackSize, heapSize, profile } = flags;
  return { config, target, code, numbers, unchecked, multiboot, waitStates, stackSize, heapSize, profile };
}

export function addPlayFlags(command: Command): Command {
  return command
    .option(
      "--frames <count>",
      `run at most this many, at 60 to a second (default: ${DEFAULT_FRAMES}, or a whole play)`,
      wholeNumber(1),
    )
    .option("--until <line>", "stop when the game logs this line, and fail if it does not")
    .option("--keys <script>", 'press keys by frame, as in "10:start, 30-90:up+a, 120-:left"')
    .option("--keys-file <file>", "read such a script, or a play saved by `gbats dev`, from a file")
    .option("--save <file>", "the cartridge's save memory");
}
