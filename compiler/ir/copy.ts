// Copying blocks, within a function or into another.
import { address, constant, copyInstruction, newBlock, newFunction, newPhi } from "./build.ts";
import { attach, edgeArguments, resolve } from "./edit.ts";
import { blockOf } from "./inspect.ts";
import type { Block, IrFunction, Value } from "./ir.ts";
import { copyNode } from "./node.ts";
import { Variables } from "./variables.ts";

export interface Copy {
  block(original: Block): Block;
  /** Values made outside the copied blocks map to what `outside` gave. */
  value(original: Value): Value;
}

/**
 * Adds copies of `blocks` to `fn`. Edges among them are copied, and so are edges out of them; edges into them are not.
 */
function copyBlocks(fn: IrFunction, blocks: readonly Block[], outside: (value: Value) => Value): Copy {
  const blockCopies = new Map(blocks.map((block) => [block, newBlock(fn)]));
  const valueCopies = new Map<Value, Value>();
  const copy: Copy = {
    block: (original) => blockCopies.get(original) ?? original,
    value: (original) => valueCopies.get(resolve(original)) ?? outside(resolve(original)),
  };
  for (const [block, twin] of blockCopies) {
    twin.frequency = block.frequency;
    for (const phi of block.phis) valueCopies.set(phi, newPhi(fn, twin));
    for (const instruction of block.instructions) {
      const clone = copyInstruction(fn, instruction, instruction.args, twin);
      twin.instructions.push(clone);
      valueCopies.set(instruction, clone);
    }
  }
  for (const [block, twin] of blockCopies) {
    for (const instruction of twin.instructions) instruction.args = instruction.args.map(copy.value);
    twin.terminator = copyNode(block.terminator, block.terminator.args.map(copy.value));
    twin.successors = block.successors.map(copy.block);
    for (const next of block.successors) attach(twin, copy.block(next), edgeArguments(block, next).map(copy.value));
  }
  return copy;
}

/** Adds copies of the blocks of `source` to `fn`, with `args` for its parameters. */
export function copyBody(fn: IrFunction, source: IrFunction, args: readonly Value[]): Copy {
  return copyBlocks(fn, source.blocks, (value): Value => {
    if (value.op === "parameter") return args[value.index];
    if (value.op === "constant") return constant(fn, value.value);
    if (value.op === "address") return address(fn, value.target, value.offset);
    throw new Error(`${source.name} uses a value of another function`);
  });
}

export function copyFunction(source: IrFunction): IrFunction {
  const twin = newFunction(source.name, source.parameters.length, source.results, source.hints);
  copyBody(twin, source, twin.parameters);
  return twin;
}

/**
 * Copies blocks within a function. A value and its copies count as assignments to one variable, so the caller may
 * wire the copies in however it likes; `finish` then gives every use the assignment that reaches it.
 */
export class Duplicator {
  private readonly fn: IrFunction;
  private readonly variables: Variables<Value>;
  /** For each value that has copies or is one, the first of its family. */
  private readonly families = new Map<Value, Value>();
  private copied = false;

  constructor(fn: IrFunction) {
    this.fn = fn;
    this.variables = new Variables(fn);
  }

  duplicate(blocks: readonly Block[]): Copy {
    this.copied = true;
    const copy = copyBlocks(this.fn, blocks, (value) => value);
    for (const block of blocks) {
      for (const value of [...block.phis, ...block.instructions]) {
        const first = this.families.get(value) ?? value;
        this.families.set(value, first).set(copy.value(value), first);
        this.variables.write(first, block, value);
        this.variables.write(first, copy.block(block), copy.value(value));
      }
    }
    return copy;
  }

  /** Returns whether anything was copied. */
  finish(): boolean {
    if (!this.copied) return false;
    const repair = (args: Value[], at: (index: number) => Block): void =>
      args.forEach((arg, index) => {
        const first = this.families.get(arg);
        if (first) args[index] = this.variables.read(first, at(index));
      });
    for (const phi of this.fn.blocks.flatMap((block) => block.phis)) {
      repair(phi.args, (index) => blockOf(phi).predecessors[index]);
    }
    for (const block of this.fn.blocks) {
      for (const instruction of block.instructions) repair(instruction.args, () => block);
      repair(block.terminator.args, () => block);
    }
    this.variables.finish();
    return true;
  }
}
