// Nothing: the cost of timing, which is taken off the others.
let seed = 0;

export function setup(value: u32): void {
  "use noinline";
  seed = value as i32;
}

export function run(): u32 {
  "use noinline";
  return seed;
}
