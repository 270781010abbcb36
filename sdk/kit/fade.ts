import { Action } from "./action";

/**
 * Moves a level in even steps. What it sets shows a frame later, so it takes its first step at once, and is done when
 * the last is on the screen: a scene that changes then is wholly hidden.
 */
export class Fade extends Action {
  constructor(
    private readonly from: i32,
    private readonly to: i32,
    private readonly frames: i32,
    /** The first to show: 1, or 0 for `from` itself, as in a flash. */
    private step: i32,
    private readonly setLevel: (level: i32) => void,
  ) {
    super();
    this.show();
  }

  protected advance(): void {
    if (this.step >= this.frames) return this.finish(0);
    this.step++;
    this.show();
  }

  private show(): void {
    const setLevel = this.setLevel;
    setLevel(this.step >= this.frames ? this.to : this.from + ((this.to - this.from) * this.step) / this.frames);
  }
}
