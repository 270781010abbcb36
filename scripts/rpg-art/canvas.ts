// A picture to paint pixel art on. Colours are 0xrrggbb.
import { PNG } from "pngjs";

export const INK = 0x282040;

type Paint = number | ((x: number, y: number) => number | undefined);

/** From 0 up to 1, and always the same for the same place. */
export function noise(x: number, y: number): number {
  const mixed = Math.imul(Math.imul(x + 17, 0x9e3779b1) ^ Math.imul(y + 5, 0x85ebca6b), 0x2c1b3c6d);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x297a2d39) >>> 0) / 2 ** 32;
}

/** The colour that is `amount` of the way along a ramp. */
export const along = (ramp: number[], amount: number) =>
  ramp[Math.max(0, Math.min(ramp.length - 1, Math.floor(amount * ramp.length)))];

export class Canvas {
  readonly width: number;
  readonly height: number;
  private readonly pixels: (number | undefined)[] = [];

  constructor(width = 16, height = width) {
    this.width = width;
    this.height = height;
  }

  /** Pictures of one size, side by side. */
  static strip(frames: Canvas[]): Canvas {
    const sheet = new Canvas(frames[0].width * frames.length, frames[0].height);
    frames.forEach((frame, index) => sheet.paste(frame, index * frame.width, 0));
    return sheet;
  }

  private has(x: number, y: number): boolean {
    return x >= 0 && y >= 0 && x < this.width && y < this.height;
  }

  at(x: number, y: number): number | undefined {
    return this.has(x, y) ? this.pixels[y * this.width + x] : undefined;
  }

  rect(left: number, top: number, width: number, height: number, paint: Paint): this {
    for (let y = top; y < top + height; y++) {
      for (let x = left; x < left + width; x++) {
        const color = typeof paint === "number" ? paint : paint(x, y);
        if (color !== undefined && this.has(x, y)) this.pixels[y * this.width + x] = color;
      }
    }
    return this;
  }

  fill(paint: Paint): this {
    return this.rect(0, 0, this.width, this.height, paint);
  }

  /** An ellipse that is lit from the top left, by a ramp from dark to light. */
  ball(middleX: number, middleY: number, radiusX: number, radiusY: number, ramp: number[], grain = 0): this {
    return this.fill((x, y) => {
      const [u, v] = [(x + 0.5 - middleX) / radiusX, (y + 0.5 - middleY) / radiusY];
      const light = 1 - Math.hypot(u + 0.3, v + 0.45) / 1.55 + grain * (noise(x >> 1, y) - 0.5);
      return Math.hypot(u, v) <= 1 ? along(ramp, light) : undefined;
    });
  }

  polygon(corners: number[], paint: Paint): this {
    return this.fill((x, y) => {
      let isInside = false;
      for (let index = 0; index < corners.length; index += 2) {
        const [x1, y1, x2, y2] = [0, 1, 2, 3].map((step) => corners[(index + step) % corners.length]);
        if (y1 > y !== y2 > y && x + 0.5 < x1 + ((y + 0.5 - y1) * (x2 - x1)) / (y2 - y1)) isInside = !isInside;
      }
      if (!isInside) return undefined;
      return typeof paint === "number" ? paint : paint(x, y);
    });
  }

  /** Rows of letters, with white space between the rows. */
  stamp(left: number, top: number, art: string, colors: Record<string, number>): this {
    const rows = art.trim().split(/\s+/);
    return this.rect(left, top, this.width, rows.length, (x, y) => colors[rows[y - top][x - left]]);
  }

  paste(other: Canvas, left = 0, top = 0): this {
    return this.rect(left, top, other.width, other.height, (x, y) => other.at(x - left, y - top));
  }

  /** Makes the right half a reflection of the left. */
  mirror(): this {
    return this.fill((x, y) => (x >= this.width / 2 ? this.at(this.width - 1 - x, y) : undefined));
  }

  outline(color = INK): this {
    const old = new Canvas(this.width, this.height).paste(this);
    const touches = (x: number, y: number) =>
      old.at(x - 1, y) ?? old.at(x + 1, y) ?? old.at(x, y - 1) ?? old.at(x, y + 1);
    return this.fill((x, y) => (old.at(x, y) === undefined && touches(x, y) !== undefined ? color : undefined));
  }

  png(): Buffer {
    const image = new PNG({ width: this.width, height: this.height });
    this.pixels.forEach((color = 0, index) => image.data.writeUInt32BE(color * 256 + 255, index * 4));
    return PNG.sync.write(image);
  }
}
