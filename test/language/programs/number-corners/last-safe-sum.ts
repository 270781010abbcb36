export function main() {
  const most = 2 ** 53 - 1;
  for (let step = 0; step < 3; step++) console.log(most + step, -most - step);
}
