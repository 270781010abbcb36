import { Fixed, fixed, includeSound, includeSprites, Key, keys, MapLayer, Rect, Sprite } from "gbats";

const SPEED = 1.5;
const GRAVITY = 0.25;
const JUMP = -4.5;
const jumpSound = includeSound("./jump.wav");

/** The player. `x` and `y` are the corner of its 16×16 picture; what collides is a little smaller. */
export class Fox {
  x: Fixed;
  y: Fixed;
  fall = fixed(0);
  private readonly sprite = new Sprite(includeSprites("./fox.aseprite"));

  constructor(
    private readonly ground: MapLayer,
    x: i32,
    y: i32,
  ) {
    this.x = fixed(x);
    this.y = fixed(y);
    this.sprite.play("idle");
  }

  get body(): Rect {
    return new Rect(this.x.floor() + 4, this.y.floor() + 2, 8, 14);
  }

  update(): void {
    const direction = keys.axisX();
    const x = this.x.add(fixed(SPEED).mul(direction)).clamp(0, this.ground.width - 16);
    if (this.fits(x, this.y)) this.x = x;

    const isStanding = !this.fits(this.x, this.y.add(1));
    if (!isStanding) this.fall = this.fall.add(GRAVITY).min(5);
    else if (keys.pressed(Key.A)) this.jump();
    // Letting go early makes a lower jump.
    if (keys.released(Key.A)) this.fall = this.fall.max(JUMP / 2);
    let y = this.y.add(this.fall);
    if (!this.fits(this.x, y)) {
      while (!this.fits(this.x, y)) y = fixed(y.floor() - this.fall.sign());
      this.fall = fixed(0);
    }
    this.y = y;

    if (direction != 0) this.sprite.flipX = direction < 0;
    this.sprite.play(!isStanding ? "jump" : direction != 0 ? "run" : "idle");
  }

  jump(): void {
    this.fall = fixed(JUMP);
    jumpSound.play(60);
  }

  draw(cameraX: i32, cameraY: i32): void {
    this.sprite.draw(this.x.floor() - cameraX, this.y.floor() - cameraY);
  }

  private fits(x: Fixed, y: Fixed): boolean {
    const isSolid = (dx: i32, dy: i32) => this.ground.tileAt(x.floor() + dx, y.floor() + dy).type == "solid";
    return !(isSolid(4, 2) || isSolid(11, 2) || isSolid(4, 15) || isSolid(11, 15));
  }
}
