type Vec = [number, number];
const add = (a: Vec, b: Vec): Vec => [a[0] + b[0], a[1] + b[1]];
const pairs: Array<[string, i32]> = [["a", 1]];
pairs[0][1]++;
pairs.push(["b", 5]);
const named = [
  ["x", 1.5],
  ["y", 2],
] as const;
function minmax(xs: i32[]) {
  return [Math.min(...xs), Math.max(...xs)] as const;
}
const [lo, hi] = minmax([3, 9, 1]);
const mixed = (): [i32, number] => [1, 2];
const arr = [1, 2];
const [i, f] = mixed();
console.log(add([1, 2], [0.5, 1]), pairs, named[1][1], lo, hi, arr[i], f / 4);
