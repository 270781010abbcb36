// The dominator tree, by the iterative method of Cooper, Harvey and Kennedy.
import { filled } from "../../support/lists.ts";
import type { Block, IrFunction } from "./ir.ts";
import { reversePostorder } from "./order.ts";

/** Describes the blocks that were reachable when it was made. */
export class Dominators {
  /** Reverse postorder. */
  readonly order: readonly Block[];
  private readonly position: number[];
  private readonly parents: number[];
  private readonly childLists: Block[][];
  private readonly first: number[];
  private readonly sizes: number[];

  /** The successors of each block of `order`, as they were. */
  private readonly edges: (Block | undefined)[] = [];

  /** Most passes leave the edges alone, so the last tree of a function is kept for as long as it holds. */
  static of(fn: IrFunction): Dominators {
    return fn.dominators?.describes(fn) ? fn.dominators : (fn.dominators = new Dominators(fn));
  }

  private constructor(fn: IrFunction) {
    const order = (this.order = reversePostorder(fn));
    for (const { successors } of order) {
      for (const next of successors) this.edges.push(next);
      this.edges.push(undefined);
    }
    this.position = filled(fn.blockCount, -1);
    order.forEach((block, index) => (this.position[block.id] = index));
    this.parents = this.findParents();

    this.childLists = order.map(() => []);
    this.sizes = filled(order.length, 1);
    for (let index = order.length - 1; index > 0; index--) this.sizes[this.parents[index]] += this.sizes[index];
    this.first = filled(order.length, 0);
    const next = filled(order.length, 1);
    for (let index = 1; index < order.length; index++) {
      const parent = this.parents[index];
      this.childLists[parent].push(order[index]);
      this.first[index] = this.first[parent] + next[parent];
      next[parent] += this.sizes[index];
    }
  }

  /** Whether the function still has the edges that this tree was made from. */
  describes({ blocks, blockCount }: IrFunction): boolean {
    const { order, edges } = this;
    if (blockCount !== this.position.length || blocks[0] !== order[0]) return false;
    for (let index = 0, at = 0; index < order.length; index++) {
      const { id, successors } = order[index];
      for (let side = 0; side < successors.length; side++) if (edges[at++] !== successors[side]) return false;
      if (edges[at++] || this.position[id] !== index) return false;
    }
    return true;
  }

  private findParents(): number[] {
    const parents = filled(this.order.length, -1);
    parents[0] = 0;
    for (let changed = true; changed;) {
      changed = false;
      for (let index = 1; index < this.order.length; index++) {
        const { predecessors } = this.order[index];
        let common = -1;
        for (let at = predecessors.length - 1; at >= 0; at--) {
          let other = this.position[predecessors[at].id];
          if (other < 0 || parents[other] < 0) continue;
          if (common < 0) common = other;
          while (other !== common) {
            if (other > common) other = parents[other];
            else common = parents[common];
          }
        }
        if (parents[index] !== common) changed = true;
        parents[index] = common;
      }
    }
    return parents;
  }

  /** A block's index in `order`. */
  indexOf(block: Block): number {
    return this.position[block.id];
  }

  /** The immediate dominator; absent for the entry. */
  parent(block: Block): Block | undefined {
    const index = this.position[block.id];
    return index > 0 ? this.order[this.parents[index]] : undefined;
  }

  /** In reverse postorder. */
  children(block: Block): readonly Block[] {
    return this.childLists[this.position[block.id]];
  }

  /** Every block dominates itself. */
  dominates(above: Block, below: Block): boolean {
    const top = this.position[above.id];
    const distance = this.first[this.position[below.id]] - this.first[top];
    return distance >= 0 && distance < this.sizes[top];
  }

  /** Walks the tree. A block is entered after all its predecessors but those along back edges. */
  walk(enter: (block: Block) => void, leave: (block: Block) => void): void {
    const path = [this.order[0]];
    const visited = [0];
    enter(path[0]);
    while (path.length > 0) {
      const top = path.length - 1;
      const children = this.children(path[top]);
      if (visited[top] < children.length) {
        const child = children[visited[top]++];
        path.push(child);
        visited.push(0);
        enter(child);
      } else {
        leave(path[top]);
        path.pop();
        visited.pop();
      }
    }
  }
}
