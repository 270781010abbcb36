function f(n: i32) {
  return n <= 1 ? 1 : n * f(n - 1);
}
const gcd = (a: i32, b: i32): i32 => (b ? gcd(b, a % b) : a);
console.log(f(5), gcd(12, 18));
const a = [3, 1, 2];
let i = 0;
while (a[i] !== undefined) i++;
console.log(i, a[a.length - 1], a.indexOf(7), Array.isArray(a));
