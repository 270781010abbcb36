// What stands or moves in a scene, other than the hero and the foes.
import { Body, includeSprites, Note, Sprite, SpriteSheet, square1 } from "gbats";
import { progress } from "./progress";
import type { Scene } from "./scene";

export const things = includeSprites("./art/things.png", {
  width: 16,
  animations: { coin: [0, 1, 2, 3], flame: [4, 5, 6, 7], orb: [8, 9], puff: [10, 11, 12], spark: [13, 14] },
});

export function animated(sheet: SpriteSheet, animation: string) {
  const sprite = new Sprite(sheet);
  sprite.play(animation);
  return sprite;
}

export class Actor {
  isGone = false;
  /** What happens when the hero presses A beside it. */
  talk?: () => Promise<void>;

  /** `x` and `y` are its middle. */
  constructor(
    readonly scene: Scene,
    readonly sprite: Sprite,
    public x: fx32,
    public y: fx32,
  ) {
    scene.actors.push(this);
  }

  /** Runs in each frame, except during a cutscene. */
  update() {}

  draw() {
    const { sprite } = this;
    sprite.depth = Math.floor(this.y);
    this.scene.camera.draw(sprite, this.x - (sprite.sheet.width >> 1), this.y - (sprite.sheet.height >> 1));
  }

  isNear(other: Actor, reach: number) {
    return Math.abs(other.x - this.x) < reach && Math.abs(other.y - this.y) < reach;
  }

  angleTo(other: Actor): fx32 {
    return Math.atan2(other.y - this.y, other.x - this.x);
  }
}

/** An actor that walls stop, and that a blow knocks back. */
export class Walker extends Actor {
  private readonly body = new Body(this.scene.walls, this.x - 5, this.y - 1, 10, 8);
  private knockAngle: fx32 = 0;
  /** Frames for which it still blinks, and cannot be hurt. */
  protected dazed: i32 = 0;

  protected move(dx: fx32, dy: fx32) {
    this.body.move(dx, dy);
    this.x = this.body.x + 5;
    this.y = this.body.y + 1;
  }

  keepAbove(y: number) {
    if (this.y > y) this.move(0, y - this.y);
  }

  protected knockBack(source: Actor, frames: number) {
    this.knockAngle = source.angleTo(this);
    this.dazed = frames;
  }

  protected stagger(speed: fx32) {
    this.move(Math.cos(this.knockAngle) * speed, Math.sin(this.knockAngle) * speed);
  }

  override draw() {
    if (this.dazed % 4 < 2 || this.scene.isInCutscene) super.draw();
  }
}

/** A puff of smoke or a spark, which drifts up and is gone. */
export class Wisp extends Actor {
  constructor(
    scene: Scene,
    animation: "puff" | "spark",
    x: fx32,
    y: fx32,
    private frames: i32 = 18,
  ) {
    super(scene, animated(things, animation), x, y);
  }

  // It moves as it is drawn, and so goes on during cutscenes.
  override draw() {
    this.y -= 0.25;
    this.isGone = --this.frames === 0;
    super.draw();
  }
}

export class Coin extends Actor {
  constructor(scene: Scene, x: fx32, y: fx32) {
    super(scene, animated(things, "coin"), x, y);
  }

  override update() {
    const { hero } = this.scene;
    if (!this.isNear(hero, 32)) return;
    this.x += (hero.x - this.x) / 12;
    this.y += (hero.y - this.y) / 12;
    if (!this.isNear(hero, 6)) return;
    this.isGone = true;
    progress.coins += 3;
    square1.playTune([Note.B5, Note.E6], 4);
  }
}
