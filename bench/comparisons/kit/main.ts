// Each job is a game's loop. It logs "start", runs for some frames, and logs its name and "stop".
import { Background, Body, Camera, Color, colored, Dialogue, Ease, includeMap, includeSprites, Menu } from "gbats";
import { nextFrame, screen, Sprite, TextBox, TextLayer, TextSprite, tween, Walls } from "gbats";

const FRAMES = 40;
const SPEECH = `The ${colored("Ruby Key", Color.RED)} opens the cave to the north, where something has been asleep for years.`;
const level = includeMap("../../../examples/platformer/level.tmx");
const fox = includeSprites("../../../examples/platformer/fox.aseprite");
const poster = includeSprites("../../../examples/platformer/hills.png", { width: 128 });

function time(name: string, job: (frame: i32) => void): void {
  "use inline";
  for (let frame = 0; frame <= FRAMES + 2; frame++) {
    if (frame == 2) console.log("start");
    if (frame == FRAMES + 2) {
      console.log(name);
      console.log("stop");
    }
    job(frame);
    nextFrame();
  }
}

function sprites(): void {
  const foxes: Sprite[] = [];
  for (let n = 0; n < 100; n++) foxes.push(new Sprite(fox));
  time("100 sprites that play an animation", () => {
    for (let n = 0; n < foxes.length; n++) {
      foxes[n].play("run");
      foxes[n].draw(2 * n, n);
    }
  });
  time("100 sprites in order of depth", (frame) => {
    for (let n = 0; n < foxes.length; n++) {
      const y = (n * 37 + frame) & 127;
      foxes[n].depth = y;
      foxes[n].draw(2 * n, y);
    }
  });
  const large = new Sprite(poster);
  time("a sprite 128 pixels wide", (frame) => large.draw(frame, 0));
  const hurt = new Sprite(fox);
  hurt.palette.flash(FRAMES + 2);
  time("a sprite that flashes", () => hurt.draw(0, 0));
  const mask = new Sprite(fox);
  mask.isWindow = true;
  screen.showSpriteWindow();
  time("a sprite as a window", () => mask.draw(0, 0));
  screen.hideSpriteWindow();
  const score = new TextSprite();
  time("a text sprite of 4 digits that changes", (frame) => {
    score.text = `${1000 + frame}`;
    score.draw(0, 0);
  });
  time("one that does not", () => score.draw(0, 0));
}

function text(): void {
  const layer = new TextLayer();
  const box = new TextBox(layer, 8, 8, 120, 50);
  time("a text box of 80 letters, wrapped and drawn", () => box.show(SPEECH));
  const menu = new Menu(layer, 8, 8);
  const items = ["Items", "Magic", "Save", "Quit"];
  time("a menu of 4 items, closed and opened", () => menu.choose(items));
  menu.close();
  const dialogue = new Dialogue(layer);
  dialogue.say(SPEECH);
  time("a dialogue that types a letter", () => {});
  dialogue.close();
  layer.dispose();
}

function world(): void {
  const camera = new Camera(level.width, level.height);
  const ground = new Background(level.layer("ground"));
  camera.add(new Background(level.layer("scenery")), 0.5);
  camera.add(ground);
  camera.lag = 4;
  time("two layers that stand still", () => {});
  time("those, with a camera that follows", (frame) => camera.follow(120 + frame, 80));
  ground.palette.cycle(1, 4, 1);
  time("those, with a palette that cycles", () => {});
  ground.palette.stopCycles();
  screen.fadeOut(FRAMES + 2);
  time("those, fading to black", () => {});
  screen.brightness = 0;
  screen.fadeOut(FRAMES + 2, Color.RED);
  time("those, fading to red", () => {});
  screen.fadeIn(1);
  screen.disposeBackgrounds();

  const start = level.object("start");
  const walls = Walls.ofLayer(level.layer("ground"));
  const bodies: Body[] = [];
  for (let n = 0; n < 10; n++) bodies.push(new Body(walls, start.x + n, start.y, 8, 14));
  time("10 bodies that walk on the ground", (frame) => {
    for (const body of bodies) body.move(frame & 8 ? -1 : 1, 2);
  });
  for (let n = 0; n < 10; n++) tween(0, 100, FRAMES + 2, Ease.OutBack);
  time("10 tweens", () => {});
}

export function main(): void {
  time("an empty frame", () => {});
  sprites();
  text();
  world();
}
