// Boxes that bounce off a tile map and each other, with small vector objects as values.
class Vector {
  constructor(public x: i32, public y: i32) {}
  plus(other: Vector): Vector {
    return new Vector(this.x + other.x, this.y + other.y);
  }
}

class Box {
  hits: i32 = 0;
  constructor(public position: Vector, public velocity: Vector, public size: i32) {}
  overlaps(other: Box): boolean {
    const a = this.position;
    const b = other.position;
    return a.x < b.x + other.size && b.x < a.x + this.size && a.y < b.y + other.size && b.y < a.y + this.size;
  }
}

const N: i32 = 24;
const solid = new StaticArray<u8>(32 * 32);
const boxes: Box[] = [];

export function setup(seed: u32): void {
  for (let i: i32 = 0; i < 32 * 32; i++) {
    seed = seed * 1664525 + 1013904223;
    solid[i] = seed >> 27 == 0 ? 1 : 0;
  }
  for (let i: i32 = 0; i < N; i++) {
    seed = seed * 1664525 + 1013904223;
    const position = new Vector(<i32>(seed >> 24), <i32>((seed >> 16) & 255));
    const velocity = new Vector(<i32>((seed >> 12) & 7) - 3, <i32>((seed >> 9) & 7) - 4);
    boxes.push(new Box(position, velocity, 6 + (i & 7)));
  }
}

function blocked(corner: Vector, size: i32): boolean {
  for (let y = corner.y >> 3; y <= (corner.y + size) >> 3; y++) {
    for (let x = corner.x >> 3; x <= (corner.x + size) >> 3; x++) if (solid[(y & 31) * 32 + (x & 31)] != 0) return true;
  }
  return false;
}

export function run(): u32 {
  for (let frame: i32 = 0; frame < 40; frame++) {
    for (let i: i32 = 0; i < N; i++) {
      const box = boxes[i];
      if (blocked(box.position.plus(new Vector(box.velocity.x, 0)), box.size)) box.velocity.x = -box.velocity.x;
      else box.position.x += box.velocity.x;
      if (blocked(box.position.plus(new Vector(0, box.velocity.y)), box.size)) box.velocity.y = -box.velocity.y;
      else box.position.y += box.velocity.y;
      for (let j: i32 = 0; j < i; j++) if (box.overlaps(boxes[j])) box.hits++;
    }
  }
  let sum: u32 = 0;
  for (let i: i32 = 0; i < N; i++) sum = sum * 31 + <u32>(boxes[i].position.x + boxes[i].position.y * 3 + boxes[i].hits);
  return sum;
}
