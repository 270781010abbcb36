interface Tree<T> { value: T; left?: Tree<T>; right?: Tree<T> }
function insert<T>(tree: Tree<T> | undefined, value: T): Tree<T> {
  if (tree === undefined) return { value };
  if (value < tree.value) tree.left = insert(tree.left, value);
  else tree.right = insert(tree.right, value);
  return tree;
}
function walk<T>(tree: Tree<T> | undefined, visit: (value: T, depth: i32) => void, depth = 0) {
  if (!tree) return;
  walk(tree.left, visit, depth + 1);
  visit(tree.value, depth);
  walk(tree.right, visit, depth + 1);
}
const height = <T>(tree?: Tree<T>): i32 => (tree ? 1 + Math.max(height(tree.left), height(tree.right)) : 0);
let numbers: Tree<i32> | undefined;
for (const n of [5, 2, 8, 1, 3]) numbers = insert(numbers, n);
let words: Tree<string> | undefined = undefined;
"the quick brown fox".split(" ").forEach(word => (words = insert(words, word)));
walk(numbers, (value, depth) => console.log(" ".repeat(depth) + value));
const sorted: string[] = [];
walk(words, word => sorted.push(word));
console.log(sorted.join(), height(numbers), numbers?.left?.right?.value, numbers?.right?.right?.value);
