interface Item { readonly id: i32; name: string; price: i32; tags?: string[]; count: i32 }
const catalogue: ReadonlyArray<Omit<Item, "count">> = [
  { id: 1, name: "potion", price: 30, tags: ["heal"] },
  { id: 2, name: "sword", price: 200 },
  { id: 3, name: "ether", price: 30, tags: ["heal", "magic"] },
];
let bag: Item[] = [];
function buy(name: string, count = 1): boolean {
  const found = catalogue.find(item => item.name === name);
  if (!found) return false;
  const owned = bag.find(item => item.id === found.id);
  if (owned) owned.count += count;
  else bag = [...bag, { ...found, count }];
  return true;
}
function update(item: Item, changes: Partial<Item>): Item { return { ...item, ...changes }; }
console.log(buy("potion"), buy("shield"), buy("potion", 2), buy("sword"), buy("ether"));
bag = bag.map(item => (item.tags?.includes("magic") ? update(item, { price: 1 }) : item));
bag.sort((a, b) => b.price * b.count - a.price * a.count || a.name.localeCompare(b.name));
for (const { name, count, price, tags = [] } of bag) console.log(name.padEnd(8, ".") + `${count * price}`.padStart(4), tags.length);
const { total, heaviest } = bag.reduce(
  (acc, item) => ({ total: acc.total + item.price * item.count, heaviest: Math.max(acc.heaviest, item.count) }),
  { total: 0, heaviest: 0 },
);
console.log(total, heaviest, bag[2]);
