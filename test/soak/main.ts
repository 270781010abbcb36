// `npm run soak`: ten minutes of game.ts, whose checksums, picture and sound are each held to what they should be.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { debugInfoOf } from "../../emulator/debug-info.ts";
import { buildSource } from "../support/build.ts";
import { CLEAR, noise, png } from "../support/media.ts";
import { emulator } from "../support/run.ts";
import { sine, wavFile } from "../support/wav.ts";

const { values } = parseArgs({
  options: {
    frames: { type: "string", default: "36000" },
    seed: { type: "string", default: "1" },
    memory: { type: "string", default: "Eeprom8K" },
    code: { type: "string", default: "auto" },
  },
});
const FRAMES = Number(values.frames);
const SEED = Math.imul(Number(values.seed), 0x9e3779b1) | 1;
/** Strict mode is too slow for all of them. */
const STRICT_FRAMES = Math.min(FRAMES >> 5, 300);
const LONGEST_WAIT = 3000;
const FIFO_A = 0x040000a0;
const WORDS_IN_FRAME = 304 / 4;
/** How long the samples last that a FIFO still has when it asks for more. */
const FIFO_LINES = 9;

const ground = (x, y) => ((x + y) & 2 ? CLEAR : 0x7000 + ((noise(1, x >> 3, y >> 3) + (x & 7)) % 15));
const block = (x, y) => 0x6000 + (((x >> 6) + (x & 63) * ((x >> 6) + 1) + y) % 15);

const { image } = await buildSource(
  {
    "main.ts": readFileSync(join(import.meta.dirname, "game.ts"), "utf8"),
    "settings.ts": `import { ${values.memory}, SaveSlot } from "gbats";
      export const SEED: i32 = ${SEED};
      export const slot = new SaveSlot(new ${values.memory}());`,
    "tone.wav": wavFile(0.5, sine(440)),
    "ground.png": png(512, 512, ground),
    "blocks.png": png(64 * 20, 64, block),
  },
  { code: values.code },
);

function stop(problem) {
  console.error(`Frame ${emulator.frame} of seed ${values.seed}: ${problem}`);
  process.exit(1);
}

/**
 * Plays from power-on. The sound is taken as DMA gives it to the two FIFOs, since mGBA's resampling drifts under load.
 */
function play(frames, { keys = 0, strict = false, onSound = () => {}, onFrame = () => {} }) {
  emulator.load(image.rom, { dirty: true, strict, debugInfo: strict ? debugInfoOf(image) : undefined });
  emulator.setKeys(keys);
  const counts = [0, 0];
  emulator.core.intercept("store32", (store) => (self, address, value, cycles) => {
    const side = (address >> 2) & 1;
    if ((address & ~4) === FIFO_A) onSound(2 * counts[side]++ + side, value);
    return store(self, address, value, cycles);
  });
  while (emulator.frame < frames) {
    emulator.run({ frames: 1 });
    const problem = emulator.panic?.text ?? emulator.faults[0]?.message;
    if (problem) stop(problem);
    onFrame();
  }
  if (Math.min(...counts) < (frames - 10) * WORDS_IN_FRAME) stop("the sound has stopped");
}

/** mGBA counts a frame as its vertical blank starts. */
function linesSoFar() {
  return emulator.frame * 228 + ((emulator.read16(0x04000006) + 68) % 228);
}

function recordSound(index, word) {
  idleWords[index] = word;
  idleLines[index] = linesSoFar();
}

function checkSound(index, word) {
  if (word !== idleWords[index]) stop("the sound differs from that of an idle game");
  if (Math.abs(linesSoFar() - idleLines[index]) > FIFO_LINES) stop("the sound is out of time");
}

/** The game's checksum after each turn, with a parcel as the sum of its bytes and whether it has one behind it. */
function* checksums() {
  let state = SEED;
  const below = (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state & 0xffffff) % limit;
  };
  // The storm's two settings.
  below(1000);
  below(50);
  const parcels = [];
  for (let checksum = 0; ;) {
    for (let count = below(8); count > 0; count--) {
      const at = below(256);
      const size = below(16) === 0 ? below(1500) : below(100);
      const parcel = { sum: 0, isPair: false };
      for (let index = 0, first = below(256); index < size; index += 8) parcel.sum += (first + index) & 255;
      const old = parcels[at];
      checksum = (checksum * 31 + (old?.sum ?? 0)) & 0xffffff;
      parcel.isPair = old && !old.isPair && below(2) === 0;
      if (parcel.isPair) parcel.sum += old.sum;
      parcels[at] = parcel;
    }
    if (below(150) === 0) saves++;
    yield checksum;
  }
}

function colorOf(x, y, phase) {
  const backdrop = phase * 16 + y;
  if (x < 8 + ((y + phase) & 15)) return backdrop;
  const index = x < 130 ? 0 : 1;
  const [i, j] = [x - 40 - index * 90, y - (phase & 63)];
  if (i >= 0 && i < 64 && j >= 0 && j < 64) return block(((phase + index * 7) % 20) * 64 + i, j);
  const color = ground((x + (phase >> 4) * 200 + phase + ((y + phase) & 7)) & 511, (y + (phase >> 5) * 120) & 511);
  return color === CLEAR ? backdrop : color;
}

/** The top left pixel says which turn is showing, and every line must be of that turn. */
function checkPicture() {
  const screen = emulator.screen();
  const phase = screen.colorAt(0, 0) >> 4;
  hasPicture ||= phase === 1;
  for (let y = 0; y < 160 && hasPicture; y++) {
    for (let x = (emulator.frame + y * 5) % 19; x < 240; x += 19) {
      if (screen.colorAt(x, y) !== colorOf(x, y, phase)) stop(`the pixel at (${x}, ${y}) is wrong`);
    }
  }
}

function checkLog() {
  for (const { text } of emulator.log.splice(0)) {
    const [turn, checksum, faults, wait, copied] = text.split(" ").map(Number);
    let expected;
    for (; turns < turn; turns++) expected = model.next().value;
    if (checksum !== expected || faults !== 0) stop(`the log says "${text}", where the checksum is ${expected}`);
    if (wait > LONGEST_WAIT) stop(`a handler waited ${wait} cycles`);
    if (copied <= lastCopied) stop("a handler's DMA was not seen");
    [longestWait, lastCopied] = [wait, copied];
  }
}

let [hasPicture, turns, saves, longestWait, lastCopied] = [false, 0, 0, 0, 0];
const model = checksums();
const idleWords = new Int32Array(2 * (FRAMES + 1) * WORDS_IN_FRAME);
const idleLines = new Int32Array(idleWords.length);

play(STRICT_FRAMES, { strict: true });
const warning = emulator.log.find(({ level }) => level === "warn");
if (warning) stop(warning.text);
play(FRAMES + 1, { keys: 1, onSound: recordSound });
if (new Set(idleWords.subarray(-3000)).size < 100) stop("there is no sound to compare with");
play(FRAMES, {
  onSound: checkSound,
  onFrame() {
    checkPicture();
    checkLog();
  },
});
if (!hasPicture || turns < FRAMES / 4) stop(`the game took only ${turns} turns`);
console.log(
  `${FRAMES} frames, ${turns} turns and ${saves} saves: checksums, picture and sound intact; ` +
    `the longest wait of a handler was ${longestWait} cycles`,
);
