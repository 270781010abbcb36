// Natural loops and their nesting. A cycle that can be entered at two blocks is not found as a loop.
import { filled } from "../../support/lists.ts";
import { emptyTable } from "../ir/inspect.ts";
import type { Block, IrFunction, Value } from "../ir/ir.ts";
import { Dominators } from "../ir/dominators.ts";

export interface Loop {
  readonly header: Block;
  /** The blocks that jump back to the header. */
  readonly latches: Block[];
  /** In reverse postorder, so the header is first; those of inner loops too. */
  readonly blocks: Block[];
  parent: Loop | undefined;
  readonly children: Loop[];
  /** 1 for an outermost loop. */
  depth: number;
}

/** Requires the blocks to be in reverse postorder, as every pass leaves them. */
export function hasLoops(fn: IrFunction): boolean {
  const seen = filled(fn.blockCount, 0);
  for (const { id, successors } of fn.blocks) {
    seen[id] = 1;
    for (const next of successors) if (seen[next.id]) return true;
  }
  return false;
}

export class Loops {
  /** Inner loops come before the loops around them. */
  readonly all: Loop[] = [];
  readonly dominators: Dominators;
  private readonly innermost: (Loop | undefined)[];

  constructor(fn: IrFunction, dominators = Dominators.of(fn)) {
    this.dominators = dominators;
    this.innermost = emptyTable(fn.blockCount);
    for (const header of dominators.order.toReversed()) {
      if (header.predecessors.length < 2) continue;
      const latches = header.predecessors.filter((block) => dominators.dominates(header, block));
      if (latches.length > 0) this.collect({ header, latches, blocks: [], parent: undefined, children: [], depth: 1 });
    }
    for (const loop of this.all.toReversed()) loop.depth = (loop.parent?.depth ?? 0) + 1;
    for (const block of dominators.order) {
      for (let loop = this.innermost[block.id]; loop; loop = loop.parent) loop.blocks.push(block);
    }
  }

  private collect(loop: Loop): void {
    this.all.push(loop);
    this.innermost[loop.header.id] = loop;
    const work = [...loop.latches];
    for (let block = work.pop(); block; block = work.pop()) {
      if (this.dominators.indexOf(block) < 0) continue;
      let inner = this.innermost[block.id];
      while (inner?.parent) inner = inner.parent;
      if (inner === loop) continue;
      if (inner) {
        inner.parent = loop;
        loop.children.push(inner);
      } else {
        this.innermost[block.id] = loop;
      }
      for (const predecessor of (inner?.header ?? block).predecessors) work.push(predecessor);
    }
  }

  /** The innermost loop that holds a block. */
  of(block: Block): Loop | undefined {
    return this.innermost[block.id];
  }

  contains(loop: Loop, block: Block): boolean {
    let inner = this.innermost[block.id];
    while (inner && inner.depth > loop.depth) inner = inner.parent;
    return inner === loop;
  }

  /** Whether a value is made outside the loop. */
  isInvariant(loop: Loop, value: Value): boolean {
    return !value.block || !this.contains(loop, value.block);
  }

  /** The edges that leave a loop. */
  exits(loop: Loop): { from: Block; to: Block }[] {
    return loop.blocks.flatMap((from) =>
      from.successors.filter((to) => !this.contains(loop, to)).map((to) => ({ from, to })),
    );
  }
}
