import { __panic } from "../intrinsics";
import { Fixed } from "../math/fixed";
import { MapOptions } from "./include-options";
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
  getFixed(name: string, fallback: Fixed = Fixed.fromRaw(0)): Fixed {
    const entry = this.findNumber(name);
    return entry ? Fixed.fromRaw(entry.raw) : fallback;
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
  /** Its custom properties. */
  readonly properties!: MapProperties;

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
  /** The tile that a tile object shows; its `id` is -1 for any other object. */
  readonly tile!: MapTile;
  /** The corners of a polygon or polyline. */
  readonly points!: StaticArray<MapPoint>;
  /** Its custom properties, with those of its template and its tile. */
  readonly properties!: MapProperties;

  private constructor() {
    super();
  }
}

/** A tile or image layer of a map. `new Background(layer)` shows it, unless it is hidden in Tiled. */
export class MapLayer extends TiledImage {
  /** Its name in Tiled. */
  readonly name!: string;
  /** Its custom properties. */
  readonly properties!: MapProperties;
  private readonly origin!: MapPoint;
  private readonly tileWidth!: i32;
  private readonly tileHeight!: i32;
  private readonly columns!: i32;
  private readonly rows!: i32;
  /** Its different tiles; the first is the lack of one. */
  private readonly kinds!: StaticArray<MapTile>;
  /** An index into `kinds` for each cell. */
  private readonly cells!: StaticArray<u16>;

  private constructor() {
    super();
  }

  /** The tile under the map's pixel (x, y). Outside the map, and in an empty cell, its `id` is -1. */
  tileAt(x: i32, y: i32): MapTile {
    // To the left and above, the unsigned quotient is huge.
    const column = ((x - this.origin.x) as u32) / (this.tileWidth as u32);
    const row = ((y - this.origin.y) as u32) / (this.tileHeight as u32);
    const isInside = column < (this.columns as u32) && row < (this.rows as u32);
    return unchecked(this.kinds[isInside ? (this.cells[row * this.columns + column] as i32) : 0]);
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

  private constructor() {}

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
