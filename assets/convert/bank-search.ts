// A slower search for banks, for art that fills nearly all of them.
//
// Counting the colours that do not fit gives no slope to follow, since a colour leaves a bank only with the last set
// that uses it. So the banks are found as clusters, by Gibbs sampling: each set in turn moves to a bank at random, the
// likelier the more of that bank's uses are of the set's colours. That can settle with two of the artist's palettes in
// one bank and another spread over two, so after each round the two banks most alike are joined and the fullest split.

const ROUNDS = 60;
const SWEEPS = 6;
/** Bounds the time, whatever the number of sets. */
const MAX_MOVES = 250_000;
/** How many uses a colour counts as having in a bank that lacks it: with room for it, and without. */
const [WITH_ROOM, WITHOUT_ROOM] = [0.1, 0.002];

class Bank {
  /** By the colour's number. */
  readonly uses: Int32Array;
  total = 0;
  size = 0;

  constructor(colorCount: number) {
    this.uses = new Int32Array(colorCount);
  }

  change(set: readonly number[], by: 1 | -1): void {
    for (const color of set) if ((this.uses[color] += by) === (by > 0 ? 1 : 0)) this.size += by;
    this.total += by * set.length;
  }

  likelihoodOf(set: readonly number[], room: number): number {
    let [likelihood, size, total] = [1, this.size, this.total + WITH_ROOM * this.uses.length];
    for (const color of set) likelihood *= (this.uses[color] || (++size > room ? WITHOUT_ROOM : WITH_ROOM)) / total++;
    return likelihood;
  }
}

/** The colours of `bankCount` banks that hold every set, or undefined. The result depends only on the arguments. */
export function searchBanks(colorSets: readonly (readonly number[])[], bankCount: number, bankSize: number) {
  const colors = [...new Set(colorSets.flat())];
  if (colors.length > bankCount * bankSize || bankCount < 3) return undefined;
  const sets = colorSets.map((set) => set.map((color) => colors.indexOf(color)));
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 0x7fffffff) / 0x7fffffff;
  const banks = Array.from({ length: bankCount }, () => new Bank(colors.length));
  const bankOf = sets.map((_, index) => banks[index % bankCount]);
  sets.forEach((set, index) => bankOf[index].change(set, 1));
  const move = (index: number, choose: () => Bank) => {
    bankOf[index].change(sets[index], -1);
    (bankOf[index] = choose()).change(sets[index], 1);
  };
  const draw = (set: readonly number[], room: number) => {
    let [chosen, sum] = [banks[0], 0];
    for (const bank of banks) {
      const likelihood = bank.likelihoodOf(set, room);
      if (random() * (sum += likelihood) <= likelihood) chosen = bank;
    }
    return chosen;
  };

  for (let round = 0; round < Math.min(ROUNDS, MAX_MOVES / SWEEPS / sets.length); round++) {
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (const [index, set] of sets.entries()) {
        move(index, () => draw(set, sweep < SWEEPS / 2 ? Infinity : bankSize));
        if (banks.some((bank) => bank.size > bankSize)) continue;
        return banks.map(({ uses }) => new Set(colors.filter((_, color) => uses[color] > 0)));
      }
    }
    const fullest = banks.reduce((a, b) => (b.size > a.size ? b : a));
    const [host, freed] = mostAlike(banks.filter((bank) => bank !== fullest));
    for (const index of sets.keys()) {
      if (bankOf[index] === freed) move(index, () => host);
      else if (bankOf[index] === fullest && random() < 0.5) move(index, () => freed);
    }
  }
  return undefined;
}

/** The two banks with the fewest colours between them. */
function mostAlike(banks: readonly Bank[]): [Bank, Bank] {
  const pairs = banks.flatMap((a, index) => banks.slice(0, index).map((b): [Bank, Bank] => [a, b]));
  const sizes = pairs.map(([a, b]) => a.uses.filter((uses, color) => uses + b.uses[color] > 0).length);
  return pairs[sizes.indexOf(Math.min(...sizes))];
}
