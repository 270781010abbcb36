const has = Object.prototype.hasOwnProperty;
const tagOf = (value: unknown): string => Object.prototype.toString.call(value);

class Failure extends Error {}

export function main() {
  console.log(has.call({ a: 1 }, "a"), Object.prototype.hasOwnProperty.call({ a: 1 }, "b"));
  const values = [null, undefined, "a", 1.5, true, () => 1, [1], new Uint8Array(1), new Failure(), /a/, new Set(), {}];
  console.log(values.map(tagOf).join(""), `${new Map()}`, Array.prototype.slice.call([1, 2, 3], 1).join());
}
