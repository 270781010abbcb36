// Text as a sprite. Each text is drawn into a sheet of its own in RAM, which never changes once it is made, so video
// memory caches it as it does a sheet in the cartridge.
import { Color } from "../color";
import { __panic } from "../intrinsics";
import { Align, Font } from "./font";
import { NEWLINE } from "./line-breaks";
import { Sprite } from "./sprite";
import { SpriteFrame } from "./sprite-memory";
import { SpriteSheet } from "./sprite-sheet";
import { maskOf } from "./text-layer";

const NO_OUTLINE = new Color(0x8000);
const MOST_COLORS = 15;

/** A sprite that shows a short text, such as a score or the damage of a hit. It takes no background. */
export class TextSprite extends Sprite {
  private isInSquares: boolean = false;

  /** `outline`, if given, is a colour for the pixels round the letters. */
  constructor(
    private shownText: string = "",
    private readonly color: Color = Color.WHITE,
    private readonly font: Font = Font.builtIn,
    private readonly outline: Color = NO_OUTLINE,
  ) {
    super(render(shownText, color, font, outline, false));
  }

  /** Setting it to another text draws that afresh, and setting it to the same costs only the comparison. */
  get text(): string {
    return this.shownText;
  }

  set text(text: string) {
    if (text == this.shownText) return;
    this.shownText = text;
    this.redraw();
  }

  /** In pixels, with any outline. */
  get width(): i32 {
    return this.sheet.width;
  }

  /** In pixels, with any outline. */
  get height(): i32 {
    return this.sheet.height;
  }

  protected prepareToTurn(): void {
    if (this.isInSquares) return;
    this.isInSquares = true;
    this.redraw();
  }

  private redraw(): void {
    this.changeSheet(render(this.shownText, this.color, this.font, this.outline, this.isInSquares));
  }
}

/** Pixels of 4 bits in columns of words, with an empty column and row on each side. */
class Scratch {
  readonly colors: StaticArray<u16> = new StaticArray<u16>(MOST_COLORS + 1);
  /** The columns up to the last with any ink. */
  inked: i32 = 0;
  private colorCount: i32 = 0;
  private readonly words: StaticArray<u32>;
  private readonly stride: i32;

  constructor(
    columns: i32,
    readonly height: i32,
  ) {
    this.stride = height + 2;
    this.words = new StaticArray<u32>((columns + 2) * this.stride);
  }

  indexOf(color: i32): i32 {
    for (let index = 1; index <= this.colorCount; index++) if ((this.colors[index] as i32) == color) return index;
    if (this.colorCount == MOST_COLORS) __panic("a text sprite has at most 15 colours");
    this.colors[++this.colorCount] = color as u16;
    return this.colorCount;
  }

  paintStrip(x: i32, y: i32, bits: usize, rows: i32, index: i32): void {
    const words = this.words;
    const ink = (index as u32) * 0x11111111;
    let all = 0;
    for (let row = 0, at = this.indexAt(x >> 3, y); row < rows; row++, at++) {
      const pixels = (load<u8>(bits + row) as i32) << (x & 7);
      all |= pixels;
      if (pixels & 0xff) paint(words, at, maskOf(pixels & 0xff), ink);
      if (pixels >> 8) paint(words, at + this.stride, maskOf(pixels >> 8), ink);
    }
    // An outline may reach into the next column.
    if (all != 0) this.inked = max(this.inked, (x >> 3) + (all >> 15 ? 3 : all >> 7 ? 2 : 1));
  }

  /** Copies up to 8 rows of a column, with the index `outline`, unless that is 0, round their ink. */
  copyTile(column: i32, top: i32, outline: u32, tiles: StaticArray<u32>, start: i32): void {
    const words = this.words;
    for (let row = 0, at = this.indexAt(column, top); row < min(this.height - top, 8); row++, at++) {
      let word = unchecked(words[at]);
      if (outline != 0) {
        const near = this.inkNear(at);
        const sideways = (this.inkNear(at - this.stride) >>> 28) | (this.inkNear(at + this.stride) << 28);
        word |= ((near | (near << 4) | (near >>> 4) | sideways) & ~inkOf(word)) * outline;
      }
      unchecked((tiles[start + row] = word));
    }
  }

  private inkNear(at: i32): u32 {
    "use inline";
    return inkOf(unchecked(this.words[at - 1] | this.words[at] | this.words[at + 1]));
  }

  private indexAt(column: i32, y: i32): i32 {
    return (column + 1) * this.stride + y + 1;
  }
}

function paint(words: StaticArray<u32>, at: i32, mask: u32, ink: u32): void {
  "use inline";
  unchecked((words[at] = (words[at] & ~mask) | (ink & mask)));
}

/** The lowest bit of each pixel that is not 0. */
function inkOf(word: u32): u32 {
  "use inline";
  const halves = word | (word >>> 2);
  return (halves | (halves >>> 1)) & 0x11111111;
}

function render(text: string, color: Color, font: Font, outline: Color, inSquares: boolean): SpriteSheet {
  const margin = outline.equals(NO_OUTLINE) ? 0 : 1;
  let height = font.height + 2 * margin;
  for (let index = 0; index < text.length; index++) if (text.charCodeAt(index) == NEWLINE) height += font.height;
  const width = font.measure(text) + 2 * margin;
  // A glyph may reach past its advance, by as much as its cell.
  const scratch = new Scratch((width >> 3) + font.strips + 2, height);
  const outlineIndex = margin == 0 ? 0 : scratch.indexOf(outline.bits as i32);
  for (let plane = font.colors.length - 1; plane >= 0; plane--) {
    font.paint<Scratch>(
      scratch,
      margin,
      margin,
      text,
      Align.Left,
      plane,
      (plane == 0 ? color.bits : font.colors[plane]) as i32,
      (target, bits): i32 => target.indexOf(bits),
      (target, x, y, bits, rows, index): void => target.paintStrip(x, y, bits, rows, index),
    );
  }
  const columns = max(scratch.inked, 1);
  const rows = (height + 7) >> 3;
  const step = inSquares ? 1 << sideFor(rows) : 4;
  let pieces: SpriteFrame | null = null;
  for (let row = 0; row < rows; row += step) {
    for (let column = 0; column < columns; column += step) {
      const across = sideFor(inSquares ? step : columns - column);
      const down = sideFor(inSquares ? step : rows - row);
      const tiles = new StaticArray<u32>(8 << (across + down));
      for (let y = 0; y < min(rows - row, step); y++) {
        for (let x = 0; x < min(columns - column, step); x++) {
          scratch.copyTile(column + x, 8 * (row + y), outlineIndex as u32, tiles, 8 * ((y << across) + x));
        }
      }
      pieces = pieceOf(tiles, scratch.colors, 8 * column, 8 * row, across, down, pieces);
    }
  }
  return SpriteSheet.of(width, height, pieces!);
}

/** The side of a piece for so many tiles, as a power of two. The hardware has every pair of 1, 2 and 4. */
function sideFor(tiles: i32): i32 {
  return min(tiles - 1, 2);
}

function pieceOf(
  tiles: StaticArray<u32>,
  colors: StaticArray<u16>,
  x: i32,
  y: i32,
  across: i32,
  down: i32,
  next: SpriteFrame | null,
): SpriteFrame {
  const shape: u32 = across == down ? 0 : across > down ? 1 : 2;
  const size = (across == down ? across : across + down - 1) as u32;
  const bits = (shape << 14) | (size << 30);
  const pixels = changetype<usize>(tiles);
  const palette = changetype<usize>(colors);
  return new SpriteFrame(pixels, tiles.length >> 3, palette, 0, 0, bits, x, y, 8 << across, 8 << down, next, null);
}
