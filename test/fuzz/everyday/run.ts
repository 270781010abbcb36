// `npm run fuzz -- --everyday`: random everyday TypeScript, whose log on the console must be its log in Node.
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { format } from "prettier";
import type { BackEndOptions } from "../../../compiler/options.ts";
import { render, times } from "../tree.ts";
import { judge } from "./judge.ts";
import { type Case, vet } from "./oracle.ts";
import { generate } from "./program.ts";
import { shrink, type Shrunk } from "./shrink.ts";
import type { Feature } from "./writer.ts";

const QUICK = { quick: true };
/** ROMs take turns with these. Most are quick, since it is the front end that is being tried. */
const BUILDS: BackEndOptions[] = [{}, QUICK, QUICK, QUICK, { code: "rom", eager: true }, QUICK, QUICK, QUICK];

export interface EverydayOptions {
  seed: number;
  count: number;
  deadline: number;
  features: ReadonlySet<Feature>;
  /** Programs in a ROM. */
  pack: number;
  /** Stops after this many distinct ones. */
  failures: number;
  shrinkSeconds: number;
  out?: string;
}

/** Returns whether every program agreed. */
export async function fuzzEveryday(options: EverydayOptions): Promise<boolean> {
  const { count, deadline, features, pack } = options;
  const totals = { agreed: 0, failed: 0, unfit: 0 };
  const known = new Set<string>();
  let { seed, out } = options;
  let written = 0;
  const goesOn = () => written < options.failures && Date.now() < deadline;

  for (let round = 0; totals.agreed + totals.failed < count && goesOn(); round++) {
    const seeds = times(Math.min(pack, count - totals.agreed - totals.failed), () => seed++);
    const trees = seeds.map((each) => generate(each, features));
    const vetted = await vet(trees.map((tree) => render(tree, "gbats")));
    const fit = seeds.map((_, index) => index).filter((index) => typeof vetted[index] !== "string");
    const build = BUILDS[round % BUILDS.length];
    const verdicts = judge(
      fit.map((index) => vetted[index] as Case),
      build,
    );
    totals.unfit += seeds.length - fit.length;
    totals.agreed += verdicts.filter((verdict) => !verdict).length;
    totals.failed += verdicts.filter(Boolean).length;

    for (const [at, failure] of verdicts.entries()) {
      // A refusal or a crash is known by its message; anything else only once it has been shrunk.
      if (!failure || known.has(failure.kind) || written >= options.failures) continue;
      if (/^(refused|crash)/.test(failure.kind)) known.add(failure.kind);
      const origin = `Seed ${seeds[fit[at]]}, built with ${JSON.stringify(build)}`;
      console.log(`${origin}: ${failure.message}`);
      const end = Date.now() + 1000 * options.shrinkSeconds;
      const shrunk = await shrink(trees[fit[at]], failure, (cases) => judge(cases, build), end);
      const shape = shrunk.text.replace(/\d+|\s+/g, "");
      if (known.has(shape)) continue;
      known.add(shape);
      out ??= mkdtempSync(join(tmpdir(), "gbats-fuzz-"));
      console.log(`Shrunk to ${await writeCase(out, shrunk, origin)}`);
      written++;
    }
  }
  const { agreed, failed, unfit } = totals;
  console.log(`${agreed} programs agreed and ${failed} did not, up to seed ${seed}. ${unfit} more were unfit to try.`);
  return failed === 0;
}

/** Writes the program, and beside it Node's log. */
async function writeCase(folder: string, { text, expected, failure }: Shrunk, origin: string): Promise<string> {
  const stem = join(
    folder,
    `${failure.kind.split(":")[0]}-${createHash("sha256").update(text).digest("hex").slice(0, 6)}`,
  );
  const comment = `${failure.message}\n${origin}.`.replace(/^/gm, "// ");
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    `${stem}.ts`,
    `${comment}\n${await format(text.replace(/\n\s*\n/g, "\n"), { parser: "typescript", printWidth: 120 })}`,
  );
  writeFileSync(`${stem}.out`, expected.map((line) => `${line}\n`).join(""));
  return `${stem}.ts`;
}
