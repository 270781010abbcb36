function open(cells: number[], at: i32) {
  if (at < 0) return false;
  return cells[at];
}

export function main(): void {
  console.log(open([1], -1) ? "y" : "n", open([1], 0) ? "y" : "n");
}
