// Picks the objects that deserve the heap's IWRAM: those that are made seldom and then used in frame after frame, such
// as a game's enemies and their sprites. Strings and other passing things would otherwise crowd them out.
import { AliasClass, Runtime } from "../abi.ts";
import { rootOf } from "../analysis/memory-access.ts";
import { blockOf, callsIn, isCallOf, splitOffset } from "../ir/inspect.ts";
import type { IrFunction, Module, Value } from "../ir/ir.ts";

/** Larger objects do not come from size classes. */
const LARGEST = 248;
/** Its fields must be used this many times for each such object that is made. */
const LEAST_REUSE = 60;
/** And those uses must be this share of all instructions. */
const LEAST_SHARE = 0.001;
const CONSTRUCTOR_DEPTH = 4;

/** Requires `estimateHeat`. */
export function markLastingObjects(module: Module): void {
  if (module.functions[0].callsInFrame === undefined) return;
  const heats = heatOfFields(module);
  for (const fn of module.functions) {
    for (const call of callsIn(fn)) {
      const [size] = call.args;
      if (!isCallOf(call, Runtime.allocate) || size.op !== "constant" || size.value >>> 0 > LARGEST) continue;
      const fields = fieldsSet(fn, call, new Set(), CONSTRUCTOR_DEPTH);
      const uses = [...fields].reduce((sum, alias) => sum + (heats.get(alias) ?? 0), 0);
      call.isLasting = uses >= LEAST_SHARE && uses >= LEAST_REUSE * fn.heat * blockOf(call).frequency;
      module.hasLastingObjects ||= call.isLasting;
    }
  }
}

/** By alias class, the share of all instructions that are accesses to objects that the code does not name. */
export function heatOfFields({ functions }: Module): Map<number, number> {
  const heats = new Map<number, number>();
  for (const { blocks, heat } of functions) {
    for (const { instructions, frequency } of blocks) {
      for (const access of instructions) {
        if ((access.op !== "load" && access.op !== "store") || access.alias < AliasClass.FirstFree) continue;
        if (!rootOf(access.args[0])) heats.set(access.alias, (heats.get(access.alias) ?? 0) + heat * frequency);
      }
    }
  }
  return heats;
}

/** Adds the alias classes that are stored in an object, here and in the constructors that it is given to. */
function fieldsSet(fn: IrFunction, object: Value, found: Set<number>, depth: number): Set<number> {
  for (const { instructions } of object.block ? [object.block, ...object.block.successors] : fn.blocks) {
    for (const each of instructions) {
      if (each.op === "store" && splitOffset(each.args[0])[0] === object) found.add(each.alias);
      else if (each.op === "call" && each.args[0] === object && each.callee.kind === "function" && depth > 0)
        fieldsSet(each.callee, each.callee.parameters[0], found, depth - 1);
    }
  }
  return found;
}
