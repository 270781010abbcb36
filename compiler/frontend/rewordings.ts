// Remedies for AssemblyScript's diagnostics about names and imports.
import * as as from "assemblyscript";
import { messages } from "./messages.ts";
import type { Rewording } from "./reporter.ts";

/** `sdkNames` is only called if there is something to report. */
export function rewordNames(sdkNames: () => readonly string[]): Rewording {
  return ({ code, message, range }) => {
    const name = range?.toString() ?? "";
    if (code === as.DiagnosticCode.Cannot_find_name_0 && sdkNames().includes(name)) return messages.notImported(name);
    if (code !== as.DiagnosticCode.Module_0_has_no_exported_member_1) return undefined;
    const module = /'(.*?)'/.exec(message)![1];
    if (module !== "gbats") return messages.notExported(module, name);
    return messages.notInSdk(name, similarName(name, sdkNames()));
  };
}

/** A name that differs only in letter case and at most two edits. */
function similarName(name: string, candidates: readonly string[]): string | undefined {
  const within = (a: string, b: string, edits: number): boolean => {
    if (a === b) return true;
    if (a[0] === b[0]) return within(a.slice(1), b.slice(1), edits);
    const rests = [[a.slice(1), b], [a, b.slice(1)], [a.slice(1), b.slice(1)]];
    return edits > 0 && rests.some(([restOfA, restOfB]) => within(restOfA, restOfB, edits - 1));
  };
  const matches = (edits: number) => candidates.filter((other) => within(name.toLowerCase(), other.toLowerCase(), edits));
  return [0, 1, 2].flatMap(matches)[0];
}
