const cart = {
  items: [1, 2],
  get total() {
    return this.items.length;
  },
  set total(n: i32) {
    this.items.length = n;
  },
};
cart.total = 1;
console.log(cart.total);
interface Stack<T> {
  push(v: T): void;
  pop(): T | undefined;
  readonly size: i32;
}
function createStack<T>(): Stack<T> {
  const items: T[] = [];
  return {
    push: (v) => {
      items.push(v);
    },
    pop: () => items.pop(),
    get size() {
      return items.length;
    },
  };
}
const s = createStack<string>();
s.push("a");
console.log(s.size, s.pop(), s.pop());
function make(name: string, hp = 10) {
  return {
    name,
    hp,
    hit(n: i32) {
      this.hp -= n;
      return this;
    },
    alive: true,
  };
}
type E = ReturnType<typeof make>;
const es: E[] = [make("a"), make("b", 3)];
es[0].hit(2);
console.log(es.map((e) => e.hp));
