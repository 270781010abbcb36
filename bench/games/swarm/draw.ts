// Everything on the screen. The pictures are the RPG's.
import { includeSprites, Sprite, TextLayer } from "gbats";
import type { Place, World } from "./world";

const creepSprite = new Sprite(includeSprites("../rpg/assets/slime.png", { width: 16, height: 16 }));
const towerSprite = new Sprite(includeSprites("../rpg/assets/archer.png", { width: 16, height: 16 }));
const smallSprite = new Sprite(includeSprites("../rpg/assets/small.png", { width: 8, height: 8 }));
const text = new TextLayer();
let status = "";

function put(sprite: Sprite, { x, y }: Place, frame: i32): void {
  sprite.frame = frame;
  sprite.draw((x >> 4) - sprite.sheet.width / 2, (y >> 4) - sprite.sheet.height / 2);
}

export function drawWorld(world: World): void {
  for (const { x, y } of world.sparks) put(smallSprite, { x, y }, 0);
  for (const shot of world.shots) put(smallSprite, shot.at, 1);
  for (const creep of world.creeps) put(creepSprite, creep.at, creep.slowed > 0 ? 3 : (world.time >> 3) & 1);
  for (const tower of world.towers) put(towerSprite, tower.at, tower.wait > 10 ? 1 : 0);
}

export function showStatus({ wave, gold, lives }: World): void {
  const next = `Wave ${wave}  Gold ${gold}  Lives ${lives}`;
  if (next === status) return;
  text.clearRect(0, 0, 240, 12);
  text.drawText(4, 1, (status = next));
}

export function showMessage(message: string): void {
  text.clearRect(0, 140, 240, 12);
  text.drawText(60, 140, message);
}
