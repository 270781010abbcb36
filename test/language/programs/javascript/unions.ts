// Unions of anything, `any`, and objects as they really are.
type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
function depth(value: Json): number {
  if (Array.isArray(value)) return 1 + Math.max(0, ...value.map(depth));
  return typeof value === "object" && value !== null ? 1 + Math.max(0, ...Object.values(value).map(depth)) : 0;
}
const tree: Json = { a: [1, "two", { b: null }], c: true, d: 1.5 };
console.log(depth(tree), JSON.stringify(tree), JSON.stringify(JSON.parse('{"k":[1,2.5,{"z":"\\n"}],"1":null}'), null, 1));
const mixed: any[] = [1, "1", true, null, undefined, [1], {}, 0, ""];
console.log(mixed.map((value) => `${typeof value}:${value == 1}:${!!value}:${value ?? "-"}`).join());
class Circle { kind = "circle" as const; constructor(public r: number) {} }
type Shape = Circle | { kind: "box"; w: number; h?: number };
const shapes: Shape[] = [new Circle(2), { kind: "box", w: 3 }, { kind: "box", w: 3, h: 4 }];
for (const shape of shapes) console.log(shape instanceof Circle, "h" in shape, shape.kind === "box" ? shape.w * (shape.h ?? 1) : shape.r, Object.keys(shape).join(), shape);
const base = { a: 1, b: undefined, get twice() { return this.a * 2; } };
const { a, ...rest } = { ...base, c: "x", ["d" + base.a]: 4 };
console.log(a, rest, Object.entries(rest).length, rest.hasOwnProperty("b"));
const counts: Record<string, number> = {};
for (const word of "b a 2 b 1 a b".split(" ")) counts[word] = (counts[word] ?? 0) + 1;
delete counts.a;
for (const key in counts) console.log(key, counts[key]);
console.log(Object.assign({ z: 0 }, Object.fromEntries([["y", 1]])), null === undefined, [1][4], [1][4] === undefined, [1][4] > 0);
const original = { list: [1, { n: 2 }], seen: new Map([["k", [1]]]) };
const copy = structuredClone(original);
copy.seen.get("k")!.push(2);
copy.list.push(3);
console.log(original, copy);
const id = Symbol("id");
console.log({ [id]: 1, n: 2 }[id], typeof id, new Set([NaN, NaN, 1]).size, new WeakMap([[base, 1]]).get(base));
