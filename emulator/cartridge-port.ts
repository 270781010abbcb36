// The clock and the motor that a cartridge may have. mGBA gives them only to the games on its own list, so we ask for
// them where a ROM carries their markers.
import type { Core } from "./core.ts";
import type { Mgba } from "./mgba.ts";
import { CLOCK_FROM_EPOCH, CoreField, Override, Peripheral, RumbleField } from "./offsets.ts";

const NONE = 0xffffffff;

export interface CartridgeOptions {
  /** What the cartridge's clock shows at boot, in local time; the start of 2000 unless given. */
  clock?: Date;
  /** A cartridge with neither clock nor rumble, even if the game uses them. */
  plainCartridge?: boolean;
}

export class CartridgePort {
  isRumbling = false;

  private readonly mgba: Mgba;
  private readonly override: number;
  private readonly rumble: number;

  constructor(mgba: Mgba) {
    this.mgba = mgba;
    this.override = mgba.malloc(Override.size * 4);
    this.rumble = mgba.malloc(RumbleField.size * 4);
    mgba.bytes.fill(0, this.rumble, this.rumble + RumbleField.size * 4);
    mgba.words[this.rumble / 4 + RumbleField.setRumble] = mgba.module.addFunction((_rumble, on) => {
      this.isRumbling = on !== 0;
    }, "viii");
  }

  /** For a cartridge that has been loaded into the `struct mCore` at `address`, and is about to be reset. */
  equip(core: Core, address: number, rom: Uint8Array, options: CartridgeOptions): void {
    const { clock = new Date(2000, 0, 1), plainCartridge } = options;
    const { words, bytes } = this.mgba;
    this.isRumbling = false;
    core.call.setPeripheral(Peripheral.rumble, this.rumble);
    const hardware =
      (hasMarker(rom, "SIIRTC_V") ? Override.hasClock : 0) | (hasMarker(rom, "RUMBLE_V") ? Override.hasRumble : 0);
    if (hardware === 0 || plainCartridge) return;
    if (!(clock.getFullYear() >= 2000 && clock.getFullYear() <= 2099)) {
      throw new RangeError("a cartridge's clock holds a date from 2000 to 2099");
    }
    words[address / 4 + CoreField.clockMode] = CLOCK_FROM_EPOCH;
    new DataView(bytes.buffer).setBigInt64(address + CoreField.clockValue * 4, BigInt(clock.getTime()), true);
    bytes.fill(0, this.override, this.override + Override.size * 4);
    words[this.override / 4 + Override.saveType] = words[this.override / 4 + Override.idleLoop] = NONE;
    words[this.override / 4 + Override.hardware] = hardware;
    core.call.setOverride(this.override);
  }
}

/** Markers start at a multiple of four. */
function hasMarker(rom: Uint8Array, marker: string): boolean {
  const codes = new TextEncoder().encode(marker);
  for (let at = 0; at < rom.length; at += 4) {
    if (rom[at] === codes[0] && codes.every((code, index) => rom[at + index] === code)) return true;
  }
  return false;
}
