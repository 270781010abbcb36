export class Map<K, V> {
  /** For `for…of`, in language/collections.ts. */
  __entryAt(entries: ArrayBuffer, position: i32): MapEntry<K, V> {
    "use inline";
    return changetype<MapEntry<K, V>>(changetype<usize>(entries) + (position as usize) * ENTRY_SIZE<K, V>());
  }
}
