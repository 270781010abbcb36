function last(items: string[], at = items.length - 1): string {
  return items[at];
}

export function main(): void {
  console.log(last(["a", "b"]));
}
