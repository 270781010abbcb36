const double = (n: i32) => n * 2;
function isOdd(n: i32) { return n % 2 === 1; }
function scale(n: i32, by = 3) { return n * by; }
console.log([1, 2, 3].map(double), [1, 2, 3].filter(isOdd), [-1, 2].map(Math.abs), [1, 2].map(String), ["4", "5"].map(Number));
const scaler = scale;
console.log(scaler(2), scaler(2, 5), [5, 5].map(scale), ["", "a"].filter(Boolean));
type Listener = (amount: i32, source: string) => void;
const listeners: Listener[] = [];
let total = 0;
function tally(amount: i32) { total += amount; }
function setup() {
  const once: Listener = (amount, source) => {
    console.log("once", amount, source);
    listeners.splice(listeners.indexOf(once), 1);
  };
  const offset = total + 1;
  const shorter = (amount: i32) => console.log(amount + offset);
  listeners.push(tally, once, shorter, () => total++);
}
setup();
for (const round of [1, 2]) [...listeners].forEach((listener) => listener(round, "coin"));
console.log(total, listeners.includes(tally));
function sum(...values: i32[]) { return values.reduce((a, b) => a + b, 0); }
const spot: [i32, i32] = [4, 5];
console.log(sum(), sum(1, 2), sum(...[3, 4], 5), ((x: i32, y: i32) => x * y)(...spot));
