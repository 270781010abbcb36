// `gbats regs`: a register description in, one of four texts out.
import { basename } from "node:path";
import type { Diagnostic } from "../support/diagnostic.ts";
import { decodeText } from "../support/text-file.ts";
import { checkDevice, checkSize } from "./check.ts";
import type { Device, Warn } from "./device.ts";
import { foldDevice } from "./fold.ts";
import { mendDevice } from "./mend.ts";
import { foldNamedCluster, type NamedCluster } from "./named-cluster.ts";
import { readSvd } from "./read-svd.ts";
import { readToml } from "./read-toml.ts";
import { writeBaseList, writeMarkdown } from "./write-reference.ts";
import { writeSvd } from "./write-svd.ts";
import { writeTypeScript } from "./write-typescript.ts";

export type RegisterFormat = "ts" | "svd" | "markdown" | "bases";

export interface ConvertOptions {
  readonly format: RegisterFormat;
  /** Whether TypeScript and SVD output folds numbered registers. By default it does. */
  readonly fold?: boolean;
  /** New names for arrays and clusters, by their default ones. */
  readonly names?: ReadonlyMap<string, string>;
  /** Clusters to fold although their copies differ. */
  readonly clusters?: readonly NamedCluster[];
}

/** Reads TOML or SVD, whichever `bytes` hold. `file` names them in errors. */
export function readDevice(bytes: Uint8Array, file: string): { device: Device; warnings: Diagnostic[] } {
  const text = decodeDescription(bytes, file);
  const isSvd = text.trimStart().startsWith("<");
  const warnings = new Map<string, Diagnostic>();
  const warn: Warn = (message, remedy, location) =>
    warnings.set(message, { severity: "warning", message, remedy, location });
  const original = isSvd ? readSvd(text, file, warn) : readToml(text, file);
  checkSize(original);
  const device = isSvd ? mendDevice(original, warn) : original;
  return { device, warnings: [...warnings.values(), ...checkDevice(device, isSvd ? "warning" : "error")] };
}

export function convertRegisters(
  bytes: Uint8Array,
  file: string,
  { format, fold = true, names, clusters = [] }: ConvertOptions,
): { text: string; warnings: Diagnostic[] } {
  const { device, warnings } = readDevice(bytes, file);
  const warn: Warn = (message, remedy, location) => warnings.push({ severity: "warning", message, remedy, location });
  const folded = (): Device => {
    const clustered = clusters.reduce((sum, cluster) => foldNamedCluster(sum, cluster, warn), device);
    return fold ? foldDevice(clustered, names) : clustered;
  };
  const writers = {
    ts: () => writeTypeScript(folded(), { sourceName: basename(file) }),
    svd: () => writeSvd(folded()),
    markdown: () => writeMarkdown(device, basename(file)),
    bases: () => writeBaseList(device),
  };
  return { text: writers[format](), warnings };
}

/** XML may declare one of the Western code pages, which `decodeText` would refuse to guess. */
function decodeDescription(bytes: Uint8Array, file: string): string {
  const head = Buffer.from(bytes.subarray(0, 100)).toString("latin1");
  const isWestern = /^<\?xml[^>]*encoding=["'](iso-8859-1|windows-1252)["']/i.test(head);
  return decodeText(isWestern ? Buffer.from(new TextDecoder("windows-1252").decode(bytes)) : bytes, file);
}
