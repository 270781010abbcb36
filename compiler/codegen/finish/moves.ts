// Puts a set of simultaneous moves in an order, and makes each of instructions.
import { FIRST_SLOT, type Literal, type Location, type Move, Operation } from "../machine.ts";
import { LOW_REGISTERS, type Target, registersIn } from "../target.ts";
import { locationBit } from "./liveness.ts";

/**
 * `spare` holds the registers that may be changed and are not live afterwards. `emergency` is the first of two slots
 * for when that is not enough.
 */
export function sequenceMoves(target: Target, moves: readonly Move[], spare: number, emergency: Location): Operation[] {
  const result: Operation[] = [];
  const pending = moves.map((move) => ({ ...move }));
  const readers = new Map<Location | Literal, number>();
  const countRead = (from: Location | Literal, change: number) => readers.set(from, (readers.get(from) ?? 0) + change);
  for (const { from } of pending) countRead(from, 1);
  let unfilled = pending.reduce((mask, { to }) => mask | locationBit(to), 0);
  let available = spare;
  const free = (among: number) =>
    registersIn((available | unfilled) & among).find((register) => !readers.get(register));
  const isGeneral = (place: Location | Literal) => typeof place === "number" && place < (target.thumb ? 8 : FIRST_SLOT);

  const copy = (to: Location, from: Location | Literal): void => {
    const betweenRegisters = typeof from === "number" && from < FIRST_SLOT && to < FIRST_SLOT;
    if (betweenRegisters || isGeneral(to) || isGeneral(from)) return void result.push(simpleMove(to, from));
    const scratch = free(target.thumb ? LOW_REGISTERS : 0xffff);
    if (scratch !== undefined) return void result.push(simpleMove(scratch, from), simpleMove(to, scratch));
    result.push(simpleMove(emergency, 0), simpleMove(0, from), simpleMove(to, 0), simpleMove(0, emergency));
  };

  // Moves that may need a scratch register go first, while the destinations of the others can serve.
  pending.sort((a, b) => Number(isGeneral(a.to)) - Number(isGeneral(b.to)));
  while (pending.length > 0) {
    const index = pending.findIndex(({ to }) => !readers.get(to));
    if (index >= 0) {
      const [{ to, from }] = pending.splice(index, 1);
      copy(to, from);
      countRead(from, -1);
      unfilled &= ~locationBit(to);
      available &= ~locationBit(to);
      continue;
    }
    // Only cycles are left. One is opened, and has unwound before the next is.
    const blocked = (pending.find(({ to }) => isGeneral(to)) ?? pending[0]).to;
    const parking = free(0xffff) ?? emergency + 1;
    countRead(parking, 1);
    copy(parking, blocked);
    readers.set(parking, readers.get(blocked)!).set(blocked, 0);
    for (const move of pending) if (move.from === blocked) move.from = parking;
  }
  return result;
}

export function simpleMove(to: Location, from: Location | Literal): Operation {
  if (typeof from !== "number") return new Operation("literal", [to], []).with({ literal: from });
  if (to >= FIRST_SLOT) return new Operation("spill", [], [from], to - FIRST_SLOT);
  return from >= FIRST_SLOT ? new Operation("reload", [to], [], from - FIRST_SLOT) : new Operation("mov", [to], [from]);
}
