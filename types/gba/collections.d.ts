// Map and Set.
// oxlint-disable typescript/no-explicit-any -- The compiler infers an untyped collection from its use, which tsc cannot.

interface ReadonlyMap<Key, Value> {
  readonly size: i32;
  [Symbol.iterator](): IterableIterator<[Key, Value]>;
  has(key: Key): boolean;
  get(key: Key): Value | undefined;
  forEach(visit: (value: Value, key: Key, map: this) => void): void;
  keys(): ListedItems<Key>;
  values(): ListedItems<Value>;
  entries(): ListedItems<[Key, Value]>;
}

/** Keeps its entries in the order they were added. */
interface Map<Key, Value> extends ReadonlyMap<Key, Value> {
  set(key: Key, value: Value): this;
  delete(key: Key): boolean;
  clear(): void;
}

interface MapConstructor {
  readonly prototype: Map<any, any>;
  new <Key = any, Value = any>(entries?: Iterable<readonly [Key, Value]> | null): Map<Key, Value>;
  groupBy<Key, T>(items: Iterable<T>, keyOf: (item: T, index: i32) => Key): Map<Key, T[]>;
}

declare const Map: MapConstructor;

interface ReadonlySet<T> {
  readonly size: i32;
  [Symbol.iterator](): IterableIterator<T>;
  has(value: T): boolean;
  forEach(visit: (value: T, again: T, set: this) => void): void;
  keys(): ListedItems<T>;
  values(): ListedItems<T>;
  entries(): ListedItems<[T, T]>;
}

/** Keeps its values in the order they were added. */
interface Set<T> extends ReadonlySet<T> {
  add(value: T): this;
  delete(value: T): boolean;
  clear(): void;
}

interface SetConstructor {
  readonly prototype: Set<any>;
  new <T = any>(values?: Iterable<T> | null): Set<T>;
}

declare const Set: SetConstructor;

type WeakKey = object | symbol;

/** It keeps its keys alive, as a `Map` does. */
interface WeakMap<Key extends WeakKey, Value> {
  has(key: Key): boolean;
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): this;
  delete(key: Key): boolean;
}

declare const WeakMap: new <Key extends WeakKey = WeakKey, Value = any>(
  entries?: Iterable<readonly [Key, Value]> | null,
) => WeakMap<Key, Value>;

/** It keeps its values alive, as a `Set` does. */
interface WeakSet<T extends WeakKey> {
  has(value: T): boolean;
  add(value: T): this;
  delete(value: T): boolean;
}

declare const WeakSet: new <T extends WeakKey = WeakKey>(values?: Iterable<T> | null) => WeakSet<T>;

/** Keeps its target alive. */
declare class WeakRef<T extends WeakKey> {
  constructor(target: T);
  deref(): T | undefined;
}

/** Never calls back. */
declare class FinalizationRegistry<T> {
  constructor(cleanUp: (held: T) => void);
  register(target: WeakKey, held: T, token?: WeakKey): void;
  unregister(token: WeakKey): boolean;
}
