interface Visitor {
  (cell: number): void;
}
function walk(visit: Visitor): void {
  visit(2);
}

export function main(): void {
  walk((cell) => console.log(cell));
}
