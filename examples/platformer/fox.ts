import { Body, Camera, includeSound, includeSprites, Key, keys, Sprite, Walls } from "gbats";

const SPEED: fx32 = 1.5;
const GRAVITY = 0.25;
const JUMP = -4.5;
const jumpSound = includeSound("./jump.wav");

/** The player. What collides is a little smaller than its 16×16 picture. */
export class Fox {
  readonly body: Body;
  fall: fx32 = 0;
  private readonly sprite = new Sprite(includeSprites("./fox.aseprite"));

  constructor(walls: Walls, x: number, y: number) {
    this.body = new Body(walls, x + 4, y + 2, 8, 14);
    this.sprite.play("idle");
  }

  update() {
    const { body } = this;
    const direction = keys.axisX();
    body.move(SPEED * direction, 0);
    body.x = Math.max(body.x, 4);

    const isStanding = body.onGround;
    if (!isStanding) this.fall = Math.min(this.fall + GRAVITY, 5);
    else if (keys.pressed(Key.A)) this.jump();
    // Letting go early makes a lower jump.
    if (keys.released(Key.A)) this.fall = Math.max(this.fall, JUMP / 2);
    body.move(0, this.fall);
    if (body.blockedY) this.fall = 0;

    if (direction !== 0) this.sprite.flipX = direction < 0;
    this.sprite.play(!isStanding ? "jump" : direction !== 0 ? "run" : "idle");
  }

  jump() {
    this.fall = JUMP;
    jumpSound.play(60);
  }

  draw(camera: Camera) {
    camera.draw(this.sprite, this.body.x - 4, this.body.y - 2);
  }
}
