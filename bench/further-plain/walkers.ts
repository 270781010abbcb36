// Creatures with named moods, which test their corners against a map of walls.
type Mood = "rest" | "walk" | "flee";

interface Walker {
  x: number;
  y: number;
  mood: Mood;
  timer: number;
  heading: number;
}

const HEADINGS: number[][] = [[1, 0], [0, 1], [-1, 0], [0, -1]];
const walls: boolean[] = [];

const isWall = (x: number, y: number): boolean => walls[(y >> 3) * 32 + (x >> 3)];
const isBlocked = (x: number, y: number, r: number): boolean => [-r, r].some((dx) => [-r, r].some((dy) => isWall(x + dx, y + dy)));

function step(walker: Walker, speed: number): void {
  const [dx, dy] = HEADINGS[walker.heading];
  if (isBlocked(walker.x + dx * speed, walker.y + dy * speed, speed + 1)) walker.heading = (walker.heading + 1) & 3;
  else {
    walker.x += dx * speed;
    walker.y += dy * speed;
  }
}

export function run(seed: number): number {
  const next = (): number => (seed = (seed * 75 + 74) & 0xffff) >> 4;
  for (let y = 0; y < 20; y++) for (let x = 0; x < 32; x++) walls.push(x === 0 || y === 0 || x === 31 || y === 19 || (next() & 15) === 0);
  const walkers: Walker[] = [];
  for (let i = 0; i < 20; i++) walkers.push({ x: 20 + i * 10, y: 20 + (next() & 63), mood: "rest", timer: i, heading: i & 3 });
  for (let frame = 0; frame < 150; frame++) {
    const hunter = walkers[0];
    walkers.forEach((walker) => {
      switch (walker.mood) {
        case "rest":
          if (--walker.timer < 0) walker.mood = "walk";
          break;
        case "walk":
          step(walker, 1);
          if (walker !== hunter && Math.abs(walker.x - hunter.x) < 24) {
            walker.mood = "flee";
            walker.timer = 20;
          }
          break;
        case "flee":
          step(walker, 2);
          if (--walker.timer < 10) walker.mood = "rest";
          break;
      }
    });
  }
  return walkers.reduce((sum: number, { x, y }) => (sum * 31 + x + y) & 0xffffff, 0);
}
