/** A binary heap: the item with the least key comes out first. */
export class Queue<T> {
  private readonly entries: { key: number; item: T }[] = [];

  push(item: T, key: number): void {
    const { entries } = this;
    let index = entries.length;
    for (; index > 0 && entries[(index - 1) >> 1].key > key; index = (index - 1) >> 1)
      entries[index] = entries[(index - 1) >> 1];
    entries[index] = { key, item };
  }

  pop(): T | undefined {
    const { entries } = this;
    const last = entries.pop();
    if (!last || entries.length === 0) return last?.item;
    const { item } = entries[0];
    let index = 0;
    for (let child = 1; child < entries.length; index = child, child = child * 2 + 1) {
      if (child + 1 < entries.length && entries[child + 1].key < entries[child].key) child++;
      if (entries[child].key >= last.key) break;
      entries[index] = entries[child];
    }
    entries[index] = last;
    return item;
  }
}
