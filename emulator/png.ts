import { PNG } from "pngjs";
import { SCREEN_HEIGHT, SCREEN_WIDTH, type Screen } from "./screen.ts";

/** The screen as a PNG file, each pixel `scale` times as wide and high. */
export function encodePng(screen: Screen, scale = 1): Uint8Array {
  const png = new PNG({ width: SCREEN_WIDTH * scale, height: SCREEN_HEIGHT * scale });
  for (let y = 0; y < png.height; y++) {
    for (let x = 0; x < png.width; x++) {
      const from = (Math.floor(y / scale) * SCREEN_WIDTH + Math.floor(x / scale)) * 4;
      png.data.set(screen.rgba.subarray(from, from + 4), (y * png.width + x) * 4);
    }
  }
  return PNG.sync.write(png, { colorType: 2 });
}
