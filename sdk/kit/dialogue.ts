import { Key, takePress } from "../drivers/keys";
import { TextLayer } from "../graphics/text-layer";
import { __check } from "../intrinsics";
import { Action, cancelIfSet } from "./action";
import { Menu } from "./menu";
import { ARROW, Panel } from "./panel";
import { Typewriter } from "./typewriter";

/** A box in which speech is typed a page at a time. A or B hurries a page, and then turns it. */
export class Dialogue extends Panel {
  /** Letters a second. At 0 each page shows at once. */
  speed: i32 = 60;
  /** Called in each frame in which a letter appears, as for a sound. */
  onLetter: (() => void) | null = null;

  /** @internal The last of the speeches, each of which waits for the one before. */
  latest: Speech | null = null;

  /** The box is in the screen's pixels, within `layer`. Unless told otherwise, it has four lines at the layer's foot. */
  constructor(
    layer: TextLayer,
    /** @internal */
    readonly x: i32 = 4,
    /** @internal */
    readonly y: i32 = max(layer.top + layer.height - 54, layer.top),
    /** @internal */
    readonly width: i32 = 240 - 2 * x,
    /** @internal */
    readonly height: i32 = min(50, layer.top + layer.height - y),
  ) {
    super(layer, true);
    this.checkPlace(x, y, width, height);
  }

  /** Whether anything is being said, or is still to be. A game usually holds its hero still for so long. */
  get isOpen(): boolean {
    return unfinished(this.latest) != null;
  }

  /** Says `text` once all that was said before is done. A `speaker` is named at the top of each page. */
  say(text: string, speaker: string = ""): Action {
    return this.enqueue(text, speaker, null);
  }

  /** As `say`, and then offers `choices` in a menu beside the box. The result is the index of the one chosen. */
  ask(text: string, choices: readonly string[], speaker: string = ""): Action {
    __check(choices.length > 0, "a question needs at least one choice");
    const items = choices.slice(0);
    return this.enqueue(text, speaker, (): Action => {
      const menu = new Menu(this.layer, 0, 0);
      menu.accompany(this, this.x + this.width, this.y - 2, this.y + this.height + 2, items);
      return menu.choose(items);
    });
  }

  /** Cancels all that is being said or is still to be, and takes the box off the layer. */
  close(): void {
    for (let speech = unfinished(this.latest); speech != null; speech = unfinished(speech)) speech.cancel();
    this.hide();
  }

  /** @internal */
  hide(): void {
    if (this.latest != null) this.erase(this.x, this.y, this.width, this.height);
    this.latest = null;
  }

  private enqueue(text: string, speaker: string, offer: (() => Action) | null): Action {
    // A script that says one thing after another comes here before the screen has shown that the box was gone.
    if (!this.isOpen && !this.isDisposed) this.drawFrame(this.x, this.y, this.width, this.height);
    const speech = new Speech(this, unfinished(this.latest), text, speaker, offer);
    this.latest = speech;
    return speech;
  }
}

/** The last speech up to `speech` that is not done. */
function unfinished(speech: Speech | null): Speech | null {
  while (speech != null && speech.done) speech = speech.earlier;
  return speech;
}

class Speech extends Action {
  private typewriter: Typewriter | null = null;
  private choice: Action | null = null;

  constructor(
    private readonly box: Dialogue,
    public earlier: Speech | null,
    private readonly text: string,
    private readonly speaker: string,
    /** Opens the menu of a question. A game that asks none does not link it. */
    private readonly offer: (() => Action) | null,
  ) {
    super();
  }

  protected advance(): void {
    if (this.box.isDisposed) return this.cancel();
    this.earlier = unfinished(this.earlier);
    if (this.earlier != null) return;
    const typewriter = this.typewriter;
    if (typewriter == null) this.turnPage(new Typewriter(this.box, this.text));
    else if (!typewriter.isPageDone) this.type(typewriter, takePress(Key.A | Key.B) ? 0 : this.box.speed);
    else if (this.choice != null || !takePress(Key.A | Key.B)) return;
    else if (typewriter.isFinished) this.finish(0);
    else this.turnPage(typewriter);
  }

  protected finish(result: i32): void {
    if (this.done) return;
    super.finish(result);
    cancelIfSet(this.choice);
    if (!this.box.isOpen) this.box.hide();
  }

  private turnPage(typewriter: Typewriter): void {
    "use noinline";
    const box = this.box;
    const padding = box.padding;
    const heading = this.speaker.length > 0 ? box.lineHeight : 0;
    const left = box.x + padding;
    const top = box.y + padding;
    this.typewriter = typewriter;
    box.drawFrame(box.x, box.y, box.width, box.height);
    box.layer.drawText(left, top, this.speaker, box.accent, box.font);
    // The arrow has a column of its own.
    typewriter.startPage(left, top + heading, box.width - 2 * (padding + ARROW), box.height - 2 * padding - heading);
    this.type(typewriter, box.speed);
  }

  private type(typewriter: Typewriter, speed: i32): void {
    "use noinline";
    const box = this.box;
    const onLetter = box.onLetter;
    if (typewriter.type(speed) && onLetter != null) onLetter();
    if (!typewriter.isPageDone || this.done) return;
    const offer = this.offer;
    if (offer != null && typewriter.isFinished) {
      const choice = offer();
      this.choice = choice;
      choice.then((index: i32): void => this.finish(index));
    } else {
      box.drawArrow(box.x + box.width - box.padding - ARROW, box.y + box.height - box.padding - 1, 0, 1);
    }
  }
}
