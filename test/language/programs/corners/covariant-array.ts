interface Point { x: i32; y: i32 }
class Vec {
  constructor(public y: i32, public x: i32) {}
}
function extend(path: Point[]): void { path.push({ x: opaque(1), y: 2 }); }

export function main(): void {
  const path = [new Vec(20, 10)];
  extend(path);
  console.log(path[1].x, path[1].y);
}

/** `n`, hidden from the optimiser. */
function opaque(n: i32): i32 {
  return n + load<u16>(0x05000010);
}
