import { existsSync, lstatSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join, relative, sep } from "node:path";
import { gzipSync } from "node:zlib";
import { createTar } from "nanotar";
import { fail } from "../../support/diagnostic.ts";
import { packageRoot } from "../../support/package-root.ts";
import { type OutputFile, writeFilesWhole } from "../../support/write-files.ts";
import { resolvePath, shortPath } from "../paths.ts";
import { painterFor, print } from "../terminal.ts";

const TEMPLATE = join(packageRoot, "template");
const IGNORED = ["node_modules", "*.gba", "*.elf", "*.sav", "*.actual.png", "*.diff.png"];
const TITLE_LENGTH = 12;

interface Manifest {
  version: string;
  files: string[];
}

export function run(name: string): void {
  const folder = resolvePath(name);
  if (existsSync(folder) && !statSync(folder).isDirectory()) fail(`${shortPath(folder)} is a file, not a folder`);
  const words = basename(folder)
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z\d]+/g) ?? ["game"];
  const manifest = JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8")) as Manifest;
  const archive = `vendor/gbats-${manifest.version}.tgz`;
  const title = words.join(" ").toUpperCase().slice(0, TITLE_LENGTH).trim();

  const files: OutputFile[] = [
    ...filesIn(TEMPLATE, "."),
    json("asconfig.json", {
      version: 1,
      entry: "main.ts",
      options: { outFile: "game.gba", title, numbers: "javascript" },
    }),
    json("tsconfig.json", { extends: "gbats/tsconfig.json" }),
    json("package.json", {
      name: words.join("-"),
      private: true,
      type: "module",
      scripts: { dev: "gbats dev --open", build: "gbats build", test: "gbats test" },
      devDependencies: { gbats: `file:${archive}` },
    }),
    { path: ".gitignore", content: `${IGNORED.join("\n")}\n` },
    { path: archive, content: packSelf(manifest) },
  ];
  const taken = files
    .map(({ path }) => path)
    .filter((path) => lstatSync(join(folder, path), { throwIfNoEntry: false }));
  if (taken.length > 0) {
    fail(
      `${shortPath(folder)} already has ${taken.join(", ")}`,
      "Nothing has been written. Name a new or empty folder.",
    );
  }
  writeFilesWhole(files.map(({ path, content }) => ({ path: join(folder, path), content })));

  const paint = painterFor(process.stdout);
  const place = shortPath(folder);
  print(`${paint("green", "Made a game")} in ${folder}. To play it:\n`);
  if (place !== ".") print(`  cd ${/^[\w./-]+$/.test(place) ? place : quoted(place)}`);
  print("  npm install\n  npm run dev");
}

/** This very gbats as npm would pack it, so that the game needs no registry entry and no folder but its own. */
function packSelf(manifest: Manifest): Uint8Array {
  const notices = readdirSync(packageRoot).filter((name) => /^(README|LICENSE)/.test(name));
  const files = [...manifest.files, ...notices].flatMap((name) => filesIn(packageRoot, name));
  files.push(json("package.json", { ...manifest, scripts: undefined, devDependencies: undefined }));
  const entries = files.map(({ path, content }) => ({ name: `package/${path}`, data: content }));
  return gzipSync(createTar(entries, { attrs: { mode: "644", mtime: 0 } }));
}

/** The file or folder `name` of `root`, with paths relative to `root`. */
function filesIn(root: string, name: string): OutputFile[] {
  const path = join(root, name);
  if (statSync(path).isDirectory())
    return readdirSync(path)
      .sort()
      .flatMap((child) => filesIn(root, join(name, child)));
  return [{ path: relative(root, path).replaceAll(sep, "/"), content: readFileSync(path) }];
}

function json(path: string, value: object): OutputFile {
  return { path, content: `${JSON.stringify(value, null, 2)}\n` };
}

function quoted(path: string): string {
  return process.platform === "win32" ? `"${path}"` : `'${path.replaceAll("'", "'\\''")}'`;
}
