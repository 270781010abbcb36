// Joins accesses to consecutive words, where their registers are in ascending order too.
import { isArmImmediate } from "../../asm/arm.ts";
import { type MachineFunction, Operation } from "../machine.ts";
import { continuesRun, isPlainWordAccess } from "../prepare/neighbours.ts";
import { SCRATCH_REGISTERS, registersIn } from "../target.ts";
import { Liveness, changedRegisters } from "./liveness.ts";

export function joinAccesses(fn: MachineFunction, outgoing: number): void {
  let liveness: Liveness | undefined;
  let changeable = SCRATCH_REGISTERS;
  for (const { operations } of fn.blocks) for (const operation of operations) changeable |= changedRegisters(operation);
  for (const block of fn.blocks) {
    const { operations } = block;
    if (!operations.some((operation, index) => follows(operation, operations[index + 1]))) continue;
    liveness ??= new Liveness(fn, outgoing);
    let live = liveness.leaving(block);
    for (let end = operations.length; end > 0;) {
      let start = end - 1;
      while (start > 0 && follows(operations[start - 1], operations[start])) start--;
      const run = operations.slice(start, end);
      const joined =
        run.length < 2 ? undefined : fn.target.thumb ? joinThumb(run, live) : joinArm(run, changeable & ~live);
      if (joined)
        operations.splice(start, run.length, ...joined.map((part) => part.with({ location: run[0].location })));
      for (const operation of run.reverse()) live = liveness.before(operation, live);
      end = start;
    }
  }
}

function transferred({ op, defs, uses }: Operation): number {
  return op === "ldr" ? defs[0] : uses[0];
}

function follows(first: Operation, next: Operation | undefined): boolean {
  if (!next || !isPlainWordAccess(first) || !isPlainWordAccess(next) || first.op !== next.op) return false;
  const base = first.uses.at(-1);
  if (first.indexing !== next.indexing || transferred(first) >= transferred(next) || transferred(first) === base)
    return false;
  return first.indexing ? next.uses.at(-1) === base : continuesRun(first, next);
}

function multiple(run: Operation[], base: number, offset: number, writesBack: boolean): Operation {
  const [list, written] = [run.map(transferred), writesBack ? [base] : []];
  const joined =
    run[0].op === "ldr"
      ? new Operation("ldm", [...list, ...written], [base], offset)
      : new Operation("stm", written, [base, ...list], offset);
  return joined.with({ indexing: writesBack ? "post" : undefined });
}

/** Thumb's forms always step the base, unless they load it. */
function joinThumb(run: Operation[], live: number): Operation[] | undefined {
  const base = run[0].uses.at(-1)!;
  if (run[0].indexing) return [multiple(run, base, 0, true)];
  const hasBase = transferred(run[run.length - 1]) === base;
  if (run[0].immediate !== 0 || (hasBase && run[0].op === "str")) return undefined;
  if (hasBase || !(live & (1 << base))) return [multiple(run, base, 0, !hasBase)];
  return run.length > 2
    ? [multiple(run, base, 0, true), new Operation("sub", [base], [base], 4 * run.length)]
    : undefined;
}

function joinArm(run: Operation[], spare: number): Operation[] | undefined {
  const base = run[0].uses.at(-1)!;
  const offset = run[0].immediate!;
  if ([0, 4, -4 * run.length, 4 - 4 * run.length].includes(offset)) return [multiple(run, base, offset, false)];
  const list = run.map(transferred);
  const address =
    run[0].op === "ldr" ? list[0] : registersIn(spare).find((register) => run.length > 2 && !list.includes(register));
  if (address === undefined || !isArmImmediate(Math.abs(offset))) return undefined;
  return [
    new Operation(offset < 0 ? "sub" : "add", [address], [base], Math.abs(offset)),
    multiple(run, address, 0, false),
  ];
}
