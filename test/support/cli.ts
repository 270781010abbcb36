// Runs the bundled CLI, which `npm test` builds first.
import { spawn, spawnSync } from "node:child_process";
import { join } from "node:path";
import { packageRoot } from "../../support/package-root.ts";

const BIN = join(packageRoot, "bin", "gbats.js");

export function gbats(cwd: string, args: string[], env = process.env) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], { cwd, env, encoding: "utf8" });
  return { status, stdout, stderr };
}

/** Starts a command that serves the page, and waits for its address. */
export async function serve(cwd: string, args: string[], env = process.env) {
  const child = spawn(process.execPath, [BIN, ...args], { cwd, env });
  let output = "";
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (data) => {
        const found = /http:\S+\/(?=\s)/.exec((output += data));
        if (found) resolve(found[0]);
      });
    }
    child.on("exit", () => reject(new Error(output)));
  });
  return { url, output: () => output, stop: () => child.kill() };
}
