class Node<T> {
  children: Node<T>[] = [];
  parent?: Node<T>;
  constructor(public value: T) {}
  add(value: T) {
    const c = new Node(value);
    c.parent = this;
    this.children.push(c);
    return c;
  }
  get depth(): i32 {
    return this.parent ? this.parent.depth + 1 : 0;
  }
  count() {
    return 1 + this.children.reduce((n, c): i32 => n + c.size(), 0);
  }
  size(): i32 {
    return this.count();
  }
}
const r = new Node("r");
console.log(r.add("a").add("b").depth, r.count());
