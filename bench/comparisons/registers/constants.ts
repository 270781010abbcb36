// Sets up the display from constants.
import { BackgroundControl, BG0CNT, BG1CNT, BLDALPHA, BLDCNT, BlendControl, BlendMode, BlendWeights } from "gbats";
import { BACKDROP_COLOR, Color, DISPCNT, DisplayControl, VideoMode } from "gbats";

let seed = 0;

export function setup(value: u32): void {
  "use noinline";
  seed = value as i32;
}

export function run(): u32 {
  "use noinline";
  DISPCNT.write(new DisplayControl().withMode(VideoMode.Mode1).withBg0(true).withBg1(true).withObjects(true));
  BG0CNT.write(new BackgroundControl().withScreenBlock(31).withPriority(1));
  BG1CNT.write(new BackgroundControl().withScreenBlock(28).withCharBlock(1).withSize(1));
  BLDCNT.write(new BlendControl().withTopBg0(true).withMode(BlendMode.Alpha).withBottomBg1(true));
  BLDALPHA.write(new BlendWeights().withTop(12).withBottom(4));
  BACKDROP_COLOR.write(Color.rgb(3, 5, 12));
  return BG1CNT.read().bits + seed;
}
