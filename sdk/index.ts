// Everything that a game can import from "gbats".

export { ewram, iwram, rom, staticAssert } from "./build-time";

// Volatile types, newtypes and register maps
export { NoAccess, Safe, Unsafe } from "./volatile/access";
export { VolAddress } from "./volatile/address";
export { Halves, VolBlock, VolBlock as VolRegion } from "./volatile/block";
export { VolGrid2d, VolGridFrames } from "./volatile/grid";
export { offset, RegisterArray, RegisterMap, repeat } from "./volatile/register-map";
export { VolSeries } from "./volatile/series";
export * from "./newtype/declare";
export { Field } from "./newtype/field";

// Registers and video memory
export * from "./registers/backgrounds";
export * from "./registers/display";
export * from "./registers/dma";
export * from "./registers/effects";
export * from "./registers/keypad";
export * from "./registers/serial";
export * from "./registers/sound";
export * from "./registers/system";
export * from "./registers/timers";
export { Color } from "./color";
export { AffineParameters } from "./memory/affine";
export * from "./memory/oam";
export * from "./memory/palette";
export * from "./memory/vram";

// The BIOS and drivers
export { bios } from "./bios/bios";
export * from "./bios/parameters";
export * from "./drivers/display";
export { dma } from "./drivers/dma";
export { Interrupt, interrupts } from "./drivers/interrupts";
export { Key, keys } from "./drivers/keys";
export { InputPin, LinkPin, OutputPin } from "./drivers/link-port";
export { log } from "./drivers/log";
export { cycleCounter, RunningTimer, Timer } from "./drivers/timers";

// Graphics and assets
export { includeBytes } from "./bytes";
export { AffineBackground } from "./graphics/affine-background";
export { Background, TileGrid } from "./graphics/background";
export { Bitmap, includeBitmap, includeIndexedBitmap, IndexedBitmap } from "./graphics/bitmap";
export { Mode3, Mode4, Mode5 } from "./graphics/bitmap-modes";
export { Align, Font, includeFont } from "./graphics/font";
export { EditableLayer } from "./graphics/editable-layer";
export { nextFrame } from "./graphics/frame";
export { Layer } from "./graphics/layer";
export { Palette } from "./graphics/palette";
export { ScanlineEffect, scanlines } from "./graphics/scanlines";
export { screen } from "./graphics/screen";
export { Sprite } from "./graphics/sprite";
export { spriteRoom } from "./graphics/sprite-room";
export { includeSprites, SpriteSheet } from "./graphics/sprite-sheet";
export { colored } from "./graphics/text-color";
export { TextLayer } from "./graphics/text-layer";
export { TextSprite } from "./graphics/text-sprite";
export { includeMap, MapLayer, MapObject, MapPoint, MapProperties, MapTile, TileMap } from "./graphics/tile-map";
export { AffineImage, includeAffineBackground, includeBackground, includeTiles } from "./graphics/tiled-image";
export { TiledImage, Tileset } from "./graphics/tiled-image";

// The game kit
export { Action } from "./kit/action";
export { Body } from "./kit/body";
export { Camera } from "./kit/camera";
export { Dialogue } from "./kit/dialogue";
export { Ease } from "./kit/easing";
export { Menu } from "./kit/menu";
export { TextBox } from "./kit/text-box";
export { Tween, tween } from "./kit/tween";
export { Walls } from "./kit/walls";

// Maths
export { Fixed, fixed, Fixed16, fixed16, Fixed8, fixed8 } from "./math/fixed";
export { Jsf32, Lcg32, Mario64Random, Pcg16XshRr, Pcg16XshRs, Pcg32Extended, Pcg32RxsMXs } from "./math/generators";
export { clamp, isqrt } from "./math/integers";
export { Random, random, Xoshiro128 } from "./math/random";
export { Rect } from "./math/rectangle";
export { atan2, cos, sin } from "./math/trigonometry";
export { Vec2, vec2 } from "./math/vector";

// Scripts
export { afterFrames, TaskGroup, until } from "./tasks/tasks";

// Sound
export { setMixingRate } from "./sound/mixer";
export { includeMusic, Music, stopMusic } from "./sound/music";
export { Note, semitones } from "./sound/notes";
export { includeSound, Sound, stopSounds, Voice } from "./sound/sound";
export { noise, square1, square2, ToneChannel, wave } from "./sound/tones";

// Saves
export { Eeprom512, Eeprom8K } from "./save/eeprom";
export { Flash128K, Flash64K } from "./save/flash";
export { SaveMemory } from "./save/memory";
export { SaveSlot } from "./save/slot";
export { Sram } from "./save/sram";

// The link cable, and what a cartridge may have
export { LinkChannel } from "./link/channel";
export { link } from "./link/link";
export { lockStep, PlayerKeys } from "./link/lock-step";
export { clock, ClockTime } from "./cartridge/clock";
export { rumble } from "./cartridge/rumble";
