class Vector {
  constructor(public readonly x: number, public readonly y: number) {}
  static readonly ZERO = new Vector(0, 0);
  add({ x, y }: Vector) { return new Vector(this.x + x, this.y + y); }
  scale(k: number) { return new Vector(this.x * k, this.y * k); }
  get length() { return Math.sqrt(this.x ** 2 + this.y ** 2); }
  toString() { return `(${this.x.toFixed(2)}, ${this.y.toFixed(2)})`; }
}
const GRAVITY = new Vector(0, 9.8);
const ball = { position: Vector.ZERO, velocity: new Vector(3, -4), bounces: 0 };
const dt = 1.0 / 8;
for (let frame = 0; frame < 12; frame++) {
  ball.velocity = ball.velocity.add(GRAVITY.scale(dt));
  ball.position = ball.position.add(ball.velocity.scale(dt));
  if (ball.position.y > 0) {
    ball.velocity = new Vector(ball.velocity.x, -Math.abs(ball.velocity.y) * 0.5);
    ball.bounces++;
  }
  if (frame % 4 == 3) console.log(`${ball.position} speed ${ball.velocity.length}`);
}
const lerp = (a: number, b: number, t: number): number => a + (b - a) * t;
const clamp = (value: number, low = 0, high = 1) => Math.min(Math.max(value, low), high);
const average = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
console.log(ball.bounces, lerp(2, 4, 0.25), clamp(1.5), clamp(0.3), average([1, 2, 4]), Math.round(Math.PI * 100) / 100);
