// What there is in the game, and the road through it. Positions are in sixteenths of a pixel.
export const COLUMNS = 15;
export const ROWS = 10;
export const CELL = 256;

export interface Place {
  x: i32;
  y: i32;
}

export interface Creep {
  at: Place;
  goal: i32;
  health: i32;
  speed: i32;
  slowed: i32;
  bounty: i32;
}

export interface TowerKind {
  name: string;
  effect: "hit" | "chill" | "burst";
  price: i32;
  reach: i32;
  rest: i32;
}

export interface Tower {
  kind: TowerKind;
  at: Place;
  wait: i32;
}

export interface Shot {
  at: Place;
  kind: TowerKind;
  target: Creep;
  isSpent: boolean;
}

export interface Spark {
  x: i32;
  y: i32;
  dx: i32;
  dy: i32;
  life: i32;
}

export interface World {
  road: Place[];
  sites: Place[];
  creeps: Creep[];
  towers: Tower[];
  shots: Shot[];
  sparks: Spark[];
  onKill: Array<(creep: Creep) => void>;
  time: i32;
  wave: i32;
  waiting: i32;
  gold: i32;
  lives: i32;
}

export const TOWER_KINDS: TowerKind[] = [
  { name: "Bow", effect: "hit", price: 10, reach: 900, rest: 18 },
  { name: "Frost", effect: "chill", price: 15, reach: 700, rest: 30 },
  { name: "Mortar", effect: "burst", price: 25, reach: 1100, rest: 50 },
];

const MAP = [
  "...............",
  "######.o.......",
  "...o.#..#####..",
  ".....#o.#.o.#..",
  "..####..#...#..",
  "..#.o.o.#.o.#..",
  "..#######..o#..",
  "....o...o...###",
  "...............",
  "...............",
];

const middleOf = (column: i32, row: i32): Place => ({ x: column * CELL + CELL / 2, y: row * CELL + CELL / 2 });

export const distance = (a: Place, b: Place): i32 => {
  const [dx, dy] = [Math.abs(a.x - b.x), Math.abs(a.y - b.y)];
  return Math.max(dx, dy) + (Math.min(dx, dy) >> 1);
};

function findRoad(): Place[] {
  const road = [middleOf(0, 1)];
  for (let found = true; found; ) {
    found = false;
    for (let row = 0; row < ROWS; row++) {
      for (let column = 0; column < COLUMNS; column++) {
        const place = middleOf(column, row);
        if (MAP[row].charAt(column) !== "#" || distance(place, road[road.length - 1]) !== CELL) continue;
        if (road.some((other) => distance(place, other) === 0)) continue;
        road.push(place);
        found = true;
      }
    }
  }
  return road;
}

export function build(world: World, kind: TowerKind): boolean {
  if (world.gold < kind.price || world.towers.length === world.sites.length) return false;
  world.gold -= kind.price;
  world.towers.push({ kind, at: world.sites[world.towers.length], wait: 0 });
  return true;
}

export function createWorld(): World {
  const world: World = { road: findRoad(), sites: [], creeps: [], towers: [], shots: [], sparks: [], onKill: [], time: 0, wave: 0, waiting: 0, gold: 130, lives: 60 };
  MAP.forEach((line, row) => {
    for (let column = 0; column < COLUMNS; column++) if (line.charAt(column) === "o") world.sites.push(middleOf(column, row));
  });
  for (let i = 0; i < 6; i++) build(world, TOWER_KINDS[i % 3]);
  return world;
}
