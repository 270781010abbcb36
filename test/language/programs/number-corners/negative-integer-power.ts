
export function main(): void {
  const level = opaque(2);
  const delay: i32 = Math.pow(2, -level) * 64;
  console.log(100 * 2 ** -level, delay);
}

/** `n`, hidden from the optimiser. */
function opaque(n: i32): i32 {
  return n + load<u16>(0x05000010);
}
