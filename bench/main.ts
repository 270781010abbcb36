// `npm run bench -- --help` lists the options, and bench/README.md gives the method.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import { pathToFileURL } from "node:url";
import { Command, Option } from "commander";
import { Baseline } from "./baseline.ts";
import { printBuildTime } from "./build-time.ts";
import { type CResult, hasCCompilers, measureC } from "./c.ts";
import type { Figure } from "./measure.ts";
import { type Kernel, ROWS } from "./rows.ts";

const SETS = { twelve: "kernels", further: "further-kernels", plain: "plain", "further-plain": "further-plain" };

const MAIN_ROWS = ["rom", "iwram", "default", "numbers", "twins"];

const namesIn = (folder: string) =>
  readdirSync(join(import.meta.dirname, folder))
    .filter((file) => file.endsWith(".ts"))
    .map((file) => parse(file).name);

const rowNames = Object.keys(ROWS);
const comparisons = namesIn("comparisons");
const kernelNames = Object.values(SETS).flatMap(namesIn);
const sectionNames = [...rowNames, ...comparisons, "build"];

const command = new Command("npm run bench --")
  .argument(
    "[names...]",
    `what to measure (default: all): ${[...sectionNames, ...Object.keys(SETS), ...kernelNames].join(" ")}`,
  )
  .option("--recorded", "take C's figures from the files although the compilers are here; any name implies it")
  .option("--record-c", "measure C, and write its figures to the files")
  .option("--check", "fail if a figure is worse than in baseline.json; leaves out the build time")
  .option("--record", "write the figures to baseline.json")
  .option("--verify", "check the IR after every pass")
  .addOption(new Option("--emit <stage>", "print this for each kernel").choices(["wat", "ir", "asm", "map"]))
  .parse();
const names = command.args;
const flags = command.opts<
  Partial<Record<"recorded" | "recordC" | "check" | "record" | "verify", boolean>> & { emit?: "asm" }
>();
const unknown = names.find((name) => ![...sectionNames, ...kernelNames].includes(name) && !(name in SETS));
if (unknown) command.error(`error: nothing is named ${unknown}; see --help`);

const namesKernels = names.some((name) => name in SETS || kernelNames.includes(name));
const namedSections = sectionNames.filter((name) => names.includes(name));
const sections = namedSections.length > 0 ? namedSections : namesKernels ? MAIN_ROWS : sectionNames;
const measuresC = flags.recordC || (names.length === 0 && !flags.recorded && !flags.check && hasCCompilers());
const baseline = new Baseline();

function loadKernels(set: keyof typeof SETS): Kernel[] {
  const folder = join(import.meta.dirname, SETS[set]);
  const file = join(folder, "c-results.json");
  const results = JSON.parse(readFileSync(file, "utf8")) as Record<string, CResult>;
  const chosen = namesIn(SETS[set]).filter((name) => !namesKernels || names.includes(name) || names.includes(set));
  for (const name of measuresC ? chosen : []) {
    console.error(`Measuring ${name}.c with GCC and Clang`);
    results[name] = measureC(join(folder, `${name}.c`));
  }
  if (flags.recordC) writeFileSync(file, `${JSON.stringify(results, null, 1)}\n`);
  return chosen.map((name) => ({ name, folder, c: results[name] }));
}

/** Carries on after a failure, which makes the run fail. */
async function attempt(name: string, action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    console.log(`  ${name} FAILED: ${flags.verify ? (error as Error).stack : (error as Error).message}`);
    process.exitCode = 1;
  }
}

async function printRow(rowName: string, set: string, kernels: Kernel[]): Promise<void> {
  const { title, floor, measure } = ROWS[rowName];
  const ratios: number[] = [];
  console.log(`\n${rowName}, ${set}: ${title}`);
  for (const kernel of kernels) {
    await attempt(kernel.name, () => {
      const { value, against, rival, compiled } = measure(kernel, { verify: flags.verify });
      if (flags.emit) console.log(compiled.emit(flags.emit));
      ratios.push(value / against);
      const figures = `${`${value}`.padStart(9)} ${`${against}`.padStart(9)} ${rival.padEnd(9)} ${(value / against).toFixed(2)}`;
      console.log(
        `  ${kernel.name.padEnd(11)} ${figures}  ${baseline.compare(`${rowName}/${kernel.name}`, value)}`.trimEnd(),
      );
    });
  }
  if (ratios.length < 2) return;
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(Math.max(ratio, floor)), 0) / ratios.length);
  console.log(`  geometric mean ${mean.toFixed(3)}, worst ${Math.max(...ratios).toFixed(2)}`);
}

async function printComparison(name: string): Promise<void> {
  const url = pathToFileURL(join(import.meta.dirname, "comparisons", `${name}.ts`));
  const { title, measure } = (await import(url.href)) as { title: string; measure(): Figure[] | Promise<Figure[]> };
  console.log(`\n${name}: ${title}`);
  const figures = await measure();
  const width = Math.max(...figures.map((figure) => figure.name.length));
  for (const { name: label, value, unit = "cycles", against } of figures) {
    const rival = against
      ? `, against ${against.value} for ${against.name}: ${(value / against.value).toFixed(2)}`
      : "";
    const change = baseline.compare(`${name}/${label}`, value);
    console.log(`  ${label.padEnd(width)} ${`${value}`.padStart(9)} ${unit}${rival}  ${change}`.trimEnd());
  }
}

const rows = sections.filter((name) => name in ROWS);
for (const set of Object.keys(SETS) as (keyof typeof SETS)[]) {
  const own = rows.filter((row) => !!ROWS[row].isPlain === set.endsWith("plain"));
  const kernels = own.length > 0 ? loadKernels(set) : [];
  for (const row of kernels.length > 0 ? own : []) await printRow(row, set, kernels);
}
for (const name of comparisons) if (sections.includes(name)) await attempt(name, () => printComparison(name));
if (sections.includes("build") && !flags.check) await attempt("build", printBuildTime);

if (flags.record) baseline.record();
if (flags.check && baseline.worse.length > 0) {
  console.log(`\nWorse than the baseline:\n  ${baseline.worse.join("\n  ")}\nIf that is intended, run with --record.`);
  process.exitCode = 1;
}
