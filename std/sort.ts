// A stable sort. Short runs are sorted by insertion and then merged, unless they are in order already, so a list that is
// nearly sorted takes few comparisons and no memory.
import { __get, __newLike, __set } from "./intrinsics";

const RUN = 12;

/** `undefined` goes last, and is never compared. */
export function sortByOrder<T>(list: T[], compare: (first: T, second: T) => unknown): void {
  const length = moveUndefinedLast(list);
  for (let start = 0; start < length; start += RUN) {
    for (let next = start + 1, end = min<i32>(start + RUN, length); next < end; next++) {
      const value = __get(list, next);
      let at = next;
      for (; at > start; at--) {
        const before = __get(list, at - 1);
        if (!((compare(before, value) as never) > 0)) break;
        __set(list, at, before);
      }
      __set(list, at, value);
    }
  }
  if (length > RUN) mergeRuns(list, length, compare);
}

function moveUndefinedLast<T>(list: T[]): i32 {
  "use inline";
  let end = list.length;
  for (let index = end - 1; index >= 0; index--) {
    const value = __get(list, index);
    if (value !== undefined) continue;
    for (let at = index + 1; at < end; at++) __set(list, at - 1, __get(list, at));
    __set(list, --end, value);
  }
  return end;
}

function mergeRuns<T>(list: T[], length: i32, compare: (first: T, second: T) => unknown): void {
  let spare: T[] | undefined;
  for (let width = RUN; width < length; width *= 2) {
    for (let middle = width; middle < length; middle += 2 * width) {
      // The right run's first item finds its place from the back. What stands before that stays.
      let low = middle;
      for (
        const first = __get(list, middle);
        low > middle - width && (compare(__get(list, low - 1), first) as never) > 0;
      )
        low--;
      if (low == middle) continue;
      spare ??= __newLike(list, length);
      const [count, end] = [middle - low, min<i32>(middle + width, length)];
      for (let index = 0; index < count; index++) __set(spare, index, __get(list, low + index));
      for (let left = 0, right = middle, at = low; left < count; at++) {
        const takesRight = right < end && (compare(__get(spare, left), __get(list, right)) as never) > 0;
        __set(list, at, takesRight ? __get(list, right++) : __get(spare, left++));
      }
    }
  }
}

export function sortByText(list: unknown[]): void {
  sortByOrder(list, (a, b) => (`${a}` > `${b}` ? 1 : 0));
}
