// Where paths join with `&a[i]` on one and `&a[j]` on the other, and a phi already joins `i` and `j`, computes the
// address after the join. Each access then has a sum of its own, which its addressing mode absorbs.
import { Dominators } from "../ir/dominators.ts";
import { Builder } from "../ir/build.ts";
import { applyReplacements } from "../ir/edit.ts";
import { findUsers } from "../ir/inspect.ts";
import type { Block, IrFunction, Value } from "../ir/ir.ts";

export function sinkAddresses(fn: IrFunction): void {
  const joins = fn.blocks.filter(({ phis }) => phis.length > 1);
  if (joins.length === 0) return;
  const users = findUsers(fn);
  const dominators = Dominators.of(fn);
  for (const block of joins.filter((join) => !join.predecessors.some((from) => dominators.dominates(join, from)))) {
    const body = block.instructions.splice(0);
    const builder = new Builder(fn, block, body[0]?.location);
    for (const phi of block.phis) {
      const isAddress = users[phi.id]?.every(
        (user) => (user.op === "load" || user.op === "store") && user.args[1] !== phi,
      );
      if (isAddress) phi.replacement = rebuild(block, phi.args, phi, 3)?.(builder);
    }
    block.instructions = block.instructions.concat(body);
  }
  applyReplacements(fn);
}

/** How to make, in `block`, the value that is `values[k]` when control comes from predecessor `k`. */
function rebuild(
  block: Block,
  values: Value[],
  except: Value,
  depth: number,
): ((builder: Builder) => Value) | undefined {
  const [first] = values;
  if (values.every((value) => value === first)) return () => first;
  const joined = block.phis.find(
    (phi) => phi !== except && !phi.replacement && phi.args.every((arg, index) => arg === values[index]),
  );
  if (joined) return () => joined;
  const { op } = first;
  if (depth === 0 || (op !== "add" && op !== "shl") || values.some((value) => value.op !== op)) return undefined;
  const [left, right] = [0, 1].map((side) =>
    rebuild(
      block,
      values.map(({ args }) => args[side]),
      except,
      depth - 1,
    ),
  );
  return left && right && ((builder) => builder.binary(op, left(builder), right(builder)));
}
