function neverCalled(): number {
  return Date.now();
}

export function main(): void {
  console.log(1);
}
