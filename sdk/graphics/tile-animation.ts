// Tiled's animated tiles. Their pixels are replaced in video memory, so the cost is the same however often they appear.
import { copyToVideo, shiftColors } from "./video-data";

/** Consecutive tiles whose pixels change at the same times. */
export class TileAnimation {
  /** In bytes, from the first of all the tiles. */
  private readonly offset!: i32;
  /** Of one frame. */
  private readonly byteLength!: i32;
  private readonly frames!: usize;
  /** The time at which each frame ends. */
  private readonly ends!: StaticArray<i32>;

  /** Copies the frame that starts at `time`, if one does. 8-bit pixels are moved `colorOffset` along the palette. */
  show(time: i32, tiles: usize, colorOffset: i32): void {
    const phase = time % unchecked(this.ends[this.ends.length - 1]);
    let frame = 0;
    let start = 0;
    while (start < phase) start = unchecked(this.ends[frame++]);
    if (start != phase) return;
    copyToVideo(tiles + this.offset, this.frames + frame * this.byteLength, this.byteLength);
    shiftColors(tiles + this.offset, this.byteLength, colorOffset);
  }
}
