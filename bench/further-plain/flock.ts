// Birds that steer by vectors which are never changed, only made anew.
class Vector {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}

  plus(other: Vector): Vector {
    return new Vector(this.x + other.x, this.y + other.y);
  }

  minus(other: Vector): Vector {
    return new Vector(this.x - other.x, this.y - other.y);
  }

  shrunk(bits: number): Vector {
    return new Vector(this.x >> bits, this.y >> bits);
  }

  get size(): number {
    return Math.abs(this.x) + Math.abs(this.y);
  }
}

interface Bird {
  at: Vector;
  speed: Vector;
}

function steer(bird: Bird, birds: Bird[]): Vector {
  let pull = new Vector(0, 0);
  for (const other of birds) {
    if (other === bird) continue;
    const gap = other.at.minus(bird.at);
    pull = gap.size < 400 ? pull.minus(gap.shrunk(3)) : pull.plus(gap.shrunk(8));
  }
  const speed = bird.speed.plus(pull.shrunk(2));
  return speed.size > 60 ? speed.shrunk(1) : speed;
}

export function run(seed: number): number {
  const next = (): number => (seed = (seed * 75 + 74) & 0xffff) & 2047;
  const birds: Bird[] = [];
  for (let i = 0; i < 16; i++) birds.push({ at: new Vector(next(), next()), speed: new Vector(0, 0) });
  for (let frame = 0; frame < 40; frame++) {
    for (const bird of birds) bird.speed = steer(bird, birds);
    for (const bird of birds) bird.at = bird.at.plus(bird.speed);
  }
  return birds.reduce((sum: number, { at }) => (sum * 31 + at.size) & 0xffffff, 0);
}
