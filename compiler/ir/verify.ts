import { Dominators } from "./dominators.ts";
import type { Block, IrFunction, Terminator, Value } from "./ir.ts";
import { printFunction } from "./print.ts";

const SUCCESSORS: Partial<Record<Terminator["op"], number>> = {
  jump: 1,
  branch: 2,
  return: 0,
  panic: 0,
  unreachable: 0,
};

/** Throws if the function breaks an invariant of ir.ts. `stage` names what last changed it. */
export function verifyFunction(fn: IrFunction, stage = "construction"): void {
  const demand = (holds: boolean, block: Block, what: string): void => {
    if (!holds) throw new Error(`bad IR after ${stage}: b${block.id}: ${what}\n${printFunction(fn)}`);
  };
  const dominators = Dominators.of(fn);
  const blocks = new Set(fn.blocks);
  const positions = new Map<Value, number>();
  demand(fn.blocks[0].predecessors.length === 0, fn.blocks[0], "the entry has a predecessor");

  for (const block of fn.blocks) {
    const { successors, predecessors, terminator } = block;
    demand(dominators.indexOf(block) >= 0, block, "unreachable");
    demand(new Set(successors).size === successors.length, block, "two edges to one block");
    demand(new Set(predecessors).size === predecessors.length, block, "two edges from one block");
    demand(
      successors.every((to) => blocks.has(to) && to.predecessors.includes(block)),
      block,
      "bad successor",
    );
    demand(
      predecessors.every((from) => blocks.has(from) && from.successors.includes(block)),
      block,
      "bad predecessor",
    );
    const expected =
      terminator.op === "switch"
        ? new Set([...terminator.cases, terminator.fallback ?? terminator.cases[0]]).size
        : SUCCESSORS[terminator.op];
    demand(successors.length === expected, block, "wrong number of successors");
    demand(terminator.op !== "return" || terminator.args.length === fn.results, block, "wrong number of results");
    [...block.phis, ...block.instructions].forEach((value, position) => {
      demand(value.block === block && !positions.has(value), block, `v${value.id} is misplaced`);
      positions.set(value, position);
    });
  }

  const demandAvailable = (value: Value, block: Block, position: number): void => {
    demand(!value.replacement, block, `v${value.id} has been replaced`);
    const defined = positions.get(value) ?? Infinity;
    let available: boolean;
    if (value.op === "constant") available = fn.constants.get(value.value) === value;
    else if (value.op === "address") available = fn.addresses.get(value.target)?.get(value.offset) === value;
    else if (value.op === "parameter") available = fn.parameters[value.index] === value;
    else if (value.block === block) available = defined < position;
    else available = defined < Infinity && value.block !== undefined && dominators.dominates(value.block, block);
    demand(available, block, `v${value.id} is not available`);
  };
  for (const block of fn.blocks) {
    for (const phi of block.phis) {
      demand(phi.args.length === block.predecessors.length, block, `v${phi.id} has the wrong number of arguments`);
      phi.args.forEach((arg, index) => demandAvailable(arg, block.predecessors[index], Infinity));
    }
    block.instructions.forEach((instruction, index) => {
      for (const arg of instruction.args) demandAvailable(arg, block, block.phis.length + index);
      if (instruction.op === "second") demand(instruction.args[0].op === "call", block, "second of something else");
    });
    for (const arg of block.terminator.args) demandAvailable(arg, block, Infinity);
  }
}
