import { basename, dirname } from "node:path";
import { buildAloud } from "../game.ts";
import { shortPath } from "../paths.ts";
import { type ProjectOptions, resolveProject } from "../project.ts";
import { printUsage } from "../report.ts";
import { painterFor, print } from "../terminal.ts";
import { PLAYER_FOLDER } from "../web/files.ts";

export async function run(entry: string | undefined, flags: ProjectOptions): Promise<void> {
  const project = resolveProject({ ...flags, entry });
  const { outputFiles, usage } = await buildAloud(project, { write: true, isOnlyBuild: true });
  const paint = painterFor(process.stdout);
  const [rom, ...others] = outputFiles
    .filter((path) => basename(dirname(path)) !== PLAYER_FOLDER)
    .map((path) => shortPath(path));
  print(`${paint("green", "Built")} ${paint("bold", rom)} ${paint("dim", `and ${others.join(", ")}`)}`);
  printUsage(usage);
}
