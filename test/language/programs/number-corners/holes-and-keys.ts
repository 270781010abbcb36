function get(list: any, key: string) { return list[key]; }
export function main() {
  const units: { hp: number }[] = [];
  units[2] = { hp: 5 };
  units[5] = { hp: 7 };
  units[6] = { hp: 1 };
  delete units[6];
  units.forEach(({ hp }, id) => console.log(id, hp));
  for (const id in units) console.log(id, units[id].hp);
  console.log(Object.keys(units), 2 in units, 3 in units, units.length, Object.values(units).length, { ...units });
  console.log(units.map(({ hp }) => hp).reduce((a, b) => a + b), units.filter(() => true).length, units.flat().length);
  console.log(units.every(({ hp }) => hp > 0), units.some(({ hp }) => hp > 9), units.reduceRight((a, b) => ({ hp: a.hp - b.hp })).hp);
  const empty = new Array(3);
  console.log(empty.map(() => 1).join(), [...empty].map(() => 1).join(), new Array(2).fill(undefined).map(() => 1).join());
  const later = new Array(2);
  later.fill(undefined);
  console.log(later.map(() => 1).join());
  const named: any = [10, 20];
  for (const key of ["circle", "box"]) named[key] = key.length;
  console.log(["1", "len" + "gth".slice(0), "circle", "none"].map((key) => get(named, key)));
  const singles = Float32Array.of(0.1, 12345.678);
  console.log(singles[0] * 3, singles[1] + singles[0], singles.reduce((a, b) => a + b), singles.slice(1)[0], `${singles}`);
}
