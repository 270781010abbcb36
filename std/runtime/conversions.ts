// The conversions that JavaScript's operators make of strings and objects.
import { __isUnmanaged, __responds, type AnyNumber } from "../intrinsics";
import { numberOfText } from "../number";

interface Convertible {
  /** The user's `[Symbol.toPrimitive]`. */
  __primitive(hint: string): unknown;
}

function isObject(value: unknown): value is object {
  "use inline";
  return (typeof value == "object" && value !== null) || typeof value == "function";
}

export function __objectText(value: object): string {
  "use types";
  return `${__responds<Convertible>(value, "__primitive") ? value.__primitive("string") : value.toString()}`;
}

export function __toPrimitive(value: object, hint: string = "default"): unknown {
  "use types";
  if (__responds<Convertible>(value, "__primitive")) return value.__primitive(hint);
  const own: unknown = value.valueOf();
  return (typeof own == "object" && own !== null) || typeof own == "function" ? __objectText(value) : own;
}

export function __toNumber(value: string | object): unknown {
  "use types";
  const primitive = typeof value == "string" ? value : __toPrimitive(value, "number");
  return typeof primitive == "string" ? numberOfText(primitive) : +(primitive as AnyNumber);
}

export function __looseEquals(a: unknown, b: unknown): boolean {
  "use types";
  if (a == null || b == null) return a == null && b == null;
  if (isObject(a) && isObject(b)) return a === b;
  if (__isUnmanaged(a) || __isUnmanaged(b)) return false;
  const x = typeof a == "object" ? __toPrimitive(a) : a;
  const y = typeof b == "object" ? __toPrimitive(b) : b;
  return typeof x == "string" && typeof y == "string" ? x === y : +(x as AnyNumber) === +(y as AnyNumber);
}
