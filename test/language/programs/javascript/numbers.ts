// Node's arithmetic, across the sizes at which the compiler changes how it holds a number.
function factorial(n: number): number { return n <= 1 ? 1 : n * factorial(n - 1); }
for (const n of [5, 12, 13, 18, 19, 25, 171]) console.log(factorial(n));
let score = 0;
for (let i = 0; i < 40; i++) score += 123456789 + i;
console.log(score, score % 1000, score | 0, Math.floor(score / 7), score >>> 3, -score, score / 8);
let hash = 5381;
for (const letter of "the quick brown fox") hash = hash * 33 + letter.charCodeAt(0);
console.log(hash, hash % 97, hash | 0, hash > 2 ** 53);
let [steps, doubling] = [0, 1];
while (doubling < 1e20) (doubling *= 2), steps++;
console.log(steps, doubling, Math.min(doubling, 2 ** 60) + 1);
class Walker { x = 0; y = 5; move(dx: number) { this.x += dx; this.y -= 3; } }
const walker = new Walker();
for (let i = 0; i < 50; i++) walker.move(i % 2 ? 65000 : -7);
const { x, y } = walker;
console.log(x, y, x * x * x, x % 9, y % 9, Math.floor(y / 16), Math.floor(y / 7), Math.round(x / y), Math.ceil(y / 4), y >> 2, Math.abs(y), x < y, x >= y, [1, 2][y], `${x * 4096}`);
const sizes = [0, 3];
for (const size of sizes) console.log(7 % size, (7 % size) + 1, (7 % size) * 2 - 1, 7 / size, Math.floor(-7 / size), (7 % size) | 0, [4, 5][7 % size]);
let best = Infinity;
for (const cost of [9, 4, 6]) if (cost < best) best = cost;
console.log(best, 7 / 2, -7 % 2, 2 ** -1, 0.1 + 0.2, 1e21, 1e-7, 2147483647 + 1, -1 >>> 0, Math.max(), Math.sign(-3));
for (const value of [0, 0.5, 1.005, 9.995, 999.9999, -1.45, 123456.789, 1e-7, 1e21, NaN])
  console.log(value.toFixed(0), value.toFixed(2), value.toPrecision(3), value.toExponential(1), value.toExponential(), value.toString(2).slice(0, 20));
console.log(Number("0x1f"), Number(""), Number("1e3"), Number("a"), parseInt("12px"), parseFloat("1.5e1x"), (255).toString(16), (1234567.891).toLocaleString("en-US"));
console.log(Math.hypot(3, 4), Math.cbrt(27), Math.log2(8), Math.trunc(-4.7), Math.round(-2.5), Math.clz32(1), Math.imul(65537, 65537), Math.fround(0.1), Number.isSafeInteger(2 ** 53));
const bytes = new Uint8Array([250, 10]), clamped = new Uint8ClampedArray(2);
bytes[0] += bytes[1];
clamped[0] = 300, clamped[1] = 1.5;
console.log(bytes.join(), clamped.join(), bytes.includes(260), new DataView(bytes.buffer).getUint16(0), Int32Array.from([3, -1, 20]).sort().join());
