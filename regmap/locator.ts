import type { SourceLocation } from "../support/diagnostic.ts";

/** Turns offsets in `text` into lines and columns. */
export function locator(text: string, file: string): (offset: number) => SourceLocation {
  const starts = [0, ...Array.from(text.matchAll(/\n/g), (match) => match.index + 1)];
  return (offset) => {
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { file, line: low + 1, column: offset - starts[low] + 1 };
  };
}
