// Which places each instruction reads and writes.
import { AliasClass, Runtime } from "../abi.ts";
import { isCallOf } from "../ir/inspect.ts";
import type { Call, IrFunction } from "../ir/ir.ts";
import { type Access, isBlockMove } from "./memory-access.ts";
import type { Place, PointsTo } from "./points-to.ts";

/** One instruction's reading or writing of memory. A copy makes two. */
export interface Touch {
  fn: IrFunction;
  instruction: Access | Call;
  alias: number;
  writes: boolean;
  places: readonly Place[];
}

export function touchesOf(fn: IrFunction, pointsTo: PointsTo): Touch[] {
  const touches: Touch[] = [];
  const note = (instruction: Access | Call, argument: number, alias: number, writes: boolean): void => {
    const places = pointsTo.of(instruction.args[argument]);
    if (alias !== AliasClass.Header)
      touches.push({ fn, instruction, alias, writes, places: places.length > 0 ? places : [pointsTo.unknown] });
  };
  for (const block of fn.blocks) {
    for (const instruction of block.instructions) {
      if (instruction.op === "load" || instruction.op === "store") {
        note(instruction, 0, instruction.alias, instruction.op === "store");
      } else if (instruction.op === "call" && isBlockMove(instruction)) {
        note(instruction, 0, AliasClass.Any, true);
        if (isCallOf(instruction, Runtime.copy)) note(instruction, 1, AliasClass.Any, false);
      }
    }
  }
  return touches;
}

export function isConstantPlace(place: Place): boolean {
  return place.data.length > 0 && place.data.every((data) => data.constant);
}

export function isHardware({ alias, places }: Touch, pointsTo: PointsTo): boolean {
  return alias < AliasClass.Header && places.every((place) => place === pointsTo.unknown);
}
