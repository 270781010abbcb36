class Actor {
  life = 3;
  get hp(): i32 { return this.life; }
  set hp(n: i32) { this.life = n; }
}
class Boss extends Actor {
  get hp(): i32 { return this.life; }
  set hp(n: i32) { super.hp = n * 2; }
}

export function main(): void {
  const boss = new Boss();
  boss.hp = opaque(4);
  console.log(boss.hp);
}

/** `n`, hidden from the optimiser. */
function opaque(n: i32): i32 {
  return n + load<u16>(0x05000010);
}
