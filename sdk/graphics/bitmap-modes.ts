import { bios } from "../bios/bios";
import { Color } from "../color";
import { BG_PALETTE } from "../memory/palette";
import { BG2CNT } from "../registers/backgrounds";
import { DISPCNT, VCOUNT, VideoMode } from "../registers/display";
import { Bitmap, IndexedBitmap } from "./bitmap";
import { Canvas, pages } from "./canvas";
import { frameWork, runIfSet } from "./frame";
import { BITMAP_CONTROL, writeTransform } from "./transform-registers";
import { copyToVideo, PALETTE_START, VRAM_START } from "./video-data";

class ColorCanvas extends Canvas<Color> {
  /** Draws a picture with its top left corner at (x, y). Its transparent pixels leave the screen as it is. */
  drawBitmap(x: i32, y: i32, bitmap: Bitmap): void {
    "use inline";
    this.blit(x, y, bitmap);
  }
}

class Mode3Canvas extends ColorCanvas {
  /** Switches the display to this mode, and disposes of any backgrounds. It does not `clear` the screen. */
  show(): void {
    showMode(VideoMode.Mode3, 0, 0);
  }
}

class Mode5Canvas extends ColorCanvas {
  /** Switches the display to this mode, with the picture in the middle, and disposes of any backgrounds. */
  show(): void {
    showMode(VideoMode.Mode5, 40, 16);
  }

  /** Shows the page that has been drawn, and goes on with the other. Call it just after `nextFrame`. */
  flip(): void {
    flipPages();
  }
}

/** The colours that `drawBitmap` last loaded. */
let loadedColors: usize = 0;

class Mode4Canvas extends Canvas<i32> {
  /** Switches the display to this mode, and disposes of any backgrounds. */
  show(): void {
    loadedColors = 0;
    showMode(VideoMode.Mode4, 0, 0);
  }

  /** Shows the page that has been drawn, and goes on with the other. Call it just after `nextFrame`. */
  flip(): void {
    flipPages();
  }

  /** Sets the colour that the pixels with this index have, on both pages. Index 0 is the backdrop. */
  setColor(index: i32, color: Color): void {
    "use inline";
    BG_PALETTE.index(index).write(color);
  }

  /**
   * Draws a picture with its top left corner at (x, y), and loads its colours unless it was the last to be drawn.
   * Pictures that are on the screen together need the same `palette` option.
   */
  drawBitmap(x: i32, y: i32, bitmap: IndexedBitmap): void {
    "use inline";
    if (loadedColors != bitmap.colors) {
      copyToVideo(PALETTE_START + 2 * bitmap.firstIndex, bitmap.colors, 2 * bitmap.colorCount);
      loadedColors = bitmap.colors;
    }
    this.blit(x, y, bitmap);
  }
}

/** The screen as 240×160 pixels of any colour. There is one page, so drawing shows at once. */
export const Mode3 = new Mode3Canvas(240, 160, false);

/** The screen as 240×160 indexes into a palette of 256 colours. Drawing goes to a hidden page until `flip`. */
export const Mode4 = new Mode4Canvas(240, 160, true);

/** The screen as 160×128 pixels of any colour. Drawing goes to a hidden page until `flip`. */
export const Mode5 = new Mode5Canvas(160, 128, true);

function showMode(mode: VideoMode, left: i32, top: i32): void {
  "use inline";
  runIfSet(frameWork.disposeBackgrounds);
  BG2CNT.write(BITMAP_CONTROL);
  writeTransform(2, 1 << 8, 0, 0, 1 << 8, -left << 8, -top << 8);
  const control = DISPCNT.read().withMode(mode).withBg2(true).withForcedBlank(false);
  DISPCNT.write(control.withSecondFrame(pages.hidden == VRAM_START));
}

function flipPages(): void {
  // A flip while the screen is being drawn would show half of each page.
  if (VCOUNT.read() < 160) bios.vblankIntrWait();
  DISPCNT.write(DISPCNT.read().withSecondFrame(pages.hidden != VRAM_START));
  pages.hidden ^= pages.SIZE;
}
