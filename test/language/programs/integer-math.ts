for (const n of [-7, -6, 0, 7]) {
  console.log(Math.floor(n / 2), Math.floor(n / -3) + 0 || 0, Math.abs(n), Math.sign(n), Math.min(n, 1, 3), Math.max(n, -6));
  console.log(`${Math.ceil(n / 4)} ${Math.round(n / 2)} ${Math.trunc(n / 4)} ${n % 3} ${(n / 2) | 0}`);
}
const cells = [10, 20, 30, 40];
const t = 0.6;
const slot = Math.floor(t * cells.length);
console.log(cells[slot], cells[Math.min(Math.round(t * 9), 3)], cells[(t * 3) | 0], cells[~~(t * 5)], Math.pow(2, 10), 2 ** 5);
console.log(-1 >>> 0, -8 >>> 28, 1 << 33, 1 << 31, 3e9 | 0, -2.7 | 0, Math.imul(0x7fffffff, 3), Math.clz32(1));
const big = 0xffffffff;
const minus = -1;
console.log(big > minus, big === minus, minus < big, (big | 0) === minus, Math.sqrt(16), Math.hypot(3, 4), Math.round(-2.5));
