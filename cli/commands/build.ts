import { buildAloud } from "../game.ts";
import { shortPath } from "../paths.ts";
import { type ProjectOptions, resolveProject } from "../project.ts";
import { printUsage } from "../report.ts";
import { painterFor, print } from "../terminal.ts";

export async function run(entry: string | undefined, flags: ProjectOptions): Promise<void> {
  const { outputFiles, usage } = await buildAloud(resolveProject({ ...flags, entry }), { write: true });
  const paint = painterFor(process.stdout);
  const [rom, ...others] = outputFiles.map((path) => shortPath(path));
  print(`${paint("green", "Built")} ${paint("bold", rom)} ${paint("dim", `and ${others.join(", ")}`)}`);
  printUsage(usage);
}
