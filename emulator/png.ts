import { PNG } from "pngjs";
import { SCREEN_HEIGHT, SCREEN_WIDTH, type Screen } from "./screen.ts";

/** The screen, or several side by side, as a PNG file, each pixel `scale` times as wide and high. */
export function encodePng(screen: Screen | readonly Screen[], scale = 1): Uint8Array {
  const screens = [screen].flat();
  const png = new PNG({ width: screens.length * SCREEN_WIDTH * scale, height: SCREEN_HEIGHT * scale });
  for (let y = 0; y < png.height; y++) {
    for (let x = 0; x < png.width; x++) {
      const column = Math.floor(x / scale);
      const from = (Math.floor(y / scale) * SCREEN_WIDTH + (column % SCREEN_WIDTH)) * 4;
      png.data.set(screens[Math.floor(column / SCREEN_WIDTH)].rgba.subarray(from, from + 4), (y * png.width + x) * 4);
    }
  }
  return PNG.sync.write(png, { colorType: 2 });
}
