// A type that only tsc and editors see.

/** How `includeSound` converts a file. */
export interface SoundOptions {
  /** Samples a second to keep, from 2000 to 18157, the default. Fewer take less ROM and sound rougher. */
  rate?: i32;
}
