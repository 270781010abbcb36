function count(items: any[]): i32 {
  return items.length;
}

export function main(): void {
  console.log(count([1, 2]));
}
