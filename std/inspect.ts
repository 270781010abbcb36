// Values as Node's console shows them, though always on one line.
import { List } from "./array";
import { unmanagedText } from "./console";
import { __className, __isClass, __isList, __isUnmanaged, __responds, type Properties } from "./intrinsics";
import { __keysIn } from "./runtime/lists";
import { unitAt } from "./runtime/text";

/** Node shows this many levels of objects inside an argument, and this many items of a list. */
const DEEPEST = 2;
const MOST_ITEMS = 100;

function quoted(text: string): string {
  const quote = !text.includes("'") ? "'" : !text.includes('"') ? '"' : !text.includes("`") ? "`" : "'";
  let inner = "";
  for (const letter of text)
    inner +=
      letter == "\n"
        ? "\\n"
        : letter == "\t"
          ? "\\t"
          : letter == "\r"
            ? "\\r"
            : letter == "\\" || letter == quote
              ? `\\${letter}`
              : letter;
  return quote + inner + quote;
}

function isName(key: string): boolean {
  for (let index = 0; index < key.length; index++) {
    const unit = unitAt(key, index);
    const isLetter = ((unit | 0x20) >= 0x61 && (unit | 0x20) <= 0x7a) || unit == 0x5f;
    if (!isLetter && (index == 0 || unit < 0x30 || unit > 0x39)) return false;
  }
  return key != "";
}

export function inspect(value: unknown, depth: i32): string {
  "use reflection";
  if (typeof value == "string") return quoted(value);
  if (typeof value == "number") return Object.is(value, -0.0) ? "-0" : `${value}`;
  if (typeof value == "function") {
    const name = (value as never as Properties).name;
    return __isClass(value) ? `[class ${name}]` : name ? `[Function: ${name}]` : "[Function (anonymous)]";
  }
  if (typeof value != "object" || value === null) return `${value}`;
  if (__isUnmanaged(value)) return unmanagedText(value);
  if (value instanceof Error || value instanceof RegExp) return `${value}`;
  if (__responds(value, "__advance")) return "Object [Generator] {}";
  const name = value instanceof List ? "Array" : __className(value);
  if (depth > DEEPEST && (__isList(value) ? value.length > 0 : true)) return `[${name}]`;
  const parts: string[] = [];
  let prefix = name == "Object" || name == "Array" ? "" : `${name} `;
  if (__isList(value)) {
    for (const item of value) if (parts.length < MOST_ITEMS) parts.push(inspect(item, depth + 1));
    const more = value.length - MOST_ITEMS;
    if (more > 0) parts.push(`... ${more} more item${more > 1 ? "s" : ""}`);
    if (prefix) prefix = `${name}(${value.length}) `;
    return parts.length == 0 ? `${prefix}[]` : `${prefix}[ ${parts.join(", ")} ]`;
  }
  if (value instanceof Map)
    for (const entry of value) parts.push(`${inspect(entry[0], depth + 1)} => ${inspect(entry[1], depth + 1)}`);
  if (value instanceof Set) for (const item of value) parts.push(inspect(item, depth + 1));
  if (value instanceof Map || value instanceof Set) prefix = `${name}(${value.size}) `;
  for (const key of __keysIn(value))
    parts.push(`${isName(key) ? key : quoted(key)}: ${inspect((value as Properties)[key], depth + 1)}`);
  return parts.length == 0 ? `${prefix}{}` : `${prefix}{ ${parts.join(", ")} }`;
}
