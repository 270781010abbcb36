// JSON.
import { __get, __isList, __isUnmanaged, __refuse, type Properties } from "./intrinsics";
import { __keysIn } from "./runtime/lists";
import { lengthOf, matchesAt, partOf, unitAt } from "./runtime/text";

type Replacer = ((key: string, value: unknown) => unknown) | readonly unknown[] | null | undefined;

const ESCAPED = '"\\\b\f\n\r\t/';
const ESCAPES = '"\\bfnrt/';
/** Deeper than this, the value is taken to hold itself. */
const DEEPEST = 24;

function quoted(text: string): string {
  let whole = '"';
  let done = 0;
  for (let index = 0; index < lengthOf(text); index++) {
    const unit = unitAt(text, index) as i32;
    if (unit >> 10 == 0x36 && index + 1 < lengthOf(text) && unitAt(text, index + 1) >> 10 == 0x37) {
      index++;
      continue;
    }
    // Half of a surrogate pair is escaped.
    if (unit >= 0x20 && unit != 0x22 && unit != 0x5c && unit >> 11 != 0x1b) continue;
    const known = ESCAPED.indexOf(text[index]);
    whole += `${partOf(text, done, index)}\\${known >= 0 ? ESCAPES[known] : `u${unit.toString(16).padStart(4, "0")}`}`;
    done = index + 1;
  }
  return `${whole}${partOf(text, done, lengthOf(text))}"`;
}

function write(key: string, given: unknown, replacer: Replacer, gap: string, depth: i32): string | undefined {
  "use reflection";
  const own =
    typeof given == "object" && given !== null && "toJSON" in given
      ? (given as { toJSON(key: string): unknown }).toJSON(key)
      : given;
  const value = typeof replacer == "function" ? replacer(key, own) : own;
  if (typeof value == "string") return quoted(value);
  if (typeof value == "number") return Number.isFinite(value) ? `${value}` : "null";
  if (typeof value == "boolean" || value === null) return `${value}`;
  if (typeof value != "object") return undefined;
  if (__isUnmanaged(value)) return `${value}`;
  if (depth > DEEPEST) throw new TypeError("Converting circular structure to JSON");
  const parts: string[] = [];
  const isArray = Array.isArray(value);
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++)
      parts.push(write(replacer ? `${index}` : "", __get(value, index), replacer, gap, depth + 1) ?? "null");
  } else {
    for (const name of __isList(replacer) ? replacer.map((it) => `${it}`) : __keysIn(value)) {
      const text = write(name, (value as Properties)[name], replacer, gap, depth + 1);
      if (text !== undefined) parts.push(`${quoted(name)}:${gap && " "}${text}`);
    }
  }
  const [inner, outer] = [gap && `\n${gap.repeat(depth + 1)}`, gap && `\n${gap.repeat(depth)}`];
  const body = parts.length == 0 ? "" : inner + parts.join(`,${inner}`) + outer;
  return isArray ? `[${body}]` : `{${body}}`;
}

class Parser {
  private at = 0;

  constructor(private readonly text: string) {}

  whole(): unknown {
    const value = this.value();
    return this.take("") && this.at == lengthOf(this.text) ? value : this.fail();
  }

  private fail(): never {
    throw new SyntaxError(`Unexpected token in JSON at position ${this.at}`);
  }

  /** Passes over white space, and over `word` if that is next. */
  private take(word: string): boolean {
    while (this.at < lengthOf(this.text) && " \t\n\r".includes(this.text[this.at])) this.at++;
    const isNext = matchesAt(this.text, this.at, word);
    if (isNext) this.at += lengthOf(word);
    return isNext;
  }

  private value(): unknown {
    "use reflection";
    if (this.take("null")) return null;
    if (this.take("true")) return true;
    if (this.take("false")) return false;
    if (this.take('"')) return this.string();
    if (this.take("[")) {
      const list: unknown[] = [];
      if (this.take("]")) return list;
      do list.push(this.value());
      while (this.take(","));
      return this.take("]") ? list : this.fail();
    }
    if (this.take("{")) {
      const object: Properties = {};
      if (this.take("}")) return object;
      do {
        const key = this.take('"') ? this.string() : this.fail();
        object[key] = this.take(":") ? this.value() : this.fail();
      } while (this.take(","));
      return this.take("}") ? object : this.fail();
    }
    const start = this.at;
    while (this.at < lengthOf(this.text) && "0123456789+-.eE".includes(this.text[this.at])) this.at++;
    const number = +partOf(this.text, start, this.at);
    return this.at > start && number === number ? number : this.fail();
  }

  private string(): string {
    let whole = "";
    for (;;) {
      const letter = this.text.charAt(this.at++);
      if (letter == '"') return whole;
      if (letter < " ") this.fail();
      const escape = letter == "\\" ? this.text.charAt(this.at++) : undefined;
      if (escape == "u") whole += String.fromCharCode(parseInt(this.text.slice(this.at, (this.at += 4)), 16));
      else whole += escape === undefined ? letter : ESCAPED.charAt(ESCAPES.indexOf(escape)) || this.fail();
    }
  }
}

export class JSON {
  static stringify(value: unknown, replacer?: Replacer, space?: unknown): string | undefined {
    const gap =
      typeof space == "number"
        ? " ".repeat(min<i32>(max<i32>(space, 0), 10))
        : typeof space == "string"
          ? space.slice(0, 10)
          : "";
    const text = write("", value, replacer, gap, 0);
    return value === undefined || typeof value == "function" || replacer ? text : (text ?? "");
  }

  static parse(text: string, reviver?: unknown): unknown {
    return reviver
      ? __refuse("JSON.parse takes no reviver here", "Change the values after parsing.")
      : new Parser(text).whole();
  }
}
