// The player: the pad walks, A talks or swings the sword, B drinks a potion, and Start pauses.
import { includeSprites, Key, keys, noise, Note, Sprite, square1 } from "gbats";
import { Actor, Walker, Wisp } from "./actors";
import { progress, slot } from "./progress";
import type { Scene } from "./scene";
import { dialogue, menu } from "./ui";

const sheet = includeSprites("./art/hero.png", {
  width: 16,
  frameTime: 130,
  animations: { down: [1, 0, 2, 0], up: [4, 3, 5, 3], side: [7, 6, 8, 6] },
});
const slash = includeSprites("./art/slash.png", { width: 32 });

const FACINGS = {
  right: { dx: 1, dy: 0, degrees: 0, walk: "side", stand: 6 },
  down: { dx: 0, dy: 1, degrees: 90, walk: "down", stand: 0 },
  left: { dx: -1, dy: 0, degrees: 180, walk: "side", stand: 6 },
  up: { dx: 0, dy: -1, degrees: 270, walk: "up", stand: 3 },
};
const SWING_FRAMES = 12;

/** The sweep of the sword, which foes look out for. */
class Sword extends Actor {
  swing: i32 = 0;

  override update() {
    if (this.swing > 0) this.swing--;
  }

  override draw() {
    if (this.swing === 0) return;
    this.sprite.frame = Math.floor((SWING_FRAMES - this.swing) / 4);
    super.draw();
  }
}

export class Hero extends Walker {
  readonly sword = new Sword(this.scene, new Sprite(slash), 0, 0);
  private facing = FACINGS.down;

  constructor(scene: Scene, x: number, y: number) {
    super(scene, new Sprite(sheet), x, y);
  }

  override update() {
    if (this.dazed > 0 && --this.dazed > 70) this.stagger(2);
    else if (this.sword.swing === 0) this.walk();
    this.sword.x = this.x + this.facing.dx * 12;
    this.sword.y = this.y + this.facing.dy * 12;
    if (keys.pressed(Key.A) && this.sword.swing === 0) this.act();
    if (keys.pressed(Key.B)) this.drink();
    if (keys.pressed(Key.Start)) this.scene.cutscene(() => this.pause());
  }

  stand() {
    this.sprite.frame = this.facing.stand;
    this.sword.swing = 0;
  }

  hurt(source: Actor) {
    if (this.dazed > 0) return;
    this.knockBack(source, 80);
    this.scene.camera.shake();
    square1.playTune([Note.E3, Note.C3], 5);
    if (--progress.hearts === 0) this.scene.outcome = { kind: "fallen" };
  }

  private walk() {
    const dx = keys.axisX();
    const dy = keys.axisY();
    if (dx === 0 && dy === 0) return this.stand();
    if (dx !== 0) this.facing = dx > 0 ? FACINGS.right : FACINGS.left;
    else this.facing = dy > 0 ? FACINGS.down : FACINGS.up;
    const speed: fx32 = dx !== 0 && dy !== 0 ? 1 : 1.5;
    this.move(dx * speed, dy * speed);
    this.sprite.flipX = dx < 0;
    this.sprite.play(this.facing.walk);
  }

  private act() {
    const talk = this.scene.actors.find((actor) => actor.talk && actor.isNear(this, 20))?.talk;
    if (talk) return this.scene.cutscene(talk);
    this.stand();
    this.sword.swing = SWING_FRAMES;
    this.sword.sprite.transform(this.facing.degrees, 1);
    noise.play(Note.C6, 4);
  }

  private async pause() {
    if ((await menu.choose(["Carry on", "Save"])) !== 1) return;
    progress.at = { place: this.scene.place, x: Math.floor(this.x), y: Math.floor(this.y) };
    await dialogue.say(slot.save(progress) ? "Saved." : "This cartridge cannot save.");
  }

  private drink() {
    if (progress.potions === 0 || progress.hearts === progress.maxHearts) return;
    progress.potions--;
    progress.hearts = progress.maxHearts;
    new Wisp(this.scene, "spark", this.x, this.y - 10, 30);
    square1.playTune([Note.C5, Note.E5, Note.G5, Note.C6], 4);
  }
}
