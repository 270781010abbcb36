// Plays examples/rpg by the positions that it logs while Select is held, so that no timing matters.
import { Key } from "../../emulator/keys.ts";

export class Player {
  /** What the game has logged, other than positions. */
  events = [];
  /** Undefined while the game is not in the player's hands. */
  hero;
  foes = [];
  /** Frames since the game last gave or took control: taps keep to this, however long loading takes. */
  private beat = 0;

  constructor(readonly emulator) {}

  step(keys = 0) {
    const { emulator } = this;
    const start = emulator.log.length;
    emulator.setKeys(keys | Key.Select);
    const stop = emulator.run({ frames: 1 });
    if (stop !== "frames" || emulator.frame > 9000) {
      throw new Error(JSON.stringify([stop, emulator.panic, emulator.faults, this.hero, this.events]));
    }
    const hadControl = this.hero !== undefined;
    this.hero = undefined;
    this.foes = [];
    for (const { text } of emulator.log.slice(start)) {
      const [word, ...numbers] = text.split(" ");
      const [x, y, hearts] = numbers.map(Number);
      if (word === "hero") this.hero = { x, y, hearts };
      else if (word === "foe") this.foes.push({ x, y });
      else this.events.push(text);
    }
    this.beat = hadControl === (this.hero !== undefined) ? this.beat + 1 : 0;
  }

  wait(frames) {
    while (frames-- > 0) this.step();
  }

  tap(...keys) {
    for (const key of keys) {
      this.step(key);
      this.step(key);
      this.wait(4);
    }
  }

  /** Taps a key through speech and menus until the game logs `event`, or else until the hero can move. */
  skip(key, event?) {
    const start = this.events.length;
    const isDone = () => (event ? this.events.slice(start).some((text) => text.startsWith(event)) : this.hero);
    while (!isDone()) this.step(this.beat % 6 < 2 ? key : 0);
  }

  private toward({ x, y }, slack) {
    const [dx, dy] = [x - this.hero.x, y - this.hero.y];
    const across = dx > slack ? Key.Right : dx < -slack ? Key.Left : 0;
    return across | (dy > slack ? Key.Down : dy < -slack ? Key.Up : 0);
  }

  private distance({ x, y }) {
    return Math.max(Math.abs(x - this.hero.x), Math.abs(y - this.hero.y));
  }

  private attack(foe) {
    const isPressing = this.beat % 4 < 2;
    const [dx, dy] = [Math.abs(foe.x - this.hero.x), Math.abs(foe.y - this.hero.y)];
    const facing = this.toward(foe, 0) & (dx > dy ? Key.Left | Key.Right : Key.Up | Key.Down);
    const drink = this.hero.hearts === 1 && isPressing ? Key.B : 0;
    this.step(drink | (this.distance(foe) < 32 ? facing | (isPressing ? Key.A : 0) : this.toward(foe, 6)));
  }

  /** Walks through these tiles, fighting what comes near, and stops early if the game takes over. */
  walk(...tiles) {
    for (const [column, row] of tiles) {
      const goal = { x: column * 16 + 8, y: row * 16 + 8 };
      while (this.distance(goal) > 2) {
        const foe = this.foes.find((other) => this.distance(other) < 28);
        if (foe) this.attack(foe);
        else this.step(this.toward(goal, 2));
        if (!this.hasControl()) return;
      }
    }
  }

  fight() {
    while (this.hasControl()) {
      const [foe] = this.foes.toSorted((a, b) => this.distance(a) - this.distance(b));
      if (foe) this.attack(foe);
      else this.step();
    }
  }

  /** One silent frame may only be a late one. */
  private hasControl() {
    if (!this.hero) this.step();
    return this.hero !== undefined;
  }

  /** From the title of a new game to the credits. */
  playThrough() {
    this.skip(Key.A);
    this.walk([16, 6], [16.5, 5.5]);
    this.tap(Key.A);
    this.wait(150);
    this.tap(Key.A, Key.A, Key.Down, Key.A);
    this.skip(Key.B);
    this.walk([16, 7.5], [21, 7.5]);
    this.skip(0);
    this.walk([4, 7], [6, 3]);
    this.tap(Key.A);
    this.skip(Key.B);
    this.walk([8, 6], [12, 7.5], [20, 7], [24, 6], [24, 2]);
    this.skip(0);
    this.walk([7, 14], [7, 6]);
    this.skip(Key.A, "The Gloom attacks");
    this.skip(0);
    this.fight();
    this.skip(Key.A, "The end");
  }
}
