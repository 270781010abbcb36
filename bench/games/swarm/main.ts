// A tower defence. Unlike the RPG it has no scene objects: each screen is a function with a frame loop of its own, the
// rules are a list of functions over plain records, and the score is kept through callbacks.
import { Key, keys, nextFrame, screen } from "gbats";
import { drawWorld, showMessage, showStatus } from "./draw";
import { RULES } from "./rules";
import { build, createWorld, TOWER_KINDS, type World } from "./world";

function waitForStart(message: string): void {
  showMessage(message);
  do nextFrame();
  while (!keys.pressed(Key.Start));
  showMessage("");
}

function shop(world: World): void {
  let choice = 0;
  const show = () => showMessage(TOWER_KINDS.map((kind, index) => (index === choice ? `[${kind.name}]` : kind.name)).join(" "));
  show();
  do {
    nextFrame();
    if (keys.pressed(Key.Right)) {
      choice = (choice + 1) % TOWER_KINDS.length;
      show();
    }
  } while (!keys.pressed(Key.A));
  showMessage("");
  if (build(world, TOWER_KINDS[choice])) console.log(`built ${TOWER_KINDS[choice].name}`);
}

function playWave(world: World): void {
  world.waiting = 14 + 10 * ++world.wave;
  while (world.waiting > 0 || world.creeps.length > 0) {
    if (keys.pressed(Key.B)) shop(world);
    for (const rule of RULES) rule(world);
    drawWorld(world);
    showStatus(world);
    nextFrame();
  }
  console.log(`wave ${world.wave} ends with ${world.lives} lives`);
}

export function main(): void {
  while (true) {
    waitForStart("Press Start");
    const world = createWorld();
    world.onKill.push((creep) => (world.gold += creep.bounty));
    while (world.wave < 2 && world.lives > 0) playWave(world);
    screen.fadeTo(-16, 8);
    console.log("done");
  }
}
