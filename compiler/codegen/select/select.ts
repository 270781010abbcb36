// Turns a function's IR into machine code over virtual registers.
import { LR, negate } from "../../asm/operands.ts";
import { edgeProbabilities, estimateFrequencies } from "../../analysis/frequencies.ts";
import { type Loop, Loops } from "../../analysis/loops.ts";
import { joinEdges } from "../../ir/edit.ts";
import type { Block, Call, Callee, Instruction, IrFunction, Pointer, Switch } from "../../ir/ir.ts";
import {
  type CallTarget,
  type Literal,
  type MachineBlock,
  type MachineFunction,
  type MachineLoop,
  Operation,
  endWithJump,
  newBlock,
} from "../machine.ts";
import { ARM, THUMB, addressRegister } from "../target.ts";
import { selectAdd, selectAnd, selectOr, selectShift, selectSubtract, selectWide } from "./arithmetic.ts";
import { compareRegister, selectBoolean, selectChoice, selectComparison } from "./conditions.ts";
import { chooseAnchors, selectAccess } from "./memory.ts";
import { selectMultiply, selectMultiplyHigh } from "./multiply.ts";
import { Selector, literalOf } from "./selector.ts";

/** The share of the program's time that makes up for one more instruction, where size and speed pull apart. */
const WORTH_OF_AN_INSTRUCTION = 1e-5;

/** How this function reaches a callee, and what the callee changes. */
export type Linkage = (callee: Callee) => CallTarget;

/** `loops` comes from `prepareForSelection`. */
export function selectInstructions(source: IrFunction, loops: Loops, linkage: Linkage): MachineFunction {
  const target = source.placement.instructionSet === "thumb" ? THUMB : ARM;
  const { name, heat } = source;
  const sizeCost = Math.min(Math.max(WORTH_OF_AN_INSTRUCTION / heat, 0.02), 1e6);
  const fn: MachineFunction = { name, target, blocks: [], blockCount: 0, literals: [], large: false, heat, sizeCost };
  const order = loopOrder(loops, undefined, []);
  const blocks = mirrorBlocks(fn, order, loops);
  const selector = new Selector(source, fn);
  chooseAnchors(selector, source);
  for (const value of [...source.parameters, ...order.flatMap((block) => block.phis)]) {
    selector.registers[value.id] = selector.fresh();
  }

  const exits = new Map<Block, MachineBlock[]>();
  for (const block of order) {
    const machine = blocks[block.id];
    fn.blocks.push(machine);
    selector.enter(block, machine);
    if (block === order[0]) {
      selector.location = source.hints.location;
      selector.emit(
        new Operation(
          "entry",
          source.parameters.map((parameter) => selector.register(parameter)),
          [],
        ),
      );
    }
    for (const instruction of block.instructions) {
      selector.location = instruction.location;
      selector.define(
        instruction,
        selector.registers[instruction.id] ?? selectInstruction(selector, instruction, linkage),
      );
    }
    selector.location = block.terminator.location;
    selectTerminator(selector, block);
    exits.set(block, selector.block === machine ? [machine] : [machine, selector.block]);
  }

  for (const block of order) {
    const machine = blocks[block.id];
    machine.phis = block.phis.map((phi) => ({ def: selector.register(phi), args: [] }));
    block.predecessors.forEach((predecessor, index) => {
      for (const from of exits.get(predecessor) ?? []) {
        if (!from.successors.includes(machine)) continue;
        machine.predecessors.push(from);
        block.phis.forEach((phi, at) => machine.phis[at].args.push(selector.register(phi.args[index])));
      }
    });
  }
  return fn;
}

/** Gives each loop a block that only leads to it, for the constants and moves that it needs, and sets frequencies. */
export function prepareForSelection(source: IrFunction): Loops {
  const loops = new Loops(source);
  const { blockCount } = source;
  for (const { header, latches } of loops.all) {
    const entries = header.predecessors.filter((block) => !latches.includes(block));
    if (entries.length > 1 || entries[0].successors.length > 1) joinEdges(source, entries, header);
  }
  const prepared = source.blockCount === blockCount ? loops : new Loops(source);
  estimateFrequencies(source, prepared);
  return prepared;
}

/** Reverse postorder, but with each loop's blocks together. */
function loopOrder(loops: Loops, loop: Loop | undefined, order: Block[]): Block[] {
  for (const block of loop?.blocks ?? loops.dominators.order) {
    const inner = loops.of(block);
    if (inner === loop) order.push(block);
    else if (inner?.header === block && inner.parent === loop) loopOrder(loops, inner, order);
  }
  return order;
}

/** Empty machine blocks, by the ids of the blocks that they stand for. */
function mirrorBlocks(fn: MachineFunction, order: Block[], loops: Loops): MachineBlock[] {
  const blocks: MachineBlock[] = [];
  const machineLoops = new Map<Loop | undefined, MachineLoop>();
  machineLoops.set(undefined, { parent: undefined, depth: 0, before: undefined });
  for (const block of order) {
    const parent = loops.dominators.parent(block);
    const dominator = parent && blocks[parent.id];
    const loop = loops.of(block);
    if (loop?.header === block) {
      machineLoops.set(loop, { parent: machineLoops.get(loop.parent), depth: loop.depth, before: dominator });
    }
    blocks[block.id] = newBlock(fn, block.frequency, machineLoops.get(loop)!);
    blocks[block.id].dominator = dominator;
  }
  for (const block of order) {
    blocks[block.id].successors = block.successors.map((successor) => blocks[successor.id]);
    blocks[block.id].shares = block.successors.length > 0 ? edgeProbabilities(block, loops) : [];
  }
  return blocks;
}

function selectInstruction(selector: Selector, instruction: Instruction, linkage: Linkage): number | undefined {
  const { args } = instruction;
  switch (instruction.op) {
    case "add":
      return selectAdd(selector, args);
    case "sub":
      return selectSubtract(selector, args);
    case "and":
      return selectAnd(selector, args);
    case "or":
      return selectOr(selector, "orr", instruction);
    case "xor":
      return selectOr(selector, "eor", instruction);
    case "shl":
    case "shr":
    case "sar":
    case "ror":
      return selectShift(selector, instruction, instruction.op);
    case "mul":
      return selectMultiply(selector, instruction);
    case "mulhs":
    case "mulhu":
      return selectMultiplyHigh(selector, instruction);
    case "addHigh":
    case "subHigh":
      return selectWide(selector, instruction);
    case "compare":
      return selectBoolean(selector, instruction.condition, args[0], args[1]);
    case "select":
      return selectChoice(selector, instruction.condition, args);
    case "load":
    case "store":
      return selectAccess(selector, instruction);
    case "call":
      return selectCall(selector, instruction, linkage(instruction.callee));
    // A call's results have consecutive registers.
    case "second":
      return selector.register(args[0]) + 1;
    case "stackPointer":
      return selector.compute("stackPointer", [], { uses: [] });
    case "check": {
      const { operation, test } = selectComparison(selector, instruction.condition, args[0], args[1]);
      selector.emit(
        operation.with({ consumer: { kind: "trap", test: negate(test) }, literal: addressOf(instruction.message) }),
      );
      return undefined;
    }
    case "divs":
    case "divu":
    case "rems":
    case "remu":
    case "mulHigh":
    case "directive":
      throw new Error(`${selector.fn.name}: ${instruction.op} must be lowered before code is generated`);
  }
}

function addressOf({ target, offset }: Pointer): Literal {
  return { symbol: target.name, addend: offset };
}

function selectCall(selector: Selector, call: Call, callee: CallTarget): number | undefined {
  const uses = call.args.map((arg) => selector.register(arg));
  if (callee.kind === "far" && callee.symbol !== undefined)
    uses.push(selector.literal({ symbol: callee.symbol, addend: 0 }));
  const defs = Array.from({ length: call.results }, () => selector.fresh());
  const words = callee.kind === "far" ? uses.length - 1 : uses.length;
  let clobbers = callee.clobbers | ((1 << Math.min(Math.max(words, defs.length), 4)) - 1);
  if (callee.kind !== "bios") clobbers |= 1 << LR;
  if (callee.kind === "far") clobbers |= 1 << addressRegister(words);
  const number = call.callee.kind === "bios" ? call.callee.number : undefined;
  selector.emit(new Operation("call", defs, uses, number)).callee = { ...callee, clobbers };
  return defs[0];
}

function selectTerminator(selector: Selector, { terminator: exit }: Block): void {
  const registers = () => exit.args.map((arg) => selector.register(arg));
  switch (exit.op) {
    case "branch": {
      const { operation, test } = selectComparison(selector, exit.condition, exit.args[0], exit.args[1]);
      selector.emit(operation).consumer = { kind: "branch", test };
      return;
    }
    case "switch":
      return selectSwitch(selector, exit);
    case "panic": {
      const literal = exit.args[0].op === "address" ? literalOf(exit.args[0]) : undefined;
      selector.emit(new Operation("panic", [], literal ? [] : registers())).literal = literal;
      return;
    }
    default:
      selector.emit(new Operation(exit.op, [], registers()));
  }
}

function selectSwitch(selector: Selector, exit: Switch): void {
  const { fn, block: head } = selector;
  const { successors, shares } = head;
  const index = selector.register(exit.args[0]);
  if (exit.cases.length === 0) {
    head.successors = [];
    return endWithJump(head, successors[exit.fallback ?? 0]);
  }
  const reached = [...new Set(exit.cases)];
  if (exit.fallback !== undefined) {
    const { operation, test } = compareRegister(selector, index, [
      ["geu", exit.cases.length],
      ["gtu", exit.cases.length - 1],
    ]);
    selector.emit(operation).consumer = { kind: "branch", test };
    const outside = Math.min(shares[exit.fallback], 0.5) * (reached.includes(exit.fallback) ? 0.5 : 1);
    const table = newBlock(fn, head.frequency * (1 - outside), head.loop);
    table.predecessors = [head];
    table.dominator = head;
    head.successors = [successors[exit.fallback], table];
    head.shares = [outside, 1 - outside];
    fn.blocks.push(table);
    selector.enter(selector.source, table);
  }
  const total = reached.reduce((sum, at) => sum + shares[at], 0);
  selector.block.successors = reached.map((at) => successors[at]);
  selector.block.shares = reached.map((at) => shares[at] / total);
  const positions = new Map(reached.map((at, position) => [at, position]));
  // Thumb scales the index in a register of its own.
  const dispatch = new Operation("switch", selector.thumb ? [selector.fresh()] : [], [index]);
  selector.emit(dispatch).cases = exit.cases.map((at) => positions.get(at)!);
}
