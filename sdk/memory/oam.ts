// Object attribute memory: 128 sprites of three halfwords each. Every fourth halfword belongs to an affine matrix.
import { bit, bits, newtype16, wrappingBits } from "../newtype/declare";
import { Safe } from "../volatile/access";
import { VolAddress } from "../volatile/address";
import { offset, RegisterArray, RegisterMap } from "../volatile/register-map";
import { VolSeries } from "../volatile/series";

/** Whether and how a sprite is drawn. */
export enum ObjectDisplay {
  Normal,
  /** Rotated and scaled by its matrix. */
  Affine,
  Hidden,
  /** As `Affine`, in a box twice as wide and high, so that corners are not cut off. */
  AffineDoubleSize,
}

/** What a sprite's pixels do. */
export enum ObjectEffect {
  Normal,
  /** They blend with the bottom layers of BLDCNT. */
  SemiTransparent,
  /** They outline the sprite window instead of showing. */
  Window,
}

/** With `ObjectAttribute1.size`, a sprite's width and height. */
export enum ObjectShape {
  /** Sizes 0 to 3 are 8x8, 16x16, 32x32 and 64x64. */
  Square,
  /** Sizes 0 to 3 are 16x8, 32x8, 32x16 and 64x32. */
  Wide,
  /** Sizes 0 to 3 are 8x16, 8x32, 16x32 and 32x64. */
  Tall,
}

/** The first attribute of a sprite. */
export class ObjectAttribute0 extends newtype16({
  /** The top edge, modulo 256. */
  y: wrappingBits(0, 7),
  /** Whether and how the sprite is drawn. */
  display: bits<ObjectDisplay>(8, 9),
  /** What its pixels do. */
  effect: bits<ObjectEffect>(10, 11),
  /** Applies MOSAIC. */
  mosaic: bit(12),
  /** Its tiles have 8 bits a pixel, not 4. */
  colors256: bit(13),
  /** Its proportions. */
  shape: bits<ObjectShape>(14, 15),
}) {}

/** The second attribute of a sprite. An affine sprite has a matrix in the bits where another has flips. */
export class ObjectAttribute1 extends newtype16({
  /** The left edge, modulo 512. */
  x: wrappingBits(0, 8),
  /** Which of `OBJ_MATRICES` an affine sprite uses. */
  matrix: bits(9, 13),
  /** Mirrors the sprite from left to right. */
  flipX: bit(12),
  /** Mirrors the sprite from top to bottom. */
  flipY: bit(13),
  /** See `ObjectShape`. */
  size: bits(14, 15),
}) {}

/** The third attribute of a sprite. */
export class ObjectAttribute2 extends newtype16({
  /** Its first tile, in units of 32 bytes. */
  tile: bits(0, 9),
  /** It is drawn in front of backgrounds with this priority or a larger one. */
  priority: bits(10, 11),
  /** The palette bank of a sprite with 4 bits a pixel. */
  paletteBank: bits(12, 15),
}) {}

/** All that OAM holds about one sprite. */
@final
export class ObjectAttributes {
  constructor(
    public attribute0: ObjectAttribute0 = new ObjectAttribute0(),
    public attribute1: ObjectAttribute1 = new ObjectAttribute1(),
    public attribute2: ObjectAttribute2 = new ObjectAttribute2(),
  ) {
    "use inline";
  }
}

/** One of the matrices in OAM. It maps steps on the screen to steps in the sprite's picture, in 256ths. */
export class ObjectMatrix extends RegisterMap {
  /** The step in x for each pixel. */
  @offset(6) readonly pa!: VolAddress<i16, Safe, Safe>;
  /** The step in x for each line. */
  @offset(14) readonly pb!: VolAddress<i16, Safe, Safe>;
  /** The step in y for each pixel. */
  @offset(22) readonly pc!: VolAddress<i16, Safe, Safe>;
  /** The step in y for each line. */
  @offset(30) readonly pd!: VolAddress<i16, Safe, Safe>;
}

/** The 128 sprites, of which lower numbers are in front. Write them in the vertical blank. */
export const OAM = new VolSeries<ObjectAttributes, Safe, Safe>(0x07000000, 128, 8);

/** The first attribute of each sprite. */
export const OBJ_ATTRIBUTE0 = new VolSeries<ObjectAttribute0, Safe, Safe>(0x07000000, 128, 8);

/** The second attribute of each sprite. */
export const OBJ_ATTRIBUTE1 = new VolSeries<ObjectAttribute1, Safe, Safe>(0x07000002, 128, 8);

/** The third attribute of each sprite. */
export const OBJ_ATTRIBUTE2 = new VolSeries<ObjectAttribute2, Safe, Safe>(0x07000004, 128, 8);

/** The 32 matrices of affine sprites. */
export const OBJ_MATRICES = new RegisterArray<ObjectMatrix>(0x07000000, 32, 32);
