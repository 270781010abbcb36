function pick(at: i32) {
  let found = [];
  let pair;
  pair = [4, 5];
  found.push(pair[at]);
  return found;
}

export function main(): void {
  let first;
  const list = pick(0);
  first = list[0];
  console.log(first);
}
