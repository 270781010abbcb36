function startsWith(items: number[], wanted: number): boolean {
  return items[0] === wanted;
}

export function main(): void {
  console.log(startsWith([], 1));
}
