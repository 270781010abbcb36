import { Background, ScrollingLayer } from "../graphics/background";
import { Sprite } from "../graphics/sprite";
import { Numeric } from "../math/editor-types";
import { Fixed, fixed } from "../math/fixed";
import { Action, cancelIfSet, isRunning } from "./action";
import { Ease, EASE_BITS, eased } from "./easing";

const HALF_WIDTH = 120;
const HALF_HEIGHT = 80;
const FRACTION_BITS = 8;
/** Further than any map reaches, and near enough that a difference of two places fits 32 bits. */
const FAR = 1 << 20;

/** A background that a camera scrolls. */
class Attachment {
  constructor(
    readonly background: ScrollingLayer,
    readonly factorX: Fixed,
    readonly factorY: Fixed,
    public next: Attachment | null,
  ) {}
}

/** The part of a world that the screen shows. It scrolls the backgrounds that are added to it. */
export class Camera {
  /** How slowly `follow` catches up: in each frame it covers 1 / (lag + 1) of the way. */
  lag: i32 = 0;
  /** How far to the left or right of the middle of the screen what it follows may go before it moves. */
  slackX: i32 = 0;
  /** As `slackX`, up and down. */
  slackY: i32 = 0;

  /** @internal The middle of the screen, with `FRACTION_BITS` bits of fraction. */
  centerX: i32 = HALF_WIDTH << FRACTION_BITS;
  /** @internal */
  centerY: i32 = HALF_HEIGHT << FRACTION_BITS;
  private left: i32 = 0;
  private top: i32 = 0;
  private shakeX: i32 = 0;
  private shakeY: i32 = 0;
  /** How far the middle may go, with the same fraction. */
  private leastX: i32 = -FAR << FRACTION_BITS;
  private mostX: i32 = FAR << FRACTION_BITS;
  private leastY: i32 = -FAR << FRACTION_BITS;
  private mostY: i32 = FAR << FRACTION_BITS;
  private hasMoved: boolean = false;
  private attachments: Attachment | null = null;
  private pan: Action | null = null;
  private shaking: Action | null = null;

  /** Given a world's size in pixels, as in `new Camera(map.width, map.height)`, it stays within that. */
  constructor(width: i32 = 0, height: i32 = 0) {
    if (width > 0 && height > 0) this.setBounds(0, 0, width, height);
  }

  /** The world's column of pixels that is at the left of the screen. */
  get x(): i32 {
    return this.left;
  }

  /** The world's row of pixels that is at the top of the screen. */
  get y(): i32 {
    return this.top;
  }

  /** Keeps the screen within a rectangle of the world. One that is smaller than the screen is shown in its middle. */
  setBounds(x: i32, y: i32, width: i32, height: i32): void {
    const insetX = min(HALF_WIDTH, width >> 1);
    const insetY = min(HALF_HEIGHT, height >> 1);
    this.leastX = (x + insetX) << FRACTION_BITS;
    this.leastY = (y + insetY) << FRACTION_BITS;
    this.mostX = this.leastX + (max(width - 2 * HALF_WIDTH, 0) << FRACTION_BITS);
    this.mostY = this.leastY + (max(height - 2 * HALF_HEIGHT, 0) << FRACTION_BITS);
    this.place(this.centerX, this.centerY);
  }

  /**
   * Scrolls a background from now on, until it is disposed of. With a parallax of 0.5 it moves half as far, and so seems
   * distant. A map's layer also keeps the parallax that it has in Tiled.
   */
  add(background: ScrollingLayer, parallaxX: fx32 = 1, parallaxY: fx32 = parallaxX): void {
    const added = new Attachment(background, fixed<fx32>(parallaxX), fixed<fx32>(parallaxY), null);
    for (let old = this.attachments, last = added; old != null; old = old.next) {
      if (old.background == background || old.background.number < 0) continue;
      last = last.next = new Attachment(old.background, old.factorX, old.factorY, null);
    }
    this.attachments = added;
    this.place(this.centerX, this.centerY);
  }

  /** Moves towards having the world's point (x, y) in the middle. Call it in each frame. It gives way to `panTo`. */
  follow<X extends Numeric, Y extends Numeric>(x: X, y: Y): void {
    "use inline";
    this.approach(fixed<X>(x).floor(), fixed<Y>(y).floor());
  }

  /** Puts the world's point (x, y) in the middle at once, as far as the bounds allow. */
  jumpTo<X extends Numeric, Y extends Numeric>(x: X, y: Y): void {
    "use inline";
    this.jump(fixed<X>(x).floor(), fixed<Y>(y).floor());
  }

  /** As `jumpTo`, over `frames` frames. */
  panTo<X extends Numeric, Y extends Numeric>(x: X, y: Y, frames: i32, ease: Ease = Ease.InOutQuad): Action {
    "use inline";
    return this.startPan(fixed<X>(x).floor(), fixed<Y>(y).floor(), frames, ease);
  }

  /** Jolts it by up to `pixels` each way, less and less over `frames` frames. This may go past its bounds. */
  shake(pixels: i32 = 3, frames: i32 = 16): Action {
    cancelIfSet(this.shaking);
    const shake = new Shake(this, pixels, frames);
    this.shaking = shake;
    return shake;
  }

  /** Draws a sprite with its top left corner at the world's point (x, y). */
  draw<X extends Numeric, Y extends Numeric>(sprite: Sprite, x: X, y: Y): void {
    "use inline";
    sprite.draw(fixed<X>(x).floor() - this.left, fixed<Y>(y).floor() - this.top);
  }

  /** @internal */
  place(centerX: i32, centerY: i32): void {
    this.centerX = this.boundedX(centerX);
    this.centerY = this.boundedY(centerY);
    this.left = rounded(this.centerX) - HALF_WIDTH + this.shakeX;
    this.top = rounded(this.centerY) - HALF_HEIGHT + this.shakeY;
    for (let attachment = this.attachments; attachment != null; attachment = attachment.next) {
      const background = attachment.background;
      const x = scaled(this.left, attachment.factorX);
      const y = scaled(this.top, attachment.factorY);
      if (background instanceof Background) (background as Background).viewFrom(x, y);
      else background.scrollTo(x, y);
    }
  }

  /** @internal */
  displace(x: i32, y: i32): void {
    this.shakeX = x;
    this.shakeY = y;
    this.place(this.centerX, this.centerY);
  }

  private approach(x: i32, y: i32): void {
    if (isRunning(this.pan)) return;
    // A scene opens on its hero.
    if (!this.hasMoved) return this.jump(x, y);
    const goalX = this.boundedX(within(this.centerX, x, this.slackX));
    const goalY = this.boundedY(within(this.centerY, y, this.slackY));
    this.place(this.towards(this.centerX, goalX), this.towards(this.centerY, goalY));
  }

  private jump(x: i32, y: i32): void {
    cancelIfSet(this.pan);
    this.hasMoved = true;
    this.place(x << FRACTION_BITS, y << FRACTION_BITS);
  }

  private startPan(x: i32, y: i32, frames: i32, ease: Ease): Action {
    cancelIfSet(this.pan);
    this.hasMoved = true;
    const pan = new Pan(this, this.boundedX(x << FRACTION_BITS), this.boundedY(y << FRACTION_BITS), frames, ease);
    this.pan = pan;
    return pan;
  }

  private towards(from: i32, goal: i32): i32 {
    const step = this.lag > 0 ? (goal - from) / (this.lag + 1) : 0;
    return step == 0 ? goal : from + step;
  }

  private boundedX(x: i32): i32 {
    return min(max(x, this.leastX), this.mostX);
  }

  private boundedY(y: i32): i32 {
    return min(max(y, this.leastY), this.mostY);
  }
}

function rounded(value: i32): i32 {
  return (value + (1 << (FRACTION_BITS - 1))) >> FRACTION_BITS;
}

function scaled(value: i32, factor: Fixed): i32 {
  return (((value as i64) * (factor.raw as i64)) >> 12) as i32;
}

/** The place nearest to `center` that is within `slack` pixels of the pixel `target`. */
function within(center: i32, target: i32, slack: i32): i32 {
  return min(max(center, (target - slack) << FRACTION_BITS), (target + slack) << FRACTION_BITS);
}

class Pan extends Action {
  private frame: i32 = 0;
  private readonly fromX: i32;
  private readonly fromY: i32;

  constructor(
    private readonly camera: Camera,
    private readonly toX: i32,
    private readonly toY: i32,
    private readonly frames: i32,
    private readonly ease: Ease,
  ) {
    super();
    this.fromX = camera.centerX;
    this.fromY = camera.centerY;
  }

  protected advance(): void {
    const progress = eased(this.ease, ++this.frame, this.frames);
    this.camera.place(between(this.fromX, this.toX, progress), between(this.fromY, this.toY, progress));
    if (this.frame >= this.frames) this.finish(0);
  }
}

function between(from: i32, to: i32, progress: i32): i32 {
  return from + (((((to - from) as i64) * (progress as i64)) >> (EASE_BITS as i64)) as i32);
}

/** It follows a pattern, so that a shake does not change what `random` gives the game. */
class Shake extends Action {
  private frame: i32 = 0;

  constructor(
    private readonly camera: Camera,
    private readonly pixels: i32,
    private readonly frames: i32,
  ) {
    super();
  }

  protected advance(): void {
    const frame = this.frame++;
    if (frame >= this.frames) return this.finish(0);
    const reach = (this.pixels * (this.frames - frame) + this.frames - 1) / this.frames;
    this.camera.displace(frame & 2 ? -reach : reach, (frame + 1) & 2 ? -reach : reach);
  }

  protected finish(result: i32): void {
    if (!this.done) this.camera.displace(0, 0);
    super.finish(result);
  }
}
