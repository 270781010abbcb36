function solve(n: i32) {
  let steps = 0;
  console.log(isEven(n), steps);
  function isEven(k: i32): boolean { steps++; return k === 0 ? true : isOdd(k - 1); }
  function isOdd(k: i32): boolean { steps++; return k === 0 ? false : isEven(k - 1); }
  const memo = new Map<i32, i32>();
  const fib = (k: i32): i32 => {
    if (k < 2) return k;
    const known = memo.get(k);
    if (known !== undefined) return known;
    const result = fib(k - 1) + fib(k - 2);
    memo.set(k, result);
    return result;
  };
  function square(k: i32) { return k * k; }
  function first<T>(items: T[]) { return items[0]; }
  return fib(square(n)) + first([1]);
}
console.log(solve(5));
console.log(later(2));
function later(x: i32) { return x * FACTOR(); }
function FACTOR() { return 21; }
console.log((() => "immediate")(), (function (a: i32) { return a + 1; })(1));
