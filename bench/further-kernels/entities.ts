// Virtual calls on a mixed list of game objects.
abstract class Entity {
  constructor(public x: i32, public y: i32) {}
  abstract update(tick: i32): void;
  score(): i32 {
    return this.x + this.y;
  }
}

class Walker extends Entity {
  step: i32 = 3;
  update(_tick: i32): void {
    this.x += this.step;
    if (this.x < 0 || this.x > 239) this.step = -this.step;
  }
}

class Jumper extends Entity {
  speed: i32 = 0;
  update(tick: i32): void {
    this.speed++;
    this.y += this.speed;
    if (this.y > 150) {
      this.y = 150;
      this.speed = -8 - (tick & 7);
    }
  }
  score(): i32 {
    return this.y * 2 - this.speed;
  }
}

class Chaser extends Entity {
  constructor(x: i32, y: i32, public target: Entity) {
    super(x, y);
  }
  update(_tick: i32): void {
    this.x += (this.target.x - this.x) >> 3;
    this.y += (this.target.y - this.y) >> 3;
  }
}

const entities: Entity[] = [];

export function setup(seed: u32): void {
  for (let i: i32 = 0; i < 96; i++) {
    seed = seed * 1664525 + 1013904223;
    const x = <i32>(seed >> 25);
    const y = <i32>((seed >> 16) & 127);
    const kind = i == 0 ? 0 : <i32>((seed >> 10) & 3);
    if (kind < 2) entities.push(new Walker(x, y));
    else if (kind == 2) entities.push(new Jumper(x, y));
    else entities.push(new Chaser(x, y, entities[i >> 1]));
  }
}

export function run(): u32 {
  let sum: u32 = 0;
  for (let tick: i32 = 0; tick < 60; tick++) {
    for (let i: i32 = 0; i < entities.length; i++) entities[i].update(tick);
    for (let i: i32 = 0; i < entities.length; i++) sum = sum * 3 + <u32>entities[i].score();
  }
  return sum;
}
