// The screen as a whole. Its effects are kept here until the vertical blank, so that none changes in mid-picture.
import { bios } from "../bios/bios";
import { Color } from "../color";
import { Action, cancelIfSet, isRunning } from "../kit/action";
import { Fade } from "../kit/fade";
import { BACKDROP_COLOR } from "../memory/palette";
import { DISPCNT } from "../registers/display";
import { BLDALPHA, BLDCNT, BLDY, BlendControl, BlendMode, BlendWeights } from "../registers/effects";
import { MOSAIC, MosaicSize, WINH, WININ, WINOUT, WINV } from "../registers/effects";
import { WindowColumns, WindowInside, WindowOutside, WindowRows } from "../registers/effects";
import { checkRange } from "./check-range";
import { ColorFilter, FULL } from "./color-filter";
import { frameWork, runIfSet } from "./frame";
import { Layer } from "./layer";
import { screenColors } from "./screen-colors";

/** In a window's layers, the backdrop's bit lets blending and fades apply. */
const EFFECTS = Layer.Backdrop;
const SPRITE_WINDOW = 4;

let backdrop = Color.BLACK;
let brightness = 0;
let fade: Action | null = null;
/** `screenColors`, once a fade has needed them; a game that fades only to black or white does not link them. */
let fadedColors: ColorFilter | null = null;
let blended = Layer.None;
let blendOpacity = FULL;
let mosaic = 1;
/** A bit for each window that is on: 0, 1 and then the sprites'. */
let windows = 0;
/** A byte for each window. */
let insideLayers = 0;
let outsideLayers = Layer.None;
let spriteWindowLayers = Layer.None;
const windowColumns = new StaticArray<WindowColumns>(2);
const windowRows = new StaticArray<WindowRows>(2);

class Screen {
  /** In pixels. */
  get width(): i32 {
    return 240;
  }

  /** In pixels. */
  get height(): i32 {
    return 160;
  }

  /** The colour that shows where no background or sprite does. */
  get backdrop(): Color {
    return backdrop;
  }

  set backdrop(color: Color) {
    backdrop = color;
    BACKDROP_COLOR.write(color);
    runIfSet(frameWork.filterColors);
    DISPCNT.write(DISPCNT.read().withForcedBlank(false));
  }

  /** From -16, all black, to 16, all white. While it is not 0, nothing is blended. */
  get brightness(): i32 {
    return brightness;
  }

  set brightness(level: i32) {
    checkRange(level, -FULL, FULL, "brightness is from -16 to 16");
    cancelIfSet(fade);
    setBrightness(level);
  }

  /** From 0, in full colour, to 16, all grey. It does not reach the pixels of Modes 3 and 5. */
  get grayscale(): i32 {
    return screenColors.grayscale;
  }

  set grayscale(amount: i32) {
    screenColors.grayscale = amount;
  }

  /** Shows everything in squares of this many pixels a side, from 1, which is normal, to 16. */
  get mosaic(): i32 {
    return mosaic;
  }

  set mosaic(size: i32) {
    checkRange(size, 1, FULL, "the mosaic's size is from 1 to 16");
    mosaic = size;
    frameWork.showEffects = showEffects;
  }

  /** What shows outside the windows while one is on. At first, only the backdrop. */
  get outsideWindows(): Layer {
    return outsideLayers;
  }

  set outsideWindows(layers: Layer) {
    outsideLayers = layers & Layer.All;
  }

  /** Mixes `color` into all colours but those of Modes 3 and 5: none of it at 0, and nothing else at 16. */
  tint(color: Color, amount: i32): void {
    screenColors.tint(color, amount);
  }

  /** Fades to `color` while the game goes on. Black and white move `brightness`; any other colour works as `tint` does. */
  fadeOut(frames: i32 = 16, color: Color = Color.BLACK): Action {
    "use inline";
    const level = brightnessOf(color);
    return level != 0 ? fadeBrightness(brightness, level, frames, 1) : colorsToFade().fadeOut(frames, color);
  }

  /** Undoes `fadeOut` while the game goes on. If nothing is faded, it starts from black. */
  fadeIn(frames: i32 = 16): Action {
    const colors = fadedColors;
    const isColored = colors != null && colors.isFaded;
    const started = fadeBrightness(brightness != 0 || isColored || isRunning(fade) ? brightness : -FULL, 0, frames, 1);
    return colors != null && isColored ? colors.fadeIn(frames) : started;
  }

  /** Turns the screen to `color` for a frame, and fades back while the game goes on. */
  flash(frames: i32 = 8, color: Color = Color.WHITE): Action {
    "use inline";
    const level = brightnessOf(color);
    return level != 0 ? flashBrightness(level, frames) : flashColors(frames, color);
  }

  /** Holds the picture still while its brightness moves to `level`, and returns after `frames` frames. */
  fadeTo(level: i32, frames: i32 = 16): void {
    const start = brightness;
    this.brightness = level;
    for (let frame = 1; frame <= frames; frame++) {
      brightness = start + ((level - start) * frame) / frames;
      bios.vblankIntrWait();
      showBlending();
    }
  }

  /**
   * Makes `layers`, and sprites that are `translucent`, show what is just behind them. `opacity` is from 0, invisible,
   * to 16, solid.
   */
  blend(layers: Layer, opacity: i32): void {
    checkRange(opacity, 0, FULL, "opacity is from 0 to 16");
    blended = layers & Layer.All;
    blendOpacity = opacity;
    frameWork.showEffects = showEffects;
  }

  /** Shows `layers` in a rectangle, and `outsideWindows` elsewhere. `window` is 0 or 1; 0 wins where they overlap. */
  showWindow(window: i32, x: i32, y: i32, width: i32, height: i32, layers: Layer = Layer.All): void {
    checkRange(window, 0, 1, "the windows are 0 and 1");
    windowColumns[window] = new WindowColumns(windowSpan(x, x + width, 240));
    windowRows[window] = new WindowRows(windowSpan(y, y + height, 160));
    insideLayers = (insideLayers & (0xff00 >> (8 * window))) | (((layers & Layer.All) | EFFECTS) << (8 * window));
    windows |= 1 << window;
    frameWork.showEffects = showEffects;
  }

  /** Turns window 0 or 1 off. */
  hideWindow(window: i32): void {
    checkRange(window, 0, 1, "the windows are 0 and 1");
    windows &= ~(1 << window);
  }

  /** Shows `layers` under the opaque pixels of the sprites that have `isWindow` set, and `outsideWindows` elsewhere. */
  showSpriteWindow(layers: Layer = Layer.All): void {
    spriteWindowLayers = (layers & Layer.All) | EFFECTS;
    windows |= SPRITE_WINDOW;
    frameWork.showEffects = showEffects;
  }

  /** Turns the sprites' window off. */
  hideSpriteWindow(): void {
    windows &= ~SPRITE_WINDOW;
  }

  /** Disposes of every background, as between one scene and the next. */
  disposeBackgrounds(): void {
    runIfSet(frameWork.disposeBackgrounds);
  }
}

/** The screen's size, backdrop and effects. Changes to effects show at the coming `nextFrame`. */
export const screen = new Screen();

/** A window's two edges as its register holds them. The hardware reads edges off the screen, or crossed, otherwise. */
export function windowSpan(start: i32, end: i32, limit: i32): i32 {
  const first = max(start, 0);
  const last = min(end, limit);
  return first < last ? (first << 8) | last : 0;
}

/** The hardware fades to these two by itself, which costs nothing and takes in bitmaps and scanline effects. */
function brightnessOf(color: Color): i32 {
  "use inline";
  return color.equals(Color.BLACK) ? -FULL : color.equals(Color.WHITE) ? FULL : 0;
}

function fadeBrightness(from: i32, to: i32, frames: i32, firstStep: i32): Action {
  stopFades();
  const started = new Fade(from, to, frames, firstStep, setBrightness);
  fade = started;
  return started;
}

function flashBrightness(level: i32, frames: i32): Action {
  const colors = fadedColors;
  if (colors != null) colors.setFade(0);
  return fadeBrightness(level, 0, frames, 0);
}

function flashColors(frames: i32, color: Color): Action {
  if (isRunning(fade)) setBrightness(0);
  return colorsToFade().flash(frames, color);
}

function setBrightness(level: i32): void {
  brightness = level;
  frameWork.showEffects = showEffects;
}

function stopFades(): void {
  cancelIfSet(fade);
  const colors = fadedColors;
  if (colors != null) colors.stopFade();
}

function colorsToFade(): ColorFilter {
  stopFades();
  fadedColors = screenColors;
  return screenColors;
}

function showEffects(): void {
  showBlending();
  MOSAIC.write(new MosaicSize((mosaic - 1) * 0x1111));
  for (let window = 0; window < 2; window++) {
    WINH.index(window).write(windowColumns[window]);
    WINV.index(window).write(windowRows[window]);
  }
  WININ.write(new WindowInside(insideLayers));
  WINOUT.write(new WindowOutside(outsideLayers | EFFECTS | (spriteWindowLayers << 8)));
  DISPCNT.write(
    DISPCNT.read()
      .withWindow0((windows & 1) != 0)
      .withWindow1((windows & 2) != 0)
      .withObjectWindow((windows & SPRITE_WINDOW) != 0),
  );
}

function showBlending(): void {
  if (brightness == 0) {
    BLDCNT.write(new BlendControl(blended | (Layer.All << 8)).withMode(BlendMode.Alpha));
    BLDALPHA.write(new BlendWeights().withTop(blendOpacity).withBottom(FULL - blendOpacity));
  } else {
    // With nothing to blend with, translucent sprites fade like the rest.
    BLDCNT.write(new BlendControl(Layer.All).withMode(brightness < 0 ? BlendMode.Darken : BlendMode.Brighten));
    BLDY.write(abs(brightness) as u16);
  }
}
