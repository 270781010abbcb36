// How much of a frame's limits the sprites drawn so far have left.
import { keyInUse, matricesInUse, MATRIX_COUNT, OBJECT_COUNT, objectsInUse } from "./shadow-oam";
import { BANK_COUNT, firstUsableTile, frameOf, holdsPaletteOf, OWN_COLORS, ownBanks } from "./sprite-memory";
import { SpriteFrame, TILE_BYTES, TILE_COUNT } from "./sprite-memory";

function frameInUse(n: i32): SpriteFrame {
  return frameOf(keyInUse(n));
}

/** The frame whose colours the nth sprite shows, or 0 if it has a `Palette`. */
function colorOwner(n: i32): usize {
  return keyInUse(n) & OWN_COLORS ? 0 : keyInUse(n);
}

class SpriteRoom {
  /** How many more sprites can be drawn, of 128. */
  get sprites(): i32 {
    return max(OBJECT_COUNT - objectsInUse(), 0);
  }

  /** How many more different transforms they can have, of 32. */
  get transforms(): i32 {
    return MATRIX_COUNT - matricesInUse();
  }

  /** The bytes left for frames that have not been drawn yet, of 32 KB or 16 KB. It looks through all the sprites. */
  get tileBytes(): i32 {
    let tiles = TILE_COUNT - firstUsableTile();
    for (let n = 0; n < objectsInUse(); n++) {
      let earlier = n - 1;
      while (earlier >= 0 && frameInUse(earlier) != frameInUse(n)) earlier--;
      if (earlier < 0) tiles -= frameInUse(n).tileCount;
    }
    return max(tiles, 0) * TILE_BYTES;
  }

  /** How many more palettes of 15 colours there is room for, of 16. It looks through all the sprites. */
  get palettes(): i32 {
    let banks = BANK_COUNT - ownBanks.wanted;
    for (let n = 0; n < objectsInUse(); n++) {
      if (colorOwner(n) == 0) continue;
      let earlier = n - 1;
      while (earlier >= 0 && !holdsPaletteOf(colorOwner(earlier), frameInUse(n))) earlier--;
      if (earlier < 0) banks -= max(frameInUse(n).longBanks, 1);
    }
    return max(banks, 0);
  }
}

/**
 * What is left for sprites until the coming `nextFrame`, so that a game can leave out its sparks before anything else
 * is. Past a limit the game goes on, without the sprites that are furthest back.
 */
export const spriteRoom = new SpriteRoom();
