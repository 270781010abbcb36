// What lies over the world: speech, menus, and the hearts and purse.
import { Align, Color, Dialogue, Font, includeSprites, Menu, Note, Sprite, square2, TextBox } from "gbats";
import { TextLayer, TextSprite } from "gbats";
import { progress } from "./progress";

export const INK = Color.hex(0x282040);
export const GOLD = Color.hex(0xf8d048);

export const text = new TextLayer();
export const dialogue = new Dialogue(text, 4, 116, 232, 40);
export const menu = new Menu(text, 84, 76);
export const caption = new TextBox(text, 20, 134, 200, 20);

for (const panel of [dialogue, menu, caption]) {
  panel.framed = true;
  panel.fill = INK;
  panel.border = Color.hex(0xe0c888);
  panel.accent = GOLD;
}
caption.align = Align.Center;
square2.volume = 25;
dialogue.onLetter = () => square2.play(Note.A4, 1);

const icon = new Sprite(includeSprites("./art/icons.png", { width: 16 }));
icon.priority = 0;

function drawIcon(frame: number, x: number) {
  icon.frame = frame;
  icon.draw(x, 4);
}

/** An icon with a number, which is written afresh only when it changes. */
class Counter {
  private readonly label = new TextSprite("", Color.WHITE, Font.builtIn, INK);
  private shown = -1;

  constructor(
    private readonly frame: number,
    private readonly x: number,
  ) {
    this.label.priority = 0;
  }

  draw(count: number) {
    if (count !== this.shown) this.label.text = `${count}`;
    this.shown = count;
    drawIcon(this.frame, this.x);
    this.label.draw(this.x + 11, 3);
  }
}

const coins = new Counter(2, 208);
const potions = new Counter(3, 180);

export function drawStatus() {
  for (let heart = 0; heart < progress.maxHearts; heart++) drawIcon(heart < progress.hearts ? 0 : 1, 4 + heart * 9);
  coins.draw(progress.coins);
  potions.draw(progress.potions);
}
