const rng = { seed: 1 };
function roll(): i32 {
  rng.seed = (Math.imul(rng.seed, 1664525) + 1013904223) >>> 0;
  return rng.seed % 10;
}

export function main(): void {
  console.log(roll(), roll(), roll(), roll());
  const masks = [0x00ff00, 0xff00ff00];
  console.log(masks[opaque(1)]);
}

/** `n`, hidden from the optimiser. */
function opaque(n: i32): i32 {
  return n + load<u16>(0x05000010);
}
