import { __check, __constantCheck, __panic } from "../intrinsics";
import { SpriteOptions } from "./include-options";
import { Palette } from "./palette";
import { addObject, DEFAULT_PRIORITY, isOnScreen, MOSAIC, PRIORITY_SHIFT } from "./shadow-oam";
import { SpriteFrame } from "./sprite-memory";

/**
 * Reads the frames of a sprite at build time: those of an Aseprite file, with its tags as animations, or of a GIF, or a
 * PNG or BMP, whole or cut by `width` and `height`. A frame may be up to 512 pixels a side. One that is not of a size
 * that the hardware has is shown as several of its sprites.
 */
export declare function includeSprites(path: string, options?: SpriteOptions): SpriteSheet;

export class SpriteAnimation {
  readonly name!: string;
  readonly loops!: boolean;
  /** Pairs of a frame's number and how many screen frames it lasts. */
  readonly steps!: StaticArray<u16>;
}

const NO_ANIMATIONS = new StaticArray<SpriteAnimation>(0);
const PLAIN: u32 = DEFAULT_PRIORITY << PRIORITY_SHIFT;

/** The frames and animations of a sprite, in the cartridge. `includeSprites` makes one. */
export class SpriteSheet {
  private constructor(
    /** Of each frame, in pixels. */
    readonly width: i32,
    /** Of each frame, in pixels. */
    readonly height: i32,
    /** @internal The mosaic bit, the colour depth and, unless it is in pieces, the shape, as in the first word of an OAM entry. */
    readonly attributes: u32,
    /** @internal Whether its size is not one of the hardware's. */
    readonly isInPieces: boolean,
    /** @internal The entries of its palette. */
    readonly colorCount: i32,
    private readonly animations: StaticArray<SpriteAnimation>,
    private readonly frames: StaticArray<SpriteFrame>,
  ) {}

  /** @internal A sheet of one frame, with one row of colours. */
  static of(width: i32, height: i32, pieces: SpriteFrame): SpriteSheet {
    const frames: StaticArray<SpriteFrame> = [pieces];
    return new SpriteSheet(width, height, MOSAIC, true, 16, NO_ANIMATIONS, frames);
  }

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
    if (this.isInPieces) drawPieces(x, y, this.attributes, this.frame(frame));
    else addObject(x, y, this.attributes, PLAIN, changetype<usize>(this.frame(frame)));
  }

  /** A new copy of its colours, to change and to give to sprites. */
  copyPalette(): Palette {
    return new Palette(this.frame(0).palette, this.colorCount);
  }

  /** @internal */
  animation(name: string): SpriteAnimation {
    const animations = this.animations;
    // Equal literals are one string in the cartridge, so letters are seldom compared.
    let index = 0;
    while (index < animations.length && changetype<usize>(animations[index].name) != changetype<usize>(name)) index++;
    if (index < animations.length) return animations[index];
    for (index = 0; index < animations.length && animations[index].name != name;) index++;
    if (index == animations.length) __panic("the sprite sheet has no animation of this name");
    return unchecked(animations[index]);
  }

  /** @internal */
  frame(index: i32): SpriteFrame {
    "use inline";
    __constantCheck((index as u32) < (this.length as u32), "the sprite sheet has no frame of this number");
    __check((index as u32) < (this.length as u32), "the sprite sheet has no frame of this number");
    return unchecked(this.frames[index]);
  }
}

function drawPieces(x: i32, y: i32, attributes: u32, frame: SpriteFrame): void {
  for (let piece: SpriteFrame | null = frame; piece != null; piece = piece.next) {
    const left = x + piece.x;
    const top = y + piece.y;
    if (!isOnScreen(left, top, piece.width, piece.height)) continue;
    addObject(left, top, attributes | piece.shape, PLAIN, changetype<usize>(piece));
  }
}
