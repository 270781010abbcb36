// The log routines of crt0/, and floats and arrays as Node shows them.

export declare function __gbats_log(text: string, level: i32): void;
export declare function __gbats_log_begin(level: i32): i32;
export declare function __gbats_log_string(line: i32, text: string): i32;
export declare function __gbats_log_bool(line: i32, value: bool): i32;
export declare function __gbats_log_i32(line: i32, value: i32): i32;
export declare function __gbats_log_u32(line: i32, value: u32): i32;
export declare function __gbats_log_i64(line: i32, value: i64): i32;
export declare function __gbats_log_u64(line: i32, value: u64): i32;
export declare function __gbats_log_end(line: i32): void;

/** Node shows this many levels of objects inside an argument. */
const DEEPEST = 2;

export function inspect<T>(value: T, depth: i32 = 0): string {
  return value != null ? inspectPresent(value!, depth) : typeof value == "object" ? "null" : "undefined";
}

function inspectPresent<T>(value: T, depth: i32): string {
  if (isString<T>()) return `'${value}'`;
  if (isFloat<T>()) return value == 0 && 1 / value < 0 ? "-0" : `${value}`;
  if (isFunction<T>()) return "[Function (anonymous)]";
  if (!isManaged<T>()) return `${value}`;
  // The compiler gives the name and the parts of an object, each of which it passes to `inspect`.
  const name = __nameOf(value);
  const [open, close] = __isList(value) ? ["[", "]"] : ["{", "}"];
  if (depth > DEEPEST) return `[${name || (open == "[" ? "Array" : "Object")}]`;
  const parts = __partsOf(value, depth + 1);
  const prefix = !name ? "" : __isCollection(value) ? `${name}(${parts.length}) ` : `${name} `;
  return parts.length == 0 ? `${prefix}${open}${close}` : `${prefix}${open} ${parts.join(", ")} ${close}`;
}

export function inspectItems<T>(items: T, depth: i32): string[] {
  const texts: string[] = [];
  for (const item of items) texts.push(inspect(item, depth));
  return texts;
}

export function inspectEntries<K, V>(map: Map<K, V>, depth: i32, isRecord: bool): string[] {
  const texts: string[] = [];
  for (const [key, value] of map)
    texts.push(`${isRecord ? `${key}:` : `${inspect(key, depth)} =>`} ${inspect(value, depth)}`);
  return texts;
}

export function spread<A>(values: A): string {
  return [...values].map((value) => (isString(value) ? `${value}` : inspect(value))).join(" ");
}
