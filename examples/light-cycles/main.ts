// Light cycles: steer with the pad, and make the computer hit a wall or a trail before you do.
// With two to four consoles on a link cable, the other players take the computer's place.
// The game keeps no map. It reads the screen to see what is in the way.
import { Color, Font, Key, keys, link, lockStep, Mode3, nextFrame, noise, Note, random } from "gbats";

const FLOOR = Color.hex(0x101028);
const GRID = Color.hex(0x202048);
const WALL = Color.hex(0x6060c0);
const SIZE = 2;
const TOP = 14;

class Cycle {
  // Nothing bounds these three, so as plain numbers they would be held in 64 bits.
  x: i32 = 0;
  y: i32 = 0;
  wins: i32 = 0;
  dx = 0;
  dy = 0;
  isAlive = false;

  constructor(readonly color: Color) {}

  start(x: number, y: number, dx: number) {
    this.x = x;
    this.y = y;
    this.dx = dx;
    this.dy = 0;
    this.isAlive = true;
  }

  /** Only a quarter turn is possible. */
  steer(dx: number, dy: number) {
    if (dx !== 0 && this.dx === 0) {
      this.dx = dx;
      this.dy = 0;
    } else if (dy !== 0 && this.dy === 0) {
      this.dx = 0;
      this.dy = dy;
    }
  }

  /** How many steps are free in one direction, up to 30. */
  room(dx: number, dy: number) {
    for (let steps = 0; steps < 30; steps++) {
      const pixel = Mode3.getPixel(this.x + (steps + 1) * dx * SIZE, this.y + (steps + 1) * dy * SIZE);
      if (pixel !== FLOOR && pixel !== GRID) return steps;
    }
    return 30;
  }

  /** Turns to the roomier side when something is close ahead, and now and then for no reason. */
  think() {
    const ahead = this.room(this.dx, this.dy);
    if (ahead > 2 && random.below(40) > 0) return;
    const left = this.room(this.dy, -this.dx);
    const right = this.room(-this.dy, this.dx);
    if (Math.max(left, right) < ahead) return;
    if (left > right) this.steer(this.dy, -this.dx);
    else this.steer(-this.dy, this.dx);
  }

  /** Takes a step, which it may not survive. */
  move() {
    this.isAlive = this.room(this.dx, this.dy) > 0;
    this.x += this.dx * SIZE;
    this.y += this.dy * SIZE;
  }

  explode() {
    this.isAlive = false;
    for (let radius = 2; radius <= 8; radius += 3) Mode3.drawCircle(this.x, this.y, radius, Color.WHITE);
    noise.fade = 2;
    noise.play(Note.C3, 30);
  }
}

/** By player. On a console that is alone, the computer rides the second. */
const cycles = [0x40e0ff, 0xff9030, 0x60f060, 0xff60d0].map((hex) => new Cycle(Color.hex(hex)));
/** The consoles that the scores are for. */
let playerCount = 1;

function drawArena() {
  Mode3.clear(WALL);
  Mode3.fillRect(SIZE, TOP + SIZE, 240 - 2 * SIZE, 160 - TOP - 2 * SIZE, FLOOR);
  for (let x = 8; x < 240; x += 16) Mode3.drawLine(x, TOP + SIZE, x, 159 - SIZE, GRID);
  for (let y = TOP + 10; y < 160; y += 16) Mode3.drawLine(SIZE, y, 239 - SIZE, y, GRID);
}

function ownCycle() {
  return cycles[playerCount > 1 ? link.player : 0];
}

/** This console's score is on the left, and the others are on the right. */
function drawHeading(message: string) {
  const own = ownCycle();
  Mode3.fillRect(0, 0, 240, TOP, FLOOR);
  Mode3.drawText(4, 4, `YOU  ${own.wins}`, own.color);
  Mode3.drawText(120 - Math.floor(Font.builtIn.measure(message) / 2), 4, message, Color.WHITE);
  let right = 236;
  for (let player = 3; player >= 0; player--) {
    const cycle = cycles[player];
    if (cycle === own || !(playerCount > 1 ? link.isConnected(player) : player === 1)) continue;
    const score = playerCount > 1 ? `${cycle.wins}` : `${cycle.wins}  CPU`;
    right -= Font.builtIn.measure(score);
    Mode3.drawText(right, 4, score, cycle.color);
    right -= 6;
  }
}

function steerAll() {
  if (playerCount === 1) {
    cycles[0].steer(keys.axisX(), keys.axisY());
    cycles[1].think();
    return;
  }
  for (let player = 0; player < 4; player++) {
    const pad = lockStep.keys(player);
    if (lockStep.isPlaying(player)) cycles[player].steer(pad.axisX(), pad.axisY());
    else if (cycles[player].isAlive) cycles[player].explode();
  }
}

/** All move before any is drawn, so that no player has the right of way. */
function moveAll() {
  const riders = cycles.filter((cycle) => cycle.isAlive);
  for (const cycle of riders) cycle.move();
  for (const cycle of riders) Mode3.fillRect(cycle.x, cycle.y, SIZE, SIZE, cycle.color);
  for (const cycle of riders) {
    const meets = riders.some((other) => other !== cycle && other.x === cycle.x && other.y === cycle.y);
    if (meets || !cycle.isAlive) cycle.explode();
  }
}

/** Plays until at most one is left, and says how it ended. */
function playRound() {
  drawArena();
  drawHeading("");
  cycles[0].start(40, 80, 1);
  cycles[1].start(198, 96, -1);
  cycles[2].start(40, 128, 1);
  cycles[3].start(198, 48, -1);
  for (let player = 0; player < 4; player++) {
    cycles[player].isAlive = playerCount > 1 ? lockStep.isPlaying(player) : player < 2;
  }
  while (true) {
    // In a match, `nextFrame` waits for the other consoles' keys.
    for (let frame = 0; frame < 2; frame++) nextFrame();
    if (playerCount > 1 && !lockStep.isRunning) return "Link lost.";
    steerAll();
    moveAll();
    const survivors = cycles.filter((cycle) => cycle.isAlive);
    if (survivors.length > 1) continue;
    if (survivors.length === 0) return "A draw.";
    survivors[0].wins++;
    return survivors[0] === ownCycle() ? "You win!" : "Crashed!";
  }
}

function prompt() {
  return playerCount > 1 && link.player > 0 ? "Get ready" : "Press Start";
}

/** Among linked consoles, the first one's Start begins the round for all. */
function waitForStart() {
  while (true) {
    if (link.playerCount !== playerCount) {
      playerCount = link.playerCount;
      for (const cycle of cycles) cycle.wins = 0;
      drawHeading(playerCount > 1 ? `${playerCount} players. ${prompt()}` : `No link. ${prompt()}`);
    }
    if (playerCount === 1 ? keys.pressed(Key.Start) : (link.player > 0 || keys.held(Key.Start)) && lockStep.start())
      return;
    nextFrame();
  }
}

export function main() {
  link.open();
  Mode3.show();
  drawArena();
  drawHeading(prompt());
  while (true) {
    waitForStart();
    const outcome = `${playRound()} ${prompt()}`;
    lockStep.stop();
    drawHeading(outcome);
    console.log(outcome);
  }
}
