// Each program in programs/ must log in mGBA what it logs in Node.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { runSource } from "../support/build.ts";
import { logInNode } from "./node.ts";

const FOLDER = join(import.meta.dirname, "programs");
const PROGRAMS_IN_A_ROM = 16;

const sourcesIn = (folder) => readdirSync(join(FOLDER, folder)).filter((name) => name.endsWith(".ts"));
const programs = sourcesIn(".");
const modules = sourcesIn("modules").map((name) => `modules/${name}`);

/** Runs the programs one after another. The first marker is a hardware access, so none of them runs at build time. */
async function logsInEmulator(names, options) {
  const files = Object.fromEntries(
    [...names, ...modules].map((name) => [name, readFileSync(join(FOLDER, name), "utf8")]),
  );
  const imports = names.map((name, index) => {
    files[`marker${index}.ts`] = `console.log("=== ${name}");`;
    return `import "./marker${index}";\nimport "./${name}";\n`;
  });
  files["main.ts"] = `${imports.join("")}console.log("=== end");`;
  const { log, panic } = await runSource(files, { frames: 3000, until: "=== end", ...options });
  const logs = new Map();
  let lines;
  for (const line of log) {
    if (line.startsWith("=== ")) logs.set(line.slice(4), (lines = []));
    else lines.push(line);
  }
  if (panic) lines.push(panic);
  return logs;
}

for (let batch = 0; batch * PROGRAMS_IN_A_ROM < programs.length; batch++) {
  const names = programs.slice(batch * PROGRAMS_IN_A_ROM, (batch + 1) * PROGRAMS_IN_A_ROM);
  const unchecked = batch % 2 === 1;
  describe(`${unchecked ? "without" : "with"} checks, the log is Node's for`, () => {
    let logs;
    beforeAll(async () => {
      logs = await logsInEmulator(names, { unchecked });
    });
    it.each(names)("%s", (name) => {
      const expected = logInNode(join(FOLDER, name));
      expect(expected).not.toEqual([]);
      expect(logs.get(name)).toEqual(expected);
    });
  });
}
