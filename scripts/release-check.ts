// Holds today's code to each release in test/releases: its names, what its programs do, and the files that it stored.
// `--record` adds the checked-out commit as a release. Other arguments choose the checks whose names hold them.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { parseTar } from "nanotar";
import { build, type BuildOptions, createEmulator, type RunOptions } from "../cli/node-api.ts";
import { packageRoot } from "../support/package-root.ts";
import { gbats, surface } from "./release-surface.ts";

interface Release {
  surface: string[];
  behaviour: Record<string, string>;
}

/** By the name of a check: the log that is right where the release's was wrong. */
type Corrections = Record<string, { why: string; log: string } | undefined>;

type Check = [name: string, run: () => Promise<string> | string];

const RELEASES = join(packageRoot, "test", "releases");
const PROGRAMS = "test/language/programs";
const MEMORIES = ["Sram", "Flash64K", "Flash128K", "Eeprom512", "Eeprom8K"];

const scratch = mkdtempSync(join(tmpdir(), "gbats-release-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));
const emulator = await createEmulator();

const choices = process.argv.slice(2);
if (choices.includes("--record")) await record();
else process.exitCode = (await holdsToReleases()) ? 0 : 1;

async function record(): Promise<void> {
  const git = (...args: string[]): Buffer => execFileSync("git", args, { cwd: packageRoot, maxBuffer: 1 << 28 });
  const folder = join(RELEASES, git("rev-parse", "--short=7", "HEAD").toString().trim());
  mkdirSync(folder);
  const saves = `--add-file=${join(RELEASES, "saves.ts")}`;
  const archive = git("archive", "--format=tar.gz", saves, "HEAD", "examples", "template", PROGRAMS);
  writeFileSync(join(folder, "programs.tar.gz"), archive);
  const release: Release = { surface: surface(), behaviour: {} };
  for (const [name, run] of checksOf(folder)) release.behaviour[name] = await run();
  writeFileSync(join(folder, "record.json"), JSON.stringify(release, null, 1));
}

async function holdsToReleases(): Promise<boolean> {
  const isChosen = (name: string): boolean => choices.length === 0 || choices.some((part) => name.includes(part));
  const today = new Set(surface());
  const broken: string[] = [];
  let count = 0;
  for (const { name: commit } of readdirSync(RELEASES, { withFileTypes: true }).filter((each) => each.isDirectory())) {
    const folder = join(RELEASES, commit);
    const release = readJson<Release>(join(folder, "record.json"));
    const path = join(folder, "corrections.json");
    const corrections = existsSync(path) ? readJson<Corrections>(path) : {};
    count += release.surface.length;
    for (const name of release.surface) if (!today.has(name)) broken.push(`${commit} ${name} is gone`);
    for (const [name, run] of checksOf(folder).filter(([each]) => isChosen(each))) {
      const difference = firstDifference(corrections[name]?.log ?? release.behaviour[name], await run());
      if (difference) broken.push(`${commit} ${name}: ${difference}`);
      count++;
    }
  }
  console.log([...broken, `${count - broken.length} of ${count} promises hold`].join("\n"));
  return count > 0 && broken.length === 0;
}

/** The release's own programs, built by today's compiler. Examples are held to running, not to a log. */
function checksOf(folder: string): Check[] {
  const tree = unpack(join(folder, "programs.tar.gz"));
  const programs = readdirSync(join(tree, PROGRAMS)).filter((name) => name.endsWith(".ts"));
  const games = [...readdirSync(join(tree, "examples")).map((name) => `examples/${name}`), "template"];
  const playGame = async (name: string): Promise<string> =>
    (await play(join(tree, name, "main.ts"), { frames: 300, keys: "30:start, 60-:right" })).split("\n")[0];
  return [
    ...programs.map((name): Check => [name, () => play(join(tree, PROGRAMS, name), { frames: 120 })]),
    ...games.map((name): Check => [name, () => playGame(name)]),
    ["profile", () => useProfile(join(tree, "examples", "pong", "main.ts"), join(folder, "profile.json"))],
    ...MEMORIES.map((memory): Check => [memory, () => loadSave(tree, memory, join(folder, `${memory}.sav.gz`))]),
  ];
}

function unpack(archive: string): string {
  const tree = mkdtempSync(join(scratch, "tree-"));
  for (const { name, type, data } of parseTar(gunzipSync(readFileSync(archive)))) {
    if (type !== "file") continue;
    mkdirSync(dirname(join(tree, name)), { recursive: true });
    writeFileSync(join(tree, name), data ?? "");
  }
  return tree;
}

async function play(entry: string, run: RunOptions, options: BuildOptions = {}): Promise<string> {
  try {
    const { rom, debugInfo } = await build({ entry, write: false, ...options });
    emulator.load(rom, { strict: true, debugInfo });
    return [emulator.run(run), ...emulator.log.map(({ text }) => text)].join("\n");
  } catch (error) {
    return `error: ${(error as Error).message}`;
  }
}

/** A release that is being recorded has no stored files yet, so this and `loadSave` write them first. */
function useProfile(entry: string, profile: string): Promise<string> {
  if (!existsSync(profile)) gbats("profile", entry, "--frames", "30", "-o", profile);
  return play(entry, { frames: 30 }, { profile });
}

function loadSave(tree: string, memory: string, stored: string): string {
  const [entry, save] = [join(tree, `${memory}.ts`), join(tree, `${memory}.sav`)];
  writeFileSync(entry, readFileSync(join(tree, "saves.ts"), "utf8").replace("Sram as", `${memory} as`));
  const run = (): string => {
    try {
      return gbats("run", entry, "--until", "done", "--save", save).split("done")[0];
    } catch (error) {
      return `error: ${(error as Error).message}`;
    }
  };
  if (!existsSync(stored)) {
    run();
    writeFileSync(stored, gzipSync(readFileSync(save)));
  }
  writeFileSync(save, gunzipSync(readFileSync(stored)));
  return run();
}

function firstDifference(then: string, now: string): string | undefined {
  if (then === now) return undefined;
  const [before, after] = [then.split("\n"), now.split("\n")];
  let line = 0;
  while (before[line] === after[line]) line++;
  return `line ${line + 1} was ${JSON.stringify(before[line])}, and is ${JSON.stringify(after[line])}`;
}

function readJson<T>(path: string): T {
  return JSON.parse(readFileSync(path, "utf8")) as T;
}
