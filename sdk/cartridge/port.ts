// The four pins that some cartridges have beside their ROM. A clock is on the first three, and a motor on the fourth.
import { holdInterrupts, releaseInterrupts } from "../drivers/master-enable";
import { __loadVolatile, __storeVolatile } from "../intrinsics";
import "./markers.s";

const DATA: usize = 0x080000c4;
const DIRECTION: usize = 0x080000c6;
/** 1 lets the three registers be read. Otherwise the ROM's own bytes show there, and those are 0. */
const CONTROL: usize = 0x080000c8;

// The port may be write-only, so what was written is remembered here.
let levels: i32 = 0;
let outputs: i32 = 0;

/** Makes the port readable, and tells whether there is one. */
export function openCartridgePort(): boolean {
  __storeVolatile<u16>(CONTROL, 1);
  return __loadVolatile<u16>(CONTROL) == 1;
}

/** Of the pins in `mask`, makes those in `driven` outputs and the rest inputs. */
export function setDirections(mask: i32, driven: i32): void {
  const held = holdInterrupts();
  outputs = (outputs & ~mask) | driven;
  __storeVolatile<u16>(DIRECTION, outputs as u16);
  releaseInterrupts(held);
}

/** Of the pins in `mask`, raises those in `high` and lowers the rest. */
export function writePins(mask: i32, high: i32): void {
  const held = holdInterrupts();
  levels = (levels & ~mask) | high;
  __storeVolatile<u16>(DATA, levels as u16);
  releaseInterrupts(held);
}

export function readPins(): i32 {
  return __loadVolatile<u16>(DATA);
}
