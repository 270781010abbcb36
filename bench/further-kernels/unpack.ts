// Decompresses a stream of bit fields into literals and back references.
const INPUT: i32 = 4096;
const OUTPUT: i32 = 4096;
const input = new StaticArray<u8>(INPUT);
const output = new StaticArray<u8>(OUTPUT + 16);

class BitReader {
  position: i32 = 0;
  buffer: u32 = 0;
  count: i32 = 0;

  read(bits: i32): i32 {
    while (this.count < bits) {
      this.buffer |= (<u32>input[this.position++]) << this.count;
      this.count += 8;
    }
    const value = <i32>this.buffer & ((1 << bits) - 1);
    this.buffer >>= bits;
    this.count -= bits;
    return value;
  }
}

export function setup(seed: u32): void {
  for (let i: i32 = 0; i < INPUT; i++) {
    seed = seed * 1664525 + 1013904223;
    input[i] = <u8>(seed >> 24);
  }
}

function unpack(start: i32): void {
  const reader = new BitReader();
  reader.position = start;
  let length: i32 = 0;
  while (length < OUTPUT) {
    if (reader.read(1) == 0 || length < 64) {
      output[length++] = <u8>reader.read(8);
    } else {
      let from = length - 1 - reader.read(6);
      for (let left = reader.read(3) + 2; left > 0; left--) output[length++] = output[from++];
    }
  }
}

export function run(): u32 {
  let sum: u32 = 0;
  for (let round: i32 = 0; round < 4; round++) {
    unpack(round * 100);
    for (let i: i32 = 0; i < OUTPUT; i += 7) sum = sum * 33 + <u32>output[i];
  }
  return sum;
}
