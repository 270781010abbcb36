// A game of sliding and merging tiles, with each move made from `map` and `filter`.
const PLACES: number[] = [0, 1, 2, 3];
let score: number = 0;

function slide(row: number[]): number[] {
  const tiles = row.filter((tile) => tile !== 0);
  const merged: number[] = [];
  for (let i = 0; i < tiles.length; i++) {
    if (i + 1 < tiles.length && tiles[i] === tiles[i + 1]) {
      merged.push(tiles[i++] * 2);
      score += merged[merged.length - 1];
    } else merged.push(tiles[i]);
  }
  while (merged.length < 4) merged.push(0);
  return merged;
}

const turn = (board: number[][]): number[][] => PLACES.map((x) => PLACES.map((y) => board[3 - y][x]));

export function run(seed: number): number {
  let board = PLACES.map(() => new Array<number>(4).fill(0));
  for (let move = 0; move < 200; move++) {
    seed = (seed * 75 + 74) & 0xffff;
    const row = board[(seed >> 5) & 3];
    const free = row.indexOf(0);
    if (free >= 0) row[free] = 2;
    board = turn(board.map(slide));
    if (board.every((line) => line.every((tile) => tile !== 0))) board[0].fill(0);
  }
  return score + board[0][0];
}
