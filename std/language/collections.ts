// Methods of Map and Set, and the steps of `for…of` over them. AssemblyScript keeps their entries in one buffer in the
// order of insertion, marks deleted ones, and moves the rest to a new buffer when it grows or shrinks.
import { HASH } from "util/hash";

const DELETED = 1;

export function get<K, V>(self: Map<K, V>, key: K): V | undefined {
  "use inline";
  const entry = self.find(key, HASH<K>(key));
  return entry ? entry.value : undefined;
}

export function bufferOf<C>(self: C): ArrayBuffer {
  "use inline";
  return self.entries;
}

export function keyAt<C>(self: C, position: i32) {
  "use inline";
  return self.__entryAt(self.entries, position).key;
}

export function valueAt<C>(self: C, position: i32) {
  "use inline";
  return self.__entryAt(self.entries, position).value;
}

/** The position of the entry after the one at `position` of `buffer`, or -1 if there is none. */
export function nextPosition<C>(self: C, buffer: ArrayBuffer, position: i32): i32 {
  if (buffer != self.entries) position = positionAfterMove(self, buffer, position);
  while (++position < self.entriesOffset) {
    if (!(self.__entryAt(self.entries, position).taggedNext & DELETED)) return position;
  }
  return -1;
}

/** Where the last entry that has been visited, and is still there, has moved to. */
function positionAfterMove<C>(self: C, old: ArrayBuffer, position: i32): i32 {
  "use noinline";
  for (; position >= 0; position--) {
    const visited = self.__entryAt(old, position);
    const moved = visited.taggedNext & DELETED ? null : self.find(visited.key, HASH(visited.key));
    const first = changetype<usize>(self.entries);
    if (moved) return (changetype<usize>(moved) - first) / (changetype<usize>(self.__entryAt(self.entries, 1)) - first);
  }
  return -1;
}

export function forEach<K, V>(self: Map<K, V>, visit: (value: V, key: K, map: Map<K, V>) => void): void {
  for (const [key, value] of self) visit(value, key, self);
}

export function forEachOfSet<T>(self: Set<T>, visit: (value: T, again: T, set: Set<T>) => void): void {
  for (const value of self) visit(value, value, self);
}

export function entries<K, V>(self: Map<K, V>): [K, V][] {
  const result: [K, V][] = [];
  for (const [key, value] of self) result.push([key, value]);
  return result;
}

export function entriesOfSet<T>(self: Set<T>): T[][] {
  return self.values().map<T[]>((value) => [value, value]);
}

export function setAll<K, V, Source>(self: Map<K, V>, source: Source): Map<K, V> {
  for (const [key, value] of source) self.set(key, value);
  return self;
}

export function addAll<T, Source>(self: Set<T>, source: Source): Set<T> {
  for (const value of source) self.add(value);
  return self;
}
