// Moves what does not change out of loops, and keeps in a register the memory that only one address in a loop reaches.
import { AliasClass } from "../../abi.ts";
import { preheaderOf } from "../../analysis/induction.ts";
import type { Loop, Loops } from "../../analysis/loops.ts";
import type { Access, Effects } from "../../analysis/memory-access.ts";
import { Builder, copyInstruction } from "../../ir/build.ts";
import { isPure, splitOffset } from "../../ir/inspect.ts";
import type { Block, Instruction, IrFunction, Store, Value } from "../../ir/ir.ts";
import { Variables } from "../../ir/variables.ts";
import { hasEffect } from "../dead-code.ts";
import { isSameMemory, mayChangeMemory, plainAccess } from "../redundant-accesses.ts";
import { prepareLoops } from "./form.ts";

/** Comparing every access with every other is quadratic, so larger loops keep their memory accesses. */
const MOST_WRITERS = 200;
/** Reading this near a known object cannot leave its kind of memory. */
const NEARBY = 128;
const CHEAP: ReadonlySet<Instruction["op"]> = new Set(["add", "and", "shl", "shr", "sar"]);
const SMALLEST_CROWD = 4;

/** With `sparing`, it does not trade one register for several, which would mostly end up on the stack. */
export function hoistInvariants(fn: IrFunction, effects: Effects | undefined, sparing = false): void {
  const loops = prepareLoops(fn);
  for (const loop of loops.all) hoist(loops, loop, effects, new Set(sparing ? crowdsIn(loop) : []));
}

/** The instructions that are one cheap step away from a value that several more are made from. */
function crowdsIn({ blocks }: Loop): Instruction[] {
  const bySource = new Map<Value, Instruction[]>();
  for (const instruction of blocks.flatMap(({ instructions }) => instructions)) {
    const { op, args } = instruction;
    if (!CHEAP.has(op) || args[1].op !== "constant") continue;
    if (!bySource.has(args[0])) bySource.set(args[0], []);
    bySource.get(args[0])!.push(instruction);
  }
  return [...bySource.values()].filter(({ length }) => length >= SMALLEST_CROWD).flat();
}

function hoist(loops: Loops, loop: Loop, effects: Effects | undefined, staying: ReadonlySet<Instruction>): void {
  const preheader = preheaderOf(loop);
  const writers = loop.blocks.flatMap(({ instructions }) => instructions.filter(mayChangeMemory));
  const safety = new Safety(loops, loop);
  // Until something has had an effect, a check may as well fail before the loop.
  let quiet = true;
  for (const block of loop.blocks) {
    quiet &&= block === loop.header;
    const worthwhile = block.frequency >= preheader.frequency;
    block.instructions = block.instructions.filter((instruction) => {
      const access = plainAccess(instruction);
      let moves = !staying.has(instruction) && instruction.args.every((arg) => loops.isInvariant(loop, arg));
      if (instruction.op === "second") moves &&= instruction.args[0].block === preheader;
      else if (instruction.op === "check") moves &&= quiet;
      else if (access?.op !== "load") moves &&= worthwhile && isPure(instruction);
      else moves &&= worthwhile && (quiet || safety.allows(access)) && isUnchanged(access, writers, effects);
      if (moves) (instruction.block = preheader).instructions.push(instruction);
      else if (hasEffect(instruction)) quiet = false;
      return !moves;
    });
  }
}

function isUnchanged(load: Access, writers: Instruction[], effects: Effects | undefined): boolean {
  if (load.alias === AliasClass.Header) return true;
  return !!effects && writers.length <= MOST_WRITERS && !writers.some((writer) => effects.mayWrite(writer, load));
}

/** The offsets from an address between which its object is known to lie. */
interface Extent {
  start: number;
  end: number;
}

/** Tells whether an access that the loop might not have made can be made before it. */
class Safety {
  private readonly loops: Loops;
  private readonly loop: Loop;
  private known: Map<Value, Extent> | undefined;

  constructor(loops: Loops, loop: Loop) {
    this.loops = loops;
    this.loop = loop;
  }

  allows({ op, args: [address], width }: Access): boolean {
    if (address.op === "address") {
      return (
        address.target.kind === "data" && address.offset >= 0 && address.offset + width <= address.target.bytes.length
      );
    }
    const [base, offset] = splitOffset(address);
    const extent = (this.known ??= this.findObjects()).get(base);
    if (!extent) return false;
    // Writing back what was read beyond the object would undo the loop's changes to its neighbour.
    return op === "load" ? Math.abs(offset) < NEARBY : offset >= extent.start && offset + width <= extent.end;
  }

  /** Addresses that are used anyway: before the loop, or on its first turn with no test of invariants in the way. */
  private findObjects(): Map<Value, Extent> {
    const { loops, loop } = this;
    const objects = new Map<Value, Extent>();
    const note = (instruction: Instruction): void => {
      const access = plainAccess(instruction);
      if (!access || access.alias === AliasClass.Any) return;
      const [base, offset] = splitOffset(access.args[0]);
      if (Math.abs(offset) >= NEARBY) return;
      const { start, end } = objects.get(base) ?? { start: offset, end: offset };
      objects.set(base, { start: Math.min(start, offset), end: Math.max(end, offset + access.width) });
    };
    let above = loops.dominators.parent(loop.header);
    for (let depth = 0; above && depth < 16; depth++, above = loops.dominators.parent(above))
      above.instructions.forEach(note);
    const mayLeave = new Set<Value>();
    const ends = [loop.latches[0], ...loops.exits(loop).map(({ from }) => from)];
    for (const block of loop.blocks) {
      const always = ends.every((end) => loops.dominators.dominates(block, end));
      for (const instruction of block.instructions) {
        if (instruction.args.every((arg) => loops.isInvariant(loop, arg) || mayLeave.has(arg))) {
          if (instruction.op === "check") return objects;
          mayLeave.add(instruction);
        }
        if (always) note(instruction);
      }
    }
    return objects;
  }
}

/** Returns whether any memory was promoted. Outer loops are tried first. */
export function promoteMemory(fn: IrFunction, effects: Effects): boolean {
  const loops = prepareLoops(fn);
  const promoted = new Map<Instruction, Store>();
  const before = new Map<Block, Store[]>();
  const after = new Map<Block, Store[]>();
  for (const loop of loops.all.toReversed()) {
    const exits = [...new Set(loops.exits(loop).map(({ to }) => to))];
    const impure = loop.blocks.flatMap(({ instructions }) =>
      instructions.filter((each) => !isPure(each) && each.op !== "check"),
    );
    if (exits.length === 0 || exits.length > 4 || impure.length > MOST_WRITERS) continue;
    if (!exits.every((exit) => exit.predecessors.every((from) => loops.contains(loop, from)))) continue;
    const safety = new Safety(loops, loop);
    const preheader = preheaderOf(loop);
    for (const store of impure) {
      if (store.op !== "store" || !plainAccess(store) || promoted.has(store)) continue;
      if (!loops.isInvariant(loop, store.args[0]) || !safety.allows(store)) continue;
      const isSame = (other: Instruction): boolean =>
        (other.op === "load" || other.op === "store") && isSameMemory(other, store);
      if (impure.some((other) => !isSame(other) && (effects.mayWrite(other, store) || effects.mayRead(other, store))))
        continue;
      const group = impure.filter(isSame);
      if (group.reduce((sum, { block }) => sum + (block?.frequency ?? 0), 0) < 3 * preheader.frequency) continue;
      for (const member of group) promoted.set(member, store);
      before.set(preheader, [...(before.get(preheader) ?? []), store]);
      for (const exit of exits) after.set(exit, [...(after.get(exit) ?? []), store]);
    }
  }
  if (promoted.size === 0) return false;

  const variables = new Variables<Store>(fn);
  for (const block of fn.blocks) {
    const builder = new Builder(fn, block);
    const instructions = block.instructions;
    block.instructions = [];
    for (const store of after.get(block) ?? [])
      builder.append(copyInstruction(fn, store, [store.args[0], variables.read(store, block)], block));
    for (const instruction of instructions) {
      const key = promoted.get(instruction);
      builder.location = instruction.location;
      if (!key) builder.append(instruction);
      else if (instruction.op === "load")
        instruction.replacement = builder.extend(variables.read(key, block), key.width, instruction.signed);
      else variables.write(key, block, instruction.args[1]);
    }
    for (const store of before.get(block) ?? []) {
      const first = builder.load(store.args[0], store.width, false, store.alias);
      variables.write(store, block, Object.assign(first, { zone: store.zone }));
    }
  }
  variables.finish();
  return true;
}
