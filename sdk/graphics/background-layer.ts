// What all kinds of background share: one of the hardware's four, its memory, and the video mode that suits them all.
// Making one is only bookkeeping, so that a background at the top level of a file is made at build time.
import { __check, __panic } from "../intrinsics";
import { BackgroundControl, BGCNT } from "../registers/backgrounds";
import { DISPCNT, DisplayControl, VideoMode } from "../registers/display";
import { BLOCK_BYTES, BLOCKS_IN_CHARACTER_BLOCK, blocksFor, maskOf } from "./background-memory";
import { findBanks, findBlockInReach, findMapBlocks, findTileBlocks } from "./background-memory";
import { frameWork, runIfSet } from "./frame";
import { Layer } from "./layer";
import { Palette } from "./palette";
import { TileData } from "./tiled-image";
import { BANK_BYTES, copyToVideo, PALETTE_START, shiftColors, VRAM_START } from "./video-data";

const LAYER_COUNT = 4;
const ENABLE_SHIFT = 8;

/** By the hardware's numbers. */
const layers = new StaticArray<BackgroundLayer | null>(LAYER_COUNT);

/** Set by the first background with animated tiles, so that other games link none of it. */
let animateTiles: (() => void) | null = null;

/** A layer of tiles behind or between the sprites. Changes to it show at the coming `nextFrame`. */
export abstract class BackgroundLayer {
  /** Whether it is shown. A hidden one keeps its memory. */
  visible: boolean = true;
  /** From 0, at the front, to 3. Each new background starts in front of those that there are. */
  priority: i32 = 3;
  /** Whether `screen.mosaic` applies to it. */
  mosaic: boolean = true;

  /** @internal The hardware's number for it, or -1 once it is disposed of. */
  number: i32 = -1;
  protected control: BackgroundControl = new BackgroundControl();
  protected tileBlock: i32 = 0;
  protected firstBank: i32 = 0;
  private tiles: TileData | null = null;
  protected blocks: u32 = 0;
  protected banks: u32 = 0;
  private isLoaded: boolean = false;
  private ownPalette: Palette | null = null;
  /** The frame in which its tiles were loaded, from which their animations run. */
  protected loadedAt: i32 = 0;

  protected constructor(private readonly isAffine: boolean) {}

  /** Stands for this background in `screen.blend` and `screen.showWindow`. */
  get layer(): Layer {
    return this.number < 0 ? Layer.None : 1 << this.number;
  }

  /** Its colours, which it shares with the other backgrounds of the same picture or map. A text layer has none. */
  get palette(): Palette {
    let palette = this.ownPalette;
    if (palette == null) this.palette = palette = this.coloredTiles().copyPalette();
    return palette;
  }

  set palette(palette: Palette) {
    const tiles = this.coloredTiles();
    __check(palette.length >= 16 * tiles.bankCount, "this palette has fewer entries than the background's picture");
    this.ownPalette = palette;
    for (let number = 0; number < LAYER_COUNT; number++) {
      const other = layers[number];
      if (other != null && other.tiles == tiles && this.number >= 0) other.ownPalette = palette;
    }
    frameWork.showBackgroundPalettes = BackgroundLayer.showPalettes;
  }

  /** Takes it off the screen at once, and frees its memory for other backgrounds. */
  dispose(): void {
    if (this.number < 0) return;
    DISPCNT.write(DISPCNT.read().and(new DisplayControl(1 << (ENABLE_SHIFT + this.number)).not()));
    layers[this.number] = null;
    this.number = -1;
  }

  /** Fills its map, and whatever else `TileData` does not. */
  protected abstract loadMap(): void;

  /** Sets its registers other than BGxCNT, in the vertical blank. */
  protected abstract update(): void;

  /** Does ahead what `update` would take too long for. Returns `used` with the blocks that it borrows until then. */
  protected prepare(used: u32): u32 {
    return used;
  }

  protected get mapAddress(): usize {
    return VRAM_START + this.control.screenBlock * BLOCK_BYTES;
  }

  protected get tileAddress(): usize {
    return VRAM_START + this.tileBlock * BLOCK_BYTES;
  }

  /** The number by which a map refers to the first of its tiles. */
  protected get firstTile(): i32 {
    return (this.tileBlock % BLOCKS_IN_CHARACTER_BLOCK) << (this.control.colors256 ? 5 : 6);
  }

  /** Takes a background, with memory for `tiles` unless another has them already. */
  protected claimFor(tiles: TileData, mapBytes: i32): void {
    this.tiles = tiles;
    if (tiles.animations != null) animateTiles = BackgroundLayer.animateAll;
    this.claim(tiles.pixels.byteLength, tiles.is8Bit, tiles.bankCount, mapBytes);
  }

  protected claim(tileBytes: i32, is8Bit: boolean, bankCount: i32, mapBytes: i32): void {
    let usedBlocks: u32 = 0;
    let usedBanks: u32 = 0;
    for (let number = 0; number < LAYER_COUNT; number++) {
      const other = layers[number];
      if (other == null) continue;
      usedBlocks |= other.blocks;
      usedBanks |= other.banks;
      // Text stays in front of the backgrounds that are made after it.
      if (other.tiles != null) this.priority = max(min(this.priority, other.priority - 1), 0);
    }
    const number = this.freeNumber();
    const twin = this.twin();
    const reach = this.reach(is8Bit);
    this.tileBlock = twin ? twin.tileBlock : findTileBlocks(usedBlocks, blocksFor(tileBytes), reach);
    this.firstBank = twin ? twin.firstBank : findBanks(usedBanks, bankCount, is8Bit);
    if (twin) this.ownPalette = twin.ownPalette;
    this.blocks = maskOf(this.tileBlock, blocksFor(tileBytes));
    this.banks = maskOf(this.firstBank, bankCount);
    const mapBlock = findMapBlocks(usedBlocks | this.blocks, blocksFor(mapBytes));
    this.blocks |= maskOf(mapBlock, blocksFor(mapBytes));
    const characterBlock = this.tileBlock / BLOCKS_IN_CHARACTER_BLOCK;
    this.control = this.control.withCharBlock(characterBlock).withScreenBlock(mapBlock).withColors256(is8Bit);
    this.number = number;
    layers[number] = this;
    frameWork.loadBackgrounds = BackgroundLayer.loadAll;
    frameWork.showBackgrounds = BackgroundLayer.showAll;
    frameWork.disposeBackgrounds = disposeBackgrounds;
  }

  /** Fills its video memory, the first time. Methods that write there call this first. */
  protected load(): void {
    if (this.number < 0) __panic("this background has been disposed of");
    if (this.isLoaded) return;
    const tiles = this.tiles;
    const twin = this.twin();
    if (tiles != null && !(twin != null && twin.isLoaded)) {
      tiles.pixels.load(this.tileAddress);
      if (tiles.is8Bit) shiftColors(this.tileAddress, tiles.pixels.byteLength, this.firstBank * 16);
      this.loadColors(tiles, tiles.palette);
    }
    this.loadedAt = twin != null && twin.isLoaded ? twin.loadedAt : frameWork.count;
    this.isLoaded = true;
    this.loadMap();
  }

  private loadColors(tiles: TileData, colors: usize): void {
    // No tile shows the first entry, which in bank 0 is the backdrop.
    copyToVideo(PALETTE_START + this.firstBank * BANK_BYTES + 2, colors + 2, tiles.bankCount * BANK_BYTES - 2);
  }

  private coloredTiles(): TileData {
    const tiles = this.tiles;
    if (tiles == null) __panic("a text layer has no palette: it takes the colours that are drawn on it");
    return changetype<TileData>(tiles);
  }

  private static showPalettes(): void {
    let shown: u32 = 0;
    for (let number = 0; number < LAYER_COUNT; number++) {
      const layer = layers[number];
      if (layer == null || (shown & layer.banks) != 0) continue;
      shown |= layer.banks;
      const palette = layer.ownPalette;
      if (palette != null) layer.loadColors(layer.coloredTiles(), palette.shownColors());
    }
  }

  /** Takes memory for one more tile, in the rest of its tiles' last block or else in another, and gives its address. */
  protected claimTile(tiles: TileData): usize {
    const end = this.tileAddress + tiles.pixels.byteLength;
    if (end % BLOCK_BYTES != 0) return end;
    let used: u32 = 0;
    for (let number = 0; number < LAYER_COUNT; number++) {
      const layer = layers[number];
      if (layer != null) used |= layer.blocks;
    }
    const block = findBlockInReach(used, this.control.charBlock * BLOCKS_IN_CHARACTER_BLOCK, this.reach(tiles.is8Bit));
    this.blocks |= 1 << block;
    return VRAM_START + block * BLOCK_BYTES;
  }

  /** In blocks. A map's entry has room for 256 tile numbers if it is affine, and otherwise for 1,024. */
  private reach(is8Bit: boolean): i32 {
    return BLOCKS_IN_CHARACTER_BLOCK * (this.isAffine ? 1 : is8Bit ? 4 : 2);
  }

  /** Of the backgrounds that share some tiles, hidden ones too, the first animates them. */
  private static animateAll(): void {
    for (let number = 0; number < LAYER_COUNT; number++) {
      const layer = layers[number];
      const tiles = layer != null ? layer.tiles : null;
      const animations = tiles != null ? tiles.animations : null;
      if (layer == null || animations == null) continue;
      const twin = layer.twin();
      if (twin != null && twin.number < number) continue;
      const colorOffset = layer.control.colors256 ? layer.firstBank * 16 : 0;
      for (let index = 0; index < animations.length; index++) {
        unchecked(animations[index]).show(frameWork.count - layer.loadedAt, layer.tileAddress, colorOffset);
      }
    }
  }

  /** Another background with the same tiles. */
  private twin(): BackgroundLayer | null {
    for (let number = 0; number < LAYER_COUNT; number++) {
      const other = layers[number];
      if (other != null && other != this && other.tiles != null && other.tiles == this.tiles) return other;
    }
    return null;
  }

  /** Mode 0 has four regular backgrounds; mode 1 has 0 and 1 regular and 2 affine; mode 2 has 2 and 3 affine. */
  private freeNumber(): i32 {
    const regular = BackgroundLayer.numbersOf(false);
    const affine = BackgroundLayer.numbersOf(true);
    let allowed = affine == 0 ? 0b1111 : affine == 0b0100 ? 0b0011 : 0;
    if (this.isAffine) allowed = regular == 0 ? 0b1100 : regular <= 0b0011 ? 0b0100 : 0;
    const free = allowed & ~(regular | affine);
    for (let number = 0; number < LAYER_COUNT; number++) if (free & (1 << number)) return number;
    __panic("too many backgrounds: there may be four, or two and one affine, or two affine; dispose of one");
    return 0;
  }

  /** A bit for each background of one kind. */
  private static numbersOf(isAffine: boolean): i32 {
    let numbers = 0;
    for (let number = 0; number < LAYER_COUNT; number++) {
      const layer = layers[number];
      if (layer != null && layer.isAffine == isAffine) numbers |= 1 << number;
    }
    return numbers;
  }

  private static loadAll(): void {
    let used: u32 = 0;
    for (let number = 0; number < LAYER_COUNT; number++) {
      const layer = layers[number];
      if (layer == null) continue;
      if (!layer.isLoaded) layer.load();
      used |= layer.blocks;
    }
    for (let number = 0; number < LAYER_COUNT; number++) {
      const layer = layers[number];
      if (layer != null && layer.visible) used = layer.prepare(used);
    }
  }

  private static showAll(): void {
    runIfSet(animateTiles);
    let existing = 0;
    let affine = 0;
    let shown = 0;
    for (let number = 0; number < LAYER_COUNT; number++) {
      const layer = layers[number];
      if (layer == null) continue;
      existing |= 1 << number;
      if (layer.isAffine) affine |= 1 << number;
      if (!layer.visible) continue;
      shown |= 1 << number;
      __check((layer.priority as u32) < 4, "a background's priority is from 0 to 3");
      layer.update();
      BGCNT.index(number).write(layer.control.withPriority(layer.priority).withMosaic(layer.mosaic));
    }
    // With none left, the display is free for a bitmap mode.
    if (existing == 0) return;
    const mode = affine == 0 ? VideoMode.Mode0 : affine == 0b0100 ? VideoMode.Mode1 : VideoMode.Mode2;
    const others = DISPCNT.read().and(new DisplayControl(0xf << ENABLE_SHIFT).not());
    DISPCNT.write(
      others
        .or(new DisplayControl(shown << ENABLE_SHIFT))
        .withMode(mode)
        .withForcedBlank(false),
    );
  }
}

function disposeBackgrounds(): void {
  for (let number = 0; number < LAYER_COUNT; number++) {
    const layer = layers[number];
    if (layer != null) layer.dispose();
  }
}
