// Sizes past which an asset is refused before any work is done on it. docs/assets.md lists them.

export const MAX_FILE_BYTES = 64 << 20;

/** Of one image, or of all the frames of an Aseprite file. */
export const MAX_PIXELS = 4096 * 4096;

/** Cells of 8×8 pixels in all the layers of one map. At two bytes each they fill half of the largest cartridge. */
export const MAX_MAP_CELLS = 1 << 23;

/** Of a map's width or height, in pixels. */
export const MAX_MAP_SIDE = 1 << 18;

/** Of groups of layers. */
export const MAX_NESTING = 32;
