export const SCREEN_WIDTH = 240;
export const SCREEN_HEIGHT = 160;
export const CYCLES_PER_FRAME = 280_896;
export const CYCLES_PER_SECOND = 2 ** 24;

/** A picture of the console's screen. */
export class Screen {
  /** Red, green, blue and alpha bytes, row by row. */
  readonly rgba: Uint8Array<ArrayBuffer>;

  constructor(rgba: Uint8Array<ArrayBuffer>) {
    this.rgba = rgba;
  }

  /** The pixel as the console's 15-bit colour: red in the low five bits, then green, then blue. */
  colorAt(x: number, y: number): number {
    if (!(x >= 0 && x < SCREEN_WIDTH && y >= 0 && y < SCREEN_HEIGHT)) {
      throw new RangeError(`(${x}, ${y}) is outside the screen`);
    }
    const at = (y * SCREEN_WIDTH + x) * 4;
    return (this.rgba[at] >> 3) | ((this.rgba[at + 1] >> 3) << 5) | ((this.rgba[at + 2] >> 3) << 10);
  }

  /** Where a 15-bit colour is, row by row. */
  find(color: number): { x: number; y: number }[] {
    const places = [];
    for (let y = 0; y < SCREEN_HEIGHT; y++) {
      for (let x = 0; x < SCREEN_WIDTH; x++) if (this.colorAt(x, y) === color) places.push({ x, y });
    }
    return places;
  }
}
