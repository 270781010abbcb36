// Turns variables that are assigned in many places into SSA values.
//
// A read in a block that has not assigned the variable makes an empty phi there. `finish` then fills those phis from
// the predecessors, making more as it goes, and removes the needless ones. The work is proportional to the blocks in
// which each variable is live, and nothing recurses.
import { constant, newPhi } from "./build.ts";
import { removeTrivialPhis, sortBlocks } from "./edit.ts";
import { blockOf } from "./inspect.ts";
import type { Block, IrFunction, Phi, Value } from "./ir.ts";

export class Variables<Key> {
  private readonly fn: IrFunction;
  private readonly latest = new Map<Key, Map<Block, Value>>();
  private readonly unfilled: [Key, Phi][] = [];

  constructor(fn: IrFunction) {
    this.fn = fn;
  }

  write(key: Key, block: Block, value: Value): void {
    let values = this.latest.get(key);
    if (!values) this.latest.set(key, (values = new Map()));
    values.set(block, value);
  }

  /** The last value written in this block so far, or else the one it starts with. Unwritten variables are 0. */
  read(key: Key, block: Block): Value {
    const written = this.latest.get(key)?.get(block);
    if (written) return written;
    if (block === this.fn.blocks[0]) return constant(this.fn, 0);
    const phi = newPhi(this.fn, block);
    this.unfilled.push([key, phi]);
    this.write(key, block, phi);
    return phi;
  }

  /** Call once, when every write and every edge is in place. */
  finish(): void {
    for (const [key, phi] of this.unfilled) {
      phi.args = blockOf(phi).predecessors.map((predecessor) => this.read(key, predecessor));
    }
    sortBlocks(this.fn);
    removeTrivialPhis(this.fn);
  }
}
