let x: i32 | null = null;
if (x == null) x = 5;
x++;
x *= 2;
console.log(x);
let b: boolean | undefined;
console.log(b === true, b === false, !b, b ?? "unset" === "");
function f(o?: { deep?: { n?: i32 } }) {
  return (o?.deep?.n ?? 0) + 1;
}
console.log(f(), f({}), f({ deep: { n: 4 } }));
const list: i32[] | null = [1] as i32[] | null;
if (list?.length) console.log("some");
function g(l: i32[] | null) {
  return l?.length === 0 ? "empty" : (l?.length ?? 0) > 1 ? "many" : "other";
}
console.log(g(null), g([]), g([1, 2]));
function h(n?: i32) {
  return typeof n === "number" ? n + 1 : typeof n;
}
