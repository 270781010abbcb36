import { __check } from "../intrinsics";
import { Numeric } from "../math/editor-types";
import { Fixed, fixed } from "../math/fixed";
import { checkRange } from "./check-range";
import { frameWork } from "./frame";
import { Palette } from "./palette";
import { addObject, DEFAULT_PRIORITY, isOnScreen, matrixOf, PRIORITY_SHIFT } from "./shadow-oam";
import { BANK_SHIFT, OWN_COLORS, SpriteFrame } from "./sprite-memory";
import { enableDepth } from "./sprite-order";
import { bankFor } from "./sprite-palettes";
import { SpriteAnimation, SpriteSheet } from "./sprite-sheet";
import { matrix } from "./transform";
import { pair } from "./transform-registers";
import { BANK_BYTES } from "./video-data";

// Bits of the first word of an OAM entry.
const AFFINE_DOUBLE_SIZE: u32 = 3 << 8;
const TRANSLUCENT: u32 = 1 << 10;
const WINDOW: u32 = 1 << 11;
const MATRIX_SHIFT = 25;
const FLIP_X: u32 = 1 << 28;
const FLIP_Y: u32 = 1 << 29;

// The second word has the tile's number in its low bits, which is filled in later. Until then they hold these flags.
const ANIMATED: u32 = 1;
const IN_PIECES: u32 = 2;
const TRANSFORMED: u32 = 4;
const HAS_PALETTE: u32 = 8;
const BAD_PRIORITY: u32 = 16;
const TRANSLUCENT_WINDOW: u32 = 32;
const TURNED: u32 = 64;
const UNUSUAL: u32 = IN_PIECES | TRANSFORMED | HAS_PALETTE | BAD_PRIORITY | TRANSLUCENT_WINDOW;

/** Set by the features that need them, so that a game links only those that it uses. */
let drawTransformed: ((sprite: Sprite, x: i32, y: i32, high: u32, piece: SpriteFrame, key: usize) => void) | null =
  null;
let bankOfPalette: ((palette: Palette, frame: SpriteFrame) => i32) | null = null;

/** What `bankOfPalette` gives for a palette that shows the frame's own colours. */
const SAME_COLORS = -2;

/**
 * How a sprite sheet is to be drawn: which frame or animation, flipped, turned or scaled. It shows only in the frames
 * in which `draw` is called, as often as it is called, and holds nothing that needs to be freed.
 */
export class Sprite {
  /** The two words of its OAM entry as far as they are known. The setters keep them, so that `draw` has little to do. */
  private oamLow: u32;
  private oamHigh: u32;
  private frameData: SpriteFrame;
  /** In how many more frames the animation's step is to be drawn. */
  private timeLeft: i32 = 0;
  private lastDrawn: i32 = -1;
  /** The very string that `play` was last given, or null if nothing is playing. */
  private playedName: string | null = null;
  private playing: SpriteAnimation | null = null;
  /** An index into the animation's steps. */
  private step: i32 = 0;
  private shownFrame: i32 = 0;
  private shownSheet: SpriteSheet;
  private priorityValue: i32 = DEFAULT_PRIORITY;
  /** The rows of its matrix. */
  private firstRow: i32 = 0;
  private secondRow: i32 = 0;
  private ownPalette: Palette | null = null;

  constructor(sheet: SpriteSheet) {
    this.shownSheet = sheet;
    this.frameData = sheet.frame(0);
    this.oamLow = sheet.attributes;
    this.oamHigh = (DEFAULT_PRIORITY << PRIORITY_SHIFT) | (sheet.isInPieces ? IN_PIECES : 0);
  }

  /** Its frames and animations. */
  get sheet(): SpriteSheet {
    return this.shownSheet;
  }

  /** Mirrors it left to right. */
  get flipX(): boolean {
    return (this.oamLow & FLIP_X) != 0;
  }

  set flipX(isFlipped: boolean) {
    this.oamLow = withBits(this.oamLow, FLIP_X, isFlipped);
  }

  /** Mirrors it top to bottom. */
  get flipY(): boolean {
    return (this.oamLow & FLIP_Y) != 0;
  }

  set flipY(isFlipped: boolean) {
    this.oamLow = withBits(this.oamLow, FLIP_Y, isFlipped);
  }

  /** From 0 to 3. It is in front of backgrounds with the same or a higher number. */
  get priority(): i32 {
    return this.priorityValue;
  }

  set priority(priority: i32) {
    const bits = (priority as u32) < 4 ? (priority as u32) << PRIORITY_SHIFT : BAD_PRIORITY;
    this.priorityValue = priority;
    this.oamHigh = (this.oamHigh & ~((3 << PRIORITY_SHIFT) | BAD_PRIORITY)) | bits;
  }

  /**
   * Like CSS's `z-index`: it covers the sprites of its priority that have less, whenever they are drawn. It is from
   * -32,768 to 32,767, and at first 0. In a view from above, set it to the y of the sprite's feet.
   */
  get depth(): i32 {
    return (this.oamHigh as i32) >> 16;
  }

  set depth(depth: i32) {
    checkRange(depth, -0x8000, 0x7fff, "a sprite's depth is from -32768 to 32767");
    this.oamHigh = (this.oamHigh & 0xffff) | ((depth as u32) << 16);
    enableDepth();
  }

  /** Gives it the opacity that was last passed to `screen.blend`, whichever layers that named. */
  get translucent(): boolean {
    return (this.oamLow & TRANSLUCENT) != 0;
  }

  set translucent(isTranslucent: boolean) {
    this.setModeBit(TRANSLUCENT, isTranslucent);
  }

  /** Makes it unseen, and its shape a part of the window of `screen.showSpriteWindow`. */
  get isWindow(): boolean {
    return (this.oamLow & WINDOW) != 0;
  }

  set isWindow(isWindow: boolean) {
    this.setModeBit(WINDOW, isWindow);
  }

  /** Its colours: at first its own copy of its sheet's. Sprites may share one. The sheet must have 4 bits a pixel. */
  get palette(): Palette {
    let palette = this.ownPalette;
    if (palette == null) this.palette = palette = this.sheet.copyPalette();
    return palette;
  }

  set palette(palette: Palette) {
    __check(this.frameData.longBanks == 0, "only a sprite with 4 bits a pixel can have a palette of its own");
    __check(palette.length >= this.sheet.colorCount, "this palette has fewer entries than the sprite's sheet");
    this.ownPalette = palette;
    this.oamHigh |= HAS_PALETTE;
    bankOfPalette = (own: Palette, frame: SpriteFrame): i32 =>
      own.isSameAs(frame.palette) ? SAME_COLORS : bankFor(own.shownColors() + frame.row * BANK_BYTES);
  }

  /** The number of the frame that it shows. Setting it stops any animation. */
  get frame(): i32 {
    return this.shownFrame;
  }

  set frame(frame: i32) {
    if (frame == this.shownFrame && !(this.oamHigh & ANIMATED)) return;
    this.frameData = this.sheet.frame(frame);
    this.shownFrame = frame;
    this.playing = null;
    this.playedName = null;
    this.oamHigh &= ~ANIMATED;
  }

  /** Whether an animation that does not loop has been drawn to its end. */
  get finished(): boolean {
    const playing = this.playing;
    return playing != null && !playing.loops && this.timeLeft == 0 && this.step + 2 == playing.steps.length;
  }

  /** Starts the animation of this name, unless it is the current one. It moves on in each frame that draws it. */
  play(name: string): void {
    "use inline";
    if (changetype<usize>(name) != changetype<usize>(this.playedName)) this.playAnother(name);
  }

  /** Takes the current animation back to its start. */
  restart(): void {
    const playing = this.playing;
    if (playing == null) return;
    this.enterStep(playing, 0);
    this.lastDrawn = -1;
  }

  /**
   * Turns it clockwise about its middle, and scales it; each is an `fx32` or the like. It is cut off at twice its width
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
    const high = this.oamHigh;
    if (high & ANIMATED && this.lastDrawn != frameWork.count) {
      this.lastDrawn = frameWork.count;
      if (--this.timeLeft < 0) this.endStep();
    }
    if (high & UNUSUAL) return this.drawPieces(x, y);
    if (x >= 240 || y >= 160) return;
    const frame = this.frameData;
    if ((x | y) < 0 && (x + frame.width <= 0 || y + frame.height <= 0)) return;
    addObject(x, y, this.oamLow, high, changetype<usize>(frame));
  }

  /** For a sheet of one frame in pieces, in place of another such. */
  protected changeSheet(sheet: SpriteSheet): void {
    const palette = this.ownPalette;
    if (palette != null && palette.original == this.frameData.palette) palette.copyFrom(sheet.frame(0).palette);
    this.shownSheet = sheet;
    this.frameData = sheet.frame(0);
  }

  /** For a sheet that is made as it is needed. */
  protected prepareToTurn(): void {}

  private playAnother(name: string): void {
    "use noinline";
    const playing = this.playing;
    this.playedName = name;
    if (playing != null && playing.name == name) return;
    this.playing = this.sheet.animation(name);
    this.oamHigh |= ANIMATED;
    this.restart();
  }

  private endStep(): void {
    "use noinline";
    const playing = changetype<SpriteAnimation>(this.playing);
    if (this.step + 2 < playing.steps.length) this.enterStep(playing, this.step + 2);
    else if (playing.loops) this.enterStep(playing, 0);
    this.timeLeft = max(this.timeLeft - 1, 0);
  }

  private enterStep(animation: SpriteAnimation, step: i32): void {
    this.step = step;
    this.shownFrame = unchecked(animation.steps[step]) as i32;
    this.frameData = unchecked(this.sheet.frame(this.shownFrame));
    this.timeLeft = unchecked(animation.steps[step + 1]) as i32;
  }

  /** The hardware has no mode with both bits. */
  private setModeBit(bit: u32, isSet: boolean): void {
    this.oamLow = withBits(this.oamLow, bit, isSet);
    this.oamHigh = withBits(this.oamHigh, TRANSLUCENT_WINDOW, this.translucent && this.isWindow);
  }

  private drawPieces(x: i32, y: i32): void {
    "use noinline";
    let high = this.oamHigh;
    __check(!(high & BAD_PRIORITY), "a priority is from 0 to 3");
    const sheet = this.sheet;
    // Only a transform reaches outside the sheet's rectangle.
    if (!(high & TRANSFORMED) && !isOnScreen(x, y, sheet.width, sheet.height)) return;
    let tag: usize = 0;
    const palette = this.ownPalette;
    const bankOf = bankOfPalette;
    if (palette != null && bankOf != null) {
      const bank = bankOf(palette, this.frameData);
      if (bank >= 0) {
        high |= (bank as u32) << BANK_SHIFT;
        tag = OWN_COLORS;
      } else if (bank != SAME_COLORS) return;
    }
    const transformed = drawTransformed;
    let piece = high & TURNED ? this.frameData.squares : null;
    for (piece = piece != null ? piece : this.frameData; piece != null; piece = piece.next) {
      const key = changetype<usize>(piece) + tag;
      if (high & TRANSFORMED && transformed != null) {
        transformed(this, x, y, high, piece, key);
        continue;
      }
      const width = piece.width;
      const height = piece.height;
      const left = x + (this.flipX ? sheet.width - width - piece.x : piece.x);
      const top = y + (this.flipY ? sheet.height - height - piece.y : piece.y);
      if (isOnScreen(left, top, width, height)) addObject(left, top, this.lowWordOf(piece), high, key);
    }
  }

  private lowWordOf(piece: SpriteFrame): u32 {
    "use inline";
    return (this.oamLow & ~((this.oamLow & WINDOW) >>> 1)) | piece.shape;
  }

  private drawTransformedPiece(x: i32, y: i32, high: u32, piece: SpriteFrame, key: usize): void {
    const sheet = this.sheet;
    const width = piece.width;
    const height = piece.height;
    const firstRow = negatedIf(this.flipX, this.firstRow);
    const secondRow = negatedIf(this.flipY, this.secondRow);
    // From the sheet's middle to the piece's, in the picture.
    const across = piece.x + (width >> 1) - (sheet.width >> 1);
    const down = piece.y + (height >> 1) - (sheet.height >> 1);
    x += (sheet.width >> 1) - width;
    y += (sheet.height >> 1) - height;
    if ((across | down) != 0) {
      // The matrix goes from the screen to the picture, so this needs its inverse.
      const pa = (firstRow << 16) >> 16;
      const pb = firstRow >> 16;
      const pc = (secondRow << 16) >> 16;
      const pd = secondRow >> 16;
      const determinant = pa * pd - pb * pc;
      if (determinant == 0) return;
      x += roundedQuotient((pd * across - pb * down) << 8, determinant);
      y += roundedQuotient((pa * down - pc * across) << 8, determinant);
    }
    // The hardware takes a sprite that reaches past line 255 for one that starts above the screen.
    if (!isOnScreen(x, y, 2 * width, 2 * height) || y + 2 * height > 256) return;
    const number = matrixOf(firstRow, secondRow) as u32;
    const low = (this.lowWordOf(piece) & ~(FLIP_X | FLIP_Y)) | AFFINE_DOUBLE_SIZE | (number << MATRIX_SHIFT);
    addObject(x, y, low, high, key);
  }

  private setMatrix(degrees: Fixed, scaleX: Fixed, scaleY: Fixed): void {
    matrix.compute(degrees, scaleX, scaleY);
    const isPlain = matrix.pa == 1 << 8 && matrix.pd == 1 << 8 && (matrix.pb | matrix.pc) == 0;
    this.firstRow = pair(matrix.pa, matrix.pb);
    this.secondRow = pair(matrix.pc, matrix.pd);
    this.oamHigh = withBits(this.oamHigh, TRANSFORMED, !isPlain);
    this.oamHigh = withBits(this.oamHigh, TURNED, (matrix.pb | matrix.pc) != 0);
    if (this.oamHigh & TURNED) this.prepareToTurn();
    drawTransformed = (sprite: Sprite, x: i32, y: i32, high: u32, piece: SpriteFrame, key: usize): void =>
      sprite.drawTransformedPiece(x, y, high, piece, key);
  }
}

function withBits(word: u32, bits: u32, areSet: boolean): u32 {
  "use inline";
  return areSet ? word | bits : word & ~bits;
}

/** A matrix takes the place of the flip bits, so a flip becomes a change of sign in one of its rows. */
function negatedIf(isFlipped: boolean, row: i32): i32 {
  return isFlipped ? pair(-row, -(row >> 16)) : row;
}

function roundedQuotient(dividend: i32, divisor: i32): i32 {
  return (dividend + ((dividend ^ divisor) < 0 ? -divisor : divisor) / 2) / divisor;
}
