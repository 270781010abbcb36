import { __check, __storeVolatile } from "../intrinsics";
import { Numeric } from "../math/editor-types";
import { Fixed, fixed } from "../math/fixed";
import { AffineWindow } from "./affine-window";
import { BackgroundLayer } from "./background-layer";
import { AffineImage } from "./tiled-image";
import { matrix } from "./transform";
import { writeTransform } from "./transform-registers";
import { loadVideoByte, storeVideoByte } from "./video-data";

/** Set by the first picture that has a window, so that other games link none. */
let moveWindow: ((background: AffineBackground) => void) | null = null;

/** A background that turns and scales. There may be two, or one and two other backgrounds. */
export class AffineBackground extends BackgroundLayer {
  /** Whether the picture repeats past its edges. Otherwise all is transparent there. */
  repeats: boolean = false;

  /** A point of the picture, with 8 bits of fraction, and where it is on the screen. */
  private pivotX: i32 = 0;
  private pivotY: i32 = 0;
  private screenX: i32 = 0;
  private screenY: i32 = 0;
  private pa: i32 = 1 << 8;
  private pb: i32 = 0;
  private pc: i32 = 0;
  private pd: i32 = 1 << 8;
  /** Null for a picture that is just the hardware's square. */
  private window: AffineWindow | null = null;

  constructor(
    /** What it shows. */
    readonly image: AffineImage,
  ) {
    super(true);
    this.claimFor(image.tiles, (image.size * image.size) >> 6);
    this.control = this.control.withSize(ctz(image.size >> 7));
    if (image.width != image.size || image.height != image.size) {
      this.window = new AffineWindow(image, this.mapAddress, this.firstTile);
      moveWindow = AffineBackground.moveWindowOf;
    }
  }

  /** Puts the picture's point (x, y) at the screen's (screenX, screenY). It turns and scales about that point. */
  pin<X extends Numeric, Y extends Numeric>(x: X, y: Y, screenX: i32 = 120, screenY: i32 = 80): void {
    this.pivotX = fixed<X>(x).raw >> 4;
    this.pivotY = fixed<Y>(y).raw >> 4;
    this.screenX = screenX;
    this.screenY = screenY;
  }

  /** Turns it clockwise and scales it; each is an `fx32` or the like. */
  transform<Angle extends Numeric, Scale extends Numeric>(degrees: Angle, scale: Scale): void {
    "use inline";
    this.setMatrix(fixed<Angle>(degrees), fixed<Scale>(scale), fixed<Scale>(scale));
  }

  /** As `transform`, with one scale for the picture's width and another for its height. */
  stretch<Angle extends Numeric, X extends Numeric, Y extends Numeric>(degrees: Angle, scaleX: X, scaleY: Y): void {
    "use inline";
    this.setMatrix(fixed<Angle>(degrees), fixed<X>(scaleX), fixed<Y>(scaleY));
  }

  /** The number of the 8×8 tile at a column and row. Tiles are numbered from 0 as they first appear in the image. */
  getTile(column: i32, row: i32): i32 {
    const address = this.cellAt(column, row);
    const window = this.window;
    return window != null ? window.getTile(column, row) : loadVideoByte(address) - this.firstTile;
  }

  /** Puts one of the image's tiles at a column and row, at once. */
  setTile(column: i32, row: i32, tile: i32): void {
    __check((tile as u32) < (this.image.tiles.pixels.byteLength as u32) >> 6, "the image has no tile of this number");
    const address = this.cellAt(column, row);
    const window = this.window;
    if (window != null) window.setTile(column, row, tile);
    else storeVideoByte(address, tile + this.firstTile);
  }

  /** @internal Whether the hardware's map wraps round, so that no part of the screen is outside it. */
  get wraps(): boolean {
    return this.repeats || max(this.image.width, this.image.height) > this.image.size;
  }

  protected loadMap(): void {
    if (this.window != null) return this.showWindow();
    const map = this.mapAddress;
    const entries = this.image.entries;
    const bias = this.firstTile * 0x01010101;
    for (let at = 0, end = (this.image.size * this.image.size) >> 6; at < end; at += 4) {
      __storeVolatile<i32>(map + at, load<i32>(entries + at) + bias);
    }
  }

  /** What enters the window is far from the screen, so it need not wait for the vertical blank. */
  protected prepare(used: u32): u32 {
    this.showWindow();
    return used;
  }

  protected update(): void {
    this.control = this.control.withWrap(this.wraps);
    writeTransform(this.number, this.pa, this.pb, this.pc, this.pd, this.pictureX(0, 0), this.pictureY(0, 0));
  }

  /** The picture's point that a pixel of the screen shows, with 8 bits of fraction. */
  protected pictureX(x: i32, y: i32): i32 {
    return this.pivotX + this.pa * (x - this.screenX) + this.pb * (y - this.screenY);
  }

  protected pictureY(x: i32, y: i32): i32 {
    return this.pivotY + this.pc * (x - this.screenX) + this.pd * (y - this.screenY);
  }

  private showWindow(): void {
    const move = moveWindow;
    if (move) move(this);
  }

  private static moveWindowOf(background: AffineBackground): void {
    const window = background.window;
    if (window == null) return;
    window.show(background.pictureX(120, 80) >> 11, background.pictureY(120, 80) >> 11, background.repeats);
  }

  private cellAt(column: i32, row: i32): usize {
    const image = this.image;
    const isInside = (column as u32) < (image.width as u32) >> 3 && (row as u32) < (image.height as u32) >> 3;
    __check(isInside, "this column or row is outside the background");
    this.load();
    return this.mapAddress + row * (image.size >> 3) + column;
  }

  private setMatrix(degrees: Fixed, scaleX: Fixed, scaleY: Fixed): void {
    matrix.compute(degrees, scaleX, scaleY);
    this.pa = matrix.pa;
    this.pb = matrix.pb;
    this.pc = matrix.pc;
    this.pd = matrix.pd;
  }
}
