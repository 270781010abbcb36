import { __check, __constantCheck, __readOnly, __storeVolatile } from "../intrinsics";
import { DMACNT_H, DMACNT_L, DMADAD, DMASAD } from "../registers/dma";
import { DmaControl, DmaDestinationStep, DmaSourceStep, DmaTiming } from "../registers/dma";
import { Safe } from "../volatile/access";
import { VolAddress } from "../volatile/address";
import { VolBlock } from "../volatile/block";
import { byteLength, checkMultiple, checkRoom, destinationAddress, sourceAddress } from "../volatile/buffer";
import { Buffer, valueof } from "../volatile/editor-types";
import { repeatInWord, sizeOf, unitOf } from "../volatile/element";
import { holdInterrupts, releaseInterrupts } from "./master-enable";

const VISIBLE_LINES = 160;
const MOST_UNITS = 0x10000;
const ODD = "DMA moves halfwords or words, so its addresses and size must be even";

/** Where a fill reads its value from. */
const fillWord = new StaticArray<u32>(1);

/** The table that each channel is reading. The collector does not see the registers, but it sees these. */
const lineTables = new StaticArray<usize>(4);

/** Direct memory access. The CPU, and with it every interrupt handler, waits while a transfer runs. */
export namespace dma {
  /**
   * Copies all of `source` to the start of `destination`, with channel 3. Each is a `VolBlock` or an array of numbers
   * or newtypes. It moves words where the addresses and size allow, and halfwords otherwise.
   */
  export function copy<Source extends Buffer, Destination extends Buffer>(
    source: Source,
    destination: Destination,
  ): void {
    "use inline";
    const bytes = byteLength<Source>(source);
    checkRoom<Destination>(destination, bytes);
    const from = sourceAddress<Source>(source);
    const to = destinationAddress<Destination>(destination);
    checkMultiple(from | to | bytes, 2, ODD);
    const held = holdInterrupts();
    transfer(from, to, bytes, DmaSourceStep.Increment);
    releaseInterrupts(held);
  }

  /** Writes `value`, an integer or a newtype, all over `destination`, with channel 3. */
  export function fill<T, R, V extends T>(destination: VolBlock<T, R, Safe>, value: V): void {
    "use inline";
    checkMultiple(destination.address | destination.byteLength, 2, ODD);
    const held = holdInterrupts();
    __storeVolatile<u32>(changetype<usize>(fillWord), repeatInWord<T>(value as T));
    transfer(changetype<usize>(fillWord), destination.address, destination.byteLength, DmaSourceStep.Fixed);
    releaseInterrupts(held);
  }

  /**
   * Gives `register` the value `table[y]` during each line `y` of the coming frame. Call it in every vertical blank,
   * or `stop` the channel there. The table is an array of at least 160 values, and is not collected until then.
   * Channel 0 cannot read one in ROM.
   */
  export function eachLine<T, R, Table extends ArrayLike<T>>(
    channel: i32,
    register: VolAddress<T, R, Safe>,
    table: Table,
  ): void {
    "use inline";
    if (sizeof<valueof<Table>>() != sizeof<T>()) ERROR("the table's values must be as wide as the register");
    if (sizeof<T>() == 1) ERROR("DMA cannot write single bytes");
    __constantCheck(table.length >= VISIBLE_LINES, "the table needs a value for each of the 160 lines");
    __check(table.length >= VISIBLE_LINES, "the table needs a value for each of the 160 lines");
    // Without the promise that it is only read, the table stays in RAM.
    const start = destinationAddress<Table>(table);
    __check(channel != 0 || start < 0x08000000, "DMA channel 0 cannot read a table in ROM");
    const control = new DmaControl()
      .withDestinationStep(DmaDestinationStep.IncrementAndReload)
      .withRepeats(true)
      .withWords(unitOf<T>() == 4)
      .withTiming(DmaTiming.HBlank);
    stop(channel);
    __storeVolatile<usize>(changetype<usize>(lineTables) + 4 * channel, start);
    // The first transfer comes after line 0.
    register.write(unchecked(table[0]) as T);
    launch(channel, start + sizeOf<T>(), register.address, sizeOf<T>() / unitOf<T>(), control);
  }

  /** Stops a channel that is waiting or repeating. */
  export function stop(channel: i32): void {
    "use inline";
    const control = DMACNT_H.index(channel);
    control.unsafeWrite(control.read().and(new DmaControl().withInterrupt(true)));
    __storeVolatile<usize>(changetype<usize>(lineTables) + 4 * channel, 0);
  }
}

function transfer(from: usize, to: usize, bytes: i32, sourceStep: DmaSourceStep): void {
  "use inline";
  const words = ((from | to | bytes) & 3) == 0;
  const units = bytes >>> (words ? 2 : 1);
  __check(units <= MOST_UNITS, "one DMA transfer moves at most 65536 units");
  // A count of 0 would mean the most.
  if (units != 0) launch(3, __readOnly(from), to, units, new DmaControl().withSourceStep(sourceStep).withWords(words));
}

/** Keeps the channel's interrupt request as `interrupts.on` left it. */
export function launch(channel: i32, from: usize, to: usize, units: i32, control: DmaControl): void {
  "use inline";
  const interrupt = DMACNT_H.uncheckedIndex(channel).read().and(new DmaControl().withInterrupt(true));
  DMASAD.uncheckedIndex(channel).unsafeWrite(from as u32);
  DMADAD.uncheckedIndex(channel).unsafeWrite(to as u32);
  const bits = control.withEnabled(true).or(interrupt).bits as u32;
  DMACNT_L.uncheckedIndex(channel)
    .cast<u32>()
    .unsafeWrite((bits << 16) | (units & 0xffff));
}
