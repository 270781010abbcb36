// The console's screen in a page, and the clock that drives it.
import type { Emulator } from "../../emulator/emulator.ts";
import { CYCLES_PER_FRAME, CYCLES_PER_SECOND, SCREEN_HEIGHT, SCREEN_WIDTH } from "../../emulator/screen.ts";
import { element, paint } from "./dom.ts";

const FRAME_MILLISECONDS = (1000 * CYCLES_PER_FRAME) / CYCLES_PER_SECOND;
/** After a longer gap, such as in a hidden tab, the game carries on without catching up. */
const MAX_FRAMES_BEHIND = 6;

/** Calls `run` with the number of frames that are due, at the console's own rate whatever the display's is. */
export function startClock(run: (frames: number) => void): void {
  let due = 0;
  requestAnimationFrame(function tick(now) {
    requestAnimationFrame(tick);
    if (now - due > MAX_FRAMES_BEHIND * FRAME_MILLISECONDS) due = now;
    if (now < due) return;
    const frames = Math.floor((now - due) / FRAME_MILLISECONDS) + 1;
    due += frames * FRAME_MILLISECONDS;
    run(frames);
  });
}

/** The screen shakes while the cartridge's motor runs. */
export function drawScreen(emulator: Emulator, canvas = element<HTMLCanvasElement>("screen")): void {
  paint(canvas, emulator.screen().rgba.buffer, SCREEN_WIDTH);
  canvas.style.translate = emulator.isRumbling ? `${emulator.frame & 2 ? 2 : -2}px` : "";
}

/** Keeps the screen as large as fits the stage, with each of the console's pixels a whole number of the display's. */
export function fitScreenToStage(): void {
  const stage = element("stage");
  new ResizeObserver(() => {
    const room = Math.min(stage.clientWidth / SCREEN_WIDTH, stage.clientHeight / SCREEN_HEIGHT);
    const scale = Math.max(1, Math.floor(room * devicePixelRatio)) / devicePixelRatio;
    element("screen").style.width = `${SCREEN_WIDTH * scale}px`;
  }).observe(stage);
}
