// Regenerates the SDK's register modules, their reference page and gba.svd from regmap/gba.toml.
import { join } from "node:path";
import { generatedGbaFiles } from "../regmap/gba.ts";
import { packageRoot } from "../support/package-root.ts";
import { writeFilesWhole } from "../support/write-files.ts";

writeFilesWhole([...generatedGbaFiles()].map(([path, content]) => ({ path: join(packageRoot, path), content })));
