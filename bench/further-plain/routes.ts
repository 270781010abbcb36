// Cheapest routes between towns, by a generic heap that is given its order as a function.
interface Road {
  to: number;
  cost: number;
}

class Heap<T> {
  private readonly items: T[] = [];
  constructor(private readonly before: (a: T, b: T) => boolean) {}

  get isEmpty(): boolean {
    return this.items.length === 0;
  }

  add(item: T): void {
    let at = this.items.length;
    this.items.push(item);
    while (at > 0 && this.before(item, this.items[(at - 1) >> 1])) {
      this.items[at] = this.items[(at - 1) >> 1];
      at = (at - 1) >> 1;
    }
    this.items[at] = item;
  }

  take(): T {
    const first = this.items[0];
    const last = this.items.pop()!;
    if (this.isEmpty) return first;
    let at: number = 0;
    for (let child = 1; child < this.items.length; child = 2 * at + 1) {
      if (child + 1 < this.items.length && this.before(this.items[child + 1], this.items[child])) child++;
      if (!this.before(this.items[child], last)) break;
      this.items[at] = this.items[child];
      at = child;
    }
    this.items[at] = last;
    return first;
  }
}

function costsFrom(towns: Road[][], start: number): number[] {
  const best = towns.map((): number => 9999);
  const open = new Heap<Road>((a, b) => a.cost < b.cost);
  open.add({ to: start, cost: (best[start] = 0) });
  while (!open.isEmpty) {
    const { to, cost } = open.take();
    if (cost > best[to]) continue;
    for (const road of towns[to]) {
      if (cost + road.cost < best[road.to]) open.add({ to: road.to, cost: (best[road.to] = cost + road.cost) });
    }
  }
  return best;
}

export function run(seed: number): number {
  const next = (): number => (seed = (seed * 77 + 75) & 0xffff) >> 9;
  const towns: Road[][] = [];
  for (let town = 0; town < 64; town++) {
    const roads: Road[] = [];
    for (let i = 0; i < 4; i++) roads.push({ to: next() & 63, cost: 1 + (next() & 31) });
    towns.push(roads);
  }
  let sum: number = 0;
  for (let start = 0; start < 16; start++) for (const cost of costsFrom(towns, start)) sum += cost;
  return sum;
}
