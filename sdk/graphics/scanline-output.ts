// Gets the tables of scanline effects to their registers. DMA channel 0 copies the next row of one table after each
// line; any others take an interrupt after each line.
import { dma, launch } from "../drivers/dma";
import { setGraphicsVblankHook, setLineInterrupt } from "../drivers/interrupts";
import { holdInterrupts, releaseInterrupts } from "../drivers/master-enable";
import { __storeVolatile } from "../intrinsics";
import { BACKDROP_COLOR } from "../memory/palette";
import { DISPCNT } from "../registers/display";
import { DmaControl, DmaDestinationStep, DmaTiming } from "../registers/dma";
import { WINH } from "../registers/effects";
import { frameWork } from "./frame";
import { FrameNote, note } from "./frame-notes";
import { screen } from "./screen";

/** In crt0/interrupts.s: pairs of a register and a table of halfwords, ended by a 0. */
declare const __gbats_line_effects: usize;

/** The DMA also runs after the last line, and reads one row more. */
export const ROWS = 161;

const CHANNEL = 0;
const IO_START: usize = 0x04000000;
/** One by DMA, and as many as the interrupt can write in a horizontal blank. */
const MOST_EFFECTS = 8;

/** What an effect is to show from the coming frame on, and what it shows now. */
@final
export class LineTable {
  /** The first register, or 0 for no effect. */
  target: usize = 0;
  rows: usize = 0;
  rowBytes: i32 = 0;
  /** The rows that may be on the screen, which the game must leave alone. */
  shownRows: usize = 0;
  /** Room for two sets of rows of one halfword. */
  readonly halfwords: StaticArray<u16> = new StaticArray<u16>(2 * ROWS);
}

export const coming = new StaticArray<LineTable | null>(MOST_EFFECTS);
const shown = new StaticArray<LineTable | null>(MOST_EFFECTS);

/** From the start of the registers, which tells the compiler that this DMA writes to no object. */
let dmaTarget: usize = 0;
let dmaRows: usize = 0;
/** 0 while the DMA rests. */
let dmaRowBytes = 0;
let isHooked = false;
let coversBackdrop = false;
let showOthers: ((byDma: LineTable | null) => void) | null = null;

/** Links the interrupt, which a game with only `scanlines` does without. */
export function allowSeveral(): void {
  showOthers = showByInterrupt;
}

export function rowsReadByDma(): usize {
  return dmaRows;
}

/** Adds a table to those of the coming frame, and tells whether there was room. */
export function addTable(table: LineTable): boolean {
  frameWork.showScanlines = showScanlines;
  for (let index = 0; index < MOST_EFFECTS; index++) {
    if (coming[index] != null) continue;
    coming[index] = table;
    return true;
  }
  note(FrameNote.TooManyScanlineEffects);
  return false;
}

export function removeTable(table: LineTable): void {
  if (table.target == WINH.address) screen.hideWindow(0);
  table.target = 0;
  for (let index = 0; index < MOST_EFFECTS; index++) if (coming[index] == table) coming[index] = null;
}

function showScanlines(): void {
  if (coversBackdrop) BACKDROP_COLOR.write(screen.backdrop);
  coversBackdrop = false;
  // The interrupt keeps the effect going through frames that the game is too slow for.
  if (!isHooked) setGraphicsVblankHook(restart);
  isHooked = true;
  DISPCNT.write(DISPCNT.read().withForcedBlank(false));
  let widest: LineTable | null = null;
  for (let index = 0; index < MOST_EFFECTS; index++) {
    const table = coming[index];
    shown[index] = table;
    if (table == null) continue;
    table.shownRows = table.rows;
    if (table.target == BACKDROP_COLOR.address) coversBackdrop = true;
    if (widest == null || table.rowBytes > widest.rowBytes) widest = table;
  }
  const held = holdInterrupts();
  dmaRowBytes = 0;
  if (widest != null) {
    dmaTarget = widest.target - IO_START;
    dmaRows = widest.rows;
    dmaRowBytes = widest.rowBytes;
  }
  restart();
  releaseInterrupts(held);
  const others = showOthers;
  if (others) others(widest);
}

function restart(): void {
  dma.stop(CHANNEL);
  const rowBytes = dmaRowBytes;
  if (rowBytes == 0) return;
  const target = dmaTarget + IO_START;
  // The first transfer comes after line 0.
  for (let at = 0; at < rowBytes; at += 2) __storeVolatile<u16>(target + at, load<u16>(dmaRows + at));
  const control = new DmaControl()
    .withDestinationStep(DmaDestinationStep.IncrementAndReload)
    .withRepeats(true)
    .withTiming(DmaTiming.HBlank);
  launch(CHANNEL, dmaRows + rowBytes, target, rowBytes >> 1, control);
}

function showByInterrupt(byDma: LineTable | null): void {
  const held = holdInterrupts();
  let end = __gbats_line_effects;
  for (let index = 0; index < MOST_EFFECTS; index++) {
    const table = shown[index];
    if (table == null || table == byDma) continue;
    __storeVolatile<usize>(end, table.target);
    __storeVolatile<usize>(end + 4, table.rows);
    end += 8;
  }
  __storeVolatile<usize>(end, 0);
  setLineInterrupt(end != __gbats_line_effects);
  releaseInterrupts(held);
}
