const scores = new Uint32Array(2);
function scoreOf(slot: i32) {
  if (slot < scores.length) return scores[slot];
  return -1;
}

export function main(): void {
  console.log(scores[opaque(5)] ?? -1);
  console.log(scoreOf(opaque(5)) < 0);
}

/** `n`, hidden from the optimiser. */
function opaque(n: i32): i32 {
  return n + load<u16>(0x05000010);
}
