// Input that would otherwise hang the build or overflow its stack.
import * as as from "assemblyscript";

const DEEPEST_TYPE = 20;
const LONGEST_NAME = 50_000;

/** Whether the internal name of a function shows that its type arguments keep growing. */
export function isEndlessGeneric(internalName: string): boolean {
  return internalName.length > LONGEST_NAME || deepest(internalName, /<|(?<!=)>/g, "<").depth > DEEPEST_TYPE;
}

/** The most deeply bracketed place in these files, which is where a parser runs out of stack. */
export function mostNestedPlace(sources: readonly as.Source[]): as.Range | undefined {
  const places = sources.map((source) => ({ source, ...deepest(source.text, /[()[\]{}]/g, "([{") }));
  const [place] = places.sort((a, b) => b.depth - a.depth);
  return place && Object.assign(new as.Range(place.index, place.index + 1), { source: place.source });
}

function deepest(text: string, brackets: RegExp, openers: string): { depth: number; index: number } {
  let result = { depth: 0, index: 0 };
  let depth = 0;
  for (const { 0: bracket, index } of text.matchAll(brackets)) {
    depth += openers.includes(bracket) ? 1 : -1;
    if (depth > result.depth) result = { depth, index };
  }
  return result;
}
