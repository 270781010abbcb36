import { element, make } from "../../page/dom.ts";

export const MAX_LOG_LINES = 500;

export interface LogEntry {
  level: string;
  text: string;
  frame?: number;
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
