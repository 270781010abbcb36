import { styleText } from "node:util";

type Stream = NodeJS.WriteStream;
type Style = "bold" | "dim" | "red" | "green" | "yellow" | "cyan";

export type Painter = (style: Style, text: string) => string;

export const unpainted: Painter = (_style, text) => text;

/** Colours text if it is bound for a terminal that wants colour. */
export function painterFor(stream: Stream): Painter {
  if (!stream.isTTY || !stream.hasColors()) return unpainted;
  return (style, text) => styleText(style, text, { validateStream: false });
}

/** Text from a game or its files, with the characters that would command a terminal made harmless. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, "\uFFFD");
}

export function print(text = ""): void {
  progress();
  process.stdout.write(`${text}\n`);
}

export function printError(text = ""): void {
  progress();
  process.stderr.write(`${text}\n`);
}

let shownProgress = "";

/** On a terminal, shows what is going on until the next thing is printed. */
export function progress(text = ""): void {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === "dumb" || text === shownProgress) return;
  shownProgress = text;
  stderr.write(`\x1b[K${painterFor(stderr)("dim", text.slice(0, (stderr.columns || 80) - 1))}\r`);
}

export function formatNumber(value: number): string {
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function formatPercent(part: number, whole: number): string {
  return `${((100 * part) / (whole || 1)).toFixed(1)}%`;
}

export function count(amount: number, noun: string): string {
  return `${formatNumber(amount)} ${noun}${amount === 1 ? "" : "s"}`;
}
