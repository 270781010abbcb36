function cell(row: string[], at: number): string {
  return row[at];
}

export function main(): void {
  console.log(cell(["a", "b"], 1));
}
