import { __check } from "../intrinsics";
import { Numeric } from "../math/editor-types";
import { fixed } from "../math/fixed";
import { Rect } from "../math/rectangle";
import { Walls } from "./walls";

/** A box that stops at walls and slides along them, at any speed. */
export class Body {
  /** Its left edge. Setting it ignores the walls. */
  x: fx32;
  /** Its top edge. */
  y: fx32;
  /** Whether the last `move` ran into a wall to the left or right. */
  blockedX: boolean = false;
  /** Whether the last `move` ran into a floor or a ceiling: the time to stop a fall or a jump. */
  blockedY: boolean = false;
  /** The pixels that it steps up or down for each pixel that it goes along the ground. At 1 it walks slopes of 45°. */
  climb: i32 = 0;

  constructor(
    /** What it runs into. */
    public walls: Walls,
    x: fx32,
    y: fx32,
    /** In pixels. */
    public width: i32,
    /** In pixels. */
    public height: i32,
  ) {
    __check(width > 0 && height > 0, "a body's width and height are at least 1");
    this.x = x;
    this.y = y;
  }

  /** Whether there is a wall or a platform just under it. */
  get onGround(): boolean {
    return this.walls.blocks(pixelOf(this.x), pixelOf(this.y) + this.height, this.width, 1, true);
  }

  /** The pixels that it takes up, to test against other things. */
  get rect(): Rect {
    return new Rect(pixelOf(this.x), pixelOf(this.y), this.width, this.height);
  }

  /** Moves it sideways and then up or down, each as far as the walls allow. */
  move<X extends Numeric, Y extends Numeric>(dx: X, dy: Y): void {
    "use inline";
    this.moveBy(fixed<X>(dx).valueOf(), fixed<Y>(dy).valueOf());
  }

  private moveBy(dx: fx32, dy: fx32): void {
    const isWalking = this.climb > 0 && dx != 0 && dy >= 0 && this.onGround;
    const start = pixelOf(this.x);
    this.blockedX = dx != 0 && this.moveAcross(dx);
    if (isWalking) this.keepToGround(abs(pixelOf(this.x) - start) * this.climb);
    this.blockedY = dy != 0 && this.moveDown(dy);
  }

  // Each of the two looks a pixel further than it goes, so that a body that presses on a wall is blocked in every
  // frame, and not only in those in which its fraction carries. Each returns whether it was blocked.

  private moveAcross(dx: fx32): boolean {
    const walls = this.walls;
    const goal = this.x + dx;
    const step = dx > 0 ? 1 : -1;
    const distance = abs(pixelOf(goal) - pixelOf(this.x));
    let x = pixelOf(this.x);
    const ahead = step > 0 ? x + this.width : x - distance - 1;
    if (walls.blocks(ahead, pixelOf(this.y), distance + 1, this.height, false)) {
      for (let gone = 0; gone <= distance; gone++, x += step) {
        const rise = this.riseFor(x, step);
        if (rise < 0) {
          this.x = x;
          return true;
        }
        if (gone < distance) this.y -= rise;
      }
    }
    this.x = goal;
    return false;
  }

  /** How far it must step up to go from `x` one pixel to the side, or -1 if it cannot. */
  private riseFor(x: i32, step: i32): i32 {
    const edge = step > 0 ? x + this.width : x - 1;
    const y = pixelOf(this.y);
    for (let rise = 0; rise <= this.climb; rise++) {
      if (rise > 0 && this.walls.blocks(x, y - rise, this.width, 1, false)) break;
      if (!this.walls.blocks(edge, y - rise, 1, this.height, false)) return rise;
    }
    return -1;
  }

  private moveDown(dy: fx32): boolean {
    const goal = this.y + dy;
    const distance = abs(pixelOf(goal) - pixelOf(this.y));
    const room = this.roomFor(dy > 0, distance + 1);
    const isBlocked = room <= distance;
    this.y = !isBlocked ? goal : ((pixelOf(this.y) + (dy > 0 ? room : -room)) as fx32);
    return isBlocked;
  }

  private keepToGround(most: i32): void {
    const room = this.roomFor(true, most + 1);
    if (room <= most) this.y += room;
  }

  /** How many of the `rows` of pixels below or above it are free. */
  private roomFor(isDown: boolean, rows: i32): i32 {
    const x = pixelOf(this.x);
    const next = isDown ? pixelOf(this.y) + this.height : pixelOf(this.y) - 1;
    if (!this.walls.blocks(x, isDown ? next : next + 1 - rows, this.width, rows, isDown)) return rows;
    let room = 0;
    // If all the rows before it are free, the last is not.
    while (room < rows - 1 && !this.walls.blocks(x, isDown ? next + room : next - room, this.width, 1, isDown)) room++;
    return room;
  }
}

function pixelOf(place: fx32): i32 {
  return Math.floor(place);
}
