/** Parts of the picture, for blending and windows. Join them with `|`. A background's is its `layer`. */
export enum Layer {
  None = 0,
  /** The picture of Mode 3, 4 or 5. */
  Bitmap = 1 << 2,
  /** All four backgrounds, or the bitmap. */
  Backgrounds = 0xf,
  Sprites = 1 << 4,
  /** The colour behind everything. */
  Backdrop = 1 << 5,
  All = 0x3f,
}
