import { createRequire } from "node:module";
import { dirname } from "node:path";

/** The folder that holds `sdk/` and `crt0/`, whether this code runs from source or from `dist/`. */
export const packageRoot = dirname(createRequire(import.meta.url).resolve("gbats/package.json"));
