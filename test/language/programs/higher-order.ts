function outer() {
  const fs = [] as (() => i32)[];
  let i = 0;
  do {
    const j = i;
    fs.push(() => j + i);
  } while (++i < 2);
  return fs;
}
console.log(outer().map((f) => f()));
function twice<T>(f: (x: T) => T) {
  return (x: T) => f(f(x));
}
console.log(twice((s: string) => s + "!")("a"), twice<i32>((n) => n * 3)(2));
const fact = function go(n: i32): i32 {
  return n ? n * go(n - 1) : 1;
};
console.log(fact(4));
