// Each ```ts block is a whole program, beside the files of template/ and test/docs/files/. A block whose first line
// is a comment such as `// game.ts` or `@ fast.s` is also that file for the blocks that follow it on its page.
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { compileFrontEnd } from "../../compiler/frontend/index.ts";
import { API_PAGE, apiReference } from "../../scripts/api-reference.ts";
import { packageRoot } from "../../support/package-root.ts";
import { temporaryFolder } from "../support/folders.ts";

const pages = ["", "docs/"]
  .flatMap((parent) => readdirSync(join(packageRoot, parent)).map((name) => parent + name))
  .filter((page) => page.endsWith(".md"));

const folder = temporaryFolder();
for (const source of ["template", "test/docs/files"]) cpSync(join(packageRoot, source), folder, { recursive: true });

describe.each(pages)("%s", (page) => {
  const text = readFileSync(join(packageRoot, page), "utf8");
  let files = new Map<string, string>();

  for (const { 1: language, 2: code, index } of text.matchAll(/^```(\w+)\n(.*?)^```$/gms)) {
    const name = /^(?:\/\/|@) ([\w./-]+\.t?s)\b/.exec(code)?.[1];
    const entry = join(folder, name ?? "block.ts");
    if (language !== "ts") {
      if (name) writeFileSync(entry, code);
      continue;
    }
    const sources = new Map([...files, [entry, code]]);
    if (name) files = sources;
    it(`compiles the block at line ${text.slice(0, index).split("\n").length}`, () => {
      expect(compileFrontEnd({ entry, sources, numbers: "javascript" }).warnings).toEqual([]);
    });
  }

  it("links only to files that exist", () => {
    const prose = text.replace(/```.*?```|`.*?`/gs, "");
    const targets = [...prose.matchAll(/\]\((?!https?:)([^)#]+)/g)].map((match) => match[1]);
    expect(targets.filter((target) => !existsSync(join(packageRoot, dirname(page), target)))).toEqual([]);
  });
});

it("docs/api.md is as `npm run docs` would write it", () => {
  expect(readFileSync(API_PAGE, "utf8")).toBe(apiReference());
});
