let listeners: ((damage: i32) => void)[] = [];
function on(listener: (damage: i32) => void): void { listeners.push(listener); }
function off(listener: (damage: i32) => void): void { listeners = listeners.filter((it) => it !== listener); }

export function main(): void {
  let hp = 10;
  const hurt = (damage: i32) => (hp -= damage);
  on(hurt);
  off(hurt);
  for (const listener of listeners) listener(opaque(3));
  console.log(listeners.length, hp);
}

/** `n`, hidden from the optimiser. */
function opaque(n: i32): i32 {
  return n + load<u16>(0x05000010);
}
