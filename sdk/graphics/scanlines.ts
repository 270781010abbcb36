// Effects that change registers between one line of the screen and the next. Each has two sets of rows, so that the
// game fills one while the other is on the screen.
import { ewram } from "../build-time";
import { Color } from "../color";
import { __check } from "../intrinsics";
import { Numeric } from "../math/editor-types";
import { Fixed, fixed } from "../math/fixed";
import { BACKDROP_COLOR } from "../memory/palette";
import { BGHOFS, BGPA, BGVOFS } from "../registers/backgrounds";
import { WINH } from "../registers/effects";
import { AffineBackground } from "./affine-background";
import { ScrollingLayer } from "./background";
import { Layer } from "./layer";
import { project, TRANSFORM_BYTES } from "./perspective";
import { addTable, allowSeveral, coming, LineTable, removeTable, ROWS, rowsReadByDma } from "./scanline-output";
import { screen, windowSpan } from "./screen";

const LINES = 160;

/** Only DMA is quick enough for a perspective, so there is one at a time. */
const transformRows = ewram(new StaticArray<u32>((2 * ROWS * TRANSFORM_BYTES) / 4));
const mainTable = new LineTable();

/**
 * Effects that differ from one line of the screen to the next. One starts at the coming `nextFrame`, and lasts until
 * another is set here or `stop` is called; a `ScanlineEffect` runs beside it. Each callback is called at once, for
 * lines 0 to 159.
 */
export namespace scanlines {
  /** Gives each line its own backdrop, as for a sky. */
  export function backdrop(colorOf: (line: i32) => Color): void {
    setBackdrop(mainTable, colorOf);
  }

  /**
   * Adds to a background's present `scrollX` line by line, as for waves or parallax. Unless its picture is 8, 16, 32,
   * 64, 128 or 256 pixels wide, keep to offsets from 0 to 8: no more of it is in video memory.
   */
  export function scrollX(background: ScrollingLayer, offsetOf: (line: i32) => i32): void {
    setScroll(mainTable, BGHOFS.index(background.number).address, background.scrollX, offsetOf);
  }

  /** As `scrollX`, for `scrollY`. In a picture of any height, `line + offset` may be from 0 to 248. */
  export function scrollY(background: ScrollingLayer, offsetOf: (line: i32) => i32): void {
    setScroll(mainTable, BGVOFS.index(background.number).address, background.scrollY, offsetOf);
  }

  /** Turns on window 0 with a shape: on each line, `layers` show from `leftOf` up to, but not at, `rightOf`. */
  export function window(leftOf: (line: i32) => i32, rightOf: (line: i32) => i32, layers: Layer = Layer.All): void {
    setWindow(mainTable, leftOf, rightOf, layers);
  }

  /**
   * Lays an affine background out as the ground, seen from `height` pixels (up to 127) over its point (x, y). At 0
   * degrees the view is along x, as for `cos` and `sin`. It fills the screen below the line `horizon`. The ground must not
   * repeat, or be over 1,024 pixels a side.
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
    setPerspective(mainTable, ground, fixed<X>(x), fixed<Y>(y), fixed<Angle>(degrees), height, horizon);
  }

  /** Ends the effect at the coming `nextFrame`. */
  export function stop(): void {
    removeTable(mainTable);
  }
}

/**
 * One more effect like `scanlines`, to run beside it and others, up to eight in all. An effect ends any other on the
 * same thing, and a perspective any other perspective. While two or more run, an interrupt follows every line.
 * @example const sky = new ScanlineEffect();
 */
@final
export class ScanlineEffect {
  private readonly table: LineTable = new LineTable();

  constructor() {
    allowSeveral();
  }

  /** As `scanlines.backdrop`. */
  backdrop(colorOf: (line: i32) => Color): void {
    setBackdrop(this.table, colorOf);
  }

  /** As `scanlines.scrollX`. */
  scrollX(background: ScrollingLayer, offsetOf: (line: i32) => i32): void {
    setScroll(this.table, BGHOFS.index(background.number).address, background.scrollX, offsetOf);
  }

  /** As `scanlines.scrollY`. */
  scrollY(background: ScrollingLayer, offsetOf: (line: i32) => i32): void {
    setScroll(this.table, BGVOFS.index(background.number).address, background.scrollY, offsetOf);
  }

  /** As `scanlines.window`. */
  window(leftOf: (line: i32) => i32, rightOf: (line: i32) => i32, layers: Layer = Layer.All): void {
    setWindow(this.table, leftOf, rightOf, layers);
  }

  /** As `scanlines.perspective`. */
  perspective<X extends Numeric, Y extends Numeric, Angle extends Numeric>(
    ground: AffineBackground,
    x: X,
    y: Y,
    degrees: Angle,
    height: i32 = 32,
    horizon: i32 = 48,
  ): void {
    "use inline";
    setPerspective(this.table, ground, fixed<X>(x), fixed<Y>(y), fixed<Angle>(degrees), height, horizon);
  }

  /** Ends this effect at the coming `nextFrame`. */
  stop(): void {
    removeTable(this.table);
  }
}

function setBackdrop(table: LineTable, colorOf: (line: i32) => Color): void {
  const rows = beginHalfwords(table, BACKDROP_COLOR.address);
  for (let line = 0; line < LINES; line++) store<u16>(rows + 2 * line, colorOf(line).bits);
}

function setScroll(table: LineTable, register: usize, base: i32, offsetOf: (line: i32) => i32): void {
  const rows = beginHalfwords(table, register);
  for (let line = 0; line < LINES; line++) store<u16>(rows + 2 * line, base + offsetOf(line));
}

function setWindow(table: LineTable, leftOf: (line: i32) => i32, rightOf: (line: i32) => i32, layers: Layer): void {
  const rows = beginHalfwords(table, WINH.address);
  if (table.target != 0) screen.showWindow(0, 0, 0, screen.width, LINES, layers);
  for (let line = 0; line < LINES; line++) {
    store<u16>(rows + 2 * line, windowSpan(leftOf(line), rightOf(line), screen.width));
  }
}

function setPerspective(
  table: LineTable,
  ground: AffineBackground,
  x: Fixed,
  y: Fixed,
  degrees: Fixed,
  height: i32,
  horizon: i32,
): void {
  __check(height > 0 && height < 128, "the height of a perspective is from 1 to 127");
  __check((horizon as u32) < (LINES as u32), "the horizon is a line from 0 to 159");
  // The sky is made of points outside the picture, which a repeating one does not have.
  __check(!ground.wraps, "a background in perspective cannot repeat, or be over 1,024 pixels a side");
  begin(table, BGPA.index(ground.number).address, TRANSFORM_BYTES);
  const first = changetype<usize>(transformRows);
  table.rows = rowsReadByDma() == first ? first + ROWS * TRANSFORM_BYTES : first;
  project(table.rows, x, y, degrees, height, horizon);
}

/** Returns whichever of the table's two sets of rows is not on the screen. */
function beginHalfwords(table: LineTable, target: usize): usize {
  begin(table, target, 2);
  const first = changetype<usize>(table.halfwords);
  return (table.rows = table.shownRows == first ? first + ROWS * 2 : first);
}

function begin(table: LineTable, target: usize, rowBytes: i32): void {
  if (table.target == target) return;
  removeTable(table);
  for (let index = 0; index < coming.length; index++) {
    const other = coming[index];
    if (other != null && (other.target == target || (rowBytes > 2 && other.rowBytes > 2))) removeTable(other);
  }
  if (addTable(table)) table.target = target;
  table.rowBytes = rowBytes;
}
