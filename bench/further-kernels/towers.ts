// The towers of Hanoi: two recursive calls and almost nothing else.
let moves: u32 = 0;
let n: i32 = 0;

export function setup(seed: u32): void {
  n = <i32>(seed & 1) + 11;
}

function move(k: i32, a: i32, b: i32, c: i32): void {
  if (k == 0) return;
  move(k - 1, a, c, b);
  moves = moves * 3 + <u32>(a * 4 + b);
  move(k - 1, c, b, a);
}

export function run(): u32 {
  move(n, 0, 1, 2);
  return moves;
}
