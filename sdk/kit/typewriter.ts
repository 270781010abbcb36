// Puts a text into a rectangle letter by letter, wrapped and aligned, and a page at a time.
import { nextLineStart, SPACE } from "../graphics/line-breaks";
import { colorAfter, isColorMark } from "../graphics/text-color";
import { Panel } from "./panel";

const FRAMES_A_SECOND = 60;

export class Typewriter {
  private left: i32 = 0;
  private width: i32 = 0;
  private bottom: i32 = 0;
  /** Of the next character to draw, and of the end of its line. */
  private index: i32 = 0;
  private lineEnd: i32 = 0;
  private x: i32 = 0;
  private y: i32 = 0;
  private color: i32;
  /** Sixtieths of a letter that are due. */
  private credit: i32 = 0;
  /** The letter before, if it is on this line; else `lastCode` is a space. */
  private lastCode: i32 = SPACE;
  private lastX: i32 = 0;
  private lastColor: i32 = 0;
  isPageDone: boolean = false;

  constructor(
    private readonly panel: Panel,
    private readonly text: string,
  ) {
    this.color = panel.color.bits as i32;
  }

  get isFinished(): boolean {
    return this.index >= this.text.length;
  }

  /** A page has at least one line, however low it is. */
  startPage(x: i32, y: i32, width: i32, height: i32): void {
    this.left = x;
    this.y = y;
    this.width = width;
    this.bottom = y + height;
    this.isPageDone = false;
    this.credit = 0;
    this.startLine();
    this.skipToLetter();
  }

  /** Types one frame's worth, and returns whether any of that was visible. A `speed` of 0 types the whole page. */
  type(speed: i32): boolean {
    "use noinline";
    let isVisible = false;
    for (this.credit += speed; !this.isPageDone && (speed <= 0 || this.credit >= FRAMES_A_SECOND);) {
      this.credit -= FRAMES_A_SECOND;
      const code = this.text.charCodeAt(this.index++);
      if (code != SPACE) {
        this.drawLetter(code);
        isVisible = true;
      }
      this.lastCode = code;
      this.lastX = this.x;
      this.lastColor = this.color;
      this.x += this.panel.font.advanceOf(code);
      this.skipToLetter();
    }
    return isVisible;
  }

  private drawLetter(code: i32): void {
    "use noinline";
    const layer = this.panel.layer;
    const font = this.panel.font;
    for (let plane = font.colors.length - 1; plane >= 0; plane--) {
      // This letter's outline may have reached over the one before.
      if (plane == 0 && font.colors.length > 1)
        layer.drawGlyph(this.lastX, this.y, this.lastCode, 0, this.lastColor, font);
      layer.drawGlyph(this.x, this.y, code, plane, this.color, font);
    }
  }

  private startLine(): void {
    "use noinline";
    const panel = this.panel;
    this.lineEnd = panel.font.lineEnd(this.text, this.index, this.width);
    this.x = this.left + ((this.width * panel.align) >> 1);
    if (panel.align != 0) this.x -= (panel.font.widthOf(this.text, this.index, this.lineEnd) * panel.align) >> 1;
    this.lastCode = SPACE;
  }

  /** Passes marks of colour and the ends of lines, which take no time. */
  private skipToLetter(): void {
    "use noinline";
    const panel = this.panel;
    const text = this.text;
    while (true) {
      for (; this.index < this.lineEnd; this.index++) {
        const code = text.charCodeAt(this.index);
        if (!isColorMark(code)) return;
        this.color = colorAfter(code, this.color, panel.color.bits as i32);
      }
      this.index = nextLineStart(text, this.lineEnd);
      this.y += panel.lineHeight;
      this.isPageDone = this.isFinished || this.y + panel.font.height > this.bottom;
      if (this.isPageDone) return;
      this.startLine();
    }
  }
}
