// Functions that the compiler carries out while it builds the game.

/** Fails the build with `message` unless `condition` is true. The compiler must be able to work it out. */
export declare function staticAssert(condition: boolean, message: string): void;

/**
 * Keeps a top-level value, and all that it points to, in the cartridge. It then takes no RAM and cannot change.
 * @example const levels = rom([3, 5, 8]);
 */
export declare function rom<T>(value: T): T;

/**
 * Keeps a top-level value, and all that it points to, in the 32 KB of fast RAM.
 * @example const cells = iwram(new StaticArray<u8>(4096));
 */
export declare function iwram<T>(value: T): T;

/**
 * Keeps a top-level value, and all that it points to, in the 256 KB of slow RAM.
 * @example let highScore = ewram(0);
 */
export declare function ewram<T>(value: T): T;
