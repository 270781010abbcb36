// Generators for those who need a particular published sequence. `Xoshiro128`, the default, is in random.ts.
import { __check } from "../intrinsics";
import { Random } from "./random";

// The 32-bit constants of O'Neill's PCG family.
const MULTIPLIER: u32 = 747796405;
const INCREMENT: u32 = 2891336453;
const DEFAULT_STREAM: u32 = INCREMENT >>> 1;
const OUTPUT_MULTIPLIER: u32 = 277803737;
const OUTPUT_INVERSE: u32 = 2897767785;

/** A 32-bit linear congruential state, seeded as PCG seeds it. Each of 2^31 streams is a sequence of 2^32 states. */
abstract class Congruential extends Random {
  protected state: u32 = 0;
  private readonly increment: u32;

  constructor(seed: u32 = 0, stream: u32 = DEFAULT_STREAM) {
    super();
    this.increment = (stream << 1) | 1;
    this.restart(seed);
  }

  /** Starts the sequence that belongs to `seed`, in the same stream. */
  seed(seed: u32): void {
    this.restart(seed);
  }

  protected restart(seed: u32): void {
    this.state = (seed + this.increment) * MULTIPLIER + this.increment;
  }

  /** Returns the state from before the step. */
  protected step(): u32 {
    const state = this.state;
    this.state = state * MULTIPLIER + this.increment;
    return state;
  }
}

/** The fastest: the bare state of PCG. Its low bits repeat quickly, but ranges and shuffles use only the high ones. */
@final
export class Lcg32 extends Congruential {
  /** 32 random bits. */
  nextU32(): u32 {
    return this.step();
  }
}

/** PCG with 32 bits of state and the 16-bit XSH-RS output. */
@final
export class Pcg16XshRs extends Congruential {
  /** 16 random bits. */
  nextU16(): u32 {
    const state = this.step();
    return ((state ^ (state >>> 11)) >>> (11 + (state >>> 30))) & 0xffff;
  }

  /** Two outputs, the first in the high half. */
  nextU32(): u32 {
    return (this.nextU16() << 16) | this.nextU16();
  }
}

/** PCG with 32 bits of state and the 16-bit XSH-RR output. */
@final
export class Pcg16XshRr extends Congruential {
  /** 16 random bits. */
  nextU16(): u32 {
    const state = this.step();
    const half = ((state ^ (state >>> 10)) >>> 12) & 0xffff;
    return ((half | (half << 16)) >>> (state >>> 28)) & 0xffff;
  }

  /** Two outputs, the first in the high half. */
  nextU32(): u32 {
    return (this.nextU16() << 16) | this.nextU16();
  }
}

/** PCG with 32 bits of state and the 32-bit RXS-M-XS output, which gives each value once in a period. */
@final
export class Pcg32RxsMXs extends Congruential {
  /** 32 random bits. */
  nextU32(): u32 {
    return permute(this.step());
  }
}

/**
 * `Pcg32RxsMXs` with an extension array, which moves on every 65,536 numbers. Each of its `size` words multiplies the
 * period by 2^32.
 */
@final
export class Pcg32Extended extends Congruential {
  private readonly table: StaticArray<u32>;

  /** `size` is a power of two, up to 1024. */
  constructor(size: i32, seed: u32 = 0, stream: u32 = DEFAULT_STREAM) {
    super(seed, stream);
    __check(size > 0 && size <= 1024 && (size & (size - 1)) == 0, "the size must be a power of two, up to 1024");
    this.table = new StaticArray<u32>(size);
    this.seed(seed);
  }

  /** Starts the sequence that belongs to `seed`, in the same stream. */
  seed(seed: u32): void {
    this.restart(seed);
    const difference = permute(this.step()) - permute(this.step());
    for (let index = 0; index < this.table.length; index++) this.table[index] = permute(this.step()) ^ difference;
  }

  /** 32 random bits. */
  nextU32(): u32 {
    const state = this.step();
    if ((state & 0xffff) == 0) this.advanceTable();
    if (state == 0) this.advanceTable();
    return permute(state) ^ this.table[(state as i32) & (this.table.length - 1)];
  }

  /** The words are the digits of a counter: each is a generator of its own, and carries when it gives zero. */
  private advanceTable(): void {
    let carry = false;
    for (let index = 0; index < this.table.length; index++) {
      const carriedOn: boolean = carry && this.advanceWord(index);
      carry = this.advanceWord(index) || carriedOn;
    }
  }

  private advanceWord(index: i32): boolean {
    const word = permute(unpermute(this.table[index]) * MULTIPLIER + INCREMENT + 2 * ((index + 1) as u32));
    this.table[index] = word;
    return word == 0;
  }
}

function permute(state: u32): u32 {
  const word = (state ^ (state >>> (4 + (state >>> 28)))) * OUTPUT_MULTIPLIER;
  return word ^ (word >>> 22);
}

function unpermute(output: u32): u32 {
  let state = (output ^ (output >>> 22)) * OUTPUT_INVERSE;
  for (let shift = 4 + (state >>> 28); shift < 32; shift *= 2) state ^= state >>> shift;
  return state;
}

/** Jenkins's small fast generator, with two rotations. */
@final
export class Jsf32 extends Random {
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
    this.a = 0xf1ea5eed;
    this.b = seed;
    this.c = seed;
    this.d = seed;
    for (let round = 0; round < 20; round++) this.nextU32();
  }

  /** 32 random bits. */
  nextU32(): u32 {
    const mixed = this.a - rotl<u32>(this.b, 27);
    this.a = this.b ^ rotl<u32>(this.c, 17);
    this.b = this.c + this.d;
    this.c = this.d + mixed;
    this.d = this.a + mixed;
    return this.d;
  }
}

/** The 16-bit generator of Super Mario 64. It repeats after 65,114 numbers, and never gives the other 422. */
@final
export class Mario64Random extends Random {
  private state: u32 = 0;

  constructor(seed: u32 = 0) {
    super();
    this.seed(seed);
  }

  /** Sets the state to the low 16 bits of `seed`. */
  seed(seed: u32): void {
    this.state = seed & 0xffff;
  }

  /** 16 random bits. */
  nextU16(): u32 {
    const state: u32 = this.state == 0x560a ? 0 : this.state;
    const low = state & 0xff;
    const mixed = (low << 8) ^ (low << 1) ^ low ^ (state >>> 8);
    const half = mixed >>> 1;
    if ((mixed & 1) != 0) this.state = half ^ 0x7e00;
    else this.state = half == 0x55d5 ? 0 : half ^ 0xe074;
    return this.state;
  }

  /** Two outputs, the first in the high half. */
  nextU32(): u32 {
    return (this.nextU16() << 16) | this.nextU16();
  }
}
