import { __check, __panic } from "../intrinsics";
import { Numeric } from "../math/editor-types";
import { Fixed, fixed } from "../math/fixed";
import { frameWork } from "./frame";
import { addObject, DEFAULT_PRIORITY, isOnScreen, matrixOf } from "./shadow-oam";
import { SpriteAnimation, SpriteSheet } from "./sprite-sheet";
import { matrix } from "./transform";
import { pair } from "./transform-registers";

// Bits of the first word of an OAM entry.
const AFFINE_DOUBLE_SIZE: u32 = 3 << 8;
const TRANSLUCENT: u32 = 1 << 10;
const MATRIX_SHIFT = 25;
const FLIP_X: u32 = 1 << 28;
const FLIP_Y: u32 = 1 << 29;

/**
 * How a sprite sheet is to be drawn: which frame or animation, flipped, turned or scaled. It shows only in the frames
 * in which `draw` is called, as often as it is called, and holds nothing that needs to be freed.
 */
export class Sprite {
  /** Mirrors it left to right. */
  flipX: boolean = false;
  /** Mirrors it top to bottom. */
  flipY: boolean = false;
  /** From 0 to 3. It is in front of backgrounds with the same or a higher number. */
  priority: i32 = DEFAULT_PRIORITY;
  /** Gives it the opacity that was last passed to `screen.blend`, whichever layers that named. */
  translucent: boolean = false;

  private shownFrame: i32 = 0;
  private playing: SpriteAnimation | null = null;
  /** An index into the animation's steps. */
  private step: i32 = 0;
  /** In how many more frames the step is to be drawn. */
  private timeLeft: i32 = 0;
  private lastDrawn: i32 = -1;
  /** The rows of its matrix; both 0 if it has none. */
  private firstRow: i32 = 0;
  private secondRow: i32 = 0;

  constructor(
    /** Its frames and animations. */
    readonly sheet: SpriteSheet,
  ) {}

  /** The number of the frame that it shows. Setting it stops any animation. */
  get frame(): i32 {
    return this.shownFrame;
  }

  set frame(frame: i32) {
    this.sheet.frame(frame);
    this.shownFrame = frame;
    this.playing = null;
  }

  /** Whether an animation that does not loop has been drawn to its end. */
  get finished(): boolean {
    const playing = this.playing;
    return playing != null && !playing.loops && this.timeLeft == 0 && this.step + 2 == playing.steps.length;
  }

  /** Starts the animation of this name, unless it is the current one. It moves on in each frame that draws it. */
  play(name: string): void {
    const playing = this.playing;
    if (playing != null && playing.name == name) return;
    const animations = this.sheet.animations;
    for (let index = 0; index < animations.length; index++) {
      if (animations[index].name != name) continue;
      this.playing = animations[index];
      return this.restart();
    }
    __panic("the sprite sheet has no animation of this name");
  }

  /** Takes the current animation back to its start. */
  restart(): void {
    const playing = this.playing;
    if (playing == null) return;
    this.enterStep(playing, 0);
    this.lastDrawn = -1;
  }

  /**
   * Turns it clockwise about its middle, and scales it; each is a number or a `Fixed`. It is cut off at twice its width
   * and height. The sprites on the screen may have 32 different transforms between them.
   */
  transform<Angle extends Numeric, Scale extends Numeric>(degrees: Angle, scale: Scale): void {
    "use inline";
    this.setMatrix(fixed<Angle>(degrees), fixed<Scale>(scale), fixed<Scale>(scale));
  }

  /** As `transform`, with one scale for its width and another for its height. */
  stretch<Angle extends Numeric, X extends Numeric, Y extends Numeric>(degrees: Angle, scaleX: X, scaleY: Y): void {
    "use inline";
    this.setMatrix(fixed<Angle>(degrees), fixed<X>(scaleX), fixed<Y>(scaleY));
  }

  /** Shows it from the coming `nextFrame` until the one after. (x, y) is its top left corner before any transform. */
  draw(x: i32, y: i32): void {
    __check((this.priority as u32) < 4, "a priority is from 0 to 3");
    this.animate();
    const sheet = this.sheet;
    let attributes = sheet.attributes | (this.translucent ? TRANSLUCENT : 0);
    if ((this.firstRow | this.secondRow) == 0) {
      if (!isOnScreen(x, y, sheet.width, sheet.height)) return;
      attributes |= (this.flipX ? FLIP_X : 0) | (this.flipY ? FLIP_Y : 0);
    } else {
      x -= sheet.width >> 1;
      y -= sheet.height >> 1;
      // The hardware takes a sprite that reaches past line 255 for one that starts above the screen.
      if (!isOnScreen(x, y, 2 * sheet.width, 2 * sheet.height) || y + 2 * sheet.height > 256) return;
      const number = matrixOf(negatedIf(this.flipX, this.firstRow), negatedIf(this.flipY, this.secondRow));
      attributes |= AFFINE_DOUBLE_SIZE | (number << MATRIX_SHIFT);
    }
    addObject(x, y, attributes, unchecked(sheet.frame(this.shownFrame)), this.priority);
  }

  private animate(): void {
    "use inline";
    const playing = this.playing;
    if (playing == null || this.lastDrawn == frameWork.count) return;
    if (this.timeLeft == 0) {
      if (this.step + 2 < playing.steps.length) this.enterStep(playing, this.step + 2);
      else if (playing.loops) this.enterStep(playing, 0);
    }
    if (this.timeLeft > 0) this.timeLeft--;
    this.lastDrawn = frameWork.count;
  }

  private enterStep(animation: SpriteAnimation, step: i32): void {
    this.step = step;
    this.shownFrame = unchecked(animation.steps[step]) as i32;
    this.timeLeft = unchecked(animation.steps[step + 1]) as i32;
  }

  private setMatrix(degrees: Fixed, scaleX: Fixed, scaleY: Fixed): void {
    matrix.compute(degrees, scaleX, scaleY);
    const isPlain = matrix.pa == 1 << 8 && matrix.pd == 1 << 8 && (matrix.pb | matrix.pc) == 0;
    this.firstRow = isPlain ? 0 : pair(matrix.pa, matrix.pb);
    this.secondRow = isPlain ? 0 : pair(matrix.pc, matrix.pd);
  }
}

/** A matrix takes the place of the flip bits, so a flip becomes a change of sign in one of its rows. */
function negatedIf(isFlipped: boolean, row: i32): i32 {
  return isFlipped ? pair(-row, -(row >> 16)) : row;
}
