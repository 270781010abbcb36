// Effects that change registers between one line of the screen and the next. DMA channel 0 copies a table's next row
// after each line. There are two tables, so that the game fills one while the other is on the screen.
import { ewram } from "../build-time";
import { Color } from "../color";
import { dma, launch } from "../drivers/dma";
import { setGraphicsVblankHook } from "../drivers/interrupts";
import { __check, __storeVolatile } from "../intrinsics";
import { Numeric } from "../math/editor-types";
import { Fixed, fixed } from "../math/fixed";
import { cos, sin } from "../math/trigonometry";
import { BACKDROP_COLOR } from "../memory/palette";
import { BGHOFS, BGPA, BGVOFS } from "../registers/backgrounds";
import { DISPCNT } from "../registers/display";
import { DmaControl, DmaDestinationStep, DmaTiming } from "../registers/dma";
import { WINH } from "../registers/effects";
import { AffineBackground } from "./affine-background";
import { ScrollingLayer } from "./background";
import { frameWork } from "./frame";
import { Layer } from "./layer";
import { screen, windowSpan } from "./screen";
import { pair } from "./transform-registers";

const CHANNEL = 0;
const LINES = 160;
/** The DMA also runs after the last line, and reads one row more. */
const ROWS = LINES + 1;
const TRANSFORM_BYTES = 16;
/** From the eye to the screen, in pixels, as a power of two. It gives a view of 86 degrees. */
const FOCAL_SHIFT = 7;

const halfwordTables = new StaticArray<u16>(2 * ROWS);
const transformTables = ewram(new StaticArray<u32>((2 * ROWS * TRANSFORM_BYTES) / 4));
const RECIPROCALS = reciprocals();

class Effect {
  /** The first register, or 0 for no effect. */
  target: usize = 0;
  table: usize = 0;
  rowBytes: i32 = 0;
}

const coming = new Effect();
const current = new Effect();

/**
 * Effects that differ from one line of the screen to the next. There is one at a time: it starts at the coming
 * `nextFrame`, and lasts until another is set or `stop` is called. Each callback is called at once, for lines 0 to 159.
 */
export namespace scanlines {
  /** Gives each line its own backdrop, as for a sky. */
  export function backdrop(colorOf: (line: i32) => Color): void {
    const table = begin(BACKDROP_COLOR.address, changetype<usize>(halfwordTables), 2);
    for (let line = 0; line < LINES; line++) store<u16>(table + 2 * line, colorOf(line).bits);
  }

  /**
   * Adds to a background's present `scrollX` line by line, as for waves or parallax. Unless its picture is 8, 16, 32,
   * 64, 128 or 256 pixels wide, keep to offsets from 0 to 8: no more of it is in video memory.
   */
  export function scrollX(background: ScrollingLayer, offsetOf: (line: i32) => i32): void {
    scroll(BGHOFS.index(background.number).address, background.scrollX, offsetOf);
  }

  /** As `scrollX`, for `scrollY`. In a picture of any height, `line + offset` may be from 0 to 248. */
  export function scrollY(background: ScrollingLayer, offsetOf: (line: i32) => i32): void {
    scroll(BGVOFS.index(background.number).address, background.scrollY, offsetOf);
  }

  /** Turns on window 0 with a shape: on each line, `layers` show from `leftOf` up to, but not at, `rightOf`. */
  export function window(leftOf: (line: i32) => i32, rightOf: (line: i32) => i32, layers: Layer = Layer.All): void {
    screen.showWindow(0, 0, 0, screen.width, LINES, layers);
    const table = begin(WINH.address, changetype<usize>(halfwordTables), 2);
    for (let line = 0; line < LINES; line++) {
      store<u16>(table + 2 * line, windowSpan(leftOf(line), rightOf(line), screen.width));
    }
  }

  /**
   * Lays an affine background out as the ground, seen from `height` pixels (up to 127) over its point (x, y). At 0
   * degrees the view is along x, as for `cos` and `sin`. It fills the screen below the line `horizon`.
   */
  export function perspective<X extends Numeric, Y extends Numeric, Angle extends Numeric>(
    ground: AffineBackground,
    x: X,
    y: Y,
    degrees: Angle,
    height: i32 = 32,
    horizon: i32 = 48,
  ): void {
    "use inline";
    project(ground, fixed<X>(x), fixed<Y>(y), fixed<Angle>(degrees), height, horizon);
  }

  /** Ends the effect at the coming `nextFrame`. */
  export function stop(): void {
    if (coming.target == WINH.address) screen.hideWindow(0);
    coming.target = 0;
  }
}

function scroll(register: usize, base: i32, offsetOf: (line: i32) => i32): void {
  const table = begin(register, changetype<usize>(halfwordTables), 2);
  for (let line = 0; line < LINES; line++) store<u16>(table + 2 * line, base + offsetOf(line));
}

function project(ground: AffineBackground, x: Fixed, y: Fixed, degrees: Fixed, height: i32, horizon: i32): void {
  __check(height > 0 && height < 128, "the height of a perspective is from 1 to 127");
  __check((horizon as u32) < (LINES as u32), "the horizon is a line from 0 to 159");
  // The sky is made of points outside the picture, which a repeating one does not have.
  __check(!ground.repeats, "a background in perspective cannot repeat");
  let row = begin(BGPA.index(ground.number).address, changetype<usize>(transformTables), TRANSFORM_BYTES);
  const forwardX = cos(degrees).raw * height;
  const forwardY = sin(degrees).raw * height;
  for (let line = 0; line < LINES; line++, row += TRANSFORM_BYTES) {
    const reciprocal = unchecked(RECIPROCALS[max(line - horizon, 0)]) as i32;
    // How far one pixel of this line reaches over the ground, with 12 bits of fraction.
    const stepX = ((forwardX >> 4) * reciprocal) >> 11;
    const stepY = ((forwardY >> 4) * reciprocal) >> 11;
    const pa = (8 - stepY) >> 4;
    const pc = (8 + stepX) >> 4;
    store<i32>(row, pair(pa, 0));
    store<i32>(row, pair(pc, 0), 4);
    store<i32>(row, line > horizon ? ((x.raw + (stepX << FOCAL_SHIFT)) >> 4) - 120 * pa : -1 << 8, 8);
    store<i32>(row, ((y.raw + (stepY << FOCAL_SHIFT)) >> 4) - 120 * pc, 12);
  }
}

/** 32768 / n, and 0 for n = 0. */
function reciprocals(): StaticArray<u16> {
  const table = new StaticArray<u16>(LINES);
  for (let n = 1; n < LINES; n++) table[n] = ((0x8000 + (n >> 1)) / n) as u16;
  return table;
}

/** Returns whichever of the two tables at `tables` is not on the screen. */
function begin(target: usize, tables: usize, rowBytes: i32): usize {
  if (target != coming.target) scanlines.stop();
  coming.target = target;
  coming.table = current.table == tables ? tables + ROWS * rowBytes : tables;
  coming.rowBytes = rowBytes;
  frameWork.showScanlines = showScanlines;
  return coming.table;
}

function showScanlines(): void {
  if (current.target == BACKDROP_COLOR.address) BACKDROP_COLOR.write(screen.backdrop);
  // The interrupt keeps the effect going through frames that the game is too slow for.
  if (current.table == 0) setGraphicsVblankHook(restart);
  DISPCNT.write(DISPCNT.read().withForcedBlank(false));
  current.target = coming.target;
  current.table = coming.table;
  current.rowBytes = coming.rowBytes;
  restart();
}

function restart(): void {
  dma.stop(CHANNEL);
  const target = current.target;
  if (target == 0) return;
  // The first transfer comes after line 0.
  for (let at = 0; at < current.rowBytes; at += 2) __storeVolatile<u16>(target + at, load<u16>(current.table + at));
  const control = new DmaControl()
    .withDestinationStep(DmaDestinationStep.IncrementAndReload)
    .withRepeats(true)
    .withTiming(DmaTiming.HBlank);
  launch(CHANNEL, current.table + current.rowBytes, target, current.rowBytes >> 1, control);
}
