// A balloon flight over an affine background. Left and Right turn, Up and Down climb and sink; hold A to look down.
import { AffineBackground, Background, includeAffineBackground, includeBackground, includeSprites } from "gbats";
import { clamp, Color, cos, Key, keys, nextFrame, scanlines, screen, sin } from "gbats";

const sky = new Background(includeBackground("./sky.png"));
const island = new AffineBackground(includeAffineBackground("./island.png"));
const balloon = includeSprites("./balloon.png");

export function main() {
  let x: fx32 = 512;
  let y: fx32 = 900;
  let heading = 270;
  let height = 48;
  screen.backdrop = Color.hex(0x2868b8);

  for (let time = 0; ; time++) {
    heading = (heading + keys.axisX() + 360) % 360;
    height = clamp(height - keys.axisY(), 16, 120);
    x = clamp(x + cos(heading).valueOf(), 0, island.image.size);
    y = clamp(y + sin(heading).valueOf(), 0, island.image.size);

    sky.visible = !keys.held(Key.A);
    if (sky.visible) {
      // The sky repeats three times in a full turn.
      sky.scrollX = (heading * 3 * sky.image.width) / 360;
      scanlines.perspective(island, x, y, heading, height);
    } else {
      // From above, the island turns so that the way ahead is up.
      scanlines.stop();
      island.pin(x, y);
      island.transform(270 - heading, (40 as fx32) / height);
    }
    balloon.draw(104, 60 + Math.round(3 * sin(time * 3).valueOf()));
    nextFrame();
  }
}
