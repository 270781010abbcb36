/** Adds `item` to the list that `lists` keeps for `key`. */
export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** Shared by all that have nothing to list. */
export const NONE: readonly never[] = [];

/** A typed array of any size is slow to make, since its bytes are outside V8's heap. */
export function filled(length: number, value: number): number[] {
  const list = new Array<number>(length);
  for (let index = 0; index < length; index++) list[index] = value;
  return list;
}

/** The bundle calls this for the method of arrays, which V8 runs many times more slowly. */
export function flatMap<T>(list: T[], convert: (item: T, index: number, list: T[]) => unknown): unknown[] {
  const all: unknown[] = [];
  for (let index = 0, { length } = list; index < length; index++) {
    const part = !(index in list) ? [] : convert(list[index], index, list);
    if (!Array.isArray(part)) all.push(part);
    else for (let at = 0; at < part.length; at++) if (at in part) all.push(part[at]);
  }
  return all;
}
