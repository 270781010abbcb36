// Parses .aseprite and .ase files. aseprite-frames.ts turns the result into images.
import type { AssetFile } from "../file.ts";
import { MAX_NESTING } from "../limits.ts";
import { checkImageSize } from "./raster.ts";

export interface AsepriteDocument {
  readonly width: number;
  readonly height: number;
  /** 1 for indexed colour, 2 for grey and alpha, 4 for RGBA. */
  readonly bytesPerPixel: number;
  readonly transparentIndex: number;
  /** From the bottom up, each group before its members. */
  readonly layers: Layer[];
  readonly frames: Frame[];
  readonly tags: Tag[];
  readonly tilesets: Map<number, Tileset>;
}

export interface Layer {
  readonly name: string;
  readonly parent: Layer | undefined;
  /** Its own eye; a hidden group hides it too. */
  readonly visible: boolean;
  readonly isBackground: boolean;
  readonly blendMode: number;
  readonly opacity: number;
  readonly tileset: number | undefined;
}

export interface Frame {
  readonly milliseconds: number;
  /** By layer number. */
  readonly cels: Map<number, Cel>;
  /** 256 RGBA entries. */
  readonly palette: Uint8Array;
}

export interface Cel {
  readonly x: number;
  readonly y: number;
  readonly opacity: number;
  /** How many layers later than its own it is drawn. */
  readonly zIndex: number;
  /** In pixels, or in tiles if there are `tileMasks`. */
  readonly width: number;
  readonly height: number;
  readonly data: Buffer;
  readonly isCompressed: boolean;
  readonly tileMasks?: { id: number; flipX: number; flipY: number; flipDiagonal: number };
}

export interface Tag {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  readonly isReversed: boolean;
  readonly isPingPong: boolean;
  /** Passes to play, each direction of a ping-pong being one; 0 is for ever. */
  readonly repeat: number;
}

export interface Tileset {
  readonly count: number;
  readonly width: number;
  readonly height: number;
  /** Compressed; absent if the tiles are in another file. */
  readonly data: Buffer | undefined;
}

const HEADER_SIZE = 128;
const Chunk = {
  OldPalette: 0x0004,
  SixBitPalette: 0x0011,
  Layer: 0x2004,
  Cel: 0x2005,
  Tags: 0x2018,
  Palette: 0x2019,
  Tileset: 0x2023,
} as const;
const LayerFlag = { Visible: 1, Background: 8, Reference: 64 } as const;
const LayerType = { Group: 1, Tilemap: 2 } as const;
const CelType = { Raw: 0, Linked: 1, Compressed: 2, Tilemap: 3 } as const;
const HeaderFlag = { LayerOpacity: 1, GroupOpacity: 2 } as const;

export function isAseprite(bytes: Buffer): boolean {
  return bytes.length >= 6 && bytes.readUInt16LE(4) === 0xa5e0;
}

export function parseAseprite(file: AssetFile): AsepriteDocument {
  const { bytes } = file;
  const [frameCount, width, height, depth] = [6, 8, 10, 12].map((offset) => bytes.readUInt16LE(offset));
  checkImageSize(file, width, height, frameCount);
  if (![8, 16, 32].includes(depth)) throw new Error(`it claims ${depth} bits a pixel`);
  const document: AsepriteDocument = {
    width,
    height,
    bytesPerPixel: depth / 8,
    transparentIndex: bytes.readUInt8(28),
    layers: [],
    frames: [],
    tags: [],
    tilesets: new Map(),
  };
  const groups: Layer[] = [];
  let hasNewPalette = false;
  for (let offset = HEADER_SIZE; document.frames.length < frameCount;) {
    const frameBytes = slice(bytes, offset, bytes.readUInt32LE(offset));
    offset += frameBytes.length;
    if (frameBytes.readUInt16LE(4) !== 0xf1fa) throw new Error(`frame ${document.frames.length + 1} has no header`);
    const palette = Uint8Array.from(document.frames.at(-1)?.palette ?? new Uint8Array(1024));
    const frame = { milliseconds: frameBytes.readUInt16LE(8) || bytes.readUInt16LE(18), cels: new Map(), palette };
    for (const { type, body } of chunksOf(frameBytes)) {
      if (type === Chunk.Layer) document.layers.push(parseLayer(body, bytes.readUInt32LE(14), groups));
      else if (type === Chunk.Cel) frame.cels.set(body.readUInt16LE(0), parseCel(body, document));
      else if (type === Chunk.Tags) document.tags.push(...parseTags(body, frameCount));
      else if (type === Chunk.Tileset) document.tilesets.set(body.readUInt32LE(0), parseTileset(body));
      else if (type === Chunk.Palette) {
        parsePalette(body, palette);
        hasNewPalette = true;
      } else if ((type === Chunk.OldPalette || type === Chunk.SixBitPalette) && !hasNewPalette) {
        parseOldPalette(body, palette, type === Chunk.OldPalette ? 255 : 63);
      }
    }
    document.frames.push(frame);
  }
  return document;
}

function* chunksOf(frame: Buffer): Generator<{ type: number; body: Buffer }> {
  const count = frame.readUInt32LE(12) || frame.readUInt16LE(6);
  for (let index = 0, offset = 16; index < count; index++) {
    const chunk = slice(frame, offset, frame.readUInt32LE(offset));
    yield { type: chunk.readUInt16LE(4), body: chunk.subarray(6) };
    offset += chunk.length;
  }
}

/** `groups` holds the latest layer at each depth. */
function parseLayer(body: Buffer, headerFlags: number, groups: Layer[]): Layer {
  const [flags, type, depth] = [0, 2, 4].map((offset) => body.readUInt16LE(offset));
  if (depth > MAX_NESTING) throw new Error(`groups are nested more than ${MAX_NESTING} deep`);
  if (depth > groups.length) throw new Error("a layer is in a group that does not exist");
  const name = stringAt(body, 16);
  const hasOpacity = headerFlags & (type === LayerType.Group ? HeaderFlag.GroupOpacity : HeaderFlag.LayerOpacity);
  const layer = {
    name: name.text,
    parent: groups[depth - 1],
    visible: (flags & (LayerFlag.Visible | LayerFlag.Reference)) === LayerFlag.Visible,
    isBackground: (flags & LayerFlag.Background) !== 0,
    blendMode: type === LayerType.Group && !hasOpacity ? 0 : body.readUInt16LE(10),
    opacity: hasOpacity ? body.readUInt8(12) : 255,
    tileset: type === LayerType.Tilemap ? body.readUInt32LE(name.end) : undefined,
  };
  groups.splice(depth, Infinity, layer);
  return layer;
}

function parseCel(body: Buffer, document: AsepriteDocument): Cel {
  const layer = body.readUInt16LE(0);
  if (layer >= document.layers.length) throw new Error("a cel is on a layer that does not exist");
  const type = body.readUInt16LE(7);
  const zIndex = body.readInt16LE(9);
  if (type === CelType.Linked) {
    const original = document.frames[body.readUInt16LE(16)]?.cels.get(layer);
    if (!original) throw new Error("a cel is linked to one that does not exist");
    return { ...original, zIndex };
  }
  const cel = {
    x: body.readInt16LE(2),
    y: body.readInt16LE(4),
    opacity: body.readUInt8(6),
    zIndex,
    width: body.readUInt16LE(16),
    height: body.readUInt16LE(18),
    isCompressed: type !== CelType.Raw,
  };
  if (type === CelType.Raw || type === CelType.Compressed) return { ...cel, data: body.subarray(20) };
  if (type !== CelType.Tilemap || body.readUInt16LE(20) !== 32) throw new Error("a cel is of an unknown kind");
  const [id, flipX, flipY, flipDiagonal] = [22, 26, 30, 34].map((offset) => body.readUInt32LE(offset));
  return { ...cel, data: body.subarray(48), tileMasks: { id, flipX, flipY, flipDiagonal } };
}

function parseTags(body: Buffer, frameCount: number): Tag[] {
  let offset = 10;
  return Array.from({ length: body.readUInt16LE(0) }, () => {
    const [from, to, repeat] = [0, 2, 5].map((field) => body.readUInt16LE(offset + field));
    const direction = body.readUInt8(offset + 4);
    const name = stringAt(body, offset + 17);
    offset = name.end;
    if (from > to || from >= frameCount) throw new Error(`the tag "${name.text}" is outside the frames`);
    const isReversed = (direction & 1) !== 0;
    return { name: name.text, from, to: Math.min(to, frameCount - 1), repeat, isReversed, isPingPong: direction >= 2 };
  });
}

function parseTileset(body: Buffer): Tileset {
  const flags = body.readUInt32LE(4);
  const offset = stringAt(body, 32).end + (flags & 1 ? 8 : 0);
  return {
    count: body.readUInt32LE(8),
    width: body.readUInt16LE(12),
    height: body.readUInt16LE(14),
    data: flags & 2 ? slice(body, offset + 4, body.readUInt32LE(offset)) : undefined,
  };
}

function parsePalette(body: Buffer, palette: Uint8Array): void {
  const last = Math.min(body.readUInt32LE(8), 255);
  for (let index = body.readUInt32LE(4), offset = 20; index <= last; index++) {
    palette.set(slice(body, offset + 2, 4), index * 4);
    offset = body.readUInt16LE(offset) & 1 ? stringAt(body, offset + 6).end : offset + 6;
  }
}

function parseOldPalette(body: Buffer, palette: Uint8Array, brightest: number): void {
  let offset = 2;
  let index = 0;
  for (let packets = body.readUInt16LE(0); packets > 0; packets--) {
    index += body.readUInt8(offset);
    const end = index + (body.readUInt8(offset + 1) || 256);
    if (end > 256) throw new Error("the palette is too long");
    for (offset += 2; index < end; index++, offset += 3) {
      palette.set(
        [...slice(body, offset, 3)].map((value) => Math.round((value * 255) / brightest)),
        index * 4,
      );
      palette[index * 4 + 3] = 255;
    }
  }
}

function stringAt(bytes: Buffer, offset: number): { text: string; end: number } {
  const text = slice(bytes, offset + 2, bytes.readUInt16LE(offset));
  return { text: text.toString("utf8"), end: offset + 2 + text.length };
}

function slice(bytes: Buffer, offset: number, length: number): Buffer {
  if (offset + length > bytes.length) throw new Error("it ends too soon");
  return bytes.subarray(offset, offset + length);
}
