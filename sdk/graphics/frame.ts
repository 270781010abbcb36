import { passFrame } from "../../std/timers";
import { hasLateWork, resumeLateWork, waitAheadOfLateWork } from "../../crt0/interrupts";
import { bios } from "../bios/bios";
import { keys } from "../drivers/keys";
import { FrameNote, note } from "./frame-notes";

/** What the parts of the SDK do at the end of a frame. Each sets its own when first used, so others are not linked. */
export namespace frameWork {
  /** Before the wait: slow, but with no effect on the picture. */
  export let loadBackgrounds: (() => void) | null = null;
  export let loadSprites: (() => void) | null = null;
  export let showBackgrounds: (() => void) | null = null;
  export let showEffects: (() => void) | null = null;
  /** After those two, whose registers it overrides. */
  export let showScanlines: (() => void) | null = null;
  export let showSprites: (() => void) | null = null;
  export let showSpritePalettes: (() => void) | null = null;
  export let showBackgroundPalettes: (() => void) | null = null;
  /** After all that writes to palette RAM. */
  export let filterColors: (() => void) | null = null;
  /** After the keys have been read. */
  export let advanceActions: (() => void) | null = null;
  export let countRumble: (() => void) | null = null;
  /** After the video work, as lock step may wait in it. */
  export let pollLink: (() => void) | null = null;
  /** Not part of a frame: for the bitmap modes, which take the backgrounds' memory. */
  export let disposeBackgrounds: (() => void) | null = null;
  /** The calls of `nextFrame` so far. */
  export let count = 0;
}

/**
 * Ends a frame: sleeps until the screen has been drawn, shows the sprites drawn since the last call and all changes to
 * backgrounds and effects at once, and reads the keys. A loop that calls it runs 60 times a second.
 */
export function nextFrame(): void {
  runIfSet(frameWork.loadBackgrounds);
  runIfSet(frameWork.loadSprites);
  if (hasLateWork()) waitAheadOfLateWork();
  else bios.vblankIntrWait();
  runIfSet(frameWork.showBackgrounds);
  runIfSet(frameWork.showEffects);
  runIfSet(frameWork.showScanlines);
  runIfSet(frameWork.showSprites);
  runIfSet(frameWork.showSpritePalettes);
  runIfSet(frameWork.showBackgroundPalettes);
  runIfSet(frameWork.filterColors);
  note(FrameNote.VideoWorkDone);
  if (hasLateWork()) resumeLateWork();
  frameWork.count++;
  keys.poll();
  runIfSet(frameWork.countRumble);
  runIfSet(frameWork.pollLink);
  runIfSet(frameWork.advanceActions);
  passFrame();
}

export function runIfSet(work: (() => void) | null): void {
  "use inline";
  if (work) work();
}
