class Heap<T> {
  readonly #items: T[] = [];
  constructor(private readonly compare: (a: T, b: T) => number) {}
  get empty(): boolean { return !this.#items.length; }
  add(item: T): this {
    const items = this.#items;
    for (let i = items.push(item) - 1, parent: i32; i > 0 && this.compare(items[i], items[parent = (i - 1) >> 1]) < 0; i = parent) {
      [items[i], items[parent]] = [items[parent], items[i]];
    }
    return this;
  }
  take(): T | undefined {
    const items = this.#items;
    const top = items.at(0), last = items.pop();
    if (last !== undefined && items.length > 0) {
      items[0] = last;
      let i = 0;
      while (true) {
        let least = i;
        for (const child of [2 * i + 1, 2 * i + 2]) if (child < items.length && this.compare(items[child], items[least]) < 0) least = child;
        if (least === i) break;
        [items[i], items[least]] = [items[least], items[i]];
        i = least;
      }
    }
    return top;
  }
}
const roads: [from: string, to: string, length: i32][] = [["a", "b", 7], ["a", "c", 2], ["c", "b", 3], ["b", "d", 1]];
const best = new Map<string, i32>([["a", 0]]);
const open = new Heap<{ town: string; cost: i32 }>((p, q) => p.cost - q.cost).add({ town: "a", cost: 0 });
for (let visit = open.take(); visit; visit = open.take()) {
  for (const [from, to, length] of roads) {
    const cost = visit.cost + length;
    if (from === visit.town && cost < (best.get(to) ?? Infinity)) {
      best.set(to, cost);
      open.add({ town: to, cost });
    }
  }
}
console.log(best, open.empty, new Heap((a: i32, b: i32) => a - b).add(4).add(0).take());
