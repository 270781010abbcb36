// structuredClone. A copy has the shape of its original, so it keeps its class.
import { Map, Set } from "./collections";
import { __get, __isList, __isUnmanaged, __replace, __same, __shallowCopy, type Properties } from "./intrinsics";
import { __keysIn } from "./runtime/lists";

class DataCloneError extends Error {
  name = "DataCloneError";
}

/** `seen` holds each object that has been copied, and after it its copy. */
function copyOf(value: unknown, seen: unknown[]): unknown {
  "use reflection";
  if (typeof value == "function") throw new DataCloneError("a function could not be cloned");
  if (typeof value != "object" || value === null || __isUnmanaged(value)) return value;
  for (let index = 0; index < seen.length; index += 2) if (__get(seen, index) === value) return __get(seen, index + 1);
  const copy = __shallowCopy(value);
  seen.push(value, copy);
  if (copy instanceof Map || copy instanceof Set) copy.__detach((item) => copyOf(item, seen));
  else if (__isList(copy)) {
    for (let index = 0; index < copy.length; index++) {
      const item = __get(copy, index);
      if (typeof item == "object" || typeof item == "function") __replace(copy, index, copyOf(item, seen));
    }
  } else {
    for (const key of __keysIn(copy)) {
      const item = (copy as Properties)[key];
      if (typeof item == "object" || typeof item == "function") __replace(copy, key, copyOf(item, seen));
    }
  }
  return copy;
}

export function structuredClone<T>(value: T): T {
  return typeof value == "object" || typeof value == "function" ? __same(value, copyOf(value, [])) : value;
}
