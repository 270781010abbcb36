// Light cycles: steer with the pad, and make the computer hit a wall or a trail before you do.
// The game keeps no map. It reads the screen to see what is in the way.
import { Color, Font, Key, keys, Mode3, nextFrame, noise, Note, random } from "gbats";

const FLOOR = Color.hex(0x101028);
const GRID = Color.hex(0x202048);
const WALL = Color.hex(0x6060c0);
const SIZE = 2;
const TOP = 14;

class Cycle {
  x = 0;
  y = 0;
  dx = 0;
  dy = 0;
  wins = 0;

  constructor(readonly color: Color) {}

  start(x: i32, y: i32, dx: i32): void {
    this.x = x;
    this.y = y;
    this.dx = dx;
    this.dy = 0;
  }

  /** Only a quarter turn is possible. */
  steer(dx: i32, dy: i32): void {
    if (dx != 0 && this.dx == 0) {
      this.dx = dx;
      this.dy = 0;
    } else if (dy != 0 && this.dy == 0) {
      this.dx = 0;
      this.dy = dy;
    }
  }

  /** How many steps are free in one direction, up to 30. */
  room(dx: i32, dy: i32): i32 {
    for (let steps = 0; steps < 30; steps++) {
      const pixel = Mode3.getPixel(this.x + (steps + 1) * dx * SIZE, this.y + (steps + 1) * dy * SIZE);
      if (pixel != FLOOR && pixel != GRID) return steps;
    }
    return 30;
  }

  /** Turns to the roomier side when something is close ahead, and now and then for no reason. */
  think(): void {
    const ahead = this.room(this.dx, this.dy);
    if (ahead > 2 && random.below(40) > 0) return;
    const left = this.room(this.dy, -this.dx);
    const right = this.room(-this.dy, this.dx);
    if (max(left, right) < ahead) return;
    if (left > right) this.steer(this.dy, -this.dx);
    else this.steer(-this.dy, this.dx);
  }

  /** Returns whether it survived the step. */
  move(): boolean {
    const isFree = this.room(this.dx, this.dy) > 0;
    this.x += this.dx * SIZE;
    this.y += this.dy * SIZE;
    Mode3.fillRect(this.x, this.y, SIZE, SIZE, this.color);
    return isFree;
  }

  explode(): void {
    for (let radius = 2; radius <= 8; radius += 3) Mode3.drawCircle(this.x, this.y, radius, Color.WHITE);
    noise.fade = 2;
    noise.play(Note.C3, 30);
  }
}

const player = new Cycle(Color.hex(0x40e0ff));
const rival = new Cycle(Color.hex(0xff9030));

function drawArena(): void {
  Mode3.clear(WALL);
  Mode3.fillRect(SIZE, TOP + SIZE, 240 - 2 * SIZE, 160 - TOP - 2 * SIZE, FLOOR);
  for (let x = 8; x < 240; x += 16) Mode3.drawLine(x, TOP + SIZE, x, 159 - SIZE, GRID);
  for (let y = TOP + 10; y < 160; y += 16) Mode3.drawLine(SIZE, y, 239 - SIZE, y, GRID);
}

function drawHeading(message: string): void {
  const rivalScore = `${rival.wins}  CPU`;
  Mode3.fillRect(0, 0, 240, TOP, FLOOR);
  Mode3.drawText(4, 4, `YOU  ${player.wins}`, player.color);
  Mode3.drawText(236 - Font.builtIn.measure(rivalScore), 4, rivalScore, rival.color);
  Mode3.drawText(120 - Font.builtIn.measure(message) / 2, 4, message, Color.WHITE);
}

/** Plays until a crash, and says how it ended. */
function playRound(): string {
  drawArena();
  drawHeading("");
  player.start(40, 80, 1);
  rival.start(198, 96, -1);
  while (true) {
    for (let frame = 0; frame < 2; frame++) nextFrame();
    player.steer(keys.axisX(), keys.axisY());
    rival.think();
    const playerLives = player.move();
    const rivalLives = rival.move();
    if (!playerLives) player.explode();
    if (!rivalLives) rival.explode();
    if (playerLives && rivalLives) continue;
    if (playerLives) player.wins++;
    if (rivalLives) rival.wins++;
    return playerLives ? "You win! Press Start" : rivalLives ? "Crashed! Press Start" : "A draw. Press Start";
  }
}

export function main(): void {
  Mode3.show();
  drawArena();
  drawHeading("Press Start");
  while (true) {
    while (!keys.pressed(Key.Start)) nextFrame();
    const outcome = playRound();
    drawHeading(outcome);
    console.log(outcome);
  }
}
