import { type Emulator, isBacktraceLine } from "../../../emulator/emulator.ts";
import { element, make } from "../../page/dom.ts";

export const MAX_LOG_LINES = 500;

export interface LogEntry {
  level: string;
  text: string;
  frame?: number;
}

/** Empties the emulator's log, and gives its lines and the faults after the first `knownFaults`. */
export function takeLogEntries(emulator: Emulator, frame: number, knownFaults: number): LogEntry[] {
  const lines = emulator.log.splice(0).filter((line) => line.level !== "fatal" && !isBacktraceLine(line));
  const faults = emulator.faults
    .slice(knownFaults)
    .map(({ message, backtrace }) => ({ level: "error", text: [message, ...backtrace].join("\n  ") }));
  return [...lines, ...faults].map(({ level, text }) => ({ level, text, frame }));
}

export function appendToLog(entries: readonly LogEntry[]): void {
  if (entries.length === 0) return;
  const list = element("log");
  const wasAtEnd = list.scrollTop + list.clientHeight >= list.scrollHeight - 4;
  for (const { level, text, frame } of entries.slice(-MAX_LOG_LINES)) {
    list.appendChild(make("li", level, text)).dataset.frame = `${frame ?? ""}`;
  }
  while (list.childElementCount > MAX_LOG_LINES) list.firstElementChild!.remove();
  if (wasAtEnd) list.scrollTop = list.scrollHeight;
}

export function clearLog(): void {
  element("log").replaceChildren();
}
