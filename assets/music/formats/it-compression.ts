// Impulse Tracker's compressed samples: blocks of changes, each of as many bits as the last escape code asked for.
import { part } from "./parts.ts";

const BLOCK_BYTES = 0x8000;

/** Adds one side, times `gain`, to `data`, and returns where its bytes end. Version 2.15 sums the changes `twice`. */
export function decompress(bytes: Buffer, at: number, data: Float32Array, bits: 8 | 16, twice: boolean, gain: number) {
  const blockLength = (8 * BLOCK_BYTES) / bits;
  for (let first = 0; first < data.length; first += blockLength) {
    const block = part(bytes, at + 2, bytes.readUInt16LE(at));
    at += 2 + block.length;
    let [index, level, sum] = [first, 0, 0];
    readChanges(block, bits, Math.min(blockLength, data.length - first), (change) => {
      level = (level + change) | 0;
      sum = (sum + level) | 0;
      data[index++] += (gain * ((twice ? sum : level) << (32 - bits))) / 2 ** 31;
    });
  }
  return at;
}

function readChanges(block: Buffer, bits: number, count: number, use: (change: number) => void): void {
  let position = 0;
  const take = (width: number): number => {
    if (position + width > 8 * block.length) throw new Error("a compressed sample ends too soon");
    const at = position >> 3;
    const value = (block[at] | (block[at + 1] << 8) | (block[at + 2] << 16)) >> (position & 7);
    position += width;
    return value & ((1 << width) - 1);
  };
  for (let width = bits + 1; count > 0;) {
    const [value, top] = [take(width), 1 << (width - 1)];
    // The width in use is never asked for, so the numbers above it stand for one more.
    const other = (number: number) => (number < width ? number : number + 1);
    if (width < 7 && value === top) width = other(take(bits === 8 ? 3 : 4) + 1);
    else if (width > bits && value >= top) width = (value & 255) + 1;
    else if (width >= 7 && width <= bits && value >= top - bits / 2 && value < top + bits / 2) {
      width = other(value - (top - bits / 2) + 1);
    } else {
      use((value << (32 - width)) >> (32 - width));
      count--;
    }
    if (width > bits + 1) throw new Error("a compressed sample makes no sense");
  }
}
