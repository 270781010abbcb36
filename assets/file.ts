import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, posix, resolve } from "node:path";
import { fail, InputError } from "../support/diagnostic.ts";
import { decodeText } from "../support/text-file.ts";
import type { AssetCall } from "./call.ts";
import { MAX_FILE_BYTES } from "./limits.ts";

/** What Node's errors mean when they come from a decoder. */
const CAUSES = new Map<string | undefined, string>([
  ["ERR_OUT_OF_RANGE", "it ends too soon"],
  ["ERR_BUFFER_OUT_OF_BOUNDS", "it ends too soon"],
  ["Offset is outside the bounds of the DataView", "it ends too soon"],
  ["ERR_BUFFER_TOO_LARGE", "it holds more data than its size calls for"],
]);

type Listener = Pick<AssetCall, "onInput" | "onWarning">;

/** A media file's contents, and the means to complain about them. */
export class AssetFile {
  /** As the user wrote it. */
  readonly name: string;
  readonly bytes: Buffer;
  private readonly path: string;
  private readonly listener: Listener;
  /** Ends a message about the path, if another asset file holds that. */
  private readonly origin: string;

  constructor(name: string, path: string, listener: Listener, origin = "") {
    this.name = name;
    this.path = path;
    this.listener = listener;
    this.origin = origin;
    listener.onInput(path);
    this.bytes = this.read();
  }

  /** Opens a file that this one names. */
  open(reference: string): AssetFile {
    const path = resolve(dirname(this.path), reference.replaceAll("\\", "/"));
    return new AssetFile(this.nameOf(reference), path, this.listener, `; the path is written in ${this.name}`);
  }

  /** How messages name a file that this one names. */
  nameOf(reference: string): string {
    const portable = reference.replaceAll("\\", "/");
    return posix.isAbsolute(portable) ? portable : posix.join(posix.dirname(this.name), portable);
  }

  /** The paths, for `open`, of the matching files in this one's folder or else the nearest above, within the project. */
  nearest(pattern: RegExp): string[] {
    for (let [folder, path] = [dirname(this.path), ""]; ; [folder, path] = [dirname(folder), `${path}../`]) {
      const entries = entriesOf(folder);
      const found = entries.filter((entry) => pattern.test(entry)).sort();
      const isRoot = entries.includes("package.json") || entries.includes(".git") || folder === dirname(folder);
      if (found.length > 0 || isRoot) return found.map((entry) => path + entry);
    }
  }

  text(): string {
    try {
      return decodeText(this.bytes, this.name);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { message, remedy, location } = error.diagnostics[0];
      return this.fail(`line ${location?.line}: ${message}`, remedy);
    }
  }

  fail(message: string, remedy?: string): never {
    fail(`${this.name}: ${message}`, remedy);
  }

  warn(message: string, remedy?: string): void {
    this.listener.onWarning?.(`${this.name}: ${message}`, remedy);
  }

  /** Runs a decoder, any exception from which means that the file is not a sound one of its `format`. */
  decode<T>(format: string, decoder: () => T): T {
    try {
      return decoder();
    } catch (error) {
      if (error instanceof InputError || !(error instanceof Error)) throw error;
      const cause = CAUSES.get((error as NodeJS.ErrnoException).code ?? error.message) ?? error.message.split("\n")[0];
      return this.fail(`this ${format} file is damaged (${cause})`, "Save it again from the program that made it.");
    }
  }

  private read(): Buffer {
    const entry = basename(this.path);
    const entries = entriesOf(dirname(this.path));
    // Checked on every system, so that a game that builds on Windows builds on Linux too.
    const other = entries.includes(entry) ? undefined : entries.find((it) => it.toLowerCase() === entry.toLowerCase());
    if (other !== undefined)
      this.fail(`the file is named ${other}, in other letter case${this.origin}`, "Write its name exactly.");
    try {
      const stats = statSync(this.path);
      if (!stats.isFile()) this.fail(`this is not a file${this.origin}`);
      if (stats.size > MAX_FILE_BYTES) this.fail(`the file is larger than the limit of ${MAX_FILE_BYTES >> 20} MB`);
      return readFileSync(this.path);
    } catch (error) {
      if (error instanceof InputError) throw error;
      const { code } = error as NodeJS.ErrnoException;
      if (code !== "ENOENT" && code !== "ENOTDIR") this.fail(`the file cannot be read (${code})`);
      return this.fail(
        `there is no such file${this.origin}`,
        "A path starts from the folder of the file that it is written in.",
      );
    }
  }
}

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
