// Cross-checks against programs that npm does not install.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, it } from "vitest";

const SEARCH_PATH = [...(process.env.PATH ?? "").split(delimiter), "/usr/games"];

/** The path of a program, or of an absolute file such as a header, if it is installed. */
export function findTool(name: string): string | undefined {
  return (name.startsWith("/") ? [name] : SEARCH_PATH.map((folder) => join(folder, name))).find(existsSync);
}

/** Runs a program and returns what it prints. */
export function runTool(name: string, args: string[], options: { cwd?: string; input?: string } = {}): string {
  return execFileSync(findTool(name) ?? name, args, {
    encoding: "utf8",
    stdio: "pipe",
    maxBuffer: 1 << 28,
    ...options,
  });
}

function needing(define: typeof it | typeof describe) {
  return (tools: string | readonly string[], name: string, body: () => void | Promise<void>): void => {
    const missing = [tools]
      .flat()
      .filter((tool) => !findTool(tool))
      .join(", ");
    if (!missing) define(name, body);
    else if (process.env.CI !== "true") it.skip(`${name} (needs ${missing})`, () => {});
    else {
      it(name, () => {
        throw new Error(`CI must have ${missing}`);
      });
    }
  };
}

/** `it`, skipped by name where a tool is missing; with CI=true it fails there instead. */
export const itWith = needing(it);

/** Likewise for `describe`. */
export const describeWith = needing(describe);
