// Turns whatever stops the front end into an error that the user can act on.
import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { fail, InputError, type SourceLocation } from "../../support/diagnostic.ts";
import { messages } from "./messages.ts";

export function explainingFailures<T>(entry: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError || process.env.GBATS_DEBUG) throw error;
    const isTooDeep = error instanceof RangeError && error.message.includes("call stack");
    const { message, remedy } = isTooDeep
      ? messages.nestedTooDeeply()
      : messages.cannotCompile((error as Error).message);
    return fail(message, remedy, isTooDeep ? deepestPlace(entry) : undefined);
  }
}

/** The likeliest place of nesting that has overflowed a stack: the longest line of the entry. */
function deepestPlace(entry: string): SourceLocation | undefined {
  if (!existsSync(entry)) return undefined;
  const lengths = readFileSync(entry, "utf8")
    .split("\n")
    .map((line) => line.length);
  return {
    file: basename(entry),
    line: lengths.reduce((best, length, index) => (length > lengths[best] ? index : best), 0) + 1,
    column: 1,
  };
}
