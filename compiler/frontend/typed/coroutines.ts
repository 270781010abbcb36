// Turns a coroutine into a plain function. At each suspension it stores the locals that it will need in its object and
// returns; as it starts, it goes by its state to where those are loaded again.
import type { Layouts } from "../layout/layouts.ts";
import { Code, newBlock } from "./code.ts";
import { i32 } from "./expressions.ts";
import { blocksOf, forEachPart, operandsOf, type TypedBlock, type TypedFunction } from "./typed.ts";

const SELF = { op: "local", type: "i32", index: 0 } as const;

export function splitCoroutine(fn: TypedFunction, layouts: Layouts): void {
  const blocks = blocksOf(fn);
  const live = liveLocals(blocks);
  const start = Math.ceil(layouts.of(fn.frame!).size / 4) * 4;
  const resumptions: TypedBlock[] = [];
  for (const block of blocks) {
    if (block.exit.op !== "suspend") continue;
    const { state } = block.exit;
    const [next] = block.successors;
    const [saving, restoring] = [new Code(fn, block), new Code(fn, newBlock())];
    resumptions[state] = restoring.block;
    let offset = start;
    for (const index of [...live.get(next)!].filter((it) => it !== SELF.index).sort((a, b) => a - b)) {
      const local = { op: "local", type: fn.locals[index], index } as const;
      const bytes = local.type.endsWith("64") ? 8 : 4;
      const access = { address: SELF, offset, bytes, alias: layouts.alias("frame"), alignment: 4 };
      saving.store(access, local);
      restoring.assign(local, restoring.load(local.type, access));
      layouts.reserve(fn.frame!, offset, bytes, local.type[0] === "i");
      offset += bytes;
    }
    saving.exit({ op: "return", value: i32(0) });
    restoring.jump(next);
  }
  const entry = blocks.find(({ exit }) => exit.op === "resume");
  if (entry?.exit.op !== "resume") return;
  const [first] = entry.successors;
  new Code(fn, entry).exit(
    { op: "switch", value: entry.exit.value },
    ...Array.from(resumptions, (block) => block ?? first),
    first,
  );
  makeReducible(fn, blocksOf(fn));
}

/** For each block, the locals that are read after its start before they are written. */
function liveLocals(blocks: readonly TypedBlock[]): Map<TypedBlock, Set<number>> {
  const live = new Map(blocks.map((block) => [block, new Set<number>()]));
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    for (const block of blocks.toReversed()) {
      const set = new Set(block.successors.flatMap((next) => [...live.get(next)!]));
      for (const item of [...block.statements, block.exit].reverse()) {
        // What is only copied to a local that nothing needs is not needed either.
        if ("local" in item && item.local !== undefined && !set.delete(item.local) && item.op === "assign") continue;
        for (const operand of operandsOf(item))
          forEachPart(operand, (part) => part.op === "local" && set.add(part.index));
      }
      hasChanged ||= set.size > live.get(block)!.size;
      live.set(block, set);
    }
  }
  return live;
}

/** Resuming may enter a loop in its middle. Each such loop gets one way in, which then chooses where to go on. */
function makeReducible(fn: TypedFunction, region: readonly TypedBlock[]): void {
  for (const cycle of cyclesIn(region)) {
    const inside = new Set(cycle);
    const outside = blocksOf(fn).filter((block) => !inside.has(block));
    const entries = cycle.filter((block) => outside.some(({ successors }) => successors.includes(block)));
    if (entries.length === 1) {
      makeReducible(
        fn,
        cycle.filter((block) => block !== entries[0]),
      );
      continue;
    }
    const code = new Code(fn, newBlock());
    const [gate, choice] = [code.block, code.newLocal("i32")];
    code.exit({ op: "switch", value: choice }, ...entries);
    const ways = entries.map((_, index) => {
      const way = (code.block = newBlock());
      code.assign(choice, i32(index));
      code.jump(gate);
      return way;
    });
    const back = (code.block = newBlock());
    code.assign(choice, i32(0));
    code.jump(gate);
    for (const block of outside) block.successors = block.successors.map((next) => ways[entries.indexOf(next)] ?? next);
    for (const block of cycle) block.successors = block.successors.map((next) => (next === entries[0] ? back : next));
    makeReducible(fn, cycle);
  }
}

/** The strongly connected sets of more than one block, each in the order of `region`, which is reverse postorder. */
function cyclesIn(region: readonly TypedBlock[]): TypedBlock[][] {
  const predecessors = new Map(region.map((block) => [block, [] as TypedBlock[]]));
  for (const block of region) for (const next of block.successors) predecessors.get(next)?.push(block);
  const reaches = (from: TypedBlock, step: (block: TypedBlock) => readonly TypedBlock[]): Set<TypedBlock> => {
    const found = new Set([from]);
    for (const block of found) for (const next of step(block)) if (predecessors.has(next)) found.add(next);
    return found;
  };
  const position = new Map(region.map((block, index) => [block, index]));
  const cycles: TypedBlock[][] = [];
  const taken = new Set<TypedBlock>();
  for (const block of region) {
    if (taken.has(block) || !predecessors.get(block)!.some((from) => position.get(from)! >= position.get(block)!))
      continue;
    const [ahead, behind] = [
      reaches(block, ({ successors }) => successors),
      reaches(block, (it) => predecessors.get(it)!),
    ];
    const cycle = region.filter((it) => ahead.has(it) && behind.has(it));
    for (const member of cycle) taken.add(member);
    if (cycle.length > 1) cycles.push(cycle);
  }
  return cycles;
}
