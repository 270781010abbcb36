const maze = ["#######", "#S..#.#", "#.#.#.#", "#.#...#", "#...#E#", "#######"];
const STEPS = [[0, 1], [1, 0], [0, -1], [-1, 0]] as const;
function locate(mark: string): [i32, i32] | undefined {
  for (let y = 0; y < maze.length; y++) {
    const x = maze[y].indexOf(mark);
    if (x >= 0) return [x, y];
  }
}
function shortest(): i32 | null {
  const start = locate("S");
  if (!start) return null;
  const distance = maze.map(row => Array.from(row, () => -1));
  distance[start[1]][start[0]] = 0;
  const queue = [start];
  while (queue.length) {
    const [x, y] = queue.shift()!;
    if (maze[y][x] === "E") return distance[y][x];
    for (const [dx, dy] of STEPS) {
      const nx = x + dx, ny = y + dy;
      if ((maze[ny]?.[nx] ?? "#") === "#" || distance[ny][nx] !== -1) continue;
      distance[ny][nx] = distance[y][x] + 1;
      queue.push([nx, ny]);
    }
  }
  return null;
}
console.log("steps:", shortest(), locate("?"), locate("E"));
