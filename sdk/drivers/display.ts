// The display as type states: entering a video mode gives a value that offers only what the mode has. Each value is a
// number at run time; a layer's is the number of its background.
import { Color } from "../color";
import { AffineParameters } from "../memory/affine";
import { BytePair, MODE3_PIXELS, MODE4_FRAMES, MODE5_FRAMES } from "../memory/vram";
import { BackgroundControl, BGCNT, BGHOFS, BGPA, BGPB, BGPC, BGPD, BGVOFS, BGX, BGY } from "../registers/backgrounds";
import { DISPCNT, DisplayControl, VideoMode } from "../registers/display";
import { Safe } from "../volatile/access";
import { VolGrid2d } from "../volatile/grid";

const BACKGROUND_0_SHOWN = 1 << 8;

/** Chooses the video mode. Each function hides the tiled backgrounds, and leaves sprites and windows as they are. */
export namespace display {
  /** Four tiled backgrounds. */
  export function enterMode0(): Mode0Display {
    return enter<Mode0Display>(VideoMode.Mode0);
  }

  /** Two tiled backgrounds and an affine one. */
  export function enterMode1(): Mode1Display {
    return enter<Mode1Display>(VideoMode.Mode1);
  }

  /** Two affine backgrounds. */
  export function enterMode2(): Mode2Display {
    return enter<Mode2Display>(VideoMode.Mode2);
  }

  /** One bitmap of colours. */
  export function enterMode3(): Mode3Display {
    return enter<Mode3Display>(VideoMode.Mode3);
  }

  /** Two bitmaps of palette indices. */
  export function enterMode4(): Mode4Display {
    return enter<Mode4Display>(VideoMode.Mode4);
  }

  /** Two smaller bitmaps of colours. */
  export function enterMode5(): Mode5Display {
    return enter<Mode5Display>(VideoMode.Mode5);
  }
}

function enter<State>(mode: VideoMode): State {
  const reset = new DisplayControl(15 * BACKGROUND_0_SHOWN).withSecondFrame(true).withForcedBlank(true);
  DISPCNT.write(
    DISPCNT.read()
      .and(reset.not())
      .withMode(mode)
      .withBg2(mode >= VideoMode.Mode3),
  );
  return changetype<State>(mode);
}

/** The display in mode 0. */
@final
@unmanaged
export class Mode0Display {
  /** Background 0. */
  get bg0(): TiledLayer {
    return changetype<TiledLayer>(0);
  }

  /** Background 1. */
  get bg1(): TiledLayer {
    return changetype<TiledLayer>(1);
  }

  /** Background 2. */
  get bg2(): TiledLayer {
    return changetype<TiledLayer>(2);
  }

  /** Background 3. */
  get bg3(): TiledLayer {
    return changetype<TiledLayer>(3);
  }
}

/** The display in mode 1. */
@final
@unmanaged
export class Mode1Display {
  /** Background 0. */
  get bg0(): TiledLayer {
    return changetype<TiledLayer>(0);
  }

  /** Background 1. */
  get bg1(): TiledLayer {
    return changetype<TiledLayer>(1);
  }

  /** Background 2. */
  get bg2(): AffineLayer {
    return changetype<AffineLayer>(2);
  }
}

/** The display in mode 2. */
@final
@unmanaged
export class Mode2Display {
  /** Background 2. */
  get bg2(): AffineLayer {
    return changetype<AffineLayer>(2);
  }

  /** Background 3. */
  get bg3(): AffineLayer {
    return changetype<AffineLayer>(3);
  }
}

/** The display in mode 3. */
@final
@unmanaged
export class Mode3Display {
  /** The bitmap. */
  get pixels(): VolGrid2d<Color, Safe, Safe> {
    return MODE3_PIXELS;
  }
}

/** The display in mode 4, where one bitmap is drawn on while the other shows. */
@final
@unmanaged
export class Mode4Display {
  /** The bitmap that is not showing. */
  get hiddenPage(): VolGrid2d<BytePair, Safe, Safe> {
    "use inline";
    return MODE4_FRAMES.uncheckedIndex(DISPCNT.read().secondFrame ? 0 : 1);
  }

  /** Shows the hidden bitmap. Call it in the vertical blank. */
  flip(): void {
    flipPages();
  }
}

/** The display in mode 5, where one bitmap is drawn on while the other shows. */
@final
@unmanaged
export class Mode5Display {
  /** The bitmap that is not showing. */
  get hiddenPage(): VolGrid2d<Color, Safe, Safe> {
    "use inline";
    return MODE5_FRAMES.uncheckedIndex(DISPCNT.read().secondFrame ? 0 : 1);
  }

  /** Shows the hidden bitmap. Call it in the vertical blank. */
  flip(): void {
    flipPages();
  }
}

/** A background that scrolls. */
@final
@unmanaged
export class TiledLayer {
  /** Sets the background up and shows it. */
  show(control: BackgroundControl): void {
    showLayer(changetype<i32>(this), control);
  }

  /** Hides the background. */
  hide(): void {
    hideLayer(changetype<i32>(this));
  }

  /** Puts the background's pixel `x`, `y` in the screen's top left corner. */
  scroll(x: i32, y: i32): void {
    BGHOFS.uncheckedIndex(changetype<i32>(this)).write(x as u16);
    BGVOFS.uncheckedIndex(changetype<i32>(this)).write(y as u16);
  }
}

/** A background that rotates and scales. */
@final
@unmanaged
export class AffineLayer {
  /** Sets the background up and shows it. */
  show(control: BackgroundControl): void {
    showLayer(changetype<i32>(this), control);
  }

  /** Hides the background. */
  hide(): void {
    hideLayer(changetype<i32>(this));
  }

  /** Rotates, scales and places the background. */
  transform(parameters: AffineParameters): void {
    "use inline";
    const layer = changetype<i32>(this);
    BGPA.uncheckedIndex(layer).write(parameters.pa);
    BGPB.uncheckedIndex(layer).write(parameters.pb);
    BGPC.uncheckedIndex(layer).write(parameters.pc);
    BGPD.uncheckedIndex(layer).write(parameters.pd);
    BGX.uncheckedIndex(layer).write(parameters.x);
    BGY.uncheckedIndex(layer).write(parameters.y);
  }
}

function flipPages(): void {
  DISPCNT.write(DISPCNT.read().xor(new DisplayControl().withSecondFrame(true)));
}

function showLayer(layer: i32, control: BackgroundControl): void {
  BGCNT.uncheckedIndex(layer).write(control);
  DISPCNT.write(DISPCNT.read().or(new DisplayControl(BACKGROUND_0_SHOWN << layer)));
}

function hideLayer(layer: i32): void {
  DISPCNT.write(DISPCNT.read().and(new DisplayControl(BACKGROUND_0_SHOWN << layer).not()));
}
