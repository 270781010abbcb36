// Reads asconfig.json. Its shape is AssemblyScript's (entries, options, targets, extends); the options are ours.
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { checkHeader } from "../linker/header.ts";
import type { Diagnostic, SourceLocation } from "../support/diagnostic.ts";
import { closestName } from "../support/suggest.ts";
import { JsonFile, type Member } from "./json-file.ts";
import { resolvePath } from "./paths.ts";
import {
  CODE_PLACEMENTS,
  EMIT_KINDS,
  headerOf,
  NUMBER_RULES,
  type Settings,
  SIZE_LIMITS,
  WAIT_STATES,
} from "./settings.ts";

const FORMAT_VERSION = 1;
const TOP_KEYS = ["version", "extends", "entry", "entries", "options", "targets", "$schema"];

/** What a config file brought from asc may hold. A ROM has no use for them. */
const ASC_OPTIONS = [
  "bindings",
  "converge",
  "debug",
  "exportRuntime",
  "exportStart",
  "initialMemory",
  "maximumMemory",
  "noAssert",
  "optimize",
  "optimizeLevel",
  "runtime",
  "shrinkLevel",
  "sourceMap",
  "textFile",
];

/** Paths are absolute. */
export interface Options extends Settings {
  entry?: string;
}

export interface Config {
  options: Options;
  targets: Map<string, Options>;
  /** This file and those it extends. */
  files: string[];
  warnings: Diagnostic[];
}

type Readers = { [Name in keyof Options]-?: (file: JsonFile, member: Member, folder: string) => Options[Name] };

const readPath = (file: JsonFile, member: Member, folder: string) => resolvePath(file.string(member), folder);

const READERS: Readers = {
  entry: readPath,
  outFile: readPath,
  web: readPath,
  code: (file, member) => file.choice(member, CODE_PLACEMENTS),
  numbers: (file, member) => file.choice(member, NUMBER_RULES),
  unchecked: (file, member) => file.boolean(member),
  multiboot: (file, member) => file.boolean(member),
  waitStates: (file, member) => file.choice(member, WAIT_STATES),
  stackSize: (file, member) => file.wholeNumber(member, ...SIZE_LIMITS.stackSize),
  heapSize: (file, member) => file.wholeNumber(member, ...SIZE_LIMITS.heapSize),
  title: (file, member) => file.string(member),
  gameCode: (file, member) => file.string(member),
  makerCode: (file, member) => file.string(member),
  gameVersion: (file, member) => file.number(member),
  profile: readPath,
  emit: (file, member) => file.elements(member).map((element) => file.choice(element, EMIT_KINDS)),
};

/** `path` is absolute. */
export function readConfig(path: string, extenders: readonly string[] = [], namedAt?: SourceLocation): Config {
  const file: JsonFile = new JsonFile(path, namedAt);
  const folder = dirname(path);
  const members = file.members(file.root, "the configuration");
  const [version, parent] = ["version", "extends"].map((name) => members.find((member) => member.name === name));
  if (version && file.number(version) !== FORMAT_VERSION) {
    const remedy = 'Upgrade gbats; or, for the version in the ROM\'s header, use "gameVersion" under "options".';
    file.fail(version.value, `this gbats reads only version ${FORMAT_VERSION} of this file`, remedy);
  }

  let config: Config = { options: {}, targets: new Map(), files: [], warnings: [] };
  if (parent) {
    const parentPath = resolveParent(file.string(parent), path);
    if ([...extenders, path].includes(parentPath)) file.fail(parent.value, "this file ends up extending itself");
    config = readConfig(parentPath, [...extenders, path], file.locate(parent.value));
  }
  config.files.push(path);

  function readOptions(object: Member): Options {
    const options: Record<string, unknown> = {};
    for (const member of file.members(object.value, `"${object.name}"`)) {
      const location = file.locate(member.key);
      if (ASC_OPTIONS.includes(member.name)) {
        const message = `"${member.name}" is an option of asc, and has no effect on a ROM`;
        config.warnings.push({ severity: "warning", message, remedy: "Remove it.", location });
        continue;
      }
      if (!Object.hasOwn(READERS, member.name)) refuseKey(file, member, Object.keys(READERS));
      const option = { [member.name]: READERS[member.name as keyof Options](file, member, folder) };
      checkHeader(headerOf(option), file.locate(member.value));
      Object.assign(options, option);
    }
    return options;
  }

  for (const member of members) {
    if (!TOP_KEYS.includes(member.name)) refuseKey(file, member, TOP_KEYS);
    if (member.name === "entry") config.options.entry = readPath(file, member, folder);
    if (member.name === "entries") {
      const entries = file.elements(member);
      if (entries.length !== 1) file.fail(member.value, "a game has one entry file", "Import the others from it.");
      config.options.entry = readPath(file, entries[0], folder);
    }
    if (member.name === "options") Object.assign(config.options, readOptions(member));
    if (member.name === "targets") {
      for (const target of file.members(member.value, '"targets"')) {
        config.targets.set(target.name, { ...config.targets.get(target.name), ...readOptions(target) });
      }
    }
  }
  return config;
}

function resolveParent(name: string, from: string): string {
  try {
    return createRequire(from).resolve(name);
  } catch {
    return resolvePath(name, dirname(from));
  }
}

function refuseKey(file: JsonFile, { name, key }: Member, known: string[]): never {
  const atTop = known === TOP_KEYS;
  const guess = !atTop && name === "version" ? "gameVersion" : closestName(name, known);
  let remedy = guess ? `Did you mean "${guess}"?` : `The keys here are: ${known.join(", ")}.`;
  if (atTop && Object.hasOwn(READERS, name)) remedy = 'Move it into "options".';
  file.fail(key, `unknown key "${name}"`, remedy);
}
