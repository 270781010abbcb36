import { createRequire } from "node:module";

interface Libraries {
  "@rgrove/parse-xml": typeof import("@rgrove/parse-xml");
  "bmp-ts": typeof import("bmp-ts");
  fzstd: typeof import("fzstd");
  "gifuct-js": typeof import("gifuct-js");
  "jsonc-parser": typeof import("jsonc-parser");
  "opentype.js": typeof import("opentype.js");
  pngjs: typeof import("pngjs");
}

/** Loads a decoder on first use, so that a build pays only for the formats that it includes. */
export function library<Name extends keyof Libraries>(name: Name): Libraries[Name] {
  return createRequire(import.meta.url)(name) as Libraries[Name];
}
