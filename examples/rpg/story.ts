// Who is in each scene, and what they say and do.
import { afterFrames, colored, Ease, includeMusic, includeSprites, MapObject, noise, Note } from "gbats";
import { random, Rect, screen, Sprite, square1, stopMusic, tween, until } from "gbats";
import { Actor, animated, things, Wisp } from "./actors";
import { Bat, Gloom, gloomSheet, Slime } from "./foes";
import { type Place, progress } from "./progress";
import { Scene } from "./scene";
import { shop } from "./shop";
import { dialogue, GOLD, text } from "./ui";

export const titleTune = includeMusic("./title.xm");
export const fieldTune = includeMusic("./field.xm");
const bossTune = includeMusic("./boss.xm");
const people = includeSprites("./art/people.png", { width: 16 });

const NIGHT = 5;
const EMBER = colored("Ember", GOLD);

const PEOPLE = [
  { name: "Elder", talk: elder },
  { name: "Mara", talk: shop },
  { name: "Pip", talk: pip },
];

async function elder() {
  await dialogue.say("The Gloom's cave is to the east, beyond the river.", "Elder");
}

async function pip() {
  if ((await dialogue.ask("Are you afraid of the dark?", ["A little", "Never"], "Pip")) === 0) {
    await dialogue.say("Me too. There are chests in the forest, if that helps!", "Pip");
  } else await dialogue.say("Then watch for its flash. That's when it dives!", "Pip");
}

/** Fills a scene from the objects of its map, and starts its scripts. */
export function populate(scene: Scene) {
  for (const object of scene.map.objects) {
    if (object.type === "slime") new Slime(scene, object.x, object.y);
    else if (object.type === "bat") new Bat(scene, object.x, object.y);
    else if (object.type === "person") addPerson(scene, object);
    else if (object.type === "chest") addChest(scene, object);
    else if (object.type === "exit") scene.tasks.run(() => exit(scene, object));
    else if (object.type === "ambush") scene.tasks.run(() => ambush(scene, object));
  }
  scene.tasks.run(() => fireflies(scene));
  if (progress.chapter === "theft") scene.cutscene(() => theft(scene));
  else if (scene.place !== "cave") scene.setDarkness(NIGHT);
  if (progress.chapter === "homecoming") scene.cutscene(() => homecoming(scene));
}

function addPerson(scene: Scene, { name, x, y }: MapObject) {
  const person = new Actor(scene, new Sprite(people), x, y);
  const index = PEOPLE.findIndex((other) => other.name === name);
  person.sprite.frame = index;
  person.talk = PEOPLE[index].talk;
}

function addChest(scene: Scene, { name, x, y }: MapObject) {
  const chest = new Actor(scene, new Sprite(things), x, y);
  const isOpen = progress.openChests.has(name);
  chest.sprite.frame = isOpen ? 16 : 15;
  if (isOpen) return;
  chest.talk = async () => {
    chest.talk = undefined;
    chest.sprite.frame = 16;
    progress.openChests.add(name);
    progress.coins += 15;
    square1.playTune([Note.G4, Note.C5, Note.E5, Note.G5], 5);
    await dialogue.say(`You found ${colored("15 coins", GOLD)}!`);
  };
}

function heroEnters({ hero }: Scene, { x, y, width, height }: MapObject) {
  const area = new Rect(x, y, width, height);
  return until(() => area.contains(hero.x, hero.y) && !hero.scene.isInCutscene);
}

async function exit(scene: Scene, door: MapObject) {
  await heroEnters(scene, door);
  scene.outcome ??= { kind: "exit", to: door.name as Place };
}

async function fireflies(scene: Scene) {
  while (true) {
    await afterFrames(30);
    new Wisp(scene, "spark", scene.camera.x + random.below(240), scene.camera.y + random.below(160), 90);
  }
}

function lightBeacon(scene: Scene) {
  const { x, y } = scene.map.object("beacon");
  return new Actor(scene, animated(things, "flame"), x, y);
}

function fly(actor: Actor, toY: fx32, frames: number, ease: Ease) {
  return tween(actor.y, toY, frames, ease).onUpdate((y) => (actor.y = y));
}

async function theft(scene: Scene) {
  const flame = lightBeacon(scene);
  await afterFrames(30);
  await dialogue.say(`For a hundred years the ${EMBER} has kept the night from our village.`, "Elder");
  scene.focus = flame;
  fieldTune.fadeOut(60);
  const gloom = new Actor(scene, animated(gloomSheet, "fly"), flame.x, -30);
  await fly(gloom, flame.y + 2, 90, Ease.OutBack);
  await dialogue.say("So bright. So warm. So MINE.", "The Gloom");
  noise.play(Note.C3, 30);
  await scene.camera.shake(4, 30);
  await Promise.all([
    fly(gloom, -40, 50, Ease.InBack),
    fly(flame, -24, 50, Ease.InBack),
    tween(0, NIGHT, 70).onUpdate((amount) => scene.setDarkness(amount)),
  ]);
  gloom.isGone = flame.isGone = true;
  scene.focus = scene.hero;
  await dialogue.say(`Wren, bring the ${EMBER} home! Take these coins to Mara's shop first.`, "Elder");
  progress.coins += 25;
  progress.chapter = "quest";
  await dialogue.say("A talks, or swings your sword. B drinks a potion. Start lets you save.");
  fieldTune.loop(60);
}

async function ambush(scene: Scene, arena: MapObject) {
  const lair = scene.map.object("lair");
  const gloom = new Actor(scene, animated(gloomSheet, "fly"), lair.x, lair.y);
  await heroEnters(scene, arena);
  scene.cutscene(async () => {
    fieldTune.fadeOut(40);
    await scene.camera.panTo(120, 80, 40);
    scene.camera.setBounds(0, 0, 240, 160);
    await dialogue.say("You came here in the dark? Then stay in it!", "The Gloom");
    bossTune.loop(60);
  });
  await until(() => !scene.isInCutscene);
  gloom.isGone = true;
  const boss = new Gloom(scene, lair.x, lair.y);
  console.log("The Gloom attacks");
  await until(() => {
    scene.hero.keepAbove(arena.y + arena.height + 8); // There is no way back.
    return boss.health <= 0 && !scene.isInCutscene;
  });
  scene.cutscene(() => victory(scene, boss));
}

async function victory(scene: Scene, boss: Actor) {
  stopMusic();
  text.clearRect(0, 144, 240, 16);
  scene.camera.shake(3, 80);
  for (let burst = 0; burst < 16; burst++) {
    new Wisp(scene, "puff", boss.x + random.between(-24, 24), boss.y + random.between(-12, 20));
    noise.play(Note.C3, 4);
    await afterFrames(5);
  }
  boss.isGone = true;
  const flame = new Actor(scene, animated(things, "flame"), boss.x, boss.y);
  console.log("The Gloom is beaten");
  await screen.flash(30);
  await fly(flame, flame.y - 12, 40, Ease.OutSine);
  await dialogue.say(`The ${EMBER} is still warm. You carry it home.`);
  scene.outcome = { kind: "won" };
}

async function homecoming(scene: Scene) {
  await afterFrames(30);
  await dialogue.say("Wren! Quickly, put it back where it belongs.", "Elder");
  const flame = lightBeacon(scene);
  scene.focus = flame;
  await tween(scene.hero.y - 12, flame.y, 80, Ease.InOutSine).onUpdate((y) => (flame.y = y));
  titleTune.loop(70);
  await screen.flash(30);
  await tween(NIGHT, 0, 90).onUpdate((amount) => scene.setDarkness(amount));
  await dialogue.say("Morning, at last. We shall tell of this for the next hundred years.", "Elder");
  scene.outcome = { kind: "end" };
}
