// Sparks that are born, fall and die: records in a list that is filtered every frame.
interface Spark {
  x: number;
  y: number;
  dx: number;
  dy: number;
  life: number;
}

let state: number = 1;
const roll = (sides: number): number => (state = (state * 75 + 74) & 0xffff) & (sides - 1);

export function run(seed: number): number {
  state = seed;
  let sparks: Spark[] = [];
  let sum: number = 0;
  for (let frame = 0; frame < 120; frame++) {
    for (let i = 0; i < 3; i++) sparks.push({ x: 1920, y: 800, dx: roll(64) - 32, dy: -roll(64), life: 10 + roll(32) });
    for (const spark of sparks) {
      spark.dy += 3;
      spark.x += spark.dx;
      spark.y += spark.dy;
      spark.life--;
    }
    sparks = sparks.filter((spark) => spark.life > 0 && spark.y < 2560);
    sum = (sum + sparks.reduce((total: number, spark) => total + (spark.x >> 4), 0)) & 0xffffff;
  }
  return sum + sparks.length;
}
