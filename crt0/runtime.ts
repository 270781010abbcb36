// What AssemblyScript's library expects of a runtime. The exports whose names start with `__gbats_` are called by
// assembly or by the back end. An object may be on the heap, in static RAM or in ROM, so nothing here assumes which.
import { __gbats_allocate, collect } from "./heap";

export { __gbats_allocate, __gbats_allocate_slowly } from "./heap";
export { __gbats_interrupt, __gbats_late_work } from "./interrupts";

/** The collector scans objects of this class, whatever they hold. */
const RAW_MEMORY: u32 = 0;

export function __new(size: usize, classId: u32): usize {
  return __gbats_allocate(size, classId);
}

/** Always copies, since compiled code takes an object's size never to change. */
export function __renew(object: usize, size: usize): usize {
  const renewed = __gbats_allocate(size, load<u32>(object - 8));
  memory.copy(renewed, object, min(size, load<usize>(object - 4)));
  return renewed;
}

export function __collect(): void {
  collect();
}

/** Stands before memory that is freed by hand. Until then a list of these keeps it from the collector. */
@unmanaged
class Block {
  previous!: usize;
  next!: usize;
}

let firstBlock: usize = 0;

export function __alloc(size: usize): usize {
  // A size near 2^32 must fail, not wrap round.
  const address = __gbats_allocate(max(size, size + offsetof<Block>()), RAW_MEMORY);
  changetype<Block>(address).next = firstBlock;
  if (firstBlock) changetype<Block>(firstBlock).previous = address;
  firstBlock = address;
  return address + offsetof<Block>();
}

export function __free(payload: usize): void {
  if (!payload) return;
  const block = changetype<Block>(payload - offsetof<Block>());
  if (block.previous) changetype<Block>(block.previous).next = block.next;
  else firstBlock = block.next;
  if (block.next) changetype<Block>(block.next).previous = block.previous;
}

export function __realloc(payload: usize, size: usize): usize {
  const moved = __alloc(size);
  if (payload) memory.copy(moved, payload, min(size, load<usize>(payload - offsetof<Block>() - 4) - offsetof<Block>()));
  __free(payload);
  return moved;
}

/** Keeps an object alive while its address is held only where the collector does not look. */
@unmanaged
class Pin {
  object!: usize;
  next!: usize;
}

let firstPin: usize = 0;

export function __pin(object: usize): usize {
  const pin = changetype<Pin>(__gbats_allocate(offsetof<Pin>(), RAW_MEMORY));
  pin.object = object;
  pin.next = firstPin;
  firstPin = changetype<usize>(pin);
  return object;
}

export function __unpin(object: usize): void {
  let previous: usize = 0;
  for (let address = firstPin; address; address = changetype<Pin>(address).next) {
    const pin = changetype<Pin>(address);
    if (pin.object == object) {
      if (previous) changetype<Pin>(previous).next = pin.next;
      else firstPin = pin.next;
      return;
    }
    previous = address;
  }
}
