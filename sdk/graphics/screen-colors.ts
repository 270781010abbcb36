// Filters all of palette RAM, whoever writes to it. The display ignores a colour's top bit, so filtered colours have it
// set: one without it has been written since the last pass, and is taken as the new original.
import { ewram } from "../build-time";
import { __loadVolatile, __storeVolatile } from "../intrinsics";
import { ColorFilter } from "./color-filter";
import { frameWork } from "./frame";
import { PALETTE_START } from "./video-data";

const PAIRS = 256;
const MARKS: u32 = 0x80008000;

const originals = ewram(new StaticArray<u32>(PAIRS));

class ScreenColors extends ColorFilter {
  private isStale: boolean = false;
  private isApplied: boolean = false;

  show(): void {
    const isNeutral = this.isNeutral;
    const marks = this.isApplied ? MARKS : 0;
    const isStale = this.isStale;
    // Most of palette RAM is unused, and black.
    const black = this.filter(0);
    for (let index = 0; index < PAIRS; index++) {
      const shown = __loadVolatile<u32>(PALETTE_START + 4 * index);
      const filtered = shown & marks;
      if (filtered == MARKS && !isStale) continue;
      let original = unchecked(originals[index]);
      if (filtered != MARKS) {
        const kept = filtered - (filtered >>> 15);
        original = (original & kept) | (shown & ~kept & ~MARKS);
        unchecked((originals[index] = original));
      }
      const pair = isNeutral ? original : (original == 0 ? black : this.filter(original)) | MARKS;
      __storeVolatile<u32>(PALETTE_START + 4 * index, pair);
    }
    this.isStale = false;
    this.isApplied = !isNeutral;
    if (isNeutral) frameWork.filterColors = null;
  }

  protected invalidate(): void {
    this.isStale = true;
    frameWork.filterColors = showScreenColors;
  }
}

export const screenColors = new ScreenColors();

function showScreenColors(): void {
  screenColors.show();
}
