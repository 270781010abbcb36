// Orders each block so that few values are live at once. The ARM7TDMI has no latencies to hide.
//
// The block is rebuilt from its end. An operation whose users are all placed goes in at once if that makes no more
// values live; otherwise the order stays as it was. Operations therefore only ever move down.
import { AliasClass } from "../../abi.ts";
import { type MachineBlock, type MachineFunction, type Operation, isLoad, isStore } from "../machine.ts";
import { isRemovable } from "./dead-code.ts";

interface Node {
  operation: Operation;
  /** The default order. */
  rank: number;
  /** Later operations that must be placed first. */
  waiting: number;
  /** Earlier operations that wait for this one. */
  before: Node[];
  /** The value that its result takes over from, as the next value of a variable. */
  advances: number | undefined;
  placed: boolean;
}

export function schedule(fn: MachineFunction): void {
  const homes = new Int32Array(fn.literals.length).fill(-1);
  const escapes = new Uint8Array(fn.literals.length);
  const families = phiFamilies(fn);
  for (const block of fn.blocks) {
    for (const { def, args } of block.phis) {
      homes[def] = block.id;
      for (const arg of args) escapes[arg] = 1;
    }
    for (const { defs, uses } of block.operations) {
      for (const use of uses) if (homes[use] !== block.id) escapes[use] = 1;
      for (const def of defs) homes[def] = block.id;
    }
  }
  const outlives = (register: number) => fn.literals[register] !== undefined || escapes[register] === 1;
  for (const block of fn.blocks) {
    if (block.operations.length >= 3) block.operations = reorder(linkNodes(block, families), outlives);
  }
}

/** For each value that passes through a phi, a number that it shares with the others that would like its register. */
function phiFamilies(fn: MachineFunction): (register: number) => number | undefined {
  const parents = new Map<number, number>();
  const find = (register: number): number => {
    let root = register;
    while (parents.get(root) !== root) root = parents.get(root) ?? (parents.set(root, root), root);
    parents.set(register, root);
    return root;
  };
  for (const { phis } of fn.blocks) {
    for (const { def, args } of phis) for (const arg of args) if (!fn.literals[arg]) parents.set(find(def), find(arg));
  }
  return (register) => (parents.has(register) ? find(register) : undefined);
}

function linkNodes({ operations }: MachineBlock, familyOf: (register: number) => number | undefined): Node[] {
  const nodes = operations.map((operation, rank): Node => ({
    operation,
    rank,
    waiting: 0,
    before: [],
    advances: undefined,
    placed: false,
  }));
  const order = (earlier: Node, later: Node | undefined) => {
    if (!later) return;
    earlier.waiting++;
    later.before.push(earlier);
  };
  const definers = new Map<number, Node>();
  const lastUses = new Map<number, number>();
  const latest = new Map<number, number>();
  for (const node of nodes) {
    for (const use of node.operation.uses) {
      const definer = definers.get(use);
      if (definer) order(definer, node);
      lastUses.set(use, node.rank);
      const family = familyOf(use);
      if (family !== undefined && !latest.has(family)) latest.set(family, use);
    }
    for (const def of node.operation.defs) {
      definers.set(def, node);
      const family = familyOf(def);
      if (family === undefined) continue;
      node.advances = latest.get(family);
      latest.set(family, def);
    }
  }

  const exit = nodes[nodes.length - 1];
  const nextStores = new Map<number, Node>();
  let nextStore: Node | undefined;
  let nextBarrier: Node | undefined;
  let nextCall = exit;
  for (let index = nodes.length - 2; index >= 0; index--) {
    const node = nodes[index];
    const { op, alias } = node.operation;
    if (isRemovable(node.operation)) {
      // Nothing passes a call, where the collector must find the values that the IR holds.
      order(node, nextCall);
      if (isLoad(op)) {
        order(node, nextBarrier);
        if (alias !== AliasClass.Header) order(node, alias === AliasClass.Any ? nextStore : nextStores.get(alias));
      } else if (node.advances !== undefined) {
        // After the last use of the old value, the new one can have the same register.
        node.rank = Math.max(node.rank, (lastUses.get(node.advances) ?? 0) + 0.5);
      }
    } else if (op === "call") {
      nextCall = node;
    } else if (isStore(op) && alias >= AliasClass.FirstFree) {
      nextStores.set(alias, (nextStore = node));
    } else if (isStore(op) || isLoad(op)) {
      nextBarrier = node;
    }
  }
  // What the block's branch compares with zero goes last, where it can set the flags itself.
  const tested = exit.operation.immediate === 0 ? definers.get(exit.operation.uses[0]) : undefined;
  if (tested && isRemovable(tested.operation) && tested.operation.uses.length === 1) tested.rank = nodes.length;
  exit.rank = Infinity;
  return nodes;
}

function reorder(nodes: Node[], outlives: (register: number) => boolean): Operation[] {
  const byRank = nodes.toSorted((a, b) => b.rank - a.rank);
  const unreplaced = new Set(nodes.map((node) => node.advances));
  const replaced = new Set(unreplaced);
  const live = new Set<number>();
  const result: Operation[] = [];
  const eager: Node[] = [];
  const isFree = ({ operation, advances }: Node) => {
    if (!isRemovable(operation) || operation.consumer) return false;
    let added = 0;
    for (const use of operation.uses) {
      if (use !== advances && unreplaced.has(use)) return false;
      if (!live.has(use) && (replaced.has(use) || !outlives(use))) added++;
    }
    return added <= operation.defs.filter((def) => live.has(def)).length;
  };
  let next = 0;
  while (result.length < nodes.length) {
    while (byRank[next].placed) next++;
    let node = byRank[next].rank >= nodes.length && byRank[next].waiting === 0 ? byRank[next] : eager.pop();
    if (node && (node.placed || (node !== byRank[next] && !isFree(node)))) continue;
    for (let index = next; !node; index++)
      if (!byRank[index].placed && byRank[index].waiting === 0) node = byRank[index];
    node.placed = true;
    result.push(node.operation);
    unreplaced.delete(node.advances);
    for (const use of node.operation.uses) live.add(use);
    const ready = node.before.filter((earlier) => --earlier.waiting === 0);
    for (const earlier of ready.sort((a, b) => a.rank - b.rank)) {
      if (earlier.operation.defs.some((def) => node.operation.uses.includes(def))) eager.push(earlier);
    }
  }
  return result.reverse();
}
