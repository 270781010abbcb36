import { leaf, type Node, STATEMENT } from "./tree.ts";

/**
 * Cuts a tree down for as long as `stillFails` holds and there is time. Each part, outermost first, is replaced by the
 * simplest of its kind or by a part of its own. `stillFails` must refuse the trees that this makes meaningless.
 */
export function shrink(
  root: Node,
  simplest: (kind: string) => Node | undefined,
  stillFails: (tree: Node) => boolean,
  deadline: number,
): Node {
  const sizeOf = (part: Node): number => part.children.reduce((sum, child) => sum + sizeOf(child), 1);
  const finished = new Set<Node>();
  let changed = true;

  /** `within` puts a replacement for `part` into the whole tree. */
  function reduce(part: Node, within: (replacement: Node) => Node): Node {
    if (finished.has(part)) return part;
    const plain = part.kind === STATEMENT ? leaf(STATEMENT, "") : simplest(part.kind);
    const inner = part.children.flatMap((child) => (child.kind === part.kind ? [child] : child.children));
    const isList =
      part.kind === STATEMENT && part.children.every(({ kind }) => kind === STATEMENT) && part.children.length > 2;
    for (const candidate of [plain, ...(isList ? [] : inner.filter(({ kind }) => kind === part.kind))]) {
      if (!candidate || finished.has(candidate) || Date.now() > deadline) continue;
      if (candidate === plain && part.kind !== STATEMENT && sizeOf(part) === 1) continue;
      if (!stillFails(within(candidate))) continue;
      changed = true;
      if (candidate === plain) finished.add(plain);
      return reduce(candidate, within);
    }
    let current = part;
    // Last first, since later statements use what earlier ones declare.
    for (let index = part.children.length - 1; index >= 0; index--) {
      const put = (child: Node): Node => ({ ...current, children: current.children.with(index, child) });
      current = put(reduce(current.children[index], (child) => within(put(child))));
    }
    return current;
  }

  let tree = root;
  while (changed && Date.now() < deadline) {
    changed = false;
    tree = reduce(tree, (replacement) => replacement);
  }
  return tree;
}
