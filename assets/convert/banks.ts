// Packs the colours of tiles into palette banks, so that each tile finds all of its colours in one.
import { searchBanks } from "./bank-search.ts";

/** A bank has 16 entries, and the first stands for transparency. */
export const BANK_COLORS = 15;
export const BANK_COUNT = 16;

/** The result of a packing, or the number of a set that found no room. */
export type Packing = { banks: number[][]; bankOf: number[] } | { misfit: number };

type Sets = readonly (readonly number[])[];

const ATTEMPTS = 24;
/** With more banks than this, the other backgrounds are short of them. */
const WORTH_A_SEARCH = 8;

/**
 * The problem is NP-hard, so this is greedy: each set goes where it adds the fewest colours, large sets first. Later
 * attempts start with the sets that opened the last bank of the attempt before. The `planned` banks are taken if
 * they do better, and a slower search follows if there are still many. No set may exceed a bank.
 */
export function packBanks(sets: Sets, maxBanks: number, planned: Sets = []): Packing {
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
  const ordered = order.map((index) => sets[index]);
  const asPlanned = followPlan(ordered, planned);
  if (asPlanned && asPlanned.length <= maxBanks && asPlanned.length < (best?.length ?? Infinity)) best = asPlanned;
  while ((best?.length ?? Infinity) > Math.max(fewest, WORTH_A_SEARCH)) {
    const found = searchBanks(ordered, best ? best.length - 1 : maxBanks, BANK_COLORS);
    if (!found) break;
    best = merged(found);
  }
  if (!best) return { misfit: misfit ?? 0 };
  const bankOf = sets.map((set) => best.findIndex((bank) => set.every((color) => bank.has(color))));
  return { banks: best.map((bank) => [...bank]), bankOf };
}

/** The colours that the sets use of each planned bank, if each set lies within one. */
function followPlan(sets: Sets, planned: Sets): Set<number>[] | undefined {
  const plans = [...new Map(planned.map((plan) => [plan.join(), new Set(plan)])).values()];
  const banks = plans.map(() => new Set<number>());
  for (const set of sets) {
    const bank = banks[plans.findIndex((plan) => set.every((color) => plan.has(color)))];
    if (!bank) return undefined;
    for (const color of set) bank.add(color);
  }
  return banks.every((bank) => bank.size <= BANK_COLORS) ? merged(banks) : undefined;
}

/** With `keepApart`, sets that share no colour with a bank start their own while they can, to be merged at the end. */
function packInOrder(sets: Sets, order: number[], maxBanks: number, keepApart: boolean) {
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
