class Link {
  next: Link | null = null;
  constructor(public value: i32) {}
}
class List {
  head: Link | null = null;
  tail?: Link;
  add(value: i32) {
    const link = new Link(value);
    if (this.tail) this.tail.next = link;
    else this.head = link;
    this.tail = link;
    return this;
  }
  reverse() {
    let previous: Link | null = null;
    let current = this.head;
    while (current !== null) [current.next, previous, current] = [previous, current, current.next];
    this.head = previous;
  }
  toString() {
    const parts: string[] = [];
    for (let n: Link | null = this.head; n; n = n.next) parts.push(String(n.value));
    return parts.join(" -> ");
  }
}
const list = new List().add(1).add(2).add(3);
console.log(`${list}`, list.head?.next?.value, list.head?.next?.next?.next?.value, new List().tail);
list.reverse();
console.log("reversed: " + list, list.head!.value, list.head && list.head.value, new List().head);
