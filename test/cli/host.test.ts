import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { packageRoot } from "../../support/package-root.ts";
import { temporaryFolder } from "../support/folders.ts";

it("building through gbats/node leaves the host's arrays alone", () => {
  const script = `const before = Object.getOwnPropertyDescriptors(Array.prototype);
    const { build } = await import(${JSON.stringify(pathToFileURL(join(packageRoot, "dist/node.js")))});
    await build({ entry: "main.ts", write: false });
    const after = Object.getOwnPropertyDescriptors(Array.prototype);
    console.log(Reflect.ownKeys(after).filter((key) => after[key].value !== before[key]?.value), [9, 10].sort());`;
  const cwd = temporaryFolder({ "main.ts": "console.log(1);" });
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd, encoding: "utf8" });
  expect(output).toBe("[] [ 10, 9 ]\n");
});
