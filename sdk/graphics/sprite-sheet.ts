import { __check, __constantCheck } from "../intrinsics";
import { SpriteOptions } from "./include-options";
import { addObject, DEFAULT_PRIORITY, isOnScreen } from "./shadow-oam";
import { SpriteFrame } from "./sprite-memory";

/**
 * Reads the frames of a sprite at build time: those of an Aseprite file, with its tags as animations, or a PNG or BMP,
 * whole or cut by `width` and `height`. A frame is 8, 16, 32 or 64 pixels a side, but not 64 by 8 or 16.
 */
export declare function includeSprites(path: string, options?: SpriteOptions): SpriteSheet;

export class SpriteAnimation {
  readonly name!: string;
  readonly loops!: boolean;
  /** Pairs of a frame's number and how many screen frames it lasts. */
  readonly steps!: StaticArray<u16>;
}

/** The frames and animations of a sprite, in the cartridge. `includeSprites` makes one. */
export class SpriteSheet {
  /** Of each frame, in pixels. */
  readonly width!: i32;
  /** Of each frame, in pixels. */
  readonly height!: i32;
  /** @internal The shape, size and colour depth, placed as in the first word of an OAM entry. */
  readonly attributes!: u32;
  /** @internal */
  readonly animations!: StaticArray<SpriteAnimation>;
  private readonly frames!: StaticArray<SpriteFrame>;

  private constructor() {}

  /** The number of frames. */
  get length(): i32 {
    return this.frames.length;
  }

  /**
   * Shows a frame with its top left corner at (x, y), from the coming `nextFrame` until the one after. Later sprites
   * cover earlier ones. A `Sprite` can also be flipped, turned and animated.
   */
  draw(x: i32, y: i32, frame: i32 = 0): void {
    "use inline";
    if (!isOnScreen(x, y, this.width, this.height)) return;
    addObject(x, y, this.attributes, this.frame(frame), DEFAULT_PRIORITY);
  }

  /** @internal */
  frame(index: i32): SpriteFrame {
    "use inline";
    __constantCheck((index as u32) < (this.length as u32), "the sprite sheet has no frame of this number");
    __check((index as u32) < (this.length as u32), "the sprite sheet has no frame of this number");
    return unchecked(this.frames[index]);
  }
}
