type Matrix = i32[][];
const identity = (n: i32): Matrix => Array.from({ length: n }, (_, y) => Array.from({ length: n }, (_, x) => (x === y ? 1 : 0)));
const transpose = (m: Matrix) => m[0].map((_, x) => m.map(row => row[x]));
const multiply = (a: Matrix, b: Matrix) => a.map(row => transpose(b).map(column => row.reduce((sum, v, i) => sum + v * column[i], 0)));
let power = identity(2);
for (let i = 0; i < 10; i++) power = multiply(power, [[1, 1], [1, 0]]);
console.log(power, transpose([[1, 2, 3], [4, 5, 6]]).map(row => row.join("")).join("/"));
const grid = new Array(3).fill(0).map(() => new Array(3).fill(false));
grid[1][2] = true;
const table: i32[][] = [];
for (let y = 0; y < 3; y++) {
  table[y] = [];
  for (let x = 0; x <= y; x++) table[y][x] = x === 0 || x === y ? 1 : table[y - 1][x - 1] + table[y - 1][x];
}
const rows = [];
for (let y = 0; y < 2; y++) {
  const row = [];
  for (let x = 0; x < 2; x++) row.push(x * y + 0.5);
  rows.push(row);
}
console.log(grid.map(row => row.map(on => (on ? "#" : ".")).join("")).join("|"), table, rows, [[1, 2], [0.5]]);
