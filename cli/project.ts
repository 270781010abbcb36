import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { checkHeader } from "../linker/header.ts";
import { type Diagnostic, fail } from "../support/diagnostic.ts";
import { closestName } from "../support/suggest.ts";
import { type Config, readConfig } from "./config.ts";
import { isSourceFile, resolvePath, shortPath } from "./paths.ts";
import { CODE_PLACEMENTS, EMIT_KINDS, headerOf, NUMBER_RULES, type Settings } from "./settings.ts";

const CONFIG_NAME = "asconfig.json";
const DEFAULT_TARGET = "release";
const DEFAULT_ENTRY = "main.ts";
export const PROFILE_NAME = "profile.json";

export interface ProjectOptions extends Settings {
  /** The game's first file, or its folder. Without one, that of `asconfig.json`, or else `main.ts`. */
  entry?: string;
  /** A config file to use in place of the `asconfig.json` nearest to the entry. */
  config?: string;
  /** One of the config file's `targets`. Without one, `release` if it has that. */
  target?: string;
}

/** Everything that says how to build a game. Paths are absolute. */
export interface Project {
  entry: string;
  settings: Settings;
  configFiles: string[];
  warnings: Diagnostic[];
}

/** Settles each setting: `options` win over the target, which wins over the config file's own options. */
export function resolveProject({ entry, config: configName, target, ...options }: ProjectOptions): Project {
  const given = resolvePath(entry ?? ".");
  const isFolder = existsSync(given) && statSync(given).isDirectory();
  const configPath = configName === undefined ? findConfig(isFolder ? given : dirname(given)) : resolvePath(configName);
  const config = configPath === undefined ? undefined : readConfig(configPath);
  const { entry: configuredEntry, ...configured } = { ...config?.options, ...targetOptions(config, target) };

  const settings: Settings = configured;
  for (const [name, value] of Object.entries(options)) {
    const isPath = name === "outFile" || name === "web" || name === "profile";
    if (value !== undefined) Object.assign(settings, { [name]: isPath ? resolvePath(value as string) : value });
  }
  checkHeader(headerOf(settings));
  checkChoice("code", settings.code ?? "auto", CODE_PLACEMENTS);
  checkChoice("numbers", settings.numbers ?? "integer", NUMBER_RULES);
  for (const kind of settings.emit ?? []) checkChoice("emit", kind, EMIT_KINDS);

  let path = given;
  if (isFolder) {
    // A folder that is named and has a main.ts of its own is a game of its own, whatever a config file above it says.
    const own = join(given, DEFAULT_ENTRY);
    const isOwnGame = entry !== undefined && !configName && dirname(configPath ?? own) !== given && existsSync(own);
    path = isOwnGame ? own : (configuredEntry ?? own);
    if (path !== configuredEntry && !existsSync(path)) {
      fail(
        `there is no ${DEFAULT_ENTRY} in ${given}, and no ${CONFIG_NAME} that names an entry`,
        "Name the game's first file, as in `gbats build game.ts`, or start a game with `gbats init my-game`.",
      );
    }
  }
  if (!existsSync(path)) fail(`cannot read ${shortPath(path)}: there is no such file`);
  if (!isSourceFile(path)) fail(`${shortPath(path)} is not a TypeScript file`, "The entry's name ends in .ts.");
  // `gbats profile` writes beside the entry, which need not be the folder that the bare name starts from.
  const isBareName = [".", dirname(configPath ?? ".")].some(
    (folder) => resolve(folder, PROFILE_NAME) === settings.profile,
  );
  const beside = join(dirname(path), PROFILE_NAME);
  if (isBareName && !existsSync(settings.profile!) && existsSync(beside)) settings.profile = beside;
  return { entry: path, settings, configFiles: config?.files ?? [], warnings: config?.warnings ?? [] };
}

/** Looks in `folder` and above it, as far as the top of the package or repository. */
function findConfig(folder: string): string | undefined {
  const path = join(folder, CONFIG_NAME);
  if (existsSync(path)) return path;
  const parent = resolve(folder, "..");
  const isTop = parent === folder || ["package.json", ".git"].some((name) => existsSync(join(folder, name)));
  return isTop ? undefined : findConfig(parent);
}

function targetOptions(config: Config | undefined, name: string | undefined): Config["options"] | undefined {
  const options = config?.targets.get(name ?? DEFAULT_TARGET);
  if (options || name === undefined) return options;
  const names = [...(config?.targets.keys() ?? [])];
  const guess = closestName(name, names);
  const list = names.length > 0 ? `The targets are: ${names.join(", ")}.` : `Add it under "targets" in ${CONFIG_NAME}.`;
  fail(`there is no target "${name}"`, guess ? `Did you mean "${guess}"?` : list);
}

function checkChoice(name: string, value: string, choices: readonly string[]): void {
  if (!choices.includes(value)) fail(`${name} cannot be "${value}"`, `Use one of: ${choices.join(", ")}.`);
}
