import { TextLayer } from "../graphics/text-layer";
import { Action, cancelIfSet } from "./action";
import { Panel } from "./panel";
import { Typewriter } from "./typewriter";

/** A rectangle that holds one text at a time, wrapped and aligned. Lines that do not fit it are left out. */
export class TextBox extends Panel {
  private typing: Action | null = null;

  /** The rectangle is in the screen's pixels, within `layer`. It is not `framed` at first. */
  constructor(
    layer: TextLayer,
    private readonly x: i32,
    private readonly y: i32,
    private readonly width: i32,
    private readonly height: i32,
  ) {
    super(layer, false);
    this.checkPlace(x, y, width, height);
  }

  /** Replaces its text, at once. */
  show(text: string): void {
    this.start(text).type(0);
  }

  /** Replaces its text letter by letter, at `speed` letters a second. */
  type(text: string, speed: i32 = 30): Action {
    const typing = new Typing(this, this.start(text), speed);
    this.typing = typing;
    return typing;
  }

  /** Takes it off the layer, frame and all. */
  hide(): void {
    cancelIfSet(this.typing);
    this.erase(this.x, this.y, this.width, this.height);
  }

  private start(text: string): Typewriter {
    cancelIfSet(this.typing);
    this.drawFrame(this.x, this.y, this.width, this.height);
    const padding = this.padding;
    const typewriter = new Typewriter(this, text);
    typewriter.startPage(this.x + padding, this.y + padding, this.width - 2 * padding, this.height - 2 * padding);
    return typewriter;
  }
}

class Typing extends Action {
  constructor(
    private readonly box: TextBox,
    private readonly typewriter: Typewriter,
    private readonly speed: i32,
  ) {
    super();
  }

  protected advance(): void {
    if (this.box.isDisposed) return this.cancel();
    this.typewriter.type(this.speed);
    if (this.typewriter.isPageDone) this.finish(0);
  }
}
