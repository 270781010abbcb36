// Shows what is in OAM, VRAM and palette RAM.
import { hexAddress } from "../../../emulator/debug-info.ts";
import type { Emulator } from "../../../emulator/emulator.ts";
import { SCREEN_HEIGHT, SCREEN_WIDTH } from "../../../emulator/screen.ts";
import { element, make, paint } from "../../page/dom.ts";

const DISPCNT = 0x04000000;
const SPRITES_ON = 1 << 12;
const LINEAR_SPRITE_TILES = 1 << 6;
const PALETTES = 0x05000000;
const VRAM = 0x06000000;
const OAM = 0x07000000;
/** The viewer shows VRAM in thirds, of which the last holds the sprites' tiles. */
const SHEET_BYTES = 0x8000;
const SPRITE_SHEET = 2;
const SHEET_COLUMNS = 32;
/** In place of a palette bank. */
const ALL_COLORS = -1;
/** Likewise: shades that show any tile of 16 colours, whichever bank it is meant for. */
const GREYS = 16;

/** In tiles, by shape and then size. */
const SPRITE_SIZES = [
  [
    [1, 1],
    [2, 2],
    [4, 4],
    [8, 8],
  ],
  [
    [2, 1],
    [4, 1],
    [4, 2],
    [8, 4],
  ],
  [
    [1, 2],
    [1, 4],
    [2, 4],
    [4, 8],
  ],
];

export class Viewers {
  emulator: Emulator;
  private readonly sheetChoice = element<HTMLSelectElement>("tile-block");
  private readonly bankChoice = element<HTMLSelectElement>("tile-palette");
  private readonly figures = Array.from({ length: 128 }, () => make("figure", "", make("canvas"), make("figcaption")));
  private shown = "sprites";

  constructor(emulator: Emulator, onChange: () => void) {
    this.emulator = emulator;
    const tabs = [...document.querySelectorAll<HTMLElement>('[role="tab"]')];
    for (const chosen of tabs) {
      chosen.onclick = () => {
        this.shown = chosen.getAttribute("aria-controls")!;
        for (const tab of tabs) {
          tab.ariaSelected = `${tab === chosen}`;
          element(tab.getAttribute("aria-controls")!).hidden = tab !== chosen;
        }
        onChange();
      };
    }
    this.bankChoice.add(new Option("Greys", `${GREYS}`));
    for (let bank = 0; bank < 16; bank++) this.bankChoice.add(new Option(`Palette ${bank}`, `${bank}`));
    this.bankChoice.add(new Option("256 colours", `${ALL_COLORS}`));
    for (const choice of [this.sheetChoice, this.bankChoice]) {
      choice.onchange = () => {
        choice.blur();
        onChange();
      };
    }

    describeOnHover(element("tile-sheet"), (x, y) => {
      const tile = (y >> 3) * SHEET_COLUMNS + (x >> 3);
      const offset = tile * tileBytes(Number(this.bankChoice.value));
      return `Tile ${tile} at ${hexAddress(VRAM + Number(this.sheetChoice.value) * SHEET_BYTES + offset)}`;
    });
    ["background-palette", "sprite-palette"].forEach((id, half) => {
      describeOnHover(element(id), (x, y) => {
        const color = this.emulator.read16(PALETTES + 2 * (256 * half + 16 * y + x));
        return `Palette ${y}, entry ${x}: Color.rgb(${color & 31}, ${(color >> 5) & 31}, ${(color >> 10) & 31})`;
      });
    });
  }

  draw(): void {
    const colors = Uint32Array.from(new Uint16Array(this.emulator.read(PALETTES, 1024).buffer), toRgba);
    if (this.shown === "sprites") this.drawSprites(colors.subarray(256));
    else if (this.shown === "tiles") this.drawSheet(colors);
    else {
      paint(element("background-palette"), colors.slice(0, 256).buffer, 16);
      paint(element("sprite-palette"), colors.slice(256).buffer, 16);
    }
  }

  private sheet(index: number): Uint8Array {
    return this.emulator.read(VRAM + index * SHEET_BYTES, SHEET_BYTES);
  }

  private drawSheet(colors: Uint32Array): void {
    const [index, bank] = [Number(this.sheetChoice.value), Number(this.bankChoice.value)];
    const rowBytes = SHEET_COLUMNS * tileBytes(bank);
    const area = { start: 0, columns: SHEET_COLUMNS, rows: SHEET_BYTES / rowBytes, rowBytes, bank };
    const half = colors.subarray(index === SPRITE_SHEET ? 256 : 0).subarray(0, 256);
    // Neighbouring entries get shades far apart, since most tiles use only the first few.
    const greys = Array.from({ length: 16 }, (_, entry) => toRgba(0x421 * (8 + Math.floor(((entry * 7) % 16) * 1.5))));
    paintTiles(element("tile-sheet"), this.sheet(index), Uint32Array.of(...half, ...greys), area);
  }

  private drawSprites(colors: Uint32Array): void {
    const display = this.emulator.read16(DISPCNT);
    const attributes = new Uint16Array(this.emulator.read(OAM, 1024).buffer);
    const sheet = this.sheet(SPRITE_SHEET);
    const visible = this.figures.filter((figure, index) => {
      const [first, second, third] = attributes.subarray(4 * index);
      const isDisabled = (first & 0x300) === 0x200;
      if (!(display & SPRITES_ON) || isDisabled || first >> 14 === 3) return false;
      const [columns, rows] = SPRITE_SIZES[first >> 14][second >> 14];
      const x = (second & 511) - ((second & 511) >= SCREEN_WIDTH ? 512 : 0);
      const y = (first & 255) - ((first & 255) >= SCREEN_HEIGHT ? 256 : 0);
      const tileSpan = (first & 0x300) === 0x300 ? 16 : 8;
      if (x + columns * tileSpan <= 0 || y + rows * tileSpan <= 0) return false;

      const bank = first & 0x2000 ? ALL_COLORS : third >> 12;
      const rowBytes = display & LINEAR_SPRITE_TILES ? columns * tileBytes(bank) : 1024;
      const area = { start: (third & 1023) * 32, columns, rows, rowBytes, bank };
      paintTiles(figure.firstChild as HTMLCanvasElement, sheet, colors, area);
      figure.lastChild!.textContent = `#${index} · ${x}, ${y}`;
      const palette = bank === ALL_COLORS ? "256 colours" : `palette ${bank}`;
      figure.title = `${8 * columns}×${8 * rows}, tile ${third & 1023}, ${palette}, priority ${(third >> 10) & 3}`;
      return true;
    });
    const list = element("sprites");
    if (visible.length !== list.children.length || visible.some((figure, index) => figure !== list.children[index])) {
      list.replaceChildren(...visible);
    }
  }
}

/** A rectangle of tiles, from the byte `start` of a sheet. */
interface TileArea {
  start: number;
  columns: number;
  rows: number;
  rowBytes: number;
  bank: number;
}

function tileBytes(bank: number): number {
  return bank === ALL_COLORS ? 64 : 32;
}

function paintTiles(canvas: HTMLCanvasElement, sheet: Uint8Array, colors: Uint32Array, area: TileArea): void {
  const { start, columns, rows, rowBytes, bank } = area;
  const width = 8 * columns;
  const pixels = new Uint32Array(width * 8 * rows);
  for (let y = 0; y < 8 * rows; y++) {
    for (let x = 0; x < width; x++) {
      const inRow = (x >> 3) * 64 + (y & 7) * 8 + (x & 7);
      const byte = sheet[(start + (y >> 3) * rowBytes + (bank === ALL_COLORS ? inRow : inRow >> 1)) % SHEET_BYTES];
      const entry = bank === ALL_COLORS ? byte : (byte >> (4 * (x & 1))) & 15;
      if (entry !== 0) pixels[y * width + x] = colors[16 * Math.max(bank, 0) + entry];
    }
  }
  paint(canvas, pixels.buffer, width);
}

function toRgba(color: number): number {
  const widen = (shift: number) => (((color >> shift) & 31) * 33) >> 2;
  return 0xff000000 | (widen(10) << 16) | (widen(5) << 8) | widen(0);
}

function describeOnHover(canvas: HTMLCanvasElement, describe: (x: number, y: number) => string): void {
  const scaled = (share: number, size: number) => Math.max(0, Math.min(size - 1, Math.floor(share * size)));
  canvas.onpointermove = ({ offsetX, offsetY }) => {
    const x = scaled(offsetX / canvas.clientWidth, canvas.width);
    element("pointed").textContent = describe(x, scaled(offsetY / canvas.clientHeight, canvas.height));
  };
  canvas.onpointerleave = () => (element("pointed").textContent = "");
}
