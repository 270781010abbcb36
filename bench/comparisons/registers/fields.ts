// Reads and changes fields of registers.
import { BackgroundControl, BG2CNT, DISPCNT, DisplayControl, KEYINPUT } from "gbats";

let seed = 0;

export function setup(value: u32): void {
  "use noinline";
  seed = value as i32;
}

export function run(): u32 {
  "use noinline";
  DISPCNT.modifyField(DisplayControl.bg2, true);
  DISPCNT.modifyField(DisplayControl.forcedBlank, false);
  BG2CNT.modifyField(BackgroundControl.screenBlock, seed);
  BG2CNT.write(
    BG2CNT.read()
      .withPriority(seed >> 2)
      .withMosaic(true),
  );
  if (KEYINPUT.read().startReleased) DISPCNT.modifyField(DisplayControl.objects, true);
  return BG2CNT.readField(BackgroundControl.screenBlock);
}
