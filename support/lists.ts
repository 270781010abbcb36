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
