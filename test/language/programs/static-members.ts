class V {
  constructor(
    public x = 0,
    public y = 0,
  ) {}
  static add = (a: V, b: V) => new V(a.x + b.x, a.y + b.y);
  static readonly UP = new V(0, -1);
  equals(o: V | null) {
    return !!o && o.x === this.x;
  }
}
const { x, y } = V.add(V.UP, new V(2));
const { floor, max } = Math;
const { UP } = V;
console.log(x, y, floor(2.5), max(1, 2), UP.equals(null));
class A {
  x: i32;
  name: string;
  constructor() {
    this.x = 1;
    this.name = "a";
  }
}
class B {
  hp;
  constructor(hp: i32) {
    this.hp = hp;
  }
}
console.log(new A().x, new B(3).hp);
let s = "";
for (const i in [5, 6]) s += i;
console.log(s);
