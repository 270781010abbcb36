class Stack<T> {
  private items: T[] = [];
  push(...values: T[]) { this.items.push(...values); }
  pop(): T | undefined { return this.items.pop(); }
  get size() { return this.items.length; }
  map<U>(convert: (value: T) => U) {
    const result = new Stack<U>();
    for (const item of this.items) result.push(convert(item));
    return result;
  }
}
const stack = new Stack<i32>();
stack.push(0, 1, 2);
const texts = stack.map((n) => `#${n}`);
console.log(texts.pop(), stack.pop(), stack.pop(), stack.pop(), stack.pop(), texts.size);
class Box<T> { constructor(public value: T) {} }
type Predicate<T> = (value: T) => boolean;
interface Pair<A, B> { first: A; second: B }
const count = <T,>(items: readonly T[], test: Predicate<T>) => items.filter(test).length;
function zip<A, B>(a: A[], b: B[]): [A, B][] { return a.map((value, i) => [value, b[i]]); }
function swap<A, B>(pair: Pair<A, B>): Pair<B, A> { return { first: pair.second, second: pair.first }; }
function groupBy<T, K>(items: T[], keyOf: (item: T) => K) {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return groups;
}
const compose = <A, B, C>(f: (a: A) => B, g: (b: B) => C) => (a: A) => g(f(a));
console.log(new Box("s").value, count([1, 2, 3], (n) => n > 1), zip([1, 2], ["a", "b"])[1][1], swap({ first: 1, second: "z" }).first);
console.log(groupBy(["ax", "b", "cy"], (s) => s.length).get(2), compose((n: i32) => n + 0.5, (x) => `${x}`)(1));
