// Counts keys in a hash table of prime size with open addressing.
const SLOTS: u32 = 1021;
const keys = new StaticArray<u32>(<i32>SLOTS);
const counts = new StaticArray<u16>(<i32>SLOTS);
let start: u32 = 0;

export function setup(seed: u32): void {
  start = seed;
}

function slotOf(key: u32): i32 {
  let slot = ((key * 40503) >> 4) % SLOTS;
  const stride = 1 + (key % 7);
  while (keys[<i32>slot] != 0 && keys[<i32>slot] != key) {
    slot += stride;
    if (slot >= SLOTS) slot -= SLOTS;
  }
  return <i32>slot;
}

export function run(): u32 {
  let seed = start;
  for (let i: i32 = 0; i < 2500; i++) {
    seed = seed * 1664525 + 1013904223;
    const key = 1 + (seed >> 23) * 37 + ((seed >> 12) & (seed >> 15) & 1);
    const slot = slotOf(key);
    keys[slot] = key;
    counts[slot]++;
  }
  let sum: u32 = 0;
  for (let key: u32 = 1; key < 19000; key += 37) sum = sum * 3 + <u32>counts[slotOf(key)];
  return sum;
}
