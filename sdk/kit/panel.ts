// The look that text boxes, dialogues and menus share.
import { Color } from "../color";
import { Align, Font } from "../graphics/font";
import { TextLayer } from "../graphics/text-layer";
import { __check } from "../intrinsics";

export const SCREEN_WIDTH = 240;
/** The length of an arrow, whose base is one less than twice that. */
export const ARROW = 3;
const FRAME_PADDING = 5;

/** A rectangle of a text layer. Changes to its look show when it is next drawn. */
export abstract class Panel {
  /** The typeface. */
  font: Font = Font.builtIn;
  /** The colour of the text. */
  color: Color = Color.WHITE;
  /** The colour of a speaker's name, of the selected item and of arrows. */
  accent: Color = Color.YELLOW;
  /** Where each line lies between the sides. */
  align: Align = Align.Left;
  /** Pixels between one line and the next, besides the font's own. */
  lineGap: i32 = 0;
  /** The colour inside the frame. */
  fill: Color = Color.rgb(3, 3, 8);
  /** The colour of the frame's edge. */
  border: Color = Color.rgb(24, 24, 29);

  protected constructor(
    /** What it is drawn on. */
    readonly layer: TextLayer,
    /** Whether it has a `fill` and a `border`, 5 pixels from the text. Otherwise it is transparent. */
    public framed: boolean,
  ) {}

  /** @internal */
  get lineHeight(): i32 {
    return max(this.font.height + this.lineGap, 1);
  }

  /** @internal */
  get padding(): i32 {
    return this.framed ? FRAME_PADDING : 0;
  }

  /** @internal */
  get isDisposed(): boolean {
    return this.layer.number < 0;
  }

  protected lookLike(other: Panel): void {
    this.font = other.font;
    this.color = other.color;
    this.accent = other.accent;
    this.lineGap = other.lineGap;
    this.fill = other.fill;
    this.border = other.border;
    this.framed = other.framed;
  }

  protected checkPlace(x: i32, y: i32, width: i32, height: i32): void {
    const layer = this.layer;
    const isInside = x >= 0 && x + width <= SCREEN_WIDTH && y >= layer.top && y + height <= layer.top + layer.height;
    __check(isInside && width > 0 && height > 0, "this box does not lie within its text layer");
  }

  /** @internal Draws it empty. */
  drawFrame(x: i32, y: i32, width: i32, height: i32): void {
    "use noinline";
    this.blank(x, y, width, height);
    if (!this.framed) return;
    const layer = this.layer;
    layer.fillRect(x, y, width, 1, this.border);
    layer.fillRect(x, y + height - 1, width, 1, this.border);
    layer.fillRect(x, y, 1, height, this.border);
    layer.fillRect(x + width - 1, y, 1, height, this.border);
  }

  /** @internal Takes the text out of a part of it. */
  blank(x: i32, y: i32, width: i32, height: i32): void {
    "use noinline";
    if (this.framed) this.layer.fillRect(x, y, width, height, this.fill);
    else this.layer.clearRect(x, y, width, height);
  }

  /** @internal Takes a part of it off the layer, unless that has gone itself. */
  erase(x: i32, y: i32, width: i32, height: i32): void {
    "use noinline";
    if (!this.isDisposed) this.layer.clearRect(x, y, width, height);
  }

  /** @internal A triangle with its tip at (x, y) that points along (dx, dy). A font need not have one. */
  drawArrow(x: i32, y: i32, dx: i32, dy: i32): void {
    "use noinline";
    for (let back = 0; back < ARROW; back++) {
      if (dx != 0) this.layer.fillRect(x - dx * back, y - back, 1, 2 * back + 1, this.accent);
      else this.layer.fillRect(x - back, y - dy * back, 2 * back + 1, 1, this.accent);
    }
  }
}
