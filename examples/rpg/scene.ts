// One map, with all that is in it.
import { Background, Camera, Color, includeMap, Key, keys, TaskGroup, TileMap, Walls } from "gbats";
import type { Actor } from "./actors";
import { Foe } from "./foes";
import { Hero } from "./hero";
import { type Place, progress } from "./progress";
import { drawStatus } from "./ui";

export const MAPS = {
  village: includeMap("./art/village.tmx"),
  forest: includeMap("./art/forest.tmx"),
  cave: includeMap("./art/cave.tmx"),
};

export type Outcome = { kind: "exit"; to: Place } | { kind: "fallen" } | { kind: "won" } | { kind: "end" };

export class Scene {
  readonly map: TileMap;
  readonly walls: Walls;
  readonly camera: Camera;
  readonly hero: Hero;
  readonly actors: Actor[] = [];
  /** Its cutscenes and triggers, which end with it. */
  readonly tasks = new TaskGroup();
  /** Whom the camera follows. */
  focus: Actor;
  isInCutscene = false;
  /** Setting it ends the scene. */
  outcome?: Outcome;
  private readonly layers: Background[];

  constructor(
    readonly place: Place,
    x: number,
    y: number,
  ) {
    this.map = MAPS[place];
    this.walls = Walls.ofLayer(this.map.layer("things"));
    this.walls.solidOutside = true;
    this.camera = new Camera(this.map.width, this.map.height);
    this.layers = ["ground", "things"].map((name) => new Background(this.map.layer(name)));
    for (const layer of this.layers) this.camera.add(layer);
    this.focus = this.hero = new Hero(this, x, y);
    this.camera.jumpTo(x, y);
    this.camera.lag = 6;
  }

  /** From 0, for day, to 16. */
  setDarkness(amount: number) {
    this.layers[0].palette.tint(Color.hex(0x1018a0), amount);
  }

  /** Holds the actors still while `script` runs. */
  cutscene(script: () => Promise<void>) {
    if (this.isInCutscene || this.outcome) return;
    this.isInCutscene = true;
    this.hero.stand();
    this.tasks.run(async () => {
      await script();
      this.isInCutscene = false;
    });
  }

  frame() {
    const { actors } = this;
    if (!this.isInCutscene && !this.outcome) {
      for (const actor of actors) actor.update();
      if (keys.held(Key.Select)) this.logPositions();
    }
    this.camera.follow(this.focus.x, this.focus.y);
    for (let index = actors.length - 1; index >= 0; index--) {
      if (actors[index].isGone) actors.splice(index, 1);
      else actors[index].draw();
    }
    drawStatus();
  }

  dispose() {
    this.tasks.cancel();
    for (const layer of this.layers) layer.dispose();
  }

  /** For debugging, and for the test that plays the game. */
  private logPositions() {
    console.log("hero", Math.floor(this.hero.x), Math.floor(this.hero.y), progress.hearts);
    for (const actor of this.actors) {
      if (actor instanceof Foe && actor.isNear(this.hero, 120))
        console.log("foe", Math.floor(actor.x), Math.floor(actor.y));
    }
  }
}
