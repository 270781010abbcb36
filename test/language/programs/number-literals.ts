const big = 5000000000;
let x = 2;
console.log(big * x, big % 7, 1e3, 10 ** 3, 2 ** -1.0, 7 % -3, -7 % 3, 5.5 % 2);
const arr = new Array<i32>(1e1);
console.log(arr.length);
for (let i = 0; i < 1e1; i++) x++;
console.log(x);
let f = 0.0;
f += 1;
f /= 2;
console.log(f, f++ + 1, --f);

const ALPHA = 0xff000000;
console.log(ALPHA, ALPHA & -1, ALPHA >> 24, ALPHA >>> 24, ~ALPHA, 0xffffffff ^ 1, 0x80000000 | 1, 0xf0000000 << 1);
console.log(2 ** 10, 2 ** 31, 2 ** 32, 2 ** 32 - 1, 10 ** 10, 2 ** -1, 12345 % 2 ** 32);

const clamped = new Uint8ClampedArray(8);
[1.5, 2.5, 2.6, -0.7, 254.5, 1e12, -1e12, NaN].forEach((value, index) => (clamped[index] = value));
console.log(clamped.join());
