// The files that are generated from the GBA's own description.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../support/package-root.ts";
import { decodeText } from "../support/text-file.ts";
import { checkDevice } from "./check.ts";
import { readToml } from "./read-toml.ts";
import { writeMarkdown } from "./write-reference.ts";
import { writeSvd } from "./write-svd.ts";
import { writeTypeScript } from "./write-typescript.ts";

const SOURCE = "regmap/gba.toml";

/** Each file's path from the package's root, and the text that it should hold. */
export function generatedGbaFiles(): Map<string, string> {
  const device = readToml(decodeText(readFileSync(join(packageRoot, SOURCE)), SOURCE), SOURCE);
  checkDevice(device, "error");
  return new Map([
    ["gba.svd", writeSvd(device)],
    ["docs/registers.md", writeMarkdown(device, SOURCE)],
    ...device.sections.map((section): [string, string] => [
      `sdk/registers/${section.name}.ts`,
      writeTypeScript({ ...device, sections: [section] }, { sourceName: SOURCE, moduleOf }),
    ]),
  ]);
}

/** Inside the SDK each name comes from the file that declares it. */
function moduleOf(name: string): string {
  if (["Safe", "Unsafe", "NoAccess"].includes(name)) return "../volatile/access";
  if (name === "VolAddress") return "../volatile/address";
  if (name === "VolBlock") return "../volatile/block";
  if (name === "VolSeries") return "../volatile/series";
  return name === "RegisterArray" ? "../volatile/register-map" : "../newtype/declare";
}
