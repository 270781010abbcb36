// A binary search tree, built from a linked list of nodes, searched, and walked by recursion.
class Node {
  left: Node | null = null;
  right: Node | null = null;
  constructor(public key: i32, public next: Node | null) {}
}

let first: Node | null = null;

export function setup(seed: u32): void {
  for (let i: i32 = 0; i < 400; i++) {
    seed = seed * 1664525 + 1013904223;
    first = new Node(<i32>(seed >> 20), first);
  }
}

function insert(root: Node, node: Node): void {
  let parent = root;
  while (true) {
    const child = node.key < parent.key ? parent.left : parent.right;
    if (child == null) break;
    parent = child;
  }
  if (node.key < parent.key) parent.left = node;
  else parent.right = node;
}

function contains(node: Node | null, key: i32): boolean {
  while (node != null) {
    if (key == node.key) return true;
    node = key < node.key ? node.left : node.right;
  }
  return false;
}

function weigh(node: Node | null, depth: i32): i32 {
  if (node == null) return 0;
  return weigh(node.left, depth + 1) + (node.key ^ depth) + weigh(node.right, depth + 1);
}

export function run(): u32 {
  const root = first!;
  let node = root.next;
  while (node != null) {
    insert(root, node);
    node = node.next;
  }
  let sum: u32 = 0;
  for (let key: i32 = 0; key < 4096; key += 4) if (contains(root, key)) sum += <u32>key;
  for (let round: i32 = 0; round < 4; round++) sum = sum * 7 + <u32>weigh(root, round);
  return sum;
}
