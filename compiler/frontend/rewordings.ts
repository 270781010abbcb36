// Remedies for AssemblyScript's diagnostics about names, imports and missing features.
import * as as from "assemblyscript";
import { closestName } from "../../support/suggest.ts";
import { messages } from "./messages.ts";
import type { Rewording } from "./reporter.ts";

/** `sdkNames` is only called if there is something to report. */
export function rewordNames(sdkNames: () => readonly string[]): Rewording {
  return ({ code, message, range }) => {
    const name = range?.toString() ?? "";
    if (code === as.DiagnosticCode.Cannot_find_name_0 && sdkNames().includes(name)) return messages.notImported(name);
    if (code === as.DiagnosticCode.Feature_0_is_not_enabled) return messages.missingFeature();
    if (code !== as.DiagnosticCode.Module_0_has_no_exported_member_1) return undefined;
    const module = /'(.*?)'/.exec(message)![1];
    if (message.includes("member 'default'")) return messages.noDefaultExport(module);
    if (module !== "gbats") return messages.notExported(module, name);
    return messages.notInSdk(name, closestName(name, sdkNames()));
  };
}
