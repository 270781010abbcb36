const a = [1, 2, 3];
a.length = 0;
a[0] = 4;
console.log(
  a,
  a.reverse(),
  new Array(1, 2, 3),
  Array.of(7),
  [3, 1].copyWithin(0, 1),
  a.findLastIndex((x) => x > 0),
  [1, 2, 3].reduceRight((s, x) => s + x, ""),
  [[1], [2]].reduce((s, x) => s.concat(x), []),
  a.reduce((s, x) => [...s, x * 2], [] as i32[]),
);
const u = new Uint8Array(4);
u.set([1, 2], 1);
u.fill(9, 3);
console.log(
  u,
  [...u],
  Array.from(u).reverse(),
  u.find((x) => x > 1),
  u.slice(1).length,
  u.indexOf(2),
);
const s1 = new Set([1, 2]),
  s2 = new Set(s1);
s2.delete(1);
console.log(
  [...s1].filter((x) => s2.has(x)),
  new Map(new Map([[1, 2]])).get(1),
);
