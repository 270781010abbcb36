// Conway's Game of Life, on 120x80 cells whose edges wrap round.
// Select pauses and resumes, R steps, the pad moves the cursor, A flips its cell, B clears, and Start reseeds.
import { BG2PA, BG2PD, BG_PALETTE, Color, Key, cycleCounter, display, dma, includeSprites, iwram } from "gbats";
import { keys, nextFrame, random } from "gbats";

const WIDTH = 120;
const HEIGHT = 80;

// A cell is its own palette index. Adding nine cells leaves the count of living ones in the low four bits.
const ALIVE = 1;
const WAS_ALIVE = 16;

const cursorPictures = includeSprites("./cursor.png", { width: 8, height: 8 });

function makeGrid() {
  const rows: StaticArray<u8>[] = [];
  for (let y = 0; y < HEIGHT; y++) rows.push(new StaticArray<u8>(WIDTH));
  return rows;
}

let cells = iwram(makeGrid());
let spare = iwram(makeGrid());
let isPaused = false;
const cursor = { x: WIDTH / 2, y: HEIGHT / 2 };

/** A cell's next state, from the sum of the 3x3 block around it. */
function nextState(cell: i32, block: i32) {
  const alive = cell & ALIVE;
  const neighbours = (block & 15) - alive;
  return alive * WAS_ALIVE + ((neighbours | alive) === 3 ? ALIVE : 0);
}

function step() {
  for (let y = 0; y < HEIGHT; y++) {
    const above = cells[(y + HEIGHT - 1) % HEIGHT];
    const row = cells[y];
    const below = cells[(y + 1) % HEIGHT];
    const next = spare[y];
    const column = (x: i32) => above[x] + row[x] + below[x];
    // The block slides along the row, so each column is added up once.
    let left = column(WIDTH - 1);
    let middle = column(0);
    for (let x = 0; x < WIDTH - 1; x++) {
      const right = column(x + 1);
      next[x] = nextState(row[x], left + middle + right);
      [left, middle] = [middle, right];
    }
    next[WIDTH - 1] = nextState(row[WIDTH - 1], left + middle + column(0));
  }
  [cells, spare] = [spare, cells];
}

/** The seed is the time since the console was switched on. */
function reseed() {
  random.seed(cycleCounter.read());
  for (const row of cells) {
    let bits: u32 = 0;
    for (let x = 0; x < WIDTH; x++, bits >>>= 2) {
      if (x % 16 === 0) bits = random.nextU32();
      row[x] = (bits & 3) === 0 ? ALIVE : 0;
    }
  }
}

function answerKeys() {
  if (keys.repeated(Key.Left | Key.Right)) cursor.x = (cursor.x + keys.axisX() + WIDTH) % WIDTH;
  if (keys.repeated(Key.Up | Key.Down)) cursor.y = (cursor.y + keys.axisY() + HEIGHT) % HEIGHT;
  if (keys.pressed(Key.A)) cells[cursor.y][cursor.x] = ~cells[cursor.y][cursor.x] & ALIVE;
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
