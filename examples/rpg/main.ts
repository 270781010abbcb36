// Ember, an adventure: a great moth has stolen the village's flame, and you must bring it home.
// The game's course is async functions, and the loop in `main` runs whichever scene they have set.
import { afterFrames, Align, Background, Color, Font, includeBackground, nextFrame, screen } from "gbats";
import { Key, keys, stopMusic, until } from "gbats";
import { animated, things } from "./actors";
import { type Place, Progress, progress, slot } from "./progress";
import { MAPS, Scene } from "./scene";
import { fieldTune, populate, titleTune } from "./story";
import { dialogue, GOLD, menu, text } from "./ui";

const titlePicture = includeBackground("./art/title.png");
const titleFlame = animated(things, "flame");
let scene: Scene | undefined;

function center(y: number, words: string, color = Color.WHITE) {
  text.drawText(120, y, words, color, Font.builtIn, Align.Center);
}

/** Shows the title picture for as long as `script` runs. */
async function overTitle(script: () => Promise<void>) {
  const picture = new Background(titlePicture);
  if (!titleTune.isPlaying) titleTune.loop(70);
  await screen.fadeIn(30);
  await script();
  await screen.fadeOut(30);
  text.clear();
  picture.dispose();
}

async function title() {
  console.log("Title");
  const hasSave = slot.load(progress);
  let choice = -1;
  while (choice < 0) choice = await menu.choose(hasSave ? ["Continue", "New game"] : ["New game"]);
  if (hasSave && choice === 0) return;
  Object.assign(progress, new Progress());
  moveTo("village", "start");
}

async function credits() {
  center(76, "THE END", GOLD);
  center(142, "Thank you for playing.");
  console.log("The end");
  await afterFrames(60);
  await until(() => keys.pressed(Key.A) || keys.pressed(Key.Start));
}

function moveTo(place: Place, marker: string) {
  const { x, y } = MAPS[place].object(marker);
  progress.at = { place, x, y };
  progress.hearts = progress.maxHearts;
}

/** Plays the place where the hero is, and gives how that ended. */
async function visit() {
  const { place, x, y } = progress.at;
  const current = new Scene(place, x, y);
  console.log(`In the ${place}: coins ${progress.coins}, power ${progress.power}, chests ${progress.openChests.size}`);
  populate(current);
  scene = current;
  screen.fadeIn();
  await until(() => current.outcome);
  const outcome = current.outcome!;
  if (outcome.kind === "fallen") {
    stopMusic();
    console.log("Fallen");
    await dialogue.say("The dark closes over you…");
  }
  await screen.fadeOut();
  current.dispose();
  text.clear();
  scene = undefined;
  return outcome;
}

/** Plays until the hero falls or the story ends. Each change of map heals, and saves the game. */
async function adventure() {
  fieldTune.loop(60);
  while (true) {
    const outcome = await visit();
    switch (outcome.kind) {
      case "exit":
        moveTo(outcome.to, `from ${progress.at.place}`);
        slot.save(progress);
        break;
      case "won":
        progress.chapter = "homecoming";
        moveTo("village", "start");
        break;
      case "end":
        return overTitle(credits);
      case "fallen":
        return;
    }
  }
}

async function play() {
  while (true) {
    await overTitle(title);
    await adventure();
  }
}

export function main() {
  play();
  while (true) {
    if (scene) scene.frame();
    else titleFlame.draw(36, 75);
    nextFrame();
  }
}
