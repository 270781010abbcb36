import { Color } from "../color";
import { __panic } from "../intrinsics";
import { Fixed } from "../math/fixed";
import { MapOptions } from "./include-options";
import { StampGrid } from "./stamp-grid";
import { TiledImage } from "./tiled-image";

/** Reads a Tiled map (TMX or JSON) at build time, with its tilesets, templates and images. */
export declare function includeMap(path: string, options?: MapOptions): TileMap;

class MapProperty {
  readonly name!: string;
  readonly text!: string;
  readonly isNumeric!: boolean;
  readonly whole!: i32;
  /** The raw value of a `Fixed`. */
  readonly raw!: i32;
}

/** The custom properties that Tiled gives a map, layer, tile or object. A class's member is named `class.member`. */
export class MapProperties {
  private readonly entries!: StaticArray<MapProperty>;

  private constructor() {}

  /** Whether there is one of this name. */
  has(name: string): boolean {
    return this.find(name) != null;
  }

  /** An `int`, a `float` rounded, or the id of an `object`. */
  getInt(name: string, fallback: i32 = 0): i32 {
    const entry = this.findNumber(name);
    return entry ? entry.whole : fallback;
  }

  /** A `float` or an `int`. */
  getFixed(name: string, fallback: Fixed | fx32 = Fixed.fromRaw(0)): Fixed {
    const entry = this.findNumber(name);
    return entry ? Fixed.fromRaw(entry.raw) : (fallback as Fixed);
  }

  /** A `bool`. */
  getBoolean(name: string, fallback: boolean = false): boolean {
    const entry = this.findNumber(name);
    return entry ? entry.whole != 0 : fallback;
  }

  /** A property of any type, as text. */
  getString(name: string, fallback: string = ""): string {
    const entry = this.find(name);
    return entry ? entry.text : fallback;
  }

  private find(name: string): MapProperty | null {
    for (let index = 0; index < this.entries.length; index++) {
      if (this.entries[index].name == name) return this.entries[index];
    }
    return null;
  }

  private findNumber(name: string): MapProperty | null {
    const entry = this.find(name);
    if (entry != null && !entry.isNumeric) __panic("this property is text: read it with getString");
    return entry;
  }
}

/** A tile of one of a map's tilesets, or the lack of one. */
export class MapTile {
  /** Its id within its tileset, as Tiled shows it; -1 where there is no tile. */
  readonly id!: i32;
  /** The name of its tileset. */
  readonly tileset!: string;
  /** Its class in Tiled, or `""`. */
  readonly type!: string;
  /** Its custom properties, with its class's defaults. */
  readonly properties!: MapProperties;
  /** What is drawn on it in Tiled's collision editor, from its top left corner when it is not flipped. */
  readonly shapes!: StaticArray<MapObject>;
  /** @internal Its place in its map's `kinds`, or -1. */
  readonly kind!: i32;
  /** @internal Whether its pixels are among the map's, with a stamp. */
  readonly isLoaded!: boolean;

  private constructor() {}
}

/** A place in a map, in pixels from its top left corner. */
export class MapPoint {
  /** To the right. */
  readonly x!: i32;
  /** Down. */
  readonly y!: i32;

  protected constructor() {}
}

/** Something placed on an object layer. `x` and `y` are its top left corner. */
export class MapObject extends MapPoint {
  /** Its id in Tiled. */
  readonly id!: i32;
  /** Its name, or `""`. */
  readonly name!: string;
  /** Its class in Tiled, or that of its tile, or `""`. */
  readonly type!: string;
  /** The name of its layer. */
  readonly layer!: string;
  /** In pixels. */
  readonly width!: i32;
  /** In pixels. */
  readonly height!: i32;
  /** In degrees, clockwise about `x` and `y`. */
  readonly rotation!: i32;
  /** `"rectangle"`, `"ellipse"`, `"capsule"`, `"point"`, `"polygon"`, `"polyline"`, `"text"` or `"tile"`. */
  readonly shape!: string;
  /** False if it or its layer is hidden in Tiled. */
  readonly visible!: boolean;
  /** Whether a tile object is mirrored left to right. */
  readonly flipX!: boolean;
  /** Whether a tile object is upside down. */
  readonly flipY!: boolean;
  /** The words of a text object, or `""`. */
  readonly text!: string;
  /** The tile that a tile object shows; its `id` is -1 for any other object. */
  readonly tile!: MapTile;
  /** The corners of a polygon or polyline, after its rotation. */
  readonly points!: StaticArray<MapPoint>;
  /** Its custom properties, with those of its template, its tile and its class. */
  readonly properties!: MapProperties;

  private constructor() {
    super();
  }
}

/** A tile or image layer of a map. `new Background(layer)` shows it, unless it is hidden in Tiled. */
export class MapLayer extends TiledImage {
  /** Its name in Tiled. */
  readonly name: string;
  /** Its class in Tiled, or `""`. */
  readonly type: string;
  /** Its custom properties. */
  readonly properties: MapProperties;
  /** @internal */
  readonly origin: MapPoint;
  /** @internal */
  readonly tileWidth: i32;
  /** @internal */
  readonly tileHeight: i32;
  /** @internal 0 for an image layer. */
  readonly columns: i32;
  /** @internal */
  readonly rows: i32;
  /** @internal The map's tiles, once for each way in which they are flipped; the first is the lack of one. */
  readonly kinds: StaticArray<MapTile>;
  /** @internal An index into `kinds` for each cell. */
  readonly cells: StaticArray<u16>;
  /** @internal The map entries of each kind, or 0 if the layer's picture is not made of those alone. */
  readonly stamps: usize;
  /** For each kind, which of `masks` is its own. Empty if no tile has a collision shape. */
  private readonly maskNumbers: StaticArray<u16>;
  /** A bit for each pixel of a cell. */
  private readonly masks: usize;

  protected constructor(original: MapLayer, grid: StampGrid) {
    super(original, grid);
    this.name = original.name;
    this.type = original.type;
    this.properties = original.properties;
    this.origin = original.origin;
    this.tileWidth = original.tileWidth;
    this.tileHeight = original.tileHeight;
    this.columns = original.columns;
    this.rows = original.rows;
    this.kinds = original.kinds;
    this.cells = grid.cells;
    this.stamps = original.stamps;
    this.maskNumbers = original.maskNumbers;
    this.masks = original.masks;
  }

  /** The tile under the map's pixel (x, y). Outside the map, and in an empty cell, its `id` is -1. */
  tileAt(x: i32, y: i32): MapTile {
    // To the left and above, the unsigned quotient is huge.
    const column = ((x - this.origin.x) as u32) / (this.tileWidth as u32);
    const row = ((y - this.origin.y) as u32) / (this.tileHeight as u32);
    const isInside = column < (this.columns as u32) && row < (this.rows as u32);
    return unchecked(this.kinds[isInside ? (this.cells[row * this.columns + column] as i32) : 0]);
  }

  /** Whether the map's pixel (x, y) is in a collision shape of the tile there, flipped as that tile is. */
  hasShapeAt(x: i32, y: i32): boolean {
    const width = this.tileWidth as u32;
    const height = this.tileHeight as u32;
    const across = (x - this.origin.x) as u32;
    const down = (y - this.origin.y) as u32;
    const column = across / width;
    const row = down / height;
    if (column >= (this.columns as u32) || row >= (this.rows as u32) || this.maskNumbers.length == 0) return false;
    const mask = this.maskOf(unchecked(this.cells[row * this.columns + column]) as i32);
    const bit = (down - row * height) * width + across - column * width;
    return (((load<u8>(mask + (bit >> 3)) as u32) >> (bit & 7)) & 1) != 0;
  }

  /** @internal Where the bits of a kind of tile's shapes are, if any tile has a shape. */
  maskOf(kind: i32): usize {
    return this.masks + (unchecked(this.maskNumbers[kind]) as i32) * this.tileHeight * (this.tileWidth >> 3);
  }
}

/** A Tiled map in the cartridge. `includeMap` makes one. */
export class TileMap {
  /** In pixels. */
  readonly width!: i32;
  /** In pixels. */
  readonly height!: i32;
  /** In pixels. */
  readonly tileWidth!: i32;
  /** In pixels. */
  readonly tileHeight!: i32;
  /** Its tile and image layers, from the back, whatever groups they are in. */
  readonly layers!: StaticArray<MapLayer>;
  /** The objects of all its object layers. */
  readonly objects!: StaticArray<MapObject>;
  /** Its custom properties. */
  readonly properties!: MapProperties;
  private readonly kinds!: StaticArray<MapTile>;
  private readonly backgroundBits!: u16;

  private constructor() {}

  /** Its background colour in Tiled, or black: one for `screen.backdrop`. */
  get backgroundColor(): Color {
    return new Color(this.backgroundBits);
  }

  /** The first tile of this class that a tile layer or `extraTiles` has. It panics if there is none. */
  tile(type: string): MapTile {
    let index = 1;
    while (index < this.kinds.length && this.kinds[index].type != type) index++;
    if (index == this.kinds.length) __panic("no layer has a tile of this class: name it in `extraTiles`");
    return unchecked(this.kinds[index]);
  }

  /** The same by a tile's id, in the tileset of that name or in any. */
  tileWithId(id: i32, tileset: string = ""): MapTile {
    for (let index = 1; index < this.kinds.length; index++) {
      const tile = this.kinds[index];
      if (tile.id == id && (tileset.length == 0 || tile.tileset == tileset)) return tile;
    }
    __panic("no layer has a tile with this id: name it in `extraTiles`");
    return this.kinds[0];
  }

  /** The first tile or image layer of this name. It panics if there is none. */
  layer(name: string): MapLayer {
    let index = 0;
    while (index < this.layers.length && this.layers[index].name != name) index++;
    if (index == this.layers.length) __panic("the map has no tile or image layer of this name");
    return unchecked(this.layers[index]);
  }

  /** The first object of this name. It panics if there is none. */
  object(name: string): MapObject {
    let index = 0;
    while (index < this.objects.length && this.objects[index].name != name) index++;
    if (index == this.objects.length) __panic("the map has no object of this name");
    return unchecked(this.objects[index]);
  }
}
