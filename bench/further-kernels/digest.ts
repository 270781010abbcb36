// The rounds of SHA-256 with made-up constants: more live values than there are registers.
const constants = new StaticArray<u32>(64);
const schedule = new StaticArray<u32>(64);
const state = new StaticArray<u32>(8);

function turn(value: u32, bits: u32): u32 {
  return (value >> bits) | (value << (32 - bits));
}

export function setup(seed: u32): void {
  for (let i: i32 = 0; i < 64; i++) {
    seed = seed * 1664525 + 1013904223;
    constants[i] = seed;
    schedule[i] = seed >> 3;
    state[i & 7] = ~seed;
  }
}

function compress(): void {
  for (let i: i32 = 16; i < 64; i++) {
    const x = schedule[i - 15];
    const y = schedule[i - 2];
    schedule[i] = schedule[i - 16] + (turn(x, 7) ^ turn(x, 18) ^ (x >> 3)) + schedule[i - 7] + (turn(y, 17) ^ turn(y, 19) ^ (y >> 10));
  }
  let a = state[0], b = state[1], c = state[2], d = state[3], e = state[4], f = state[5], g = state[6], h = state[7];
  for (let i: i32 = 0; i < 64; i++) {
    const first = h + (turn(e, 6) ^ turn(e, 11) ^ turn(e, 25)) + ((e & f) ^ (~e & g)) + constants[i] + schedule[i];
    const second = (turn(a, 2) ^ turn(a, 13) ^ turn(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
    h = g; g = f; f = e; e = d + first;
    d = c; c = b; b = a; a = first + second;
  }
  state[0] += a; state[1] += b; state[2] += c; state[3] += d;
  state[4] += e; state[5] += f; state[6] += g; state[7] += h;
}

export function run(): u32 {
  for (let block: i32 = 0; block < 48; block++) {
    schedule[block & 15] ^= state[block & 7];
    compress();
  }
  return state[0] ^ state[7];
}
