interface Cell { x: i32; cost?: i32 }

export function main(): void {
  const cells: Cell[] = [];
  const cell = { x: opaque(1) };
  cells.push(cell);
  cells[0].cost = 3;
  console.log(cells[0].cost);
}

/** `n`, hidden from the optimiser. */
function opaque(n: i32): i32 {
  return n + load<u16>(0x05000010);
}
