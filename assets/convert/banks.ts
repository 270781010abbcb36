// Packs the colours of tiles into palette banks, so that each tile finds all of its colours in one.

/** A bank has 16 entries, and the first stands for transparency. */
export const BANK_COLORS = 15;
export const BANK_COUNT = 16;

/** The result of a packing, or the number of a set that found no room. */
export type Packing = { banks: number[][]; bankOf: number[] } | { misfit: number };

const ATTEMPTS = 24;

/**
 * The problem is NP-hard, so this is greedy: each set goes where it adds the fewest colours, large sets first. Later
 * attempts start with the sets that opened the last bank of the attempt before. No set may exceed a bank.
 */
export function packBanks(sets: readonly (readonly number[])[], maxBanks: number): Packing {
  const distinct = new Map(sets.map((set, index) => [set.toSorted().join(), index]));
  let order = [...distinct.values()].sort((a, b) => sets[b].length - sets[a].length);
  const fewest = Math.max(1, Math.ceil(new Set(sets.flat()).size / BANK_COLORS));
  let best: Set<number>[] | undefined;
  let misfit: number | undefined;
  for (let attempt = 0; attempt < ATTEMPTS && best?.length !== fewest; attempt++) {
    const { banks, hardest, isComplete } = packInOrder(sets, order, maxBanks, attempt % 2 === 1);
    if (!isComplete) misfit ??= hardest;
    else if (!best || banks.length < best.length) best = banks;
    order = [hardest, ...order.filter((index) => index !== hardest)];
  }
  if (!best) return { misfit: misfit ?? 0 };
  const bankOf = sets.map((set) => best.findIndex((bank) => set.every((color) => bank.has(color))));
  return { banks: best.map((bank) => [...bank]), bankOf };
}

/** With `keepApart`, sets that share no colour with a bank start their own while they can, to be merged at the end. */
function packInOrder(sets: readonly (readonly number[])[], order: number[], maxBanks: number, keepApart: boolean) {
  const banks = [new Set<number>()];
  let hardest = order[0];
  for (const index of order) {
    const set = sets[index];
    const missing = banks.map((bank) => {
      const count = set.filter((color) => !bank.has(color)).length;
      return bank.size + count <= BANK_COLORS ? count : Infinity;
    });
    const least = Math.min(...missing);
    let bank = banks[missing.indexOf(least)];
    const isStranger = keepApart && least === set.length && least > 0 && bank.size > 0 && banks.length < maxBanks;
    if (least === Infinity || isStranger) {
      hardest = index;
      if (banks.length === maxBanks) return { banks, hardest, isComplete: false };
      banks.push((bank = new Set()));
    }
    for (const color of set) bank.add(color);
  }
  return { banks: merged(banks), hardest, isComplete: true };
}

function merged(banks: readonly Set<number>[]): Set<number>[] {
  const result: Set<number>[] = [];
  for (const bank of banks.toSorted((a, b) => b.size - a.size)) {
    const host = result.find((other) => new Set([...other, ...bank]).size <= BANK_COLORS);
    if (host) for (const color of bank) host.add(color);
    else result.push(bank);
  }
  return result;
}
