export class Set<T> {
  /** For `for…of`, in language/collections.ts. */
  __entryAt(entries: ArrayBuffer, position: i32): SetEntry<T> {
    "use inline";
    return changetype<SetEntry<T>>(changetype<usize>(entries) + (position as usize) * ENTRY_SIZE<T>());
  }
}
