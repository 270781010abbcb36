const o = Object.assign({ a: 1 }, { a: 2, b: 3 });
console.log(o.a, o.b);
const p = { x: 1, y: 2 };
Object.assign(p, { y: 5 });
console.log(p);
const m = new Map<string, i32[]>();
(m.get("a") ?? m.set("a", []).get("a")!).push(1);
const counts = new Map<string, number>();
for (const c of "aab") counts.set(c, (counts.get(c) ?? 0) + 1);
console.log(m.get("a")?.[0], counts, Object.fromEntries(counts).a);
const stats = { hp: 10, mp: 5 };
type Stat = keyof typeof stats;
function boost(s: Stat, n: i32) {
  stats[s] += n;
}
boost("mp", 2);
for (const k of Object.keys(stats) as Stat[]) console.log(k, stats[k]);
function get<T, K extends keyof T>(o: T, k: K): T[K] {
  return o[k];
}
console.log(get(stats, "hp"));
