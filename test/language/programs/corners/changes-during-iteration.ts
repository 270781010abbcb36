
export function main(): void {
  const stock: Record<string, i32> = { a: 1, b: 2, c: 3 };
  let names = "";
  for (const name in stock) {
    names += name;
    delete stock["b"];
  }
  console.log(names);
  const list = [opaque(1), 2];
  console.log(list.reduce((sum, x) => (list.length < 4 && list.push(9), sum + x)));
  const set = new Set([1, 2, 3]);
  const seen: i32[] = [];
  for (const x of set) {
    if (seen.push(x) > 1) continue;
    set.clear();
    set.add(7).add(1).add(9);
  }
  console.log(seen.join(" "));
}

/** `n`, hidden from the optimiser. */
function opaque(n: i32): i32 {
  return n + load<u16>(0x05000010);
}
