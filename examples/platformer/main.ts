// A platformer: run with the pad, jump with A, gather coins, land on slimes and reach the flag.
// The level is a Tiled map, the animations are Aseprite tags, and the best score is saved.
import { Align, Background, Camera, Color, Font, includeBackground, includeMap, MapObject, scanlines } from "gbats";
import { includeSound, includeSprites, Key, keys, nextFrame, Note, Rect, screen, Sprite, square1 } from "gbats";
import { SaveSlot, Sram, TextLayer, Walls } from "gbats";
import { Fox } from "./fox";

const INK = Color.hex(0x302848);
const level = includeMap("./level.tmx");
const walls = Walls.ofLayer(level.layer("ground"));
const camera = new Camera(level.width, level.height);
camera.add(new Background(includeBackground("./hills.png")), 0.25, 0);
camera.add(new Background(level.layer("scenery")));
camera.add(new Background(level.layer("ground")));
const text = new TextLayer(0, 56);
const coinSprite = new Sprite(includeSprites("./coin.aseprite"));
const slimeSprite = new Sprite(includeSprites("./slime.aseprite"));
const coinSound = includeSound("./coin.wav");

class Progress {
  /** A saved `number` could come back as a fraction, which would bring in the code for floats. */
  bestScore: i32 = 0;
}

/** A coin, or a slime that crawls from one end of its rectangle in the map to the other. */
class Thing {
  readonly body: Rect;
  readonly isSlime: boolean;
  isGone = false;

  constructor(readonly place: MapObject) {
    this.isSlime = place.type === "slime";
    this.body = new Rect(place.x + 2, place.y + 4, 12, 12);
  }

  draw(time: number) {
    if (this.isSlime) {
      const range = this.place.width - 16;
      const phase: i32 = ((time >> 1) % (2 * range)) - range;
      this.body.x = this.place.x + 2 + Math.abs(phase);
      slimeSprite.flipX = phase < 0;
    }
    camera.draw(this.isSlime ? slimeSprite : coinSprite, this.body.x - 2, this.place.y);
  }
}

const slot = new SaveSlot(new Sram());
const progress = new Progress();
let score: i32 = 0;

function showStatus(message: string) {
  text.clear();
  text.drawText(6, 5, `Score ${score}`, INK);
  text.drawText(234, 5, `Best ${progress.bestScore}`, INK, Font.builtIn, Align.Right);
  text.drawText(120, 44, message, INK, Font.builtIn, Align.Center);
  if (message !== "") console.log(`${message} (score ${score}, best ${progress.bestScore})`);
}

function draw(fox: Fox, things: Thing[], time: number) {
  camera.follow(fox.body.x + 16, fox.body.y - 2);
  for (const thing of things) if (!thing.isGone) thing.draw(time);
  fox.draw(camera);
  nextFrame();
}

/** Plays one life, and returns whether it reached the flag. */
function run(fox: Fox, things: Thing[]) {
  for (let time: i32 = 0; fox.body.y < level.height; time++) {
    fox.update();
    const body = fox.body.rect;
    for (const thing of things) {
      if (thing.isGone || !thing.body.overlaps(body)) continue;
      if (!thing.isSlime) coinSound.play();
      else if (fox.fall > 0) fox.jump();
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

export function main() {
  slot.load(progress);
  coinSprite.play("spin");
  slimeSprite.play("crawl");
  scanlines.backdrop((line) => Color.rgb(14 + (line >> 4), 22 + (line >> 4) - Math.floor(line / 48), 31));
  let message = "Press Start";
  while (true) {
    const start = level.object("start");
    const fox = new Fox(walls, start.x, start.y);
    const things: Thing[] = [];
    for (const object of level.objects) if (object.type !== "") things.push(new Thing(object));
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
