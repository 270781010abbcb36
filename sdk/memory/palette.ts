import { Color } from "../color";
import { Safe } from "../volatile/access";
import { VolAddress } from "../volatile/address";
import { VolGrid2d } from "../volatile/grid";
import { VolBlock } from "../volatile/block";

/** The colour shown where no layer has a pixel. It is entry 0 of `BG_PALETTE`. */
export const BACKDROP_COLOR = new VolAddress<Color, Safe, Safe>(0x05000000);

/** The 256 colours of backgrounds. In a tile, index 0 is transparent. */
export const BG_PALETTE = new VolBlock<Color, Safe, Safe>(0x05000000, 256);

/** The 256 colours of sprites. Index 0 is transparent. */
export const OBJ_PALETTE = new VolBlock<Color, Safe, Safe>(0x05000200, 256);

/** `BG_PALETTE` as tiles of 4 bits a pixel see it: each `row` is a bank of 16 colours. */
export const BG_PALETTE_BANKS = new VolGrid2d<Color, Safe, Safe>(0x05000000, 16, 16);

/** `OBJ_PALETTE` as tiles of 4 bits a pixel see it: each `row` is a bank of 16 colours. */
export const OBJ_PALETTE_BANKS = new VolGrid2d<Color, Safe, Safe>(0x05000200, 16, 16);
