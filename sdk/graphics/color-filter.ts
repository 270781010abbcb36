// Greying, tinting and fading of colours, for one palette or for the whole screen.
import { Color } from "../color";
import { Action, cancelIfSet, isRunning } from "../kit/action";
import { Fade } from "../kit/fade";
import { checkRange } from "./check-range";

export const FULL = 16;
/** One channel of each of the two colours in a word. A channel times 256 still fits its half. */
const CHANNELS: u32 = 0x001f001f;
const BOTH: u32 = 0x00010001;

/** Changes how colours show, and leaves the colours themselves as they are: first grey, then a tint, then a fade. */
export abstract class ColorFilter {
  private grayAmount: i32 = 0;
  private tintColor: Color = Color.BLACK;
  private tintAmount: i32 = 0;
  private fadeColor: Color = Color.BLACK;
  private fadeAmount: i32 = 0;
  private fade: Action | null = null;
  /** The tint and the fade together make a channel `(channel * keep + added) / 256`. */
  private keep: u32 = 256;
  private addedRed: u32 = 0;
  private addedGreen: u32 = 0;
  private addedBlue: u32 = 0;

  /** From 0, in full colour, to 16, all grey. */
  get grayscale(): i32 {
    return this.grayAmount;
  }

  set grayscale(amount: i32) {
    checkRange(amount, 0, FULL, "grayscale is from 0 to 16");
    this.grayAmount = amount;
    this.invalidate();
  }

  /** Mixes `color` into every colour: none of it at 0, and nothing else at 16. */
  tint(color: Color, amount: i32): void {
    checkRange(amount, 0, FULL, "the amount of a tint is from 0 to 16");
    this.tintColor = color;
    this.tintAmount = amount;
    this.combine();
  }

  /** Fades every colour to `color` while the game goes on. It takes the place of any fade or flash. */
  fadeOut(frames: i32 = 16, color: Color = Color.BLACK): Action {
    this.fadeColor = color;
    return this.startFade(this.fadeAmount, FULL, frames, 1);
  }

  /** Undoes `fadeOut` while the game goes on. */
  fadeIn(frames: i32 = 16): Action {
    return this.startFade(this.fadeAmount, 0, frames, 1);
  }

  /** Turns every colour to `color` for a frame, and then back. */
  flash(frames: i32 = 8, color: Color = Color.WHITE): Action {
    this.fadeColor = color;
    return this.startFade(FULL, 0, frames, 0);
  }

  /** @internal */
  get isFaded(): boolean {
    return this.fadeAmount != 0 || isRunning(this.fade);
  }

  /** @internal */
  stopFade(): void {
    cancelIfSet(this.fade);
  }

  /** @internal */
  setFade(amount: i32): void {
    this.fadeAmount = amount;
    this.combine();
  }

  /** Told that what `filter` gives has changed. */
  protected abstract invalidate(): void;

  protected get isNeutral(): boolean {
    return (this.grayAmount | this.tintAmount | this.fadeAmount) == 0;
  }

  /** Takes and gives two colours in a word. */
  protected filter(pair: u32): u32 {
    "use inline";
    let red = pair & CHANNELS;
    let green = (pair >>> 5) & CHANNELS;
    let blue = (pair >>> 10) & CHANNELS;
    const gray = this.grayAmount as u32;
    if (gray != 0) {
      // The weights of ITU-R BT.601, in 256ths.
      const luma = ((red * 77 + green * 150 + blue * 29 + 128 * BOTH) >>> 8) & CHANNELS;
      const share = luma * gray + 8 * BOTH;
      red = ((red * (16 - gray) + share) >>> 4) & CHANNELS;
      green = ((green * (16 - gray) + share) >>> 4) & CHANNELS;
      blue = ((blue * (16 - gray) + share) >>> 4) & CHANNELS;
    }
    const keep = this.keep;
    red = ((red * keep + this.addedRed) >>> 8) & CHANNELS;
    green = ((green * keep + this.addedGreen) >>> 8) & CHANNELS;
    blue = ((blue * keep + this.addedBlue) >>> 8) & CHANNELS;
    return red | (green << 5) | (blue << 10);
  }

  private startFade(from: i32, to: i32, frames: i32, firstStep: i32): Action {
    this.stopFade();
    const fade = new Fade(from, to, frames, firstStep, (amount: i32): void => this.setFade(amount));
    this.fade = fade;
    return fade;
  }

  private combine(): void {
    const tint = this.tintAmount * (FULL - this.fadeAmount);
    const fade = this.fadeAmount * FULL;
    this.keep = (256 - tint - fade) as u32;
    this.addedRed = ((this.tintColor.red * tint + this.fadeColor.red * fade + 128) as u32) * BOTH;
    this.addedGreen = ((this.tintColor.green * tint + this.fadeColor.green * fade + 128) as u32) * BOTH;
    this.addedBlue = ((this.tintColor.blue * tint + this.fadeColor.blue * fade + 128) as u32) * BOTH;
    this.invalidate();
  }
}
