import type { AssetFile } from "../../file.ts";
import type { Module } from "../module.ts";
import { isIt, readIt } from "./it.ts";
import { isMod, readMod } from "./mod.ts";
import { isS3m, readS3m } from "./s3m.ts";
import { isXm, readXm } from "./xm.ts";

const READERS = [
  ["IT", isIt, readIt],
  ["XM", isXm, readXm],
  ["S3M", isS3m, readS3m],
  ["MOD", isMod, readMod],
] as const;

/** Goes by a file's contents, since modules are often misnamed. */
export function readModule(file: AssetFile): Module {
  const [format, , read] =
    READERS.find(([, matches]) => matches(file.bytes)) ??
    file.fail(
      "this is not a MOD, S3M, XM or IT module",
      "Save it as one of those in a tracker such as OpenMPT. For a recording, use `includeSound`.",
    );
  const module = file.decode(format, () => read(file.bytes));
  // The channels that no cell uses need not be played.
  let used = 1;
  for (const pattern of module.patterns) for (const row of pattern ?? []) used = Math.max(used, row.length);
  module.channels.length = Math.min(module.channels.length, used);
  return module;
}
