function root(value: number, cube: boolean): number {
  return Math.pow(value, (cube ? 3 : 1) / 2);
}

export function main(): void {
  console.log(root(16, false), root(4, true));
}
