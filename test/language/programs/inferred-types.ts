const SPEED = 3;
class Vec { constructor(public x = 0, public y = 0) {} plus(o: Vec) { return new Vec(this.x + o.x, this.y + o.y); } }
class Ship {
  static count = 0;
  static readonly NAMES = ["a", "b"];
  position = new Vec();
  velocity = new Vec(SPEED, -SPEED);
  fuel = 1.5;
  double = this.fuel * 2;
  log = [] as string[];
  id = Ship.count++;
  get name() { return Ship.NAMES[this.id]; }
  static create() { return new Ship(); }
  step() { this.position = this.position.plus(this.velocity); }
}
const ships = [new Ship(), Ship.create()];
ships[1].step();
console.log(ships[1].name, ships[1].position.y, ships[0].double, Ship.count);
function half(n: i32) { if (n % 2 === 0) return n >> 1; return n * 0.5; }
function lookup(id: i32) { if (id < 0) return null; return ships[id]; }
function maybe(id: i32) { if (id > 0) return id; }
console.log(half(4), half(5), lookup(-1) === null, lookup(0)?.name, maybe(0), maybe(2));
const collected = [];
for (const ship of ships) collected.push(ship.name);
const index = new Map();
index.set("one", 1);
console.log(collected, index.get("one"), index.get("two"));
function pick(flag: boolean) {
  let result;
  if (flag) result = 7;
  return result ?? 0;
}
console.log(pick(true), pick(false));
