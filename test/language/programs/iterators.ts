class Countdown {
  constructor(private from: i32) {}
  [Symbol.iterator]() {
    let n = this.from;
    return { next: () => ({ done: n <= 0, value: n-- }) };
  }
}
class Ring<T> {
  private items: T[] = [];
  constructor(readonly capacity: i32) {}
  add(item: T) { if (this.items.push(item) > this.capacity) this.items.shift(); }
  values() { return this.items; }
  forEach(visit: (item: T) => void) { for (const item of this.items) visit(item); }
}
for (const n of new Countdown(3)) console.log(n);
const ring = new Ring<string>(2);
["a", "b", "c"].forEach(letter => ring.add(letter));
for (const letter of ring.values()) console.log(letter);
ring.forEach(console.log);
console.log([...new Countdown(4)], Math.max(...new Set([1, 8, 3])));
const [firstKey] = new Map([[7, "seven"]]).keys();
const [c0, c1] = "hi";
console.log(firstKey, c0, c1, ...[1, 2], ...["x"]);
