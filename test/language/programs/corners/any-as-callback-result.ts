function twice(action: (n: number) => any): void {
  action(1);
  action(2);
}

export function main(): void {
  twice((n) => console.log(n));
}
