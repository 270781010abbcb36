function first(items: string[], ready: boolean): string | null | undefined {
  if (!ready) return null;
  return items[0];
}

export function main(): void {
  console.log(first(["a"], false));
  console.log(first(["a"], false) === undefined);
}
