function bubble(values: i32[]) {
  for (let end = values.length - 1, swapped = true; swapped; end--) {
    swapped = false;
    for (let i = 0; i < end; i++) {
      if (values[i] > values[i + 1]) {
        [values[i], values[i + 1]] = [values[i + 1], values[i]];
        swapped = true;
      }
    }
  }
  return values;
}
function quick(values: i32[]): i32[] {
  if (values.length <= 1) return values;
  const [pivot, ...rest] = values;
  return [...quick(rest.filter(v => v < pivot)), pivot, ...quick(rest.filter(v => v >= pivot))];
}
function merge<T>(items: T[], before: (a: T, b: T) => boolean = (a, b) => a <= b): T[] {
  if (items.length < 2) return items;
  const middle = items.length >> 1;
  const [left, right] = [items.slice(0, middle), items.slice(middle)].map(half => merge(half, before));
  const result: T[] = [];
  while (left.length && right.length) result.push(before(left[0], right[0]) ? left.shift()! : right.shift()!);
  return result.concat(left, right);
}
const people = [{ name: "Cy", age: 30 }, { name: "Al", age: 25 }, { name: "Bo", age: 30 }, { name: "Di", age: 25 }];
console.log(bubble([3, -1, 2, 0]), quick([9, 4, 7, 4]), merge(["b", "c", "a"]), merge([1, 3, 2], (a, b) => a > b));
console.log(people.toSorted((a, b) => a.age - b.age).map(p => p.name).join(), [10, 9, 1].toSorted(), new Int32Array([10, 9, 1]).sort().join());
const many = Array.from({ length: 70 }, (_, i) => ({ key: (i * 7) % 3, i }));
console.log(many.sort((a, b) => a.key - b.key).map(({ i }) => i).join(""));
