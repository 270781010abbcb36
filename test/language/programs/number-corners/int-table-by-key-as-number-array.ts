const STEPS = { 4: [[0, 1]], 8: [[1, 1]] };
function steps(ways: 4 | 8): number[][] {
  return STEPS[ways];
}

export function main(): void {
  console.log(steps(4));
}
