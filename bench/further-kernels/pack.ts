// Searches a window for the longest match, as an LZ77 packer does.
const N: i32 = 1024;
const src = new StaticArray<u8>(N);
const dst = new StaticArray<u8>(2 * N);

export function setup(seed: u32): void {
  for (let i: i32 = 0; i < N; i++) {
    seed = seed * 1664525 + 1013904223;
    src[i] = <u8>((seed >> 30) + 65);
  }
}

function matchLen(p: i32, q: i32): i32 {
  let n: i32 = 0;
  while (n < 18 && q + n < N && src[p + n] == src[q + n]) n++;
  return n;
}

export function run(): u32 {
  let o: i32 = 0;
  let i: i32 = 0;
  while (i < N) {
    let best: i32 = 0;
    let at: i32 = 0;
    for (let j: i32 = i > 128 ? i - 128 : 0; j < i; j++) {
      const n: i32 = matchLen(j, i);
      if (n > best) {
        best = n;
        at = i - j;
      }
    }
    if (best >= 3) {
      dst[o++] = <u8>(128 | best);
      dst[o++] = <u8>at;
      i += best;
    } else {
      dst[o++] = src[i++];
    }
  }
  let s: u32 = 0;
  for (let k: i32 = 0; k < o; k++) s = s * 33 + <u32>dst[k];
  return s;
}
