interface Shape {
  area(): number;
  readonly kind: string;
}
class Sq implements Shape {
  kind = "sq";
  constructor(private s: number) {}
  area() {
    return this.s * this.s;
  }
}
class Ci implements Shape {
  kind = "ci";
  constructor(private r: number) {}
  area() {
    return 3 * this.r ** 2;
  }
}
const shapes = [new Sq(2), new Ci(1)];
for (const s of shapes) console.log(s.kind, s.area());
const pick = (b: boolean) => (b ? new Sq(1) : new Ci(2));
console.log(pick(false).area());
