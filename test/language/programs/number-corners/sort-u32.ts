
export function main(): void {
  const scores = new Uint32Array([5, opaque(9), 1]);
  console.log(scores.sort((a, b) => b - a).join());
  const names: Record<u32, string> = {};
  names[5] = "five";
  names[2] = "two";
  console.log(Object.keys(names).join());
}

/** `n`, hidden from the optimiser. */
function opaque(n: i32): i32 {
  return n + load<u16>(0x05000010);
}
