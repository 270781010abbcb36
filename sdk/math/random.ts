import { __check, __loadVolatile } from "../intrinsics";
import { Numeric, Shufflable } from "./editor-types";
import { Fixed, fixed16 } from "./fixed";

// Plain addresses spare each game that wants a random number the build time of three register modules.
const VCOUNT: usize = 0x04000006;
const FIRST_TIMER: usize = 0x04000100;
const KEYINPUT: usize = 0x04000130;

/** What every generator of random numbers can do. The same seed always gives the same numbers. None is secure. */
export abstract class Random {
  /** Starts the sequence that belongs to `seed`. */
  abstract seed(seed: u32): void;

  /** 32 random bits. */
  abstract nextU32(): u32;

  /** 16 random bits. */
  nextU16(): u32 {
    return this.nextU32() >>> 16;
  }

  /** An integer from 0 to `limit - 1`, each as likely as the others. */
  below(limit: i32): i32 {
    __check(limit > 0, "the limit of a random number must be at least 1");
    return this.upTo((limit - 1) as u32) as i32;
  }

  /** An integer from `low` to `high`, both included, each as likely as the others. */
  between(low: i32, high: i32): i32 {
    __check(low <= high, "the range of a random number is empty");
    return low + (this.upTo((high - low) as u32) as i32);
  }

  /** True with this probability, from 0 to 1, in steps of 1/65536: `random.chance(0.25)`. */
  chance<T extends Numeric>(probability: T): boolean {
    "use inline";
    return (this.nextU16() as i32) < fixed16<T>(probability).raw;
  }

  /** A value that is at least 0 and less than 1. */
  fraction(): Fixed {
    return Fixed.fromRaw((this.nextU16() >>> 4) as i32);
  }

  /** One element of an array, which must not be empty. */
  pick<A extends ArrayLike<unknown>>(array: A): valueof<A> {
    __check(array.length > 0, "cannot pick from an empty array");
    return array[this.upTo((array.length - 1) as u32) as i32];
  }

  /** Puts an array's elements in a random order, each order as likely as the others. */
  shuffle<A extends Shufflable>(array: A): void {
    for (let last = array.length - 1; last > 0; last--) {
      const other = this.upTo(last as u32) as i32;
      const element = array[last];
      array[last] = array[other];
      array[other] = element;
    }
  }

  /**
   * Mixes the keys, the scan line and the timers into the generator. Call it on every frame of a title screen, and the
   * numbers depend on when the player leaves it. Without a player, every boot runs alike.
   */
  stir(): void {
    let noise = ((__loadVolatile<u16>(KEYINPUT) as u32) << 16) | (__loadVolatile<u16>(VCOUNT) as u32);
    for (let timer: usize = 0; timer < 4; timer++) {
      noise = scramble(noise) + (__loadVolatile<u16>(FIRST_TIMER + 4 * timer) as u32);
    }
    this.seed(this.nextU32() ^ scramble(noise));
  }

  /** Waits until the player presses a key, and takes a seed from that moment, to within a few microseconds. */
  seedFromKeyPress(): void {
    let polls: u32 = 0;
    // A bit is clear while its key is down.
    for (let before = 0; ; polls++) {
      const keys = __loadVolatile<u16>(KEYINPUT) as i32;
      if ((before & ~keys) != 0) break;
      before = keys;
    }
    this.seed(polls);
    this.stir();
  }

  /** Scales by multiplying, which uses the high bits, and draws again for the few values that would favour a result. */
  private upTo(most: u32): u32 {
    const count = most + 1;
    if (most <= 0xffff) {
      while (true) {
        const scaled = this.nextU16() * count;
        const rest = scaled & 0xffff;
        if (rest >= count || rest >= (0x10000 as u32) % count) return scaled >>> 16;
      }
    }
    const spare = clz<u32>(most);
    while (true) {
      const value = this.nextU32() >>> spare;
      if (value <= most) return value;
    }
  }
}

/** MurmurHash3's finaliser: each bit of the result depends on every bit of `value`, and no two values collide. */
function scramble(value: u32): u32 {
  value = (value ^ (value >>> 16)) * 0x85ebca6b;
  value = (value ^ (value >>> 13)) * 0xc2b2ae35;
  return value ^ (value >>> 16);
}

const GOLDEN_STEP: u32 = 0x9e3779b9;
const JUMP: StaticArray<u32> = [0x8764000b, 0xf542d2d3, 0x6fa035c3, 0x77f2db5b];

/** Blackman and Vigna's xoshiro128** 1.1: 128 bits of state, a period of 2^128 - 1, and no wide multiply. */
@final
export class Xoshiro128 extends Random {
  private a: u32 = 0;
  private b: u32 = 0;
  private c: u32 = 0;
  private d: u32 = 0;

  constructor(seed: u32 = 0) {
    super();
    this.seed(seed);
  }

  /** Starts the sequence that belongs to `seed`. */
  seed(seed: u32): void {
    const step = GOLDEN_STEP;
    this.setState(
      scramble(seed + step),
      scramble(seed + 2 * step),
      scramble(seed + 3 * step),
      scramble(seed + 4 * step),
    );
  }

  /** Sets the four words of the state, which must not all be zero. */
  setState(a: u32, b: u32, c: u32, d: u32): void {
    __check((a | b | c | d) != 0, "the state of xoshiro128 must not be all zeros");
    this.a = a;
    this.b = b;
    this.c = c;
    this.d = d;
  }

  /** 32 random bits. */
  nextU32(): u32 {
    const a = this.a;
    const b = this.b;
    const c = this.c ^ a;
    const d = this.d ^ b;
    this.a = a ^ d;
    this.b = b ^ c;
    this.c = c ^ (b << 9);
    this.d = rotl<u32>(d, 11);
    return rotl<u32>(b * 5, 7) * 9;
  }

  /** Skips 2^64 numbers. Generators with one seed and different numbers of jumps never overlap. */
  jump(): void {
    let a: u32 = 0;
    let b: u32 = 0;
    let c: u32 = 0;
    let d: u32 = 0;
    for (let bit = 0; bit < 128; bit++) {
      if (((JUMP[bit >> 5] >>> (bit & 31)) & 1) != 0) {
        a ^= this.a;
        b ^= this.b;
        c ^= this.c;
        d ^= this.d;
      }
      this.nextU32();
    }
    this.setState(a, b, c, d);
  }
}

/** The generator to use unless you need a particular one. It gives the same numbers on each boot until it is seeded. */
export const random = new Xoshiro128();
