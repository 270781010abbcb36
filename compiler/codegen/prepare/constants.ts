// Gives constants their definitions: outside loops, and shared by uses that are near each other. This is optimistic,
// since the allocator makes a constant afresh at each use if it has no register to keep it in.
import { needOf } from "../constraints.ts";
import {
  type Literal,
  type MachineBlock,
  type MachineFunction,
  type MachineLoop,
  Operation,
  newRegister,
} from "../machine.ts";
import { literalCost } from "../target.ts";
import { dominanceTest } from "./dominance.ts";

/** In operations. Constants would only crowd the frame if they left a larger loop. */
const LARGEST_LOOP = 400;
/** How many operations may lie between two uses that share a constant, for each instruction that it costs. */
const REACH = 24;

/** A use, and the latest good place for its definition: before the operation at `index` of `block`. */
interface Demand {
  operands: number[];
  operand: number;
  block: MachineBlock;
  index: number;
}

export function placeConstants(fn: MachineFunction): void {
  const starts = new Int32Array(fn.blockCount);
  const loopSizes = new Map<MachineLoop, number>();
  let count = 0;
  for (const { id, operations, loop } of fn.blocks) {
    starts[id] = count;
    count += operations.length;
    for (let outer = loop; outer.parent; outer = outer.parent)
      loopSizes.set(outer, (loopSizes.get(outer) ?? 0) + operations.length);
  }
  const position = ({ block, index }: Demand) => starts[block.id] + index;
  const dominates = dominanceTest(fn);
  const insertions = new Map<Operation, Operation[]>();

  const define = (literal: Literal, block: MachineBlock, index: number, demands: Demand[]) => {
    const register = newRegister(fn, literal);
    for (const { operands, operand } of demands) operands[operand] = register;
    const next = block.operations[index];
    if (!insertions.has(next)) insertions.set(next, []);
    insertions.get(next)!.push(new Operation("literal", [register], []).with({ literal, location: next.location }));
  };

  const defineGroup = (literal: Literal, group: Demand[], cost: number) => {
    const families: Demand[][] = [];
    for (const demand of group) {
      const family = families.slice(-4).find(([first]) => dominates(first.block, demand.block));
      if (family) family.push(demand);
      else families.push([demand]);
    }
    if (families.length > 1 && cost > 1) {
      let common = group[0].block;
      for (const [{ block }] of families) while (!dominates(common, block)) common = common.dominator!;
      const apart = families.reduce((sum, [{ block }]) => sum + block.frequency, 0);
      if (common.frequency <= apart * 1.01) {
        return define(
          literal,
          common,
          common === group[0].block ? group[0].index : common.operations.length - 1,
          group,
        );
      }
    }
    for (const family of families) define(literal, family[0].block, family[0].index, family);
  };

  for (const [register, demands] of collectDemands(fn, loopSizes)) {
    const literal = fn.literals[register]!;
    const cost = literalCost(fn.target, literal);
    demands.sort((a, b) => position(a) - position(b));
    let first = 0;
    for (let index = 1; index <= demands.length; index++) {
      if (index < demands.length && position(demands[index]) - position(demands[index - 1]) <= REACH * cost) continue;
      defineGroup(literal, demands.slice(first, index), cost);
      first = index;
    }
  }
  for (const block of fn.blocks) {
    block.operations = block.operations.flatMap(
      (operation) => insertions.get(operation)?.concat(operation) ?? operation,
    );
  }
}

function collectDemands(fn: MachineFunction, loopSizes: Map<MachineLoop, number>): Map<number, Demand[]> {
  const demands = new Map<number, Demand[]>();
  const note = (operands: number[], operand: number, block: MachineBlock, index: number, isMove: boolean) => {
    const register = operands[operand];
    const literal = fn.literals[register];
    if (!literal) return;
    let best = block;
    for (let loop = block.loop; loop.before && loopSizes.get(loop)! <= LARGEST_LOOP; loop = loop.parent!) {
      if (loop.before.frequency * 1.5 < best.frequency) best = loop.before;
    }
    // A move can make the constant itself, which is as good unless it is dear and in a loop.
    if (isMove && (best === block || literalCost(fn.target, literal) <= (fn.target.thumb ? 2 : 1))) return;
    if (!demands.has(register)) demands.set(register, []);
    demands
      .get(register)!
      .push({ operands, operand, block: best, index: best === block ? index : best.operations.length - 1 });
  };
  for (const block of fn.blocks) {
    for (const { args } of block.phis) {
      block.predecessors.forEach((from, operand) => note(args, operand, from, from.operations.length - 1, true));
    }
    block.operations.forEach((operation, index) => {
      const isMove = needOf(fn.target, operation) === "anywhere";
      for (let operand = 0; operand < operation.uses.length; operand++)
        note(operation.uses, operand, block, index, isMove);
    });
  }
  return demands;
}
