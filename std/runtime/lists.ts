// What `for…of`, `for…in`, spread and destructuring need of anything that is not an array.
import { Array } from "../array";
import {
  __blank,
  __get,
  __isDictionary,
  __isList,
  __keyAt,
  __keyCount,
  __newArray,
  __reserve,
  __responds,
  __set,
  __setLength,
  __showsHoles,
  type Properties,
} from "../intrinsics";
import { type Cursor, IteratorCursor, TextCursor } from "../iteration";
import { __indexOfKey } from "./text";

export function __cursorOf<T>(source: Iterable<T>): Cursor<T> {
  "use inline";
  if (__responds<Cursor<T>>(source, "__advance")) return source;
  if (typeof source == "string") return new TextCursor(source) as never;
  const iterator = source[Symbol.iterator]();
  return __responds<Cursor<T>>(iterator, "__advance") ? iterator : new IteratorCursor(iterator);
}

export function __appendAll<T>(list: T[], source: Iterable<T>): void {
  if (!__isList(source)) {
    for (const item of source) list.push(item);
    return;
  }
  const [start, count] = [list.length, source.length];
  __reserve(list, start + count);
  __setLength(list, start + count);
  for (let index = 0; index < count; index++) __set(list, start + index, __get(source, index));
}

/** The first `count` items, or with -1 all of them. */
export function __firstOf<T>(source: Iterable<T>, count: i32): T[] {
  const list: T[] = [];
  if (count != 0) for (const item of source) if (list.push(item) == count) break;
  return list;
}

export function __listOf<T>(source: Iterable<T>): T[] {
  "use inline";
  return __isList(source) ? (source as T[]) : __firstOf(source, -1);
}

export function __restOf<T>(list: T[], from: i32): T[] {
  const rest = __newArray<T>(Array, max<i32>(list.length - from, 0));
  for (let index = 0; index < rest.length; index++) __set(rest, index, __get(list, from + index));
  return rest;
}

/** The index must be in range. */
export function __isFilled(list: unknown[], index: i32): boolean {
  return !(__showsHoles(list) && __get(list, index) === undefined);
}

export function __makeHole(list: unknown[], index: i32): void {
  __blank(list, index, index + 1);
}

export function __assignElements(target: Properties, source: unknown[]): void {
  for (let index = 0; index < source.length; index++)
    if (__isFilled(source, index)) target[index] = __get(source, index);
}

/** What `Object.keys` gives. */
export function __keysIn(object: unknown): string[] {
  const keys: string[] = [];
  if (__isList(object) || typeof object == "string") {
    for (let index = 0; index < object.length; index++)
      if (typeof object == "string" || __isFilled(object, index)) keys.push(`${index}`);
  } else if ((typeof object == "object" && object !== null) || typeof object == "function") {
    for (let index = 0, count = __keyCount(object); index < count; index++) {
      const key = __keyAt(object, index);
      if (key !== undefined) keys.push(key);
    }
    if (__isDictionary(object)) putNumbersFirst(keys);
  }
  return keys;
}

function putNumbersFirst(keys: string[]): void {
  for (let next = 1; next < keys.length; next++) {
    const key = __get(keys, next);
    const number = __indexOfKey(key) as u32;
    let at = next;
    for (; at > 0 && (number as i32) >= 0 && (__indexOfKey(__get(keys, at - 1)) as u32) > number; at--)
      __set(keys, at, __get(keys, at - 1));
    __set(keys, at, key);
  }
}
