let seed = 12345;
function next() {
  seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
  return seed;
}
for (let turn = 0; turn < 8; turn++) {
  const step = (next() % 3) - 1;
  let sign = (next() & 1) * 2 - 1;
  sign *= 3;
  console.log(seed, step, step < 0, sign, (seed >>> 30) - 2, seed >> 28, seed << 1, ~seed, seed ^ 1, seed | 1);
  console.log(seed < 0x80000000, seed > 5, seed % 4000000000, seed % -7, seed % (turn - 9), seed & 0xffffffff, 7 & seed, Math.floor(seed / 7), `${seed}`);
}

function turns(bits: i32) {
  let count = 0;
  for (let i = 0; i <= ((bits >>> 0) & 7) - 1; i++) count++;
  return count;
}
for (const n of [-0x80000000, -7, 0x7fffffff]) console.log(n % 4000000000, n % 2147483648 | 0, n % 4294967296);
console.log(turns(0), turns(-8), turns(-1));

class Hasher {
  state = 0;
  add(text: string) {
    for (let i = 0; i < text.length; i++) this.state = (Math.imul(this.state, 31) + text.charCodeAt(i)) >>> 0;
    return this;
  }
}
const { state } = new Hasher().add("the quick brown fox jumps");
const sides = ["north", "east", "south", "west", "down"];
console.log(state, state.toString(16), sides[state % sides.length], (state % sides.length) - 5);

const rolls = [next(), next(), next()];
rolls.push(next());
console.log(rolls.join(), rolls.map((roll) => roll >>> 0).join(), Math.max(next(), 1), Math.min(next(), next()));
const seen = new Map<u32, i32>();
seen.set(next(), 1);
const source: () => u32 = next;
console.log(seen.has(seed), source(), next() / 4294967296.0, { seed }.seed, seed === seed >>> 0, seed ? seed : 0);

let mean = 0;
mean = next() >>> 0;
mean /= 2.5;
console.log(mean);

function mixedSigns(k: i32) {
  let lowered = 0;
  lowered = (k * 0.5) >>> 0;
  lowered -= 600;
  let best = 0;
  if (k < 0) best = k >>> 0;
  else best = -1;
  let left = 0;
  let steps = 0;
  for (left = (k & 3) >>> 0; left >= 0; left--) steps++;
  let colour = 0;
  colour = 0xff000000;
  colour >>= 24;
  const large = -k >>> 0;
  const [mask] = Uint16Array.of(3);
  const clamped = new Uint8ClampedArray(1);
  clamped[0] = large;
  console.log(lowered, lowered < 0, best, steps, colour, (mask & large) - 2, clamped[0]);
}
mixedSigns(1023);
