// Ways to cut up a piece that cannot have one register throughout, from the cheapest to the dearest.
import { type MachineBlock, type MachineLoop, edgeFrequency } from "../machine.ts";
import { KEPT_REGISTERS, type Target } from "../target.ts";
import {
  CLOBBER,
  type Line,
  type Occurrence,
  Piece,
  type Range,
  STEP,
  appendRange,
  firstEndingAfter,
  rangeAt,
} from "./model.ts";
import { link, newOccurrence } from "./webs.ts";

/** A block is cold for a piece if it runs less often than this, relative to the piece's busiest operand. */
const COLD_SHARE = 0.06;

/** One piece for each loop directly inside the piece's own, and one for the rest. */
export function splitAtLoops(line: Line, piece: Piece): Piece[] | undefined {
  return splitByBlocks(line, piece, Infinity, ({ loop }): MachineLoop => {
    while (loop.depth > piece.loop.depth + 1) loop = loop.parent!;
    return loop;
  });
}

export function splitOffColdBlocks(target: Target, line: Line, piece: Piece): Piece[] | undefined {
  const busiest = piece.occurrences.reduce(
    (most, { isLink, frequency }) => (isLink ? most : Math.max(most, frequency)),
    0,
  );
  const budget = piece.benefit / target.reloadCost / 2;
  return splitByBlocks(line, piece, budget, ({ frequency }) => frequency < busiest * COLD_SHARE);
}

/** Fails if that gives one piece, or if the edges between the pieces run more often than `budget`. */
function splitByBlocks<Key>(line: Line, piece: Piece, budget: number, keyOf: (block: MachineBlock) => Key) {
  const groups = new Map<Key, Range[]>();
  const crossings: { from: MachineBlock; to: MachineBlock; value: number }[] = [];
  const phis = new Set(piece.occurrences.filter(({ isDef }) => isDef).map(({ position }) => position));
  for (const { from, to, value } of piece.ranges) {
    for (let position = from; position < to;) {
      const block = line.blockAt(position);
      const key = keyOf(block);
      if (position === line.starts[block.id] && !phis.has(position)) {
        for (const predecessor of block.predecessors) {
          if (keyOf(predecessor) !== key && rangeAt(piece.ranges, line.ends[predecessor.id] - 1)) {
            crossings.push({ from: predecessor, to: block, value });
          }
        }
      }
      const end = Math.min(to, line.ends[block.id]);
      if (!groups.has(key)) groups.set(key, []);
      appendRange(groups.get(key)!, position, end, value);
      position = end;
    }
  }
  if (groups.size < 2) return undefined;
  let cost = crossings.reduce((sum, { from, to }) => sum + line.weightOf(edgeFrequency(from, to)), 0);
  for (const occurrence of piece.occurrences) {
    if (!occurrence.isLink || !occurrence.isDef) continue;
    const key = keyOf(line.blockAt(occurrence.position));
    for (const { others, weight } of occurrence.ties)
      if (keyOf(line.blockAt(others[0].position)) !== key) cost += weight;
  }
  if (cost > budget) return undefined;

  const parts = new Map([...groups].map(([key, ranges]) => [key, new Piece(piece.web, ranges, "whole")]));
  const links = crossings.flatMap(({ from, to, value }) =>
    cutLinks(line, value, line.ends[from.id] - 1, line.starts[to.id], edgeFrequency(from, to)),
  );
  for (const occurrence of inOrder(piece.occurrences, links))
    parts.get(keyOf(line.blockAt(occurrence.position)))!.adopt(occurrence);
  return [...parts.values()];
}

function cutLinks(line: Line, value: number, before: number, after: number, frequency: number): Occurrence[] {
  const leaving = newOccurrence(value, before, false, "anywhere", line.weightOf(frequency));
  const arriving = newOccurrence(value, after, true, "anywhere", line.weightOf(frequency));
  arriving.share = Math.min(1, line.defFrequencies[value] / arriving.frequency);
  link(leaving, arriving);
  return [leaving, arriving];
}

function inOrder(a: Occurrence[], b: Occurrence[]): Occurrence[] {
  return [...a, ...b].sort((x, y) => x.position - y.position);
}

/** Lets the value have a register that calls destroy, if saving it round them costs less than having none. */
export function splitRoundCalls(target: Target, line: Line, piece: Piece): Piece[] | undefined {
  const across: Range[] = [];
  const between: Range[] = [];
  let cost = 0;
  for (const { from, to, value } of piece.ranges) {
    let position = from;
    for (let index = firstEndingAfter(line.calls, from); line.calls[index]?.from + CLOBBER < to; index++) {
      const call = line.calls[index];
      if (call.from < from || (call.clobbers & ~KEPT_REGISTERS) === 0) continue;
      if (position < call.from) {
        between.push({ from: position, to: call.from, value });
        cost += line.weightOf(line.blockAt(call.from).frequency) * (target.reloadCost + target.spillCost / 2);
      }
      appendRange(across, call.from, (position = call.to), value);
    }
    if (position < to) between.push({ from: position, to, value });
  }
  if (across.length === 0 || between.length === 0 || cost > piece.benefit) return undefined;

  const parts = [between, across].map((ranges) => new Piece(piece.web, ranges, "last"));
  const links = across.flatMap(({ from, to, value }) => {
    const { frequency } = line.blockAt(from);
    const cuts = [from, to].filter((cut) => rangeAt(between, cut === from ? cut - 1 : cut)?.value === value);
    return cuts.flatMap((cut) => cutLinks(line, value, cut - 1, cut, frequency));
  });
  for (const occurrence of inOrder(piece.occurrences, links))
    parts[rangeAt(across, occurrence.position) ? 1 : 0].adopt(occurrence);
  return parts;
}

/** Gives the operands that a home cannot serve short-lived copies: one for each run of them within a block. */
export function makeClusters(line: Line, home: Piece, inHighRegister: boolean): Piece[] {
  const runs: Occurrence[][] = [];
  const kept: Occurrence[] = [];
  for (const occurrence of home.occurrences) {
    if (occurrence.need === "anywhere" || (occurrence.need === "register" && inHighRegister)) {
      kept.push(occurrence);
      continue;
    }
    home.clustered.push(occurrence);
    // An operation's early result can come between its uses of another value.
    const run = runs.slice(-2).findLast((candidate) => candidate[0].value === occurrence.value);
    if (run && areNear(line, run[run.length - 1].position, occurrence.position)) run.push(occurrence);
    else runs.push([occurrence]);
  }
  home.occurrences = kept;
  return runs.flatMap((run) => {
    const cluster = newCluster(home, run);
    // This would be the very piece that has just failed.
    return cluster.from <= home.from && cluster.to >= home.to ? (splitCluster(cluster) ?? cluster) : cluster;
  });
}

function areNear(line: Line, first: number, second: number): boolean {
  return (
    line.blockAt(first) === line.blockAt(second) && !(line.calls[firstEndingAfter(line.calls, first)]?.from < second)
  );
}

function newCluster(home: Piece, run: Occurrence[]): Piece {
  const [{ isDef, position, value }] = run;
  const to = run.reduce((last, { end }) => Math.max(last, end), 0);
  const cluster = new Piece(
    home.web,
    [{ from: isDef ? position : position - (position % STEP), to, value }],
    "cluster",
  );
  cluster.home = home;
  for (const occurrence of run) cluster.adopt(occurrence);
  return cluster;
}

/** Cuts at the widest gap. Fails if the cluster serves one operation. */
export function splitCluster({ occurrences, home }: Piece): Piece[] | undefined {
  const gapBefore = (index: number) => (occurrences[index].position >> 2) - (occurrences[index - 1].position >> 2);
  const middle = occurrences.length / 2;
  let [best, bestScore] = [0, 0];
  for (let index = 1; index < occurrences.length; index++) {
    const score = gapBefore(index) > 0 ? gapBefore(index) * (2 - Math.abs(index - middle) / middle) : 0;
    if (score > bestScore) [best, bestScore] = [index, score];
  }
  return best === 0
    ? undefined
    : [newCluster(home!, occurrences.slice(0, best)), newCluster(home!, occurrences.slice(best))];
}
