let a = 1, b = 2;
[a, b] = [b, a + b];
console.log(a, b);
const list = [5, 6, 7, 8];
[list[0], list[3]] = [list[3], list[0]];
const [first, , third, ...others] = list;
const [only, missing = -1] = [9].slice();
console.log(first, third, others, only, missing);
const hero = { name: "Ada", position: { x: 3, y: 4 }, tags: ["brave", "quick"] };
const { name: heroName, position: { x, y }, tags: [tag] } = hero;
console.log(heroName, x, y, tag);
const { name, ...rest } = hero;
console.log(name, rest.position.y);
({ x: a, y: b } = hero.position);
function length({ x, y }: { x: i32; y: i32 }, [scale]: i32[] = [1]) { return (x * x + y * y) * scale; }
console.log(a, b, length(hero.position), length({ x: 1, y: 1 }, [4]));
function divide(n: i32, d: i32): [i32, i32] { return [Math.floor(n / d), n % d]; }
function labelled(): [string, boolean] { return ["on", true]; }
const [q, r] = divide(17, 5);
const [label, isOn] = labelled();
console.log(q, r, label, isOn);
