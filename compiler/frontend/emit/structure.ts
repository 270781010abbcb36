// Nests the blocks of a function, which must be reducible, as wasm needs them: a `block` ends where a jump forward goes,
// and a `loop` starts where a jump back goes. Each block is written inside the one that dominates it.
import { blocksOf, type TypedBlock, type TypedFunction } from "../typed/typed.ts";

export interface Writer {
  open(kind: "block" | "loop", label: number): void;
  close(): void;
  statements(block: TypedBlock): void;
  jump(label: string): void;
  /** Opens an `if` for the branch of `block` being taken, or with `isInverse` for its not being taken. */
  openIf(block: TypedBlock, isInverse: boolean): void;
  table(block: TypedBlock, labels: readonly string[]): void;
  leave(block: TypedBlock): void;
}

export function writeStructured(fn: TypedFunction, out: Writer): void {
  const blocks = blocksOf(fn);
  const number = new Map(blocks.map((block, index) => [block, index]));
  const successors = blocks.map((block) => block.successors.map((next) => number.get(next)!));
  const predecessors: number[][] = blocks.map(() => []);
  successors.forEach((all, from) => all.forEach((to) => predecessors[to].push(from)));

  const dominator = [0];
  for (let block = 1; block < blocks.length; block++) {
    dominator[block] = predecessors[block]
      .filter((from) => from < block)
      .reduce((a, b) => {
        while (a !== b) [a, b] = a > b ? [dominator[a], b] : [a, dominator[b]];
        return a;
      });
  }
  const isHeader = predecessors.map((all, block) => all.some((from) => from >= block));
  /** The header of the innermost loop around each block, not counting its own. */
  const around: (number | undefined)[] = [];
  for (let header = blocks.length - 1; header >= 0; header--) {
    const members = new Set(predecessors[header].filter((from) => from > header));
    for (const member of members) {
      around[member] ??= header;
      for (const from of predecessors[member]) if (from !== header) members.add(from);
    }
  }
  const isIn = (block: number | undefined, header: number): boolean =>
    block !== undefined && (block === header || isIn(around[block], header));

  // A block that has a label is written after the code of its parent: within its parent's loop, or after that loop.
  const [inner, after] = [blocks.map((): number[] => []), blocks.map((): number[] => [])];
  const hasLabel = blocks.map(() => false);
  const weight = blocks.map(() => 1);
  for (let block = blocks.length - 1; block > 0; block--) {
    const parent = dominator[block];
    let left: number | undefined;
    for (
      let loop = isHeader[parent] ? parent : around[parent];
      loop !== undefined && !isIn(block, loop);
      loop = around[loop]
    )
      left = loop;
    const forward = predecessors[block].filter((from) => from < block);
    hasLabel[block] = left !== undefined || forward.length > 1 || blocks[forward[0]].exit.op === "switch";
    if (hasLabel[block]) (left === undefined ? inner[parent] : after[left]).push(block);
    weight[left ?? parent] += weight[block];
  }

  const labelOf = (from: number, to: number): string => `${to <= from ? "l" : "b"}${to}`;
  const isInPlace = (from: number, to: number): boolean => to > from && !hasLabel[to];
  const goTo = (from: number, to: number): void => (isInPlace(from, to) ? writeFrom(to) : out.jump(labelOf(from, to)));
  /** Writes `body` inside the labels of `children`, and all of those but the last. Gives the block that comes next. */
  const within = (children: readonly number[], body: () => number | undefined): number | undefined => {
    for (const child of children) out.open("block", child);
    let next = body();
    for (const child of children.toReversed()) {
      writeFrom(next);
      out.close();
      next = child;
    }
    return next;
  };
  const writeOwn = (block: number): number | undefined => {
    const source = blocks[block];
    let [first, second] = successors[block];
    out.statements(source);
    if (source.exit.op === "switch")
      return void out.table(
        source,
        successors[block].map((to) => labelOf(block, to)),
      );
    if (first === undefined) return void out.leave(source);
    if (second !== undefined) {
      // The lighter side is nested, so that a long chain of tests does not go deep.
      const size = (to: number): number => (isInPlace(block, to) ? weight[to] : 0);
      const isInverse = size(second) < size(first);
      if (isInverse) [first, second] = [second, first];
      out.openIf(source, isInverse);
      goTo(block, first);
      out.close();
      first = second;
    }
    return isInPlace(block, first) ? first : void out.jump(labelOf(block, first));
  };
  function writeFrom(start: number | undefined): void {
    for (let next = start; next !== undefined;) {
      const block: number = next;
      next = within(after[block], () => {
        if (!isHeader[block]) return within(inner[block], () => writeOwn(block));
        out.open("loop", block);
        writeFrom(within(inner[block], () => writeOwn(block)));
        return void out.close();
      });
    }
  }
  writeFrom(0);
}
