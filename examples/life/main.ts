// Conway's Game of Life, on 120x80 cells whose edges wrap round.
// Select pauses and resumes, R steps, the pad moves the cursor, A flips its cell, B clears, and Start reseeds.
import { BG2PA, BG2PD, BG_PALETTE, Color, Key, cycleCounter, display, dma, includeSprites } from "gbats";
import { keys, nextFrame, random } from "gbats";

const WIDTH = 120;
const HEIGHT = 80;

// A cell is a byte, and its own palette index. A word holds four, so that one addition does the work of four.
const ALIVE = 0x01;
const WAS_ALIVE = 0x10;
const WORDS = WIDTH / 4;
const inEachCell = (value: u32) => value * 0x01010101;

const cursorPictures = includeSprites("./cursor.png", { width: 8, height: 8 });

function makeGrid() {
  const rows: StaticArray<u32>[] = [];
  for (let y = 0; y < HEIGHT; y++) rows.push(new StaticArray<u32>(WORDS));
  return rows;
}

let cells = makeGrid();
let spare = makeGrid();
let isPaused = false;
const cursor = { x: WIDTH / 2, y: HEIGHT / 2 };

/** The next states of four cells, from the sum of the 3x3 block around each. */
function nextStates(states: u32, blocks: u32) {
  const alive = states & inEachCell(ALIVE);
  const neighbours = (blocks & inEachCell(15)) - alive;
  // This is 0 for a cell with three neighbours, and for a living one with two.
  const misfit = (neighbours | alive) ^ inEachCell(3);
  const lives = ((inEachCell(16) - misfit) >>> 4) & inEachCell(ALIVE);
  return alive * WAS_ALIVE + lives;
}

function step() {
  for (let y = 0; y < HEIGHT; y++) {
    const above = cells[(y + HEIGHT - 1) % HEIGHT];
    const row = cells[y];
    const below = cells[(y + 1) % HEIGHT];
    const columns = (word: number) => above[word] + row[word] + below[word];
    let [left, middle] = [columns(WORDS - 1), columns(0)];
    for (let word = 0; word < WORDS; word++) {
      const right = columns(word + 1 < WORDS ? word + 1 : 0);
      const blocks = ((middle << 8) | (left >>> 24)) + middle + ((middle >>> 8) | (right << 24));
      spare[y][word] = nextStates(row[word], blocks);
      [left, middle] = [middle, right];
    }
  }
  [cells, spare] = [spare, cells];
}

/** Brings one cell in four to life. The seed is the time since the game started. */
function reseed() {
  random.seed(cycleCounter.read());
  for (const row of cells) {
    for (let word = 0; word < WORDS; word++) row[word] = random.nextU32() & random.nextU32() & inEachCell(ALIVE);
  }
}

function answerKeys() {
  if (keys.repeated(Key.Left | Key.Right)) cursor.x = (cursor.x + keys.axisX() + WIDTH) % WIDTH;
  if (keys.repeated(Key.Up | Key.Down)) cursor.y = (cursor.y + keys.axisY() + HEIGHT) % HEIGHT;
  if (keys.pressed(Key.A)) cells[cursor.y][cursor.x >> 2] ^= ALIVE << (8 * (cursor.x & 3));
  if (keys.pressed(Key.B)) for (const row of cells) row.fill(0);
  if (keys.pressed(Key.A | Key.B | Key.R)) isPaused = true;
  if (keys.pressed(Key.Select)) isPaused = !isPaused;
  if (keys.pressed(Key.Start)) {
    reseed();
    isPaused = false;
  }
}

export function main() {
  cycleCounter.start();
  keys.setRepeat(12, 2);
  BG_PALETTE.index(0).write(Color.hex(0x081018));
  BG_PALETTE.index(WAS_ALIVE).write(Color.hex(0x183048));
  BG_PALETTE.index(ALIVE).write(Color.hex(0xc0f8c8));
  BG_PALETTE.index(ALIVE + WAS_ALIVE).write(Color.hex(0x38c880));

  // Half a step in the bitmap for each pixel of the screen shows a cell as 2x2 pixels.
  const pages = display.enterMode4();
  BG2PA.write(128);
  BG2PD.write(128);

  reseed();
  while (true) {
    answerKeys();
    if (!isPaused || keys.repeated(Key.R)) step();
    const page = pages.hiddenPage;
    for (let y = 0; y < HEIGHT; y++) dma.copy(cells[y], page.row(y));
    cursorPictures.draw(2 * cursor.x - 3, 2 * cursor.y - 3, isPaused ? 1 : 0);
    nextFrame();
    pages.flip();
  }
}
