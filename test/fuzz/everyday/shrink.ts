// Cuts a failing program down. A build takes far longer than a run, so each ROM tries many cuts side by side.
import { leaf, type Node, STATEMENT } from "../tree.ts";
import type { Failure, Verdict } from "./judge.ts";
import { type Case, vet } from "./oracle.ts";

const CUTS_PER_ROM = 16;
const SIMPLEST: Record<string, string> = { [STATEMENT]: "", number: "1", string: '"a"', boolean: "true" };

/** Puts something smaller in the place of one node. */
interface Cut {
  part: Node;
  replacement: Node;
  /** In characters. */
  saves: number;
}

export interface Shrunk extends Case {
  failure: Failure;
}

export async function shrink(
  root: Node,
  failure: Failure,
  judge: (cases: Case[]) => Verdict[],
  deadline: number,
): Promise<Shrunk> {
  const made = new Map<Node, Node>();
  /** By part: the texts of the replacements with which the program ran well. */
  const refuted = new Map<Node, Set<string>>();
  const textWith = (cuts: Cut[]) =>
    write(root, new Map([...made, ...cuts.map((cut) => [cut.part, cut.replacement] as const)]));
  let best: Shrunk = { ...((await vet([textWith([])]))[0] as Case), failure };

  /** Tries each set of cuts, and returns those with which the failure stays. */
  async function attempt(sets: Cut[][], most: number): Promise<{ cuts: Cut[]; shrunk: Shrunk }[]> {
    const valid: { cuts: Cut[]; trial: Case }[] = [];
    while (valid.length < most && sets.length > 0 && Date.now() < deadline) {
      const batch = sets.splice(0, Math.max(8, 2 * (most - valid.length)));
      const trials = await vet(batch.map(textWith));
      trials.forEach((trial, index) => typeof trial === "string" || valid.push({ cuts: batch[index], trial }));
    }
    sets.unshift(...valid.splice(most).map(({ cuts }) => cuts));
    return judge(valid.map(({ trial }) => trial)).flatMap((verdict, index) => {
      const { cuts, trial } = valid[index];
      if (verdict?.kind === failure.kind) return [{ cuts, shrunk: { ...trial, failure: verdict } }];
      const [{ part, replacement }] = cuts;
      if (cuts.length === 1) refuted.set(part, (refuted.get(part) ?? new Set<string>()).add(write(replacement, made)));
      return [];
    });
  }

  const openCuts = () =>
    cutsOf(root, made)
      .filter(({ part, replacement }) => !refuted.get(part)?.has(write(replacement, made)))
      .sort((a, b) => b.saves - a.saves)
      .map((cut) => [cut]);

  for (let queue = openCuts(); queue.length > 0 && Date.now() < deadline;) {
    const kept = await attempt(queue, failure.isUnplaced ? 1 : CUTS_PER_ROM);
    if (kept.length === 0) continue;
    // Cuts that each keep the failure mostly keep it together too.
    const cuts = kept
      .flatMap((one) => one.cuts)
      .filter((cut, index, all) => all.findIndex(({ part }) => part === cut.part) === index);
    const prefixes = [...new Set([1, 2, 4].map((share) => Math.ceil(cuts.length / share)))].filter(
      (length) => length > 1,
    );
    const [chosen = kept[0]] = await attempt(
      prefixes.map((length) => cuts.slice(0, length)),
      prefixes.length,
    );
    for (const { part, replacement } of chosen.cuts) made.set(part, replacement);
    best = chosen.shrunk;
    queue = openCuts();
  }
  return best;
}

function resolve(part: Node, made: ReadonlyMap<Node, Node>): Node {
  return made.has(part) ? resolve(made.get(part)!, made) : part;
}

function write(part: Node, made: ReadonlyMap<Node, Node>): string {
  const { gbats, children } = resolve(part, made);
  return gbats(...children.map((child) => write(child, made)));
}

/** Each part can give way to the simplest of its kind, or to the nearest parts of that kind inside it. */
function cutsOf(original: Node, made: ReadonlyMap<Node, Node>): Cut[] {
  const part = resolve(original, made);
  const nearest = ({ children }: Node): Node[] =>
    children
      .map((child) => resolve(child, made))
      .flatMap((child) => (child.kind === part.kind ? [child] : nearest(child)));
  const simplest = SIMPLEST[part.kind] ?? (part.kind.endsWith("[]") ? `([] as ${part.kind})` : undefined);
  const replacements = [
    ...(simplest === undefined ? [] : [leaf(part.kind, simplest)]),
    ...(part.kind ? nearest(part) : []),
  ];
  const size = write(part, made).length;
  const own = replacements.map((replacement) => ({ part, replacement, saves: size - write(replacement, made).length }));
  return [...own.filter(({ saves }) => saves > 0), ...part.children.flatMap((child) => cutsOf(child, made))];
}
