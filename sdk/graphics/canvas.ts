// Drawing in the three bitmap modes. The fields of a canvas never change, so they fold into its inlined methods.
import { Color } from "../color";
import { __check, __constantCheck, __loadVolatile, __readOnly, __storeVolatile } from "../intrinsics";
import { BitmapData } from "./bitmap";
import { Align, Font } from "./font";
import { __gbats_copy, __gbats_fill, __gbats_fill16, loadVideoByte, storeVideoByte, VRAM_START } from "./video-data";

/** Where the modes that have two pages draw. */
export namespace pages {
  export const SIZE = 0xa000;
  export let hidden: usize = VRAM_START + SIZE;
}

/** Within this range, the products in `drawLine` fit 32 bits. */
const FARTHEST = 0x7fff;

/** A screen of pixels that are colours or palette indexes. Whatever is drawn outside it is left out. */
export abstract class Canvas<Pixel> {
  constructor(
    /** In pixels. */
    readonly width: i32,
    /** In pixels. */
    readonly height: i32,
    private readonly isPaged: boolean,
  ) {}

  /** Where the pixels that are being drawn start in video memory. */
  get address(): usize {
    return this.isPaged ? pages.hidden : VRAM_START;
  }

  /** Sets one pixel. */
  setPixel(x: i32, y: i32, pixel: Pixel): void {
    "use inline";
    this.plot(x, y, bitsOf<Pixel>(pixel));
  }

  /** One pixel, or black or index 0 outside the screen. */
  getPixel(x: i32, y: i32): Pixel {
    "use inline";
    if (!this.contains(x, y)) return changetype<Pixel>(0);
    const address = this.addressOf(x, y);
    return changetype<Pixel>(isInteger<Pixel>() ? loadVideoByte(address) : (__loadVolatile<u16>(address) as i32));
  }

  /** Fills the whole screen. */
  clear(pixel: Pixel): void {
    "use inline";
    this.fillRun(this.address, this.width * this.height, bitsOf<Pixel>(pixel));
  }

  /** Fills a rectangle whose top left pixel is (x, y). */
  fillRect(x: i32, y: i32, width: i32, height: i32, pixel: Pixel): void {
    const left = max(x, 0);
    const top = max(y, 0);
    const columns = min(x + width, this.width) - left;
    if (columns <= 0) return;
    const stride = this.width * bytesOf<Pixel>();
    let address = this.addressOf(left, top);
    for (let rows = min(y + height, this.height) - top; rows > 0; rows--, address += stride) {
      this.fillRun(address, columns, bitsOf<Pixel>(pixel));
    }
  }

  /** Draws the outermost pixels of the rectangle that `fillRect` fills. */
  drawRect(x: i32, y: i32, width: i32, height: i32, pixel: Pixel): void {
    if (width <= 0 || height <= 0) return;
    this.fillRect(x, y, width, 1, pixel);
    this.fillRect(x, y + height - 1, width, 1, pixel);
    this.fillRect(x, y, 1, height, pixel);
    this.fillRect(x + width - 1, y, 1, height, pixel);
  }

  /** Draws a line that includes both of its ends, which may be up to 32,767 pixels from the corner of the screen. */
  drawLine(x0: i32, y0: i32, x1: i32, y1: i32, pixel: Pixel): void {
    __check((abs(x0) | abs(y0) | abs(x1) | abs(y1)) >>> 0 <= FARTHEST, "an end of this line is too far off the screen");
    if (abs(x1 - x0) >= abs(y1 - y0)) this.trace(x0, y0, x1, y1, false, bitsOf<Pixel>(pixel));
    else this.trace(y0, x0, y1, x1, true, bitsOf<Pixel>(pixel));
  }

  /** Fills a circle around the pixel (x, y). It is `2 * radius + 1` pixels wide. */
  fillCircle(x: i32, y: i32, radius: i32, pixel: Pixel): void {
    for (let down = 0, across = radius; down <= radius; down++) {
      while (across * across + down * down > radius * radius + radius) across--;
      this.fillRect(x - across, y + down, 2 * across + 1, 1, pixel);
      this.fillRect(x - across, y - down, 2 * across + 1, 1, pixel);
    }
  }

  /** Draws the outermost pixels of the circle that `fillCircle` fills. */
  drawCircle(x: i32, y: i32, radius: i32, pixel: Pixel): void {
    for (let near = 0, far = radius; near <= far; near++) {
      while (far >= near && far * far + near * near > radius * radius + radius) far--;
      if (far < near) break;
      this.plotMirrored(x, y, near, far, bitsOf<Pixel>(pixel));
      this.plotMirrored(x, y, far, near, bitsOf<Pixel>(pixel));
    }
  }

  /** Draws text from the line `y` down, with its left, middle or right at `x`. A `\n` starts a new line. */
  drawText(x: i32, y: i32, text: string, pixel: Pixel, font: Font = Font.builtIn, align: Align = Align.Left): void {
    // An index cannot show a font's further colours.
    for (let plane = isInteger<Pixel>() ? 0 : font.colors.length - 1; plane >= 0; plane--) {
      font.paint<Canvas<Pixel>>(
        this,
        x,
        y,
        text,
        align,
        plane,
        plane == 0 ? bitsOf<Pixel>(pixel) : (font.colors[plane] as i32),
        (canvas, color, plain): i32 => canvas.inkOf(color, plain),
        (canvas, left, top, bits, rows, value): void => canvas.paintStrip(left, top, bits, rows, value),
      );
    }
  }

  protected inkOf(color: i32, plain: i32): i32 {
    return isInteger<Pixel>() ? plain : color;
  }

  protected blit(x: i32, y: i32, bitmap: BitmapData): void {
    "use inline";
    const fillsRows = x == 0 && bitmap.width == this.width && y >= 0 && y + bitmap.height <= this.height;
    if (fillsRows && bitmap.isOpaque) {
      bitmap.pixels.load(this.addressOf(0, y));
    } else {
      const message = "a compressed bitmap must fill whole rows of the screen, and lie within it";
      __constantCheck(!bitmap.pixels.isCompressed, message);
      __check(!bitmap.pixels.isCompressed, message);
      this.blitClipped(x, y, bitmap);
    }
  }

  private blitClipped(x: i32, y: i32, bitmap: BitmapData): void {
    const left = max(x, 0);
    const top = max(y, 0);
    const bytes = (min(x + bitmap.width, this.width) - left) * bytesOf<Pixel>();
    if (bytes <= 0) return;
    let source = bitmap.pixels.address + ((top - y) * bitmap.width + left - x) * bytesOf<Pixel>();
    let target = this.addressOf(left, top);
    for (let rows = min(y + bitmap.height, this.height) - top; rows > 0; rows--) {
      if (bitmap.isOpaque) __gbats_copy(target, __readOnly(source), bytes);
      else copyOpaquePixels<Pixel>(target, source, bytes);
      source += bitmap.width * bytesOf<Pixel>();
      target += this.width * bytesOf<Pixel>();
    }
  }

  /** Steps along the longer axis, on screen only. The other coordinate is rounded as if the line were not clipped. */
  private trace(from: i32, sideFrom: i32, to: i32, sideTo: i32, isSteep: boolean, value: i32): void {
    const length = abs(to - from);
    const rise = abs(sideTo - sideFrom);
    const start = min(from, to);
    const sideStep = from < to == sideFrom < sideTo ? 1 : -1;
    const last = min(start + length, (isSteep ? this.height : this.width) - 1);
    let side = from < to ? sideFrom : sideTo;
    let error = length >> 1;
    if (last < 0) return;
    if (start < 0) {
      const total = (error + -start * rise) as u32;
      side += sideStep * ((total / (length as u32)) as i32);
      error = (total % (length as u32)) as i32;
    }
    for (let along = max(start, 0); along <= last; along++) {
      if (isSteep) this.plot(side, along, value);
      else this.plot(along, side, value);
      error += rise;
      if (error >= length) {
        error -= length;
        side += sideStep;
      }
    }
  }

  private plotMirrored(x: i32, y: i32, across: i32, down: i32, value: i32): void {
    this.plot(x + across, y + down, value);
    this.plot(x - across, y + down, value);
    this.plot(x + across, y - down, value);
    this.plot(x - across, y - down, value);
  }

  protected paintStrip(left: i32, top: i32, bits: usize, rows: i32, value: i32): void {
    for (let row = 0; row < rows; row++) {
      for (let x = left, rest: i32 = load<u8>(bits + row); rest != 0; x++, rest >>= 1) {
        if (rest & 1) this.plot(x, top + row, value);
      }
    }
  }

  private plot(x: i32, y: i32, value: i32): void {
    "use inline";
    if (!this.contains(x, y)) return;
    if (isInteger<Pixel>()) storeVideoByte(this.addressOf(x, y), value);
    else __storeVolatile<u16>(this.addressOf(x, y), value as u16);
  }

  private fillRun(address: usize, count: i32, value: i32): void {
    "use inline";
    if (isInteger<Pixel>()) __gbats_fill(address, value, count);
    else __gbats_fill16(address, value, count * 2);
  }

  private contains(x: i32, y: i32): boolean {
    "use inline";
    return (x as u32) < (this.width as u32) && (y as u32) < (this.height as u32);
  }

  private addressOf(x: i32, y: i32): usize {
    "use inline";
    return this.address + (y * this.width + x) * bytesOf<Pixel>();
  }
}

function bytesOf<Pixel>(): i32 {
  return isInteger<Pixel>() ? 1 : (sizeof<Color>() as i32);
}

function bitsOf<Pixel>(pixel: Pixel): i32 {
  "use inline";
  const bits = changetype<i32>(pixel);
  if (isInteger<Pixel>()) __constantCheck((bits as u32) < 256, "a palette index is from 0 to 255");
  return bits;
}

function copyOpaquePixels<Pixel>(target: usize, source: usize, bytes: i32): void {
  for (let at = 0; at < bytes; at += bytesOf<Pixel>()) {
    if (isInteger<Pixel>()) {
      const index: i32 = load<u8>(source + at);
      if (index != 0) storeVideoByte(target + at, index);
    } else {
      const color = load<i16>(source + at);
      if (color >= 0) __storeVolatile<i16>(target + at, color);
    }
  }
}
