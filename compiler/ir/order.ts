import { filled } from "../../support/lists.ts";
import type { Block, IrFunction } from "./ir.ts";

/** The reachable blocks, each before its successors except along back edges. */
export function reversePostorder(fn: IrFunction): Block[] {
  const order: Block[] = [];
  const seen = filled(fn.blockCount, 0);
  const path = [fn.blocks[0]];
  const remaining = [fn.blocks[0].successors.length];
  seen[fn.blocks[0].id] = 1;
  while (path.length > 0) {
    const top = path.length - 1;
    if (remaining[top] === 0) {
      order.push(path[top]);
      path.pop();
      remaining.pop();
      continue;
    }
    // The last successor is visited first, so that the first one comes first in the result.
    const next = path[top].successors[--remaining[top]];
    if (seen[next.id]) continue;
    seen[next.id] = 1;
    path.push(next);
    remaining.push(next.successors.length);
  }
  return order.reverse();
}
