// Everything at once. main.ts supplies ./settings and the assets, and works out what this should log, show and play.
import { Background, Color, cycleCounter, DISPSTAT, dma, fixed, includeBackground, includeSound } from "gbats";
import { includeSprites, Interrupt, interrupts, Key, keys, nextFrame, ScanlineEffect, Timer } from "gbats";
import { SEED, slot } from "./settings";

class Parcel {
  next: Parcel | null = null;
  readonly bytes: StaticArray<u8>;

  constructor(size: i32, first: i32) {
    this.bytes = new StaticArray<u8>(size);
    for (let index = 0; index < size; index += 8) this.bytes[index] = (first + index) as u8;
  }
}

const tone = includeSound("./tone.wav");
const blocks = includeSprites("./blocks.png", { width: 64 });
const ground = new Background(includeBackground("./ground.png"));
const sky = new ScanlineEffect();
const waves = new ScanlineEffect();
const edge = new ScanlineEffect();
const parcels = new StaticArray<Parcel | null>(256);
const saved = new StaticArray<i32>(12);

// What the handlers work on: parcels that they pass round, a value of two words, and a copy by DMA.
const ring = new StaticArray<Parcel | null>(16);
const counts = new StaticArray<i32>(2);
const copied = new StaticArray<i32>(2);
let wide: i64 = 0;
let ticks = 0;
let lines = 0;
let lastTick: u32 = 0;
let longestWait = 0;
let inHandler = false;
let faults = 0;

let state: i32 = SEED;

function below(limit: i32): i32 {
  state ^= state << 13;
  state ^= (state >> 17) & 0x7fff;
  state ^= state << 5;
  return (state & 0xffffff) % limit;
}

function sumOf(first: Parcel | null): i32 {
  let sum = 0;
  for (let parcel = first; parcel != null; parcel = parcel.next) {
    for (let index = 0; index < parcel.bytes.length; index += 8) sum += parcel.bytes[index] as i32;
  }
  return sum;
}

function startStorm(): void {
  const period = 2500 + below(1000);
  cycleCounter.start();
  interrupts.on(Interrupt.Timer1, () => {
    if (inHandler) faults |= 1;
    const now = cycleCounter.read();
    if (ticks++ > 0) longestWait = max<i32>(longestWait, ((now - lastTick) as i32) - period);
    lastTick = now;
    wide = ~wide;
    const parcel = ring[ticks & 15];
    ring[ticks & 15] = ring[(ticks + 7) & 15];
    ring[(ticks + 7) & 15] = parcel;
  });
  new Timer(1).withPeriod(period).start();
  interrupts.on(Interrupt.HBlank, () => {
    if (inHandler) faults |= 1;
    lines++;
  });
  DISPSTAT.write(DISPSTAT.read().withTargetLine(170 + below(50)));
  interrupts.on(Interrupt.VCount, () => {
    inHandler = true;
    counts[0] = counts[1] = lines;
    dma.copy(counts, copied);
    inHandler = false;
  });
}

function show(turn: i32): void {
  const phase = turn & 1023;
  ground.scrollTo((phase >> 4) * 200 + phase, (phase >> 5) * 120);
  sky.backdrop((line) => new Color(phase * 16 + line));
  waves.scrollX(ground, (line) => (line + phase) & 7);
  edge.window(
    (line) => 8 + ((line + phase) & 15),
    () => 240,
  );
  for (let index = 0; index < 2; index++) blocks.draw(40 + index * 90, phase & 63, (phase + index * 7) % 20);
}

function saveAndLoad(checksum: i32): void {
  for (let index = 0; index < saved.length; index++) saved[index] = checksum + index;
  if (!slot.save(saved)) faults |= 2;
  saved.fill(0);
  if (!slot.load(saved) || saved[0] != checksum || saved[11] != checksum + 11) faults |= 4;
}

function checkHandlersWork(): void {
  const value = wide;
  if (value != 0 && value != -1) faults |= 8;
  let sum = 0;
  // A parcel that is being moved stays in the ring, so a copy of that is whole.
  const held = new StaticArray<Parcel | null>(16);
  const before = ticks;
  for (let index = 0; index < 16; index++) held[index] = ring[index];
  if (ticks != before) return;
  for (let index = 0; index < 16; index++) sum += sumOf(held[index]);
  if (sum != 16 * 8 + 15 * 16) faults |= 16;
  held.fill(null);
}

export function main(): void {
  for (let voice = 0; voice < 4; voice++) tone.loop(25, 50 * voice - 75, fixed(voice + 3).div(4));
  for (let frame = 0; frame < 4; frame++) nextFrame();
  // Key A leaves the sound alone, for comparison.
  while (keys.held(Key.A)) nextFrame();
  for (let index = 0; index < 16; index++) ring[index] = new Parcel(16, index);
  startStorm();
  let checksum = 0;
  for (let turn = 1; ; turn++) {
    for (let count = below(8); count > 0; count--) {
      const at = below(256);
      const size = below(16) == 0 ? below(1500) : below(100);
      const parcel = new Parcel(size, below(256));
      const old = parcels[at];
      checksum = (checksum * 31 + sumOf(old)) & 0xffffff;
      if (old != null && old.next == null && below(2) == 0) parcel.next = old;
      parcels[at] = parcel;
    }
    checkHandlersWork();
    if (below(150) == 0) saveAndLoad(checksum);
    show(turn);
    nextFrame();
    if ((turn & 63) == 0) console.log(turn, checksum, faults, longestWait, copied[0]);
  }
}
