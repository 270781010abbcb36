const live = new Map<i32, string>();
for (let i = 0; i < 40; i++) live.set(i, `v${i}`);
let seen = 0;
for (const [key] of live) {
  seen++;
  if (key % 10 !== 0) live.delete(key);
}
console.log(seen, [...live.keys()].join());
const frontier = new Set([1]);
for (const n of frontier) if (n < 30) frontier.add(n * 2).add(n * 3);
console.log([...frontier].join());
live.forEach((value, key) => console.log(key, value));
frontier.forEach((n) => { seen += n; });
console.log(seen, Array.from(live.values()), [...live.entries()].map(([k, v]) => v + k).join("|"));
