// A balloon flight over an affine background. Left and Right turn, Up and Down climb and sink; hold A to look down.
import { AffineBackground, Background, includeAffineBackground, includeBackground, includeSprites } from "gbats";
import { clamp, Color, cos, fixed, Key, keys, nextFrame, scanlines, screen, sin } from "gbats";

const sky = new Background(includeBackground("./sky.png"));
const island = new AffineBackground(includeAffineBackground("./island.png"));
const balloon = includeSprites("./balloon.png");

export function main(): void {
  let x = fixed(512);
  let y = fixed(900);
  let heading = 270;
  let height = 48;
  screen.backdrop = Color.hex(0x2868b8);

  for (let time = 0; ; time++) {
    heading = (heading + keys.axisX() + 360) % 360;
    height = clamp(height - keys.axisY(), 16, 120);
    x = x.add(cos(heading)).clamp(0, island.image.size);
    y = y.add(sin(heading)).clamp(0, island.image.size);

    sky.visible = !keys.held(Key.A);
    if (sky.visible) {
      // The sky repeats three times in a full turn.
      sky.scrollX = (heading * 3 * sky.image.width) / 360;
      scanlines.perspective(island, x, y, heading, height);
    } else {
      // From above, the island turns so that the way ahead is up.
      scanlines.stop();
      island.pin(x, y);
      island.transform(270 - heading, fixed(40).div(height));
    }
    balloon.draw(
      104,
      60 +
        sin(time * 3)
          .mul(3)
          .round(),
    );
    nextFrame();
  }
}
