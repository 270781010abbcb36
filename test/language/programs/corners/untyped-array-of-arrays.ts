function lanes(links: number[][]): number[][] {
  const result = Array(links.length);
  for (let i = 0; i < links.length; i++) result[i] = [];
  result[0].push(1);
  return result;
}

export function main(): void {
  console.log(lanes([[1], []]));
}
