/** The last item whose key is at most `limit`, from a list in order of key. */
export function lastAtOrBefore<T>(items: readonly T[], key: (item: T) => number, limit: number): T | undefined {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (key(items[middle]) <= limit) low = middle + 1;
    else high = middle;
  }
  return items[low - 1];
}
