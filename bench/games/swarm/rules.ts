// What happens in each frame of a wave.
import { random } from "gbats";
import { type Creep, distance, type Place, type Shot, type World } from "./world";

function approach(at: Place, goal: Place, speed: i32): boolean {
  at.x += Math.max(-speed, Math.min(speed, goal.x - at.x));
  at.y += Math.max(-speed, Math.min(speed, goal.y - at.y));
  return at.x === goal.x && at.y === goal.y;
}

function spawn(world: World): void {
  if (++world.time % 9 !== 0 || world.waiting === 0) return;
  world.waiting--;
  const { x, y } = world.road[0];
  world.creeps.push({ at: { x, y }, goal: 1, health: 6 + 4 * world.wave, speed: random.between(20, 30), slowed: 0, bounty: 2 });
}

function march(world: World): void {
  for (const creep of world.creeps) {
    const speed = creep.slowed-- > 0 ? creep.speed >> 1 : creep.speed;
    if (approach(creep.at, world.road[creep.goal], speed) && ++creep.goal === world.road.length) {
      creep.health = creep.bounty = 0;
      world.lives--;
    }
  }
}

function aim({ towers, creeps, shots }: World): void {
  for (const tower of towers) {
    if (tower.wait-- > 0) continue;
    const near = creeps.filter((creep) => distance(creep.at, tower.at) < tower.kind.reach);
    if (near.length === 0) continue;
    const target = near.reduce((first, creep) => (creep.goal > first.goal ? creep : first), near[0]);
    shots.push({ at: { x: tower.at.x, y: tower.at.y }, kind: tower.kind, target, isSpent: false });
    tower.wait = tower.kind.rest;
  }
}

function land(world: World, { kind, target }: Shot): void {
  switch (kind.effect) {
    case "hit":
      target.health -= 2;
      break;
    case "chill":
      target.slowed = 60;
      break;
    case "burst":
      for (const creep of world.creeps) if (distance(creep.at, target.at) < 300) creep.health--;
      break;
  }
}

function fly(world: World): void {
  for (const shot of world.shots) if ((shot.isSpent = approach(shot.at, shot.target.at, 60))) land(world, shot);
  world.shots = world.shots.filter((shot) => !shot.isSpent);
}

function die(world: World, creep: Creep): void {
  world.onKill.forEach((listener) => listener(creep));
  for (let i = 0; i < 6; i++) world.sparks.push({ x: creep.at.x, y: creep.at.y, dx: random.between(-24, 24), dy: random.between(-40, 0), life: 24 });
}

function bury(world: World): void {
  for (let i = world.creeps.length - 1; i >= 0; i--) {
    if (world.creeps[i].health > 0) continue;
    die(world, world.creeps[i]);
    world.creeps.splice(i, 1);
  }
}

function scatter(world: World): void {
  world.sparks.forEach((spark) => {
    spark.x += spark.dx;
    spark.y += spark.dy += 2;
    spark.life--;
  });
  while (world.sparks.length > 0 && world.sparks[0].life <= 0) world.sparks.shift();
}

export const RULES: Array<(world: World) => void> = [spawn, march, aim, fly, bury, scatter];
