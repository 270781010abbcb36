function marks(): number[] {
  return Array(2).fill(undefined);
}

export function main(): void {
  console.log(marks()[0] === undefined);
}
