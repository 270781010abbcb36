import { Color } from "../color";
import { Key, keys, takePress } from "../drivers/keys";
import { TextLayer } from "../graphics/text-layer";
import { __check } from "../intrinsics";
import { Action, cancelIfSet, isRunning } from "./action";
import { ARROW, Panel, SCREEN_WIDTH } from "./panel";

/** The column to the left of the items that holds the cursor, and to their right the arrows of a longer list. */
const MARGIN = 7;

/** A list to choose from with Up, Down and A. It is as large as its items, and scrolls if they are too many. */
export class Menu extends Panel {
  /** Whether B closes it, with a result of -1. */
  cancellable: boolean = true;
  /** The most items to show at once. It never shows more than its layer has room for. */
  rows: i32 = 255;
  /** Says which items may be chosen. The others are in the colour `dim`. */
  isEnabled: ((index: i32) => boolean) | null = null;
  /** The colour of the items that cannot be chosen. */
  dim: Color = Color.rgb(15, 15, 18);
  /** Called with the selected item as the menu opens, and whenever that changes. */
  onSelect: ((index: i32) => void) | null = null;

  private choice: Choice | null = null;

  /** (x, y) is its top left corner on the screen. It moves as far as it must to stay within `layer`. */
  constructor(
    layer: TextLayer,
    /** Its left edge, from the next time that it opens. */
    public x: i32,
    /** Its top edge. */
    public y: i32,
  ) {
    super(layer, true);
  }

  /** Whether it is waiting for the player. */
  get isOpen(): boolean {
    return isRunning(this.choice);
  }

  /** Opens it with the cursor on item `selected`. The result is the index of the item chosen, and then it closes. */
  choose(items: readonly string[], selected: i32 = 0): Action {
    __check((selected as u32) < (items.length as u32), "a menu needs at least one item, and `selected` must be one");
    this.close();
    const choice = new Choice(this, items.slice(0), selected);
    this.choice = choice;
    choice.open();
    return choice;
  }

  /** Cancels the choice, if it is open. */
  close(): void {
    cancelIfSet(this.choice);
  }

  /** @internal Takes on the look of `other`, and a place beside the lines from `top` to `bottom`, where there is most room. */
  accompany(other: Panel, right: i32, top: i32, bottom: i32, items: readonly string[]): void {
    this.lookLike(other);
    this.cancellable = false;
    const above = top - this.layer.top;
    const below = this.layer.top + this.layer.height - bottom;
    const rows = this.rowsIn(max(above, below));
    this.rows = rows > 0 ? rows : items.length;
    const shown = min(this.rows, items.length);
    this.x = right - this.widthFor(items, shown);
    this.y = above >= below ? top - this.heightFor(shown) : bottom;
  }

  /** @internal */
  rowsIn(height: i32): i32 {
    return (height - 2 * this.padding + this.lineGap) / this.lineHeight;
  }

  /** @internal */
  widthFor(items: readonly string[], rows: i32): i32 {
    let widest = 0;
    for (let index = 0; index < items.length; index++) widest = max(widest, this.font.measure(items[index]));
    return widest + 2 * this.padding + (rows < items.length ? 2 * MARGIN : MARGIN);
  }

  /** @internal */
  heightFor(rows: i32): i32 {
    return rows * this.lineHeight - this.lineGap + 2 * this.padding;
  }
}

class Choice extends Action {
  private x: i32 = 0;
  private y: i32 = 0;
  private width: i32 = 0;
  private height: i32 = 0;
  private rows: i32 = 0;
  private firstShown: i32 = 0;

  constructor(
    private readonly menu: Menu,
    private readonly items: string[],
    private selected: i32,
  ) {
    super();
  }

  open(): void {
    "use noinline";
    const menu = this.menu;
    const layer = menu.layer;
    this.rows = max(min(min(menu.rows, menu.rowsIn(layer.height)), this.items.length), 1);
    this.width = min(menu.widthFor(this.items, this.rows), SCREEN_WIDTH);
    this.height = menu.heightFor(this.rows);
    this.x = max(min(menu.x, SCREEN_WIDTH - this.width), 0);
    this.y = max(min(menu.y, layer.top + layer.height - this.height), layer.top);
    this.firstShown = max(this.selected + 1 - this.rows, 0);
    this.drawAll();
    this.announce();
  }

  protected advance(): void {
    const menu = this.menu;
    if (menu.isDisposed) return this.cancel();
    if (takePress(Key.A)) {
      if (this.isEnabled(this.selected)) this.finish(this.selected);
    } else if (menu.cancellable && takePress(Key.B)) {
      this.cancel();
    } else if (keys.repeated(Key.Up) != keys.repeated(Key.Down)) {
      this.move(keys.repeated(Key.Down) ? 1 : -1);
    }
  }

  protected finish(result: i32): void {
    if (!this.done) this.menu.erase(this.x, this.y, this.width, this.height);
    super.finish(result);
  }

  private move(step: i32): void {
    "use noinline";
    const previous = this.selected;
    const last = this.items.length - 1;
    let selected = previous + step;
    // A held key stops at the end, and a fresh press goes round.
    if (selected < 0 || selected > last) selected = !keys.pressed(Key.Up | Key.Down) ? previous : step > 0 ? 0 : last;
    if (selected == previous) return;
    this.selected = selected;
    const firstShown = min(max(this.firstShown, selected + 1 - this.rows), selected);
    if (firstShown != this.firstShown) {
      this.firstShown = firstShown;
      this.drawAll();
    } else {
      this.drawItem(previous);
      this.drawItem(selected);
    }
    this.announce();
  }

  private announce(): void {
    const onSelect = this.menu.onSelect;
    if (onSelect != null) onSelect(this.selected);
  }

  private isEnabled(index: i32): boolean {
    const isEnabled = this.menu.isEnabled;
    return isEnabled == null || isEnabled(index);
  }

  private drawAll(): void {
    "use noinline";
    const menu = this.menu;
    menu.drawFrame(this.x, this.y, this.width, this.height);
    for (let row = 0; row < this.rows; row++) this.drawItem(this.firstShown + row);
    const x = this.x + this.width - menu.padding - ARROW;
    if (this.firstShown > 0) menu.drawArrow(x, this.y + menu.padding, 0, -1);
    if (this.firstShown + this.rows < this.items.length)
      menu.drawArrow(x, this.y + this.height - menu.padding - 1, 0, 1);
  }

  /** An item is drawn over itself, since only its colour changes. */
  private drawItem(index: i32): void {
    "use noinline";
    const menu = this.menu;
    const left = this.x + menu.padding;
    const top = this.y + menu.padding + (index - this.firstShown) * menu.lineHeight;
    const room = this.width - 2 * menu.padding - (this.rows < this.items.length ? 2 * MARGIN : MARGIN);
    const isSelected = index == this.selected;
    const color = !this.isEnabled(index) ? menu.dim : isSelected ? menu.accent : menu.color;
    const middle = top + max((menu.font.height * 3) >> 3, ARROW - 1);
    menu.layer.drawText(
      left + MARGIN + ((room * menu.align) >> 1),
      top,
      this.items[index],
      color,
      menu.font,
      menu.align,
    );
    if (isSelected) menu.drawArrow(left + ARROW, middle, 1, 0);
    else menu.blank(left + 1, middle + 1 - ARROW, ARROW, 2 * ARROW - 1);
  }
}
