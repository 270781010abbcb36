// Finds the loops that turn once a frame: those that sleep until the next one, as `nextFrame` does.
import type { Block, Instruction, IrFunction } from "../ir/ir.ts";
import type { CallGraph } from "./call-graph.ts";
import type { Loop, Loops } from "./loops.ts";

/** Halt, IntrWait and VBlankIntrWait. */
const BIOS_WAITS: readonly number[] = [0x02, 0x04, 0x05];
/** What happens at least this often in a turn or a call is taken to be the rule. */
const USUAL = 0.2;

/** A turn is part of one sleep, or one frame, or many frames such as a whole level. */
export type LoopKind = "wait" | "frames" | "rounds";

/** How long a call or a loop usually lasts. */
type Span = "frame" | "frames";

export class FrameLoops {
  private readonly holders = new Set<IrFunction>();
  private readonly spans = new Map<object, Span>();
  private readonly kinds = new Map<Loop, LoopKind>();

  /** Requires frequencies. */
  constructor(graph: CallGraph, loops: Map<IrFunction, Loops>) {
    for (const fn of graph.bottomUp) {
      if (!fn.blocks.some(({ instructions }) => instructions.some((each) => this.spanOf(each)))) continue;
      const own = loops.get(fn)!;
      for (const loop of own.all) this.classify(loop, own);
      if (own.all.some((loop) => this.kinds.get(loop) === "frames")) this.holders.add(fn);
      const { frame, frames } = this.chances(fn.blocks, undefined, own);
      if (Math.max(frame, frames) >= USUAL) this.spans.set(fn, frames >= USUAL ? "frames" : "frame");
    }
  }

  /** Whether the program has a frame loop at all. */
  get any(): boolean {
    return this.holders.size > 0;
  }

  holdsOne(fn: IrFunction): boolean {
    return this.holders.has(fn);
  }

  kindOf(loop: Loop): LoopKind | undefined {
    return this.kinds.get(loop);
  }

  /** Whether a call usually lasts until the next frame, or longer. */
  sleeps(fn: IrFunction): boolean {
    return this.spans.has(fn);
  }

  private classify(loop: Loop, loops: Loops): void {
    const { frame, frames } = this.chances(loop.blocks, loop, loops);
    if (Math.max(frame, frames) < USUAL) return;
    const calls = loop.blocks.flatMap(({ instructions }) => instructions.filter(({ op }) => op === "call"));
    const onlySleeps = loop.blocks.length <= 8 && calls.every(isBiosWait) && isSpin(loop);
    const kind = onlySleeps ? "wait" : frame >= USUAL && frames < 0.95 ? "frames" : "rounds";
    this.kinds.set(loop, kind);
    this.spans.set(loop, kind === "wait" ? "frame" : "frames");
  }

  /** How often one turn of a loop, or one call of the function, comes to something of each span. */
  private chances(blocks: Block[], loop: Loop | undefined, loops: Loops): Record<Span, number> {
    const found = { frame: 0, frames: 0 };
    const note = (span: Span | undefined, { frequency }: Block): unknown =>
      span && (found[span] += frequency / blocks[0].frequency);
    for (const block of blocks) {
      const inner = loops.of(block);
      if (inner === loop) for (const instruction of block.instructions) note(this.spanOf(instruction), block);
      else if (inner?.header === block && inner.parent === loop)
        note(this.spans.get(inner), loops.dominators.parent(block)!);
    }
    return found;
  }

  private spanOf(instruction: Instruction): Span | undefined {
    if (instruction.op !== "call") return undefined;
    return isBiosWait(instruction) ? "frame" : this.spans.get(instruction.callee);
  }
}

function isBiosWait(instruction: Instruction): boolean {
  return (
    instruction.op === "call" && instruction.callee.kind === "bios" && BIOS_WAITS.includes(instruction.callee.number)
  );
}

/** It computes nothing from one turn to the next, and has little in it. */
function isSpin({ header, blocks }: Loop): boolean {
  return header.phis.length === 0 && blocks.reduce((sum, { instructions }) => sum + instructions.length, 0) <= 16;
}
