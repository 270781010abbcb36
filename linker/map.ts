import type { Chunk } from "./chunk.ts";
import type { Layout, Segment } from "./layout.ts";
import { LinkerSymbol } from "./symbols.ts";

/** What is where and why, for people. */
export function writeMap({ segments, usage, linkerSymbols }: Layout): string {
  const lines: string[] = [];
  for (const [region, { used, capacity }] of Object.entries(usage)) {
    const share = ((100 * used) / capacity).toFixed(1);
    lines.push(`${region.toUpperCase().padEnd(6)}${String(used).padStart(9)} of ${capacity} bytes (${share}%)`);
  }
  const range = (name: string, from: string, to: string) => {
    const [start, end] = [linkerSymbols.get(from)!, linkerSymbols.get(to)!];
    lines.push(`${name.padEnd(6)}${String(end - start).padStart(9)} bytes, ${hex(start)} to ${hex(end)}`);
  };
  range("Stack", LinkerSymbol.stackBottom, LinkerSymbol.stackTop);
  range("Heap", LinkerSymbol.heapStart, LinkerSymbol.heapEnd);
  if (linkerSymbols.get(LinkerSymbol.stackBottom) !== linkerSymbols.get(LinkerSymbol.iwramEnd)) {
    range("Heap", LinkerSymbol.iwramEnd, LinkerSymbol.stackBottom);
  }

  for (const segment of segments) {
    if (segment.chunks.length === 0) continue;
    lines.push("", `${heading(segment)}: ${segment.end - segment.start} bytes`, "  address       size  kind   name");
    for (const { chunk, address } of segment.chunks) {
      const name = chunk.reason ? `${chunk.name.padEnd(40)}  ${chunk.reason}` : chunk.name;
      lines.push(`  ${hex(address)}${String(chunk.size).padStart(10)}  ${kindOf(chunk).padEnd(5)}  ${name}`);
      if (chunk.mapping.length > 0) continue;
      for (const member of chunk.symbols.filter(({ local }) => local))
        lines.push(`  ${hex(address + member.offset)}${"".padEnd(19)}  ${member.name}`);
    }
  }
  return `${lines.join("\n")}\n`;
}

function heading({ region, start, load }: Segment): string {
  const name = region.toUpperCase();
  if (load === undefined) return `${name}, cleared at start-up`;
  return load === start ? name : `${name}, copied at start-up from ${hex(load)}`;
}

function kindOf(chunk: Chunk): string {
  const sets = new Set(chunk.mapping.map(({ content }) => content));
  if (sets.has("arm")) return sets.has("thumb") ? "mixed" : "ARM";
  return sets.has("thumb") ? "Thumb" : "data";
}

function hex(address: number): string {
  return address.toString(16).padStart(8, "0");
}
