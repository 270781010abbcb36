// The classes behind closures' shared variables and `Record`.

export class Cell<T> {
  value: T;
}

/** A `Record`. All its property names are keys, so the compiler reaches the methods through the functions below. */
export class Dictionary<K, V> extends Map<K, V> {}

export function has<K, V>(self: Map<K, V>, key: K): bool {
  return self.has(key);
}

export function remove<K, V>(self: Map<K, V>, key: K): bool {
  self.delete(key);
  return true;
}

export function assign<K, V>(self: Map<K, V>, source: Map<K, V>): void {
  for (const [key, value] of source) self.set(key, value);
}

/** JavaScript lists integer keys in ascending order. */
function orderedKeys<K, V>(self: Map<K, V>): K[] {
  return isInteger<K>() || isFloat<K>() ? self.keys().sort((a, b) => a - b) : self.keys();
}

export function keys<K, V>(self: Map<K, V>): string[] {
  return orderedKeys(self).map((key) => `${key}`);
}

export function values<K, V>(self: Map<K, V>): V[] {
  return orderedKeys(self).map<V>((key) => self.get(key));
}

export function entries<K, V>(self: Map<K, V>): [string, V][] {
  return orderedKeys(self).map<[string, V]>((key) => [`${key}`, self.get(key)]);
}

export function fromEntries<K, V>(pairs: Map<K, V>): Dictionary<K, V> {
  const result = new Dictionary<K, V>();
  assign(result, pairs);
  return result;
}
