// Accesses that an emulator forgives and a console does not.
import { hexAddress } from "../debug-info.ts";

const IO_PAGE = 4;
const VIDEO_MEMORY: Record<number, string> = { 5: "palette RAM", 6: "VRAM", 7: "OAM" };
const ROM_PAGE = 8;
const EEPROM_PAGE = 0x0d;
const SAVE_PAGE = 0x0e;
const CARTRIDGE_PORTS = [0x080000c4, 0x080000c6, 0x080000c8];
const MEMORY_CONTROL = 0x800;

/** From and to which offset in the I/O page there is nothing to read. */
const WRITE_ONLY: [from: number, to: number, name: string][] = [
  [0x10, 0x20, "a background's scroll offset"],
  [0x20, 0x40, "a background's affine parameters"],
  [0x40, 0x48, "a window's edges"],
  [0x4c, 0x50, "MOSAIC"],
  [0x54, 0x58, "BLDY"],
  [0xa0, 0xa8, "a sound FIFO"],
  ...[0, 1, 2, 3].map((n): [number, number, string] => [0xb0 + 12 * n, 0xba + 12 * n, `DMA${n}'s addresses and count`]),
  [0x301, 0x302, "HALTCNT"],
];

/** What is wrong with loading or storing `width` bytes at `address`, if anything. */
export function accessProblem(address: number, width: number, stores: boolean): string | undefined {
  const page = address >>> 24;
  const isAligned = (address & (width - 1)) === 0;
  if (isAligned && page < IO_PAGE) return undefined;
  const cause = isAligned ? causeIn(page, address, width, stores) : "it is unaligned, and the CPU would garble it";
  return cause && `${width * 8}-bit ${stores ? "store to" : "load from"} ${hexAddress(address)}: ${cause}`;
}

function causeIn(page: number, address: number, width: number, stores: boolean): string | undefined {
  if (page >= SAVE_PAGE) return width > 1 && page < 0x10 ? "save RAM takes only byte accesses" : undefined;
  if (page >= ROM_PAGE) {
    if (!stores) return undefined;
    const isDevice = width === 2 && (page === EEPROM_PAGE || CARTRIDGE_PORTS.includes(address));
    return isDevice ? undefined : "ROM cannot be written";
  }
  if (page > IO_PAGE) return stores && width === 1 ? `${VIDEO_MEMORY[page]} takes no byte stores` : undefined;
  if (stores) {
    return (address & 0xfffc) === MEMORY_CONTROL ? "the memory control register locks up some consoles" : undefined;
  }
  const offset = address & 0xffffff;
  for (const [from, to, name] of WRITE_ONLY) {
    if (offset >= from && offset + width <= to) return `the register is write-only (${name})`;
  }
  return undefined;
}
