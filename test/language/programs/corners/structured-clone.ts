const grid: number[][] = [[1]];

export function main(): void {
  const copy = structuredClone(grid);
  copy[0][0] = 2;
  console.log(grid, copy);
}
