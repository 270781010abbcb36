outer: for (let y = 0; y < 4; y++) {
  for (let x = 0; x < 4; x++) {
    if (x > y) continue outer;
    if (x + y === 5) break outer;
    console.log(x, y);
  }
}
function search(grid: i32[][], wanted: i32) {
  let where = "nowhere";
  rows: for (const [y, row] of grid.entries()) {
    let x = 0;
    while (true) {
      if (x === row.length) continue rows;
      if (row[x] === wanted) { where = `${x},${y}`; break rows; }
      x++;
    }
  }
  return where;
}
console.log(search([[1, 2], [3, 4]], 3), search([[1]], 9));
done: {
  if (search([[1]], 1) !== "nowhere") break done;
  console.log("not reached");
}
function firstSquareAbove(limit: i32): i32 {
  for (let n = 0; ; n++) if (n * n > limit) return n * n;
}
let n = 0;
machine: do {
  switch (n++) {
    case 0: continue machine;
    case 2: break machine;
    default: break;
  }
  console.log("step", n);
} while (n < 9);
console.log(firstSquareAbove(50));
