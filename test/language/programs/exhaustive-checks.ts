enum Color {
  Red,
  Green,
}
const names = { [Color.Red]: "r", [Color.Green]: "g" };
console.log(names[Color.Green]);
function nameOf(c: Color) {
  return names[c];
}
console.log(nameOf(Color.Red));
function unreachable(x: never): never {
  throw new Error("bad " + x);
}
enum K {
  A,
  B,
}
function g(k: K): i32 {
  switch (k) {
    case K.A:
      return 1;
    case K.B:
      return 2;
    default:
      return unreachable(k);
  }
}
function fail(m: string): never {
  throw new Error(m);
}
function h(n: i32): i32 {
  if (n > 0) return n;
  fail("x");
}
const v: string | null = "q" as string | null;
console.log(g(K.B), h(1), (v ?? fail("none")).length);
