const printers: (() => i32)[] = [];
for (let i = 0; i < 3; i++) printers.push(() => i);
for (const name of ["ab", "cde"]) printers.push(() => name.length);
for (let i = 0; i < 6; i++) {
  printers.push(() => i * 10);
  i++;
}
let k = 0;
while (k < 2) {
  let local = k++;
  printers.push(() => ++local);
}
function withVar() {
  for (var j = 0; j < 2; j++) printers.push(() => j);
}
withVar();
console.log(printers.map((print) => print()).join(" "));
console.log(printers.map((print) => print()).join(" "));
