import { Body, Camera, fixed, includeSound, includeSprites, Key, keys, Sprite, Walls } from "gbats";

const SPEED = 1.5;
const GRAVITY = 0.25;
const JUMP = -4.5;
const jumpSound = includeSound("./jump.wav");

/** The player. What collides is a little smaller than its 16×16 picture. */
export class Fox {
  readonly body: Body;
  fall = fixed(0);
  private readonly sprite = new Sprite(includeSprites("./fox.aseprite"));

  constructor(walls: Walls, x: i32, y: i32) {
    this.body = new Body(walls, x + 4, y + 2, 8, 14);
    this.sprite.play("idle");
  }

  update(): void {
    const { body } = this;
    const direction = keys.axisX();
    body.move(fixed(SPEED).mul(direction), 0);
    body.x = body.x.max(4);

    const isStanding = body.onGround;
    if (!isStanding) this.fall = this.fall.add(GRAVITY).min(5);
    else if (keys.pressed(Key.A)) this.jump();
    // Letting go early makes a lower jump.
    if (keys.released(Key.A)) this.fall = this.fall.max(JUMP / 2);
    body.move(0, this.fall);
    if (body.blockedY) this.fall = fixed(0);

    if (direction != 0) this.sprite.flipX = direction < 0;
    this.sprite.play(!isStanding ? "jump" : direction != 0 ? "run" : "idle");
  }

  jump(): void {
    this.fall = fixed(JUMP);
    jumpSound.play(60);
  }

  draw(camera: Camera): void {
    camera.draw(this.sprite, this.body.x.sub(4), this.body.y.sub(2));
  }
}
