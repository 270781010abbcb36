// Converting music or a large picture takes longer than compiling, so one process does not do it twice for the same files.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { AssetCall, AssetFunction, AssetValue } from "../../../assets/call.ts";

interface Kept {
  readonly value: AssetValue;
  readonly inputs: readonly string[];
  readonly digest: string;
  readonly warnings: readonly [message: string, remedy?: string][];
}

const MOST_KEPT = 500;
const kept = new Map<string, Kept>();

/** `key` stands for the function and all of the call. */
export function convertOnce(key: string, convert: AssetFunction, call: AssetCall): AssetValue {
  let found = kept.get(key);
  if (!found || found.digest !== digestOf(found.inputs)) {
    const [inputs, warnings] = [[] as string[], [] as Kept["warnings"][number][]];
    const digests: string[] = [];
    const onInput = (path: string): void => {
      call.onInput(path);
      inputs.push(path);
      digests.push(digestOf([path]));
    };
    const value = convert({ ...call, onInput, onWarning: (...warning) => void warnings.push(warning) });
    if (kept.size >= MOST_KEPT) kept.clear();
    kept.set(key, (found = { value, inputs, digest: digests.join(), warnings }));
  }
  for (const path of found.inputs) call.onInput(path);
  for (const warning of found.warnings) call.onWarning?.(...warning);
  return found.value;
}

function digestOf(paths: readonly string[]): string {
  const one = (path: string): string => {
    try {
      return createHash("sha256").update(readFileSync(path)).digest("hex");
    } catch {
      return "unreadable";
    }
  };
  return paths.map(one).join();
}
