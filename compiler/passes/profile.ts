// Replaces guesses with what a profile measured: how often each function is called and each branch is taken.
// It runs before inlining, while each block still belongs to the lines that the user wrote.
import { Loops } from "../analysis/loops.ts";
import type { Block, Module } from "../ir/ir.ts";
import type { Profile } from "../options.ts";

/** A profile shows one play-through, so nothing is taken to be impossible. */
const LEAST_LIKELY = 0.0005;
/** Generously. */
const INSTRUCTIONS_IN_A_LINE = 20;

export function applyProfile(module: Module, profile: Profile): void {
  const compiled = new Map(profile.functions.map((entry) => [currentName(entry.name), entry]));
  const total = profile.functions.reduce((sum, { instructions }) => sum + instructions, 0);
  if (total > 0) module.measuredWork = total;
  const counts = new Map(profile.lines.map(({ file, line, executions }) => [`${line}:${file}`, executions]));
  const files = new Set(profile.lines.map(({ file }) => file));
  const countOf = (line: string | undefined): number => counts.get(line ?? "") ?? 0;
  for (const fn of module.functions) {
    const entry = compiled.get(fn.name);
    const share = entry && total > 0 ? entry.instructions / total : undefined;
    if (entry && share !== undefined) fn.measured = { calls: entry.calls, share, most: 2 * share };
    if (!files.has(fn.hints.location?.file ?? "")) continue;
    const loops = new Loops(fn);
    // A line counts as often as its busiest instruction, which may be in a library loop, and some lines have no code.
    const countsIn = (blocks: Block[]): number[] => [...new Set(blocks.flatMap(linesOf))].map(countOf).filter(Boolean);
    const once = fn.blocks.filter((block) => !loops.of(block));
    const witnesses = countsIn(once.slice(0, 1));
    const calls = witnesses.length > 0 ? Math.min(...witnesses) : median(countsIn(once));
    const all = countsIn(fn.blocks);
    const most = (INSTRUCTIONS_IN_A_LINE * all.reduce((sum, count) => sum + count, 0)) / Math.max(total, 1);
    if (calls > 0 || all.length === 0) fn.measured ??= { calls, most };

    for (const block of fn.blocks) {
      const exit = block.terminator;
      if (exit.op !== "branch" || !exit.location) continue;
      const own = `${exit.location.line}:${exit.location.file}`;
      const [yes, no] = block.successors.map((next) => {
        const lines = next.predecessors.length === 1 ? linesOf(next).filter((line) => line !== own) : [];
        return lines.length > 0 ? Math.max(...lines.map(countOf)) : undefined;
      });
      const loop = loops.of(block);
      const leaves = loop && block.successors.some((next) => !loops.contains(loop, next));
      const total = yes !== undefined && no !== undefined ? yes + no : leaves ? 0 : countOf(own);
      const taken = yes ?? (no === undefined ? undefined : total - no);
      if (total > 0 && taken !== undefined)
        exit.probability = Math.min(Math.max(taken / total, LEAST_LIKELY), 1 - LEAST_LIKELY);
    }
  }
}

/** The first release wrote names such as `~lib/gbats/sdk/a/Box<i32>#get:size`. */
function currentName(name: string): string {
  return name.replace(/^~lib\/|<.*>/g, "").replace(/#([gs]et:)?/, ".");
}

function linesOf({ instructions, terminator }: Block): string[] {
  const users = terminator.op === "jump" ? instructions : [...instructions, terminator];
  return [...new Set(users.flatMap(({ location }) => (location ? `${location.line}:${location.file}` : [])))];
}

function median(numbers: number[]): number {
  return numbers.sort((a, b) => a - b).at(numbers.length >> 1) ?? 0;
}
