// Types that only tsc and editors see.

/** How `includeSound` converts a file. */
export interface SoundOptions {
  /** Samples a second to keep, from 2000 to 31536. The default is 18157. Fewer take less ROM and sound rougher. */
  rate?: i32;
  /** Stores four bits a sample (ADPCM), which halves the size but adds a little hiss and takes longer to mix. */
  compress?: boolean;
}

/** How `includeMusic` converts a file. */
export interface MusicOptions {
  /** The rate that the game gives `setMixingRate`, if it does. At any other the song plays, but takes longer to mix. */
  rate?: 10512 | 13379 | 18157 | 21024 | 26758 | 31536;
}
