// How builds and runs read in a terminal.
import { readFileSync } from "node:fs";
import { hexAddress } from "../emulator/debug-info.ts";
import { type Emulator, isBacktraceLine, type LogLine } from "../emulator/emulator.ts";
import type { Usage } from "../linker/image.ts";
import type { Diagnostic } from "../support/diagnostic.ts";
import { decodeText } from "../support/text-file.ts";
import { formatNumber, formatPercent, type Painter, painterFor, print, printable, printError } from "./terminal.ts";

const MAX_DIAGNOSTICS = 20;
const FRAME_WIDTH = 110;
const BAR_WIDTH = 20;

/** `file.ts:LINE:COLUMN: error: cause`, the line with a mark under the place, and the remedy. */
export function formatDiagnostic({ severity, message, remedy, location, path }: Diagnostic, paint: Painter): string {
  const place = location ? `${location.file}:${location.line}:${location.column}: ` : "";
  const colour = severity === "error" ? "red" : "yellow";
  const lines = [`${paint("bold", printable(place))}${paint(colour, severity)}: ${printable(message)}`];
  const source = location && sourceLine(path ?? location.file, location.line);
  if (location && source?.trim()) {
    const from = Math.max(0, location.column - FRAME_WIDTH + 20);
    const shown = printable(source.slice(from, from + FRAME_WIDTH));
    const indent = shown.slice(0, location.column - 1 - from).replace(/[^\t]/gu, " ");
    const gutter = `  ${location.line} | `;
    lines.push(paint("dim", gutter) + shown, paint("dim", "| ".padStart(gutter.length)) + indent + paint(colour, "^"));
  }
  if (remedy) lines.push(`  ${printable(remedy)}`);
  return lines.join("\n");
}

export function sourceLine(path: string, line: number): string | undefined {
  try {
    const bytes = readFileSync(path);
    return bytes.subarray(2, 1024).includes(0) && !/\.(ts|json)$/i.test(path)
      ? undefined
      : decodeText(bytes, path).split("\n")[line - 1];
  } catch {
    // The diagnostic may be that this very file cannot be read.
    return undefined;
  }
}

export function printDiagnostics(diagnostics: readonly Diagnostic[], most = MAX_DIAGNOSTICS): void {
  const paint = painterFor(process.stderr);
  const texts = diagnostics.slice(0, most).map((diagnostic) => formatDiagnostic(diagnostic, paint));
  if (diagnostics.length > most) texts.push(`… and ${diagnostics.length - most} more`);
  if (texts.length > 0) printError(texts.join("\n\n"));
}

export function printUsage(usage: Usage): void {
  const paint = painterFor(process.stdout);
  for (const region of ["rom", "iwram", "ewram"] as const) {
    const { used, capacity } = usage[region];
    const filled = Math.ceil((BAR_WIDTH * used) / (capacity || 1));
    const bar =
      paint(used > 0.9 * capacity ? "yellow" : "cyan", "━".repeat(filled)) +
      paint("dim", "─".repeat(BAR_WIDTH - filled));
    const figures = `${formatNumber(used).padStart(10)} bytes ${formatPercent(used, capacity).padStart(6)}`;
    print(`  ${region.toUpperCase().padEnd(5)} ${figures}${process.stdout.isTTY ? `  ${bar}` : ""}`);
  }
}

/** Prints a line of the game's, unless `crashReport` will. */
export function printLogLine(line: LogLine, indent = ""): void {
  if (line.level === "fatal" || isBacktraceLine(line)) return;
  const style = ({ error: "red", warn: "yellow", debug: "dim", info: undefined } as const)[line.level];
  print(indent + (style ? painterFor(process.stdout)(style, printable(line.text)) : printable(line.text)));
}

/** The faults and the panic of a run, each with its backtrace; empty if it went well. */
export function crashReport({ faults, panic }: Emulator, paint: Painter): string[] {
  const entry = (kind: string, text: string, backtrace: string[]) => [
    `${paint("red", kind)}: ${printable(text)}`,
    ...backtrace.map((line) => `  ${printable(line)}`),
  ];
  return [
    ...faults.flatMap(({ message, address, backtrace }) =>
      entry("fault", message, backtrace.length > 0 ? backtrace : [`at ${hexAddress(address)}`]),
    ),
    ...(panic ? entry("panic", panic.text, panic.backtrace) : []),
  ];
}
