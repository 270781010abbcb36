interface Actor { x: i32 }
interface Flyer extends Actor { wings: i32 }
function flies(actor: Actor): actor is Flyer { return "wings" in actor; }

export function main(): void {
  const bat: Flyer = { x: 1, wings: opaque(2) };
  console.log(flies(bat));
}

/** `n`, hidden from the optimiser. */
function opaque(n: i32): i32 {
  return n + load<u16>(0x05000010);
}
