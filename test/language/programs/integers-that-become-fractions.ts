function mean(values: number[]): number {
  let total = 0;
  for (const value of values) total += value;
  return total / values.length;
}
const marks = [1, 2, 4];
console.log(mean(marks));
type Point = { x: number; y: number };
function drift(point: Point) { point.x += 0.25; }
const spot = { x: 1, y: 2 };
drift(spot);
class Particle {
  age = 0;
  constructor(public speed = 0) {}
}
const particles = [new Particle(1.5), new Particle()];
for (const particle of particles) particle.age += 0.5;
const heights = new Array(2).fill(0);
heights[1] = 1.75;
const samples = [];
samples.push(1);
samples.push(0.5);
function decay() {
  let level = 8;
  [1, 2].forEach(() => (level *= 0.75));
  return level;
}
console.log(spot, particles, heights, samples, decay());
