import { __check } from "../intrinsics";
import { Numeric } from "../math/editor-types";
import { Fixed, fixed } from "../math/fixed";
import { Rect } from "../math/rectangle";
import { Walls } from "./walls";

/** A box that stops at walls and slides along them, at any speed. */
export class Body {
  /** Its left edge. Setting it ignores the walls. */
  x: Fixed;
  /** Its top edge. */
  y: Fixed;
  /** Whether the last `move` ran into a wall to the left or right. */
  blockedX: boolean = false;
  /** Whether the last `move` ran into a floor or a ceiling: the time to stop a fall or a jump. */
  blockedY: boolean = false;
  /** The pixels that it steps up or down for each pixel that it goes along the ground. At 1 it walks slopes of 45°. */
  climb: i32 = 0;

  constructor(
    /** What it runs into. */
    public walls: Walls,
    x: i32,
    y: i32,
    /** In pixels. */
    public width: i32,
    /** In pixels. */
    public height: i32,
  ) {
    __check(width > 0 && height > 0, "a body's width and height are at least 1");
    this.x = fixed<i32>(x);
    this.y = fixed<i32>(y);
  }

  /** Whether there is a wall or a platform just under it. */
  get onGround(): boolean {
    return this.walls.blocks(this.x.floor(), this.y.floor() + this.height, this.width, 1, true);
  }

  /** The pixels that it takes up, to test against other things. */
  get rect(): Rect {
    return new Rect(this.x.floor(), this.y.floor(), this.width, this.height);
  }

  /** Moves it sideways and then up or down, each as far as the walls allow. Each is a number or a `Fixed`. */
  move<X extends Numeric, Y extends Numeric>(dx: X, dy: Y): void {
    "use inline";
    this.moveBy(fixed<X>(dx), fixed<Y>(dy));
  }

  private moveBy(dx: Fixed, dy: Fixed): void {
    const isWalking = this.climb > 0 && dx.raw != 0 && dy.raw >= 0 && this.onGround;
    const start = this.x.floor();
    this.blockedX = dx.raw != 0 && this.moveAcross(dx);
    if (isWalking) this.keepToGround(abs(this.x.floor() - start) * this.climb);
    this.blockedY = dy.raw != 0 && this.moveDown(dy);
  }

  // Each of the two looks a pixel further than it goes, so that a body that presses on a wall is blocked in every
  // frame, and not only in those in which its fraction carries. Each returns whether it was blocked.

  private moveAcross(dx: Fixed): boolean {
    const walls = this.walls;
    const goal = this.x.add(dx);
    const step = dx.raw > 0 ? 1 : -1;
    const distance = abs(goal.floor() - this.x.floor());
    let x = this.x.floor();
    const ahead = step > 0 ? x + this.width : x - distance - 1;
    if (walls.blocks(ahead, this.y.floor(), distance + 1, this.height, false)) {
      for (let gone = 0; gone <= distance; gone++, x += step) {
        const rise = this.riseFor(x, step);
        if (rise < 0) {
          this.x = fixed<i32>(x);
          return true;
        }
        if (gone < distance) this.y = this.y.sub(rise);
      }
    }
    this.x = goal;
    return false;
  }

  /** How far it must step up to go from `x` one pixel to the side, or -1 if it cannot. */
  private riseFor(x: i32, step: i32): i32 {
    const edge = step > 0 ? x + this.width : x - 1;
    const y = this.y.floor();
    for (let rise = 0; rise <= this.climb; rise++) {
      if (rise > 0 && this.walls.blocks(x, y - rise, this.width, 1, false)) break;
      if (!this.walls.blocks(edge, y - rise, 1, this.height, false)) return rise;
    }
    return -1;
  }

  private moveDown(dy: Fixed): boolean {
    const goal = this.y.add(dy);
    const distance = abs(goal.floor() - this.y.floor());
    const room = this.roomFor(dy.raw > 0, distance + 1);
    const isBlocked = room <= distance;
    this.y = !isBlocked ? goal : fixed<i32>(this.y.floor() + (dy.raw > 0 ? room : -room));
    return isBlocked;
  }

  private keepToGround(most: i32): void {
    const room = this.roomFor(true, most + 1);
    if (room <= most) this.y = this.y.add(room);
  }

  /** How many of the `rows` of pixels below or above it are free. */
  private roomFor(isDown: boolean, rows: i32): i32 {
    const x = this.x.floor();
    const next = isDown ? this.y.floor() + this.height : this.y.floor() - 1;
    if (!this.walls.blocks(x, isDown ? next : next + 1 - rows, this.width, rows, isDown)) return rows;
    let room = 0;
    // If all the rows before it are free, the last is not.
    while (room < rows - 1 && !this.walls.blocks(x, isDown ? next + room : next - room, this.width, 1, isDown)) room++;
    return room;
  }
}
