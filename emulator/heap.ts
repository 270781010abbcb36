// Reads the heap's own tables, and times its collections, from outside: the game pays nothing to be measured.
import type { HeapInfo } from "./debug-info.ts";
import type { Emulator } from "./emulator.ts";
import { Register } from "./offsets.ts";

/** Byte offsets in the `Heap` and `Page` of crt0/heap.ts. */
const HeapField = { base: 0, pages: 8, firstPage: 28, endPage: 32 } as const;
const PageField = { marks: 0, reciprocal: 4, eights: 6, size: 8 } as const;
const PAGE_BYTES = 512;

export interface HeapUse {
  /** In the pages that hold objects, whether alive or not yet collected. */
  used: number;
  capacity: number;
}

export interface Collection {
  /** In which it began. */
  frame: number;
  /** How long the game was held up, with any interrupts that came meanwhile. */
  cycles: number;
  /** The bytes that survived it. */
  live: number;
}

export class HeapWatcher {
  readonly collections: Collection[] = [];

  private readonly emulator: Emulator;
  private readonly info: HeapInfo;
  private mostUsed = 0;

  /** Watches until the emulator's next `load`. */
  constructor(emulator: Emulator, info: HeapInfo) {
    this.emulator = emulator;
    this.info = info;
    let returnAddress = -1;
    let start = { frame: 0, cycles: 0 };
    emulator.core.intercept("setActiveRegion", (jump) => (self, target) => {
      if (target === info.collect && returnAddress < 0) {
        returnAddress = emulator.core.cpu[Register.lr] & ~1;
        start = { frame: emulator.frame, cycles: emulator.cycles };
        this.mostUsed = this.peak;
      } else if (target === returnAddress) {
        returnAddress = -1;
        this.collections.push({ frame: start.frame, cycles: emulator.cycles - start.cycles, live: this.scan().live });
      }
      return jump(self, target);
    });
  }

  /** Both figures are 0 until the game first allocates. */
  get use(): HeapUse {
    const { used, capacity } = this.scan();
    return { used, capacity };
  }

  /** The most that has been used. Only a collection makes that figure fall. */
  get peak(): number {
    return Math.max(this.mostUsed, this.scan().used);
  }

  /** `live` means something only just after a collection. */
  private scan(): HeapUse & { live: number } {
    const field = (offset: number) => this.emulator.read32(this.info.state + offset) | 0;
    const first = field(HeapField.firstPage);
    const count = field(HeapField.endPage) - first;
    const totals = { used: 0, capacity: 0, live: 0 };
    // Until start-up has cleared them, the fields may hold anything.
    if (field(HeapField.base) >>> 24 !== 2 || count <= 0 || count * PAGE_BYTES > 2 ** 19) return totals;
    totals.capacity = count * PAGE_BYTES;
    const table = this.emulator.read(field(HeapField.pages) + first * PageField.size, count * PageField.size);
    const view = new DataView(table.buffer);
    for (let page = 0; page < table.length; page += PageField.size) {
      if (view.getInt16(page + PageField.reciprocal, true) === 0) continue;
      totals.used += PAGE_BYTES;
      const cellBytes = 8 * table[page + PageField.eights];
      if (cellBytes === 0) totals.live += PAGE_BYTES;
      for (let marks = view.getInt32(page + PageField.marks, true); marks; marks &= marks - 1) totals.live += cellBytes;
    }
    return totals;
  }
}
