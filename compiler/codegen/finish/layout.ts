// Orders the blocks so that the busiest edges need no jump, and copies short blocks over the jumps that remain.
import { type MachineBlock, type MachineFunction, exitOf } from "../machine.ts";
import { absorb, linkPredecessors } from "./flow.ts";

/** How many blocks away `exchangeRuns` looks for a third cut. */
const SEARCH = 48;
/** In operations: about as far as Thumb's conditional branch reaches. */
const NEAR = 90;
/** A copied instruction must earn its room many times over, as the frequencies are only guesses. */
const COPY_PENALTY = 60;

export function layOut(fn: MachineFunction, epilogueLength: number): void {
  chainBlocks(fn);
  exchangeRuns(fn);
  if (duplicateTails(fn, epilogueLength)) {
    linkPredecessors(fn);
    exchangeRuns(fn);
  }
  gatherChains(fn);
}

/** What leaving a block costs when `next` comes after it. */
function exitCost(
  { target: { takenCost }, sizeCost }: MachineFunction,
  block: MachineBlock,
  next: MachineBlock | undefined,
): number {
  const { frequency, successors, shares } = block;
  switch (exitOf(block).op) {
    case "jump":
      return successors[0] === next ? 0 : frequency * (takenCost + 1) + sizeCost;
    case "branch":
      if (successors[0] === next || successors[1] === next)
        return frequency * takenCost * shares[successors[0] === next ? 1 : 0];
      return frequency * (takenCost + Math.min(shares[0], shares[1])) + sizeCost;
    default:
      return 0;
  }
}

/** A first order: joins blocks along the edges that save most. */
function chainBlocks(fn: MachineFunction): void {
  const entry = fn.blocks[0];
  const edges = fn.blocks.flatMap((from) =>
    exitOf(from).op === "switch"
      ? []
      : from.successors.map((to) => ({ from, to, gain: exitCost(fn, from, undefined) - exitCost(fn, from, to) })),
  );
  const next = new Map<MachineBlock, MachineBlock>();
  const followers = new Set<MachineBlock>();
  // For the block at either end of a chain, the block at the other.
  const opposite = new Map(fn.blocks.map((block) => [block, block]));
  for (const { from, to } of edges.sort((a, b) => b.gain - a.gain)) {
    if (next.has(from) || followers.has(to) || to === entry || opposite.get(from) === to) continue;
    const [head, tail] = [opposite.get(from)!, opposite.get(to)!];
    next.set(from, to);
    followers.add(to);
    opposite.set(head, tail).set(tail, head);
  }
  const order: MachineBlock[] = [];
  for (const head of fn.blocks) {
    if (!followers.has(head))
      for (let block: MachineBlock | undefined = head; block; block = next.get(block)) order.push(block);
  }
  fn.blocks = order;
}

/** Improves the order by swapping two neighbouring runs of blocks, wherever that lets a block fall into a successor. */
function exchangeRuns(fn: MachineFunction): void {
  const order = fn.blocks;
  const places = new Int32Array(fn.blockCount);
  order.forEach((block, index) => (places[block.id] = index));
  const cost = (before: number, after: number) => exitCost(fn, order[before], order[after]);
  // Cuts are made before the blocks at a, b and c.
  const gainOf = (a: number, b: number, c: number) =>
    cost(a - 1, a) + cost(b - 1, b) + cost(c - 1, c) - cost(a - 1, b) - cost(c - 1, a) - cost(b - 1, c);

  const join = (from: number, to: number): boolean => {
    let best: [number, number, number] | undefined;
    let bestGain = 1e-6 * (1 + order[from].frequency);
    const consider = (a: number, b: number, c: number) => {
      const gain = gainOf(a, b, c);
      if (gain > bestGain) [best, bestGain] = [[a, b, c], gain];
    };
    if (to > from) {
      for (let c = to + 1; c <= Math.min(order.length, to + SEARCH); c++) consider(from + 1, to, c);
      for (let a = Math.max(1, from - SEARCH); a <= from; a++) consider(a, from + 1, to);
    } else {
      for (let b = to + 1; b <= Math.min(from, to + SEARCH); b++) consider(to, b, from + 1);
    }
    if (!best) return false;
    const [a, b, c] = best;
    [...order.slice(b, c), ...order.slice(a, b)].forEach((block, at) => (places[(order[a + at] = block).id] = a + at));
    return true;
  };

  for (let round = 0, changed = true; changed && round < 4; round++) {
    changed = false;
    for (const block of order.slice()) {
      for (const successor of exitOf(block).op === "switch" ? [] : block.successors) {
        const [from, to] = [places[block.id], places[successor.id]];
        if (to > 0 && to !== from && to !== from + 1 && Math.abs(to - from) < 8 * SEARCH)
          changed = join(from, to) || changed;
      }
    }
  }
}

function duplicateTails(fn: MachineFunction, epilogueLength: number): boolean {
  const following = new Map(fn.blocks.map((block, index) => [block, fn.blocks[index + 1]]));
  let changed = false;
  for (const block of fn.blocks) {
    const [tail] = block.successors;
    const next = following.get(block);
    if (exitOf(block).op !== "jump" || tail === next || tail === block || exitOf(tail).op === "switch") continue;
    const added = tail.operations.length - 1 + (exitOf(tail).op === "return" ? epilogueLength - 1 : 0);
    // The copy cannot fall through to where the original does.
    const through = (exitCost(fn, tail, following.get(tail)) / (tail.frequency + 1e-9)) * block.frequency;
    const gain =
      exitCost(fn, block, next) + through - exitCost(fn, { ...tail, frequency: block.frequency }, next) - fn.sizeCost;
    if (added > 6 || gain <= added * fn.sizeCost * COPY_PENALTY) continue;
    absorb(
      block,
      tail,
      tail.operations.map((operation) => operation.clone()),
    );
    tail.frequency = Math.max(tail.frequency - block.frequency, 0);
    changed = true;
  }
  return changed;
}

/**
 * Runs of blocks that control never falls into can go anywhere. Each goes near the block that most often branches to
 * it, on Thumb even if a rarely used gap has to be opened for it, since a longer branch would cost more.
 */
function gatherChains(fn: MachineFunction): void {
  const chains: MachineBlock[][] = [];
  fn.blocks.forEach((block, index) => {
    const before = fn.blocks[index - 1] as MachineBlock | undefined;
    if (before?.successors.includes(block) && exitOf(before).op !== "switch") chains[chains.length - 1].push(block);
    else chains.push([block]);
  });
  if (!fn.target.thumb || chains.length === 1) return;
  const next = new Map<MachineBlock, MachineBlock | undefined>();
  const previous = new Map<MachineBlock, MachineBlock | undefined>();
  const insert = (chain: MachineBlock[], after: MachineBlock | undefined) => {
    const following = after && next.get(after);
    chain.forEach(
      (block, at) => next.set(block, chain[at + 1] ?? following) && previous.set(block, chain[at - 1] ?? after),
    );
    if (after) next.set(after, chain[0]);
    if (following) previous.set(following, chain[chain.length - 1]);
  };
  insert(chains[0], undefined);
  let last = chains[0][chains[0].length - 1];

  for (const chain of chains.slice(1)) {
    let [anchor, weight] = [last, 0];
    for (const block of chain) {
      for (const other of [...block.predecessors, ...block.successors]) {
        const [from, to] = other.successors.includes(block) ? [other, block] : [block, other];
        const frequency =
          from.frequency * from.shares[from.successors.indexOf(to)] * (exitOf(from).op === "branch" ? 1 : 0.01);
        if (next.has(other) && frequency > weight) [anchor, weight] = [other, frequency];
      }
    }
    let [spot, spotCost] = [last, weight * (fn.target.takenCost + 1) + fn.sizeCost / 2];
    const length = chain.reduce((sum, { operations }) => sum + operations.length, 0);
    for (const links of [next, previous]) {
      let distance = links === next ? 0 : length;
      for (let block: MachineBlock | undefined = anchor; block && distance < NEAR; block = links.get(block)) {
        const cost = exitCost(fn, block, undefined) - exitCost(fn, block, next.get(block));
        // Among equals the later gap wins going forward, which keeps earlier runs in reach.
        if (cost < spotCost) [spot, spotCost] = [block, cost];
        distance += (links === next ? (next.get(block) ?? block) : block).operations.length;
      }
    }
    insert(chain, spot);
    if (spot === last) last = chain[chain.length - 1];
  }
  fn.blocks = [];
  for (let block: MachineBlock | undefined = chains[0][0]; block; block = next.get(block)) fn.blocks.push(block);
}
