// npm run fuzz: see docs/fuzzing.md.
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InvalidArgumentError, Option, program as command } from "commander";
import { compare, describeMode, MODES, shrinkFailure } from "./compare.ts";
import { fuzzEveryday } from "./everyday/run.ts";
import { type Feature, FEATURES } from "./everyday/writer.ts";
import { sourceLevel } from "./source-level.ts";
import { times } from "./tree.ts";
import { wasmLevel } from "./wasm-level.ts";

/** Small enough that a ROM's code fits in IWRAM. */
const BATCH = 4;

function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

function featureList(text: string): Feature[] {
  const names = text.split(",").filter((name) => name !== "") as Feature[];
  if (names.every((name) => FEATURES.includes(name))) return names;
  throw new InvalidArgumentError(`Choose among ${FEATURES.join(",")}.`);
}

const options = command
  .name("npm run fuzz --")
  .description("Compares random programs in mGBA with V8, and shrinks the first that differs.")
  .option("--seconds <n>", "stop after this long (60 unless --count is given)", wholeNumber)
  .option("--count <n>", "stop after this many programs have agreed", wholeNumber)
  .option("--seed <n>", "of the first program; the others count on from it", wholeNumber, 1)
  .addOption(new Option("--level <level>", "only wasm modules, or only typed source").choices(["wasm", "source"]))
  .option("--one-mode", "build each ROM in one of the six modes, by turns, to get through more programs")
  .option("--shrink-seconds <n>", "the longest to spend on shrinking", wholeNumber, 120)
  .option("--everyday", "write everyday TypeScript, and run that same source in Node")
  .optionsGroup("With --everyday:")
  .option("--only <features>", `any of ${FEATURES.join(", ")}`, featureList)
  .option("--without <features>", "leave these out", featureList)
  .option("--pack <n>", "programs in a ROM, up to 256", (text) => Math.min(256, wholeNumber(text) || 1), 16)
  .option("--failures <n>", "go on until this many distinct failures have been shrunk", wholeNumber, 1)
  .option("--out <folder>", "where to write them")
  .parse()
  .opts();

const levels = [wasmLevel, sourceLevel].filter(({ name }) => (options.level ?? name) === name);
const { count = Infinity, seconds = options.count === undefined ? 60 : Infinity } = options;
const deadline = Date.now() + 1000 * seconds;
if (options.everyday) {
  const features = new Set<Feature>((options.only ?? FEATURES).filter((name) => !options.without?.includes(name)));
  process.exit((await fuzzEveryday({ ...options, count, deadline, features })) ? 0 : 1);
}

let agreed = 0;
let seed = options.seed;
for (let batch = 0; agreed < count && Date.now() < deadline; batch++, seed += BATCH) {
  const level = levels[batch % levels.length];
  const modes = options.oneMode ? [MODES[Math.floor(batch / levels.length) % MODES.length]] : MODES;
  const result = compare(
    level,
    times(BATCH, (index) => level.generate(seed + index)),
    modes.map((mode) => ({ ...mode, eager: seed % 5 < 2 })),
  );
  agreed += result.agreed;
  if (!result.failure) continue;
  console.log(
    `A failure with ${describeMode(result.failure.mode)}. To repeat it: --level ${level.name} --seed ${seed} --count 1`,
  );
  const { programs, message } = shrinkFailure(level, result.failure, options.shrinkSeconds);
  const file = join(mkdtempSync(join(tmpdir(), "gbats-fuzz-")), `main.${level.extension}`);
  writeFileSync(file, level.text(programs));
  console.log(`${message}\nShrunk to ${file}`);
  process.exitCode = 1;
  break;
}
console.log(`${agreed} programs agreed, up to seed ${seed}.`);
