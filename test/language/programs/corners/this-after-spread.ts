const slime = { hp: 10, hit(n: i32) { this.hp -= n; } };

export function main(): void {
  const a = { ...slime };
  const b = { ...slime, hp: 50 };
  a.hit(opaque(3));
  b.hit(1);
  console.log(slime.hp, a.hp, b.hp);
}

/** `n`, hidden from the optimiser. */
function opaque(n: i32): i32 {
  return n + load<u16>(0x05000010);
}
