// A platformer: run with the pad, jump with A, gather coins, land on slimes and reach the flag.
// The level is a Tiled map, the animations are Aseprite tags, and the best score is saved.
import { Background, Color, Font, includeBackground, includeMap, MapObject, scanlines, screen, TextLayer } from "gbats";
import { clamp, includeSound, includeSprites, Key, keys, nextFrame, Note, Rect, Sprite, square1 } from "gbats";
import { SaveSlot, Sram } from "gbats";
import { Fox } from "./fox";

const INK = Color.hex(0x302848);
const level = includeMap("./level.tmx");
const hills = new Background(includeBackground("./hills.png"));
const scenery = new Background(level.layer("scenery"));
const ground = new Background(level.layer("ground"));
const text = new TextLayer(0, 56);
const coinSprite = new Sprite(includeSprites("./coin.aseprite"));
const slimeSprite = new Sprite(includeSprites("./slime.aseprite"));
const coinSound = includeSound("./coin.wav");

class Progress {
  bestScore = 0;
}

/** A coin, or a slime that crawls from one end of its rectangle in the map to the other. */
class Thing {
  readonly body: Rect;
  readonly isSlime: boolean;
  isGone = false;

  constructor(readonly place: MapObject) {
    this.isSlime = place.type == "slime";
    this.body = new Rect(place.x + 2, place.y + 4, 12, 12);
  }

  draw(time: i32, cameraX: i32, cameraY: i32): void {
    if (this.isSlime) {
      const range = this.place.width - 16;
      const phase = ((time >> 1) % (2 * range)) - range;
      this.body.x = this.place.x + 2 + abs(phase);
      slimeSprite.flipX = phase < 0;
    }
    (this.isSlime ? slimeSprite : coinSprite).draw(this.body.x - 2 - cameraX, this.place.y - cameraY);
  }
}

const slot = new SaveSlot(new Sram());
const progress = new Progress();
let score = 0;

function showStatus(message: string): void {
  const best = `Best ${progress.bestScore}`;
  text.clear();
  text.drawText(6, 5, `Score ${score}`, INK);
  text.drawText(234 - Font.builtIn.measure(best), 5, best, INK);
  text.drawText(120 - Font.builtIn.measure(message) / 2, 44, message, INK);
  if (message != "") console.log(`${message} (score ${score}, best ${progress.bestScore})`);
}

function draw(fox: Fox, things: Thing[], time: i32): void {
  const cameraX = clamp(fox.x.floor() - 100, 0, level.width - screen.width);
  const cameraY = clamp(fox.y.floor() - 80, 0, level.height - screen.height);
  hills.scrollX = cameraX / 4;
  scenery.scrollTo(cameraX, cameraY);
  ground.scrollTo(cameraX, cameraY);
  for (const thing of things) if (!thing.isGone) thing.draw(time, cameraX, cameraY);
  fox.draw(cameraX, cameraY);
  nextFrame();
}

/** Plays one life, and returns whether it reached the flag. */
function run(fox: Fox, things: Thing[]): boolean {
  for (let time = 0; fox.y.lt(level.height); time++) {
    fox.update();
    const body = fox.body;
    for (const thing of things) {
      if (thing.isGone || !thing.body.overlaps(body)) continue;
      if (!thing.isSlime) coinSound.play();
      else if (fox.fall.gt(0)) fox.jump();
      else return false;
      thing.isGone = true;
      score += thing.isSlime ? 50 : 10;
      showStatus("");
    }
    if (body.x >= level.object("flag").x) return true;
    draw(fox, things, time);
  }
  return false;
}

export function main(): void {
  slot.load(progress);
  coinSprite.play("spin");
  slimeSprite.play("crawl");
  scanlines.backdrop((line) => Color.rgb(14 + line / 16, 22 + line / 16 - line / 48, 31));
  let message = "Press Start";
  while (true) {
    const start = level.object("start");
    const fox = new Fox(level.layer("ground"), start.x, start.y);
    const things: Thing[] = [];
    for (const object of level.objects) if (object.type != "") things.push(new Thing(object));
    showStatus(message);
    screen.brightness = 0;
    while (!keys.pressed(Key.Start)) draw(fox, things, 0);

    score = 0;
    showStatus("");
    const hasWon = run(fox, things);
    if (hasWon) score += 100;
    if (score > progress.bestScore) {
      progress.bestScore = score;
      slot.save(progress);
    }
    square1.playTune(hasWon ? [Note.C5, Note.E5, Note.G5, Note.C6] : [Note.E4, Note.D4, Note.C4], 8);
    message = hasWon ? "You made it! Press Start" : "Ouch! Press Start";
    screen.fadeTo(-16, 40);
  }
}
