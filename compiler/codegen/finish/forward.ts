// Follows what each register and busy slot holds, to drop or cheapen moves, reloads and constants.
import { isArmImmediate } from "../../asm/arm.ts";
import {
  type Literal,
  type MachineBlock,
  type MachineFunction,
  Operation,
  isCopy,
  isLoad,
  isPure,
  literalKey,
  transferWidth,
} from "../machine.ts";
import { literalCost, registersIn } from "../target.ts";
import { isEncodable } from "./expand.ts";
import { linkPredecessors } from "./flow.ts";
import { Liveness, changedRegisters } from "./liveness.ts";
import { simpleMove } from "./moves.ts";

/** A word that is in one or more places. */
interface Content {
  literal?: Literal;
  /** The register that had it first. */
  origin: number;
}

/** By the numbers of `Liveness`'s bits. */
type State = (Content | undefined)[];

export function forwardValues(fn: MachineFunction, outgoing: number): void {
  linkPredecessors(fn);
  const liveness = new Liveness(fn, outgoing);
  const literals = new Map<string | number, Content>();
  const states = new Map<MachineBlock, State>();

  for (const block of fn.blocks) {
    const state = meet(block.predecessors.map((predecessor) => states.get(predecessor)));
    const contentOf = (index: number) => (state[index] ??= { origin: index });
    const result: Operation[] = [];
    for (let operation of block.operations) {
      propagateCopies(fn, operation, state);
      const { op, defs, uses, location } = operation;
      const slot = op === "spill" || op === "reload" ? liveness.slotIndex(operation.immediate!) : undefined;
      const destination = op === "spill" ? slot : defs[0];
      let content: Content | undefined;
      if (isCopy(operation) || op === "spill") {
        content = contentOf(uses[0]);
      } else if (slot !== undefined) {
        content = contentOf(slot);
      } else if (op === "literal") {
        const key = literalKey(operation.literal!);
        content = literals.get(key) ?? { literal: operation.literal, origin: -1 };
        literals.set(key, content);
      }
      if (content && destination !== undefined) {
        if (state[destination] === content && !operation.setsFlags) continue;
        if (op === "reload" || op === "literal")
          operation = cheaperFetch(fn, operation, content, state).with({ location });
        state[destination] = content;
        if (destination < 16 && (content.origin >= 16 || state[content.origin] !== content))
          content.origin = destination;
      } else {
        for (const register of registersIn(changedRegisters(operation))) state[register] = { origin: register };
      }
      result.push(operation);
    }
    block.operations = result;
    states.set(block, state);
  }
}

/** What all predecessors agree on; nothing at the head of a loop. */
function meet(states: (State | undefined)[]): State {
  const [first, ...others] = states;
  if (!first || others.includes(undefined)) return [];
  return first.map((content, index) => (others.every((other) => other![index] === content) ? content : undefined));
}

/** Reads each value where it was first, so that its copies may die. */
function propagateCopies(fn: MachineFunction, operation: Operation, state: State): void {
  const { op, uses } = operation;
  if (!isPure(operation) && !operation.setsFlags && transferWidth(op) === 0 && op !== "spill") return;
  uses.forEach((use, index) => {
    const content = state[use];
    if (!content || content.origin === use || content.origin >= 16 || state[content.origin] !== content) return;
    uses[index] = content.origin;
    if (!isEncodable(fn.target, operation)) uses[index] = use;
  });
}

function cheaperFetch({ target }: MachineFunction, operation: Operation, content: Content, state: State): Operation {
  const [to] = operation.defs;
  const { literal } = content;
  if (literal && literalCost(target, literal) === 1) return simpleMove(to, literal);
  const holder = state.indexOf(content);
  if (holder >= 0 && holder < 16) return simpleMove(to, holder);
  if (operation.op !== "literal") return operation;
  for (let register = 0; register < (target.thumb ? 8 : 16); register++) {
    const near = state[register]?.literal;
    if (!near || near.symbol !== literal!.symbol) continue;
    const distance = (literal!.addend - near.addend) | 0;
    const size = Math.abs(distance);
    if (target.thumb ? size < (register === to ? 256 : 8) : isArmImmediate(size)) {
      return new Operation(distance < 0 ? "sub" : "add", [to], [register], size);
    }
  }
  return operation;
}

/** Drops what nothing reads, and lets an operation write straight to where its result was moved. */
export function removeUnused(fn: MachineFunction, outgoing: number): boolean {
  const liveness = new Liveness(fn, outgoing);
  let changed = false;
  for (const block of fn.blocks) {
    const kept: Operation[] = [];
    let live = liveness.leaving(block);
    for (let index = block.operations.length - 1; index >= 0; index--) {
      const operation = block.operations[index];
      const previous = block.operations[index - 1] as Operation | undefined;
      const writes = liveness.writes(operation);
      const { op, defs, uses, setsFlags } = operation;
      const optional = isPure(operation) || setsFlags || op === "reload" || (op === "spill" && writes !== 0);
      let unused = (optional && (writes & live) === 0) || (isCopy(operation) && !setsFlags && defs[0] === uses[0]);
      if (
        !unused &&
        isCopy(operation) &&
        !setsFlags &&
        previous?.defs.length === 1 &&
        previous.defs[0] === uses[0] &&
        !(live & (1 << uses[0]))
      ) {
        unused =
          (isPure(previous) || isLoad(previous.op) || previous.op === "reload") && retarget(fn, previous, defs[0]);
      }
      changed ||= unused;
      if (unused) continue;
      kept.push(operation);
      live = liveness.before(operation, live);
    }
    block.operations = kept.reverse();
  }
  return changed;
}

function retarget(fn: MachineFunction, operation: Operation, register: number): boolean {
  const [old] = operation.defs;
  operation.defs[0] = register;
  if (isEncodable(fn.target, operation)) return true;
  operation.defs[0] = old;
  return false;
}
