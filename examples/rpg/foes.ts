// The foes. Each one's behaviour is a generator, which yields once a frame.
import { Color, includeSprites, noise, Note, random, Sprite, square2 } from "gbats";
import { Actor, animated, Coin, things, Walker, Wisp } from "./actors";
import { progress } from "./progress";
import type { Scene } from "./scene";
import { GOLD, INK, text } from "./ui";

const sheet = includeSprites("./art/foes.png", { width: 16, animations: { slime: [0, 1, 2, 3], bat: [4, 5, 6, 7] } });
export const gloomSheet = includeSprites("./art/gloom.png", { width: 64, animations: { fly: [0, 1, 2, 3] } });

function* wait(frames: number) {
  while (frames-- > 0) yield;
}

export abstract class Foe extends Walker {
  protected readonly script = this.behave();

  constructor(
    scene: Scene,
    sprite: Sprite,
    x: fx32,
    y: fx32,
    public health: i32,
    private readonly radius = 10,
  ) {
    super(scene, sprite, x, y);
  }

  protected abstract behave(): Generator<undefined, void>;

  override update() {
    const { hero } = this.scene;
    this.act();
    if (this.dazed > 0) this.dazed--;
    else if (hero.sword.swing > 0 && this.isNear(hero.sword, this.radius + 6)) this.hurt();
    else if (this.isNear(hero, this.radius)) hero.hurt(this);
  }

  protected act() {
    if (this.dazed > 10) this.stagger(2.5);
    else this.script.next();
  }

  protected hurt() {
    this.health -= progress.power;
    this.knockBack(this.scene.hero, 20);
    noise.play(Note.C4, 8);
    if (this.health > 0) return;
    this.isGone = true;
    new Wisp(this.scene, "puff", this.x, this.y);
    new Coin(this.scene, this.x, this.y);
  }

  protected *charge(angle: fx32, speed: fx32, frames: number) {
    const dx = Math.cos(angle) * speed;
    const dy = Math.sin(angle) * speed;
    while (frames-- > 0) {
      this.move(dx, dy);
      yield;
    }
  }
}

export class Slime extends Foe {
  constructor(scene: Scene, x: number, y: number) {
    super(scene, animated(sheet, "slime"), x, y, 3);
  }

  protected *behave() {
    while (true) {
      yield* wait(random.between(20, 50));
      const { hero } = this.scene;
      yield* this.charge(this.isNear(hero, 64) ? this.angleTo(hero) : random.below(7), 0.75, 24);
    }
  }
}

export class Bat extends Foe {
  constructor(scene: Scene, x: number, y: number) {
    super(scene, animated(sheet, "bat"), x, y, 2);
  }

  protected *behave() {
    while (true) {
      while (!this.isNear(this.scene.hero, 72)) yield;
      yield* this.charge(this.angleTo(this.scene.hero), 1.4, 36);
      yield* this.charge(random.below(7), 0.5, 40);
    }
  }
}

class Orb extends Actor {
  private readonly dx: fx32;
  private readonly dy: fx32;

  constructor(
    private readonly source: Foe,
    angle: fx32,
    speed: fx32,
  ) {
    super(source.scene, animated(things, "orb"), source.x, source.y);
    this.dx = Math.cos(angle) * speed;
    this.dy = Math.sin(angle) * speed;
  }

  override update() {
    const { hero, walls } = this.scene;
    this.x += this.dx;
    this.y += this.dy;
    this.isGone = walls.overlaps(this.x, this.y);
    if (this.isNear(hero, 6)) hero.hurt(this);
  }

  override draw() {
    if (this.source.health <= 0) this.isGone = true;
    else super.draw();
  }
}

const GLOOM_HEALTH = 32;

/** The boss. When half its health is gone it turns red, and fires more. */
export class Gloom extends Foe {
  constructor(scene: Scene, x: number, y: number) {
    super(scene, animated(gloomSheet, "fly"), x, y, GLOOM_HEALTH, 16);
  }

  private get isAngry() {
    return this.health <= GLOOM_HEALTH / 2;
  }

  protected *behave() {
    const { hero, map } = this.scene;
    const lair = map.object("lair");
    this.showHealth();
    for (let side = 1; ; side = -side) {
      yield* this.glideTo(lair.x + side * 56, lair.y);
      for (let shot = 0; shot < (this.isAngry ? 5 : 3); shot++) {
        new Orb(this, this.angleTo(hero), 1.5);
        square2.play(Note.E5, 4);
        yield* wait(24);
      }
      yield* this.glideTo(lair.x, lair.y + 8);
      yield* this.ring(this.isAngry ? 12 : 8);
      this.sprite.palette.flash(20);
      yield* wait(30);
      yield* this.charge(this.angleTo(hero), 2.5, 24);
      yield* wait(60);
    }
  }

  private *glideTo(x: fx32, y: fx32) {
    for (let left = 48; left > 0; left--) {
      this.move((x - this.x) / 14, (y - this.y) / 14);
      yield;
    }
  }

  private *ring(count: number) {
    const turn: fx32 = 2 * Math.PI;
    for (let orb = 0; orb < count; orb++) {
      new Orb(this, (turn * orb) / count, 1);
      yield* wait(2);
    }
  }

  /** It is too heavy to be knocked back. */
  protected override act() {
    this.script.next();
  }

  protected override hurt() {
    this.health -= progress.power;
    this.dazed = 30;
    noise.play(Note.C3, 10);
    if (this.isAngry) this.sprite.palette.tint(Color.RED, 5);
    this.showHealth();
  }

  private showHealth() {
    text.fillRect(54, 148, GLOOM_HEALTH * 4 + 4, 7, INK);
    text.fillRect(56, 150, Math.max(this.health, 0) * 4, 3, GOLD);
  }
}
