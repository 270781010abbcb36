function memoise<K, V>(compute: (key: K) => V): (key: K) => V {
  const cache = new Map<K, V>();
  return key => {
    let value = cache.get(key);
    if (value === undefined) cache.set(key, (value = compute(key)));
    return value;
  };
}
let computed = 0;
const fibonacci: (n: i32) => i32 = memoise((n: i32) => (computed++, n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2)));
console.log(fibonacci(30), computed);
function once(action: () => string) {
  let result: string | null = null;
  return () => (result ??= action());
}
const greeting = once(() => `computed ${++computed}`);
console.log(greeting(), greeting());
const pipeline = (...steps: Array<(n: i32) => i32>) => (start: i32) => steps.reduce((value, step) => step(value), start);
console.log(pipeline(n => n + 1, n => n * n, Math.abs)(6));
const range = (from: i32, to: i32, step = 1) => Array.from({ length: Math.ceil((to - from) / step) }, (_, i) => from + i * step);
console.log(range(1, 10, 4), range(0, 3).flatMap(n => range(0, n)));
