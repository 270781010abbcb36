const x = "outer";
function shadow(x: i32) {
  const read = () => x;
  {
    const x = "inner";
    console.log(x, read());
    for (let x = 0; x < 1; x++) console.log([x].map(x => x + 1)[0]);
  }
  x = 7;
  return read();
}
console.log(shadow(1), x);
function hoisting() {
  const early = () => late * 2;
  const late = 21;
  const node: { name: string; describe(): i32 } = { name: "self", describe: () => node.name.length };
  if (early() > 0) { var leaked = 5; }
  return early() + leaked + node.describe();
}
console.log(hoisting());
for (const kind of [0, 1]) {
  let unset: i32 | undefined;
  if (kind === 0) unset = 4;
  switch (kind) {
    case 0: { const label = "zero"; console.log(label, unset); break; }
    case 1: const label = "one"; console.log(label, unset);
  }
}
function usesLater() { return LATER.length + counter++; }
const LATER = [1, 2];
let counter = 0;
const min = 3, max = 9, abs = (v: i32) => -v;
console.log(usesLater(), usesLater(), Math.min(min, max), Math.abs(abs(max)));
