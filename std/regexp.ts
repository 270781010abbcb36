// RegExp, and what the methods of a string do with one.
import { listed } from "./array";
import { __get, type Properties } from "./intrinsics";
import { endOf, findMatch, Header, startOf, textOf } from "./regexp-matcher";
import { lengthOf, partOf, unitAt } from "./runtime/text";
import { joinTexts } from "./sequence";

export type Match = unknown[];
export type Replacer = (...parts: unknown[]) => unknown;

const enum Flag {
  Global = 1,
  IgnoreCase = 2,
  Multiline = 4,
  DotAll = 8,
  Unicode = 16,
  Sticky = 32,
}

function hasFlag(program: string, flags: i32): boolean {
  "use inline";
  return (unitAt(program, Header.Flags) & flags) != 0;
}

function findFrom(program: string, text: string, start: i32): boolean {
  return findMatch(program, text, start, hasFlag(program, Flag.Sticky));
}

/** Where to look for the match after the last. An empty one must not be found again. */
function nextStart(): i32 {
  return max<i32>(endOf(0), startOf(0) + 1);
}

function captured(text: string, group: i32): string | undefined {
  return startOf(group) < 0 ? undefined : textOf(text, group);
}

/** What the group of this name holds in the last match, or nothing. */
function namedText(program: string, text: string, name: string): string {
  const names: i32 = unitAt(program, Header.Names);
  let group = 0;
  for (let at = name == "" ? -1 : program.indexOf(`>${name}>`, names); at >= names; at--)
    if (unitAt(program, at) == 0x3e) group++;
  return group == 0 ? "" : textOf(text, group);
}

function digitAt(text: string, index: i32): i32 {
  const digit: i32 = index < lengthOf(text) ? unitAt(text, index) - 0x30 : -1;
  return digit <= 9 ? digit : -1;
}

/** What `$` and this unit stand for if they are `$$`, `$&`, `` $` `` or `$'`. */
function signText(unit: i32, text: string, start: i32, end: i32): string | null {
  if (unit == 0x24) return "$";
  if (unit == 0x26) return partOf(text, start, end);
  return unit == 0x60 ? partOf(text, 0, start) : unit == 0x27 ? partOf(text, end, lengthOf(text)) : null;
}

/** Fills in the `$` forms of `replacement`. Those of groups need the `program` that made the last match. */
function expanded(replacement: string, text: string, start: i32, end: i32, program: string | null): string {
  "use types";
  let whole = "";
  let done = 0;
  for (let at = 0; at + 1 < lengthOf(replacement); at++) {
    if (unitAt(replacement, at) != 0x24) continue;
    let last = at + 1;
    let part = signText(unitAt(replacement, last), text, start, end);
    if (part === null && program !== null) {
      const count: i32 = unitAt(program, Header.Groups);
      let group = digitAt(replacement, last);
      const second = digitAt(replacement, last + 1);
      if (group >= 0 && second >= 0 && 10 * group + second < count) {
        group = 10 * group + second;
        last++;
      }
      if (group > 0 && group < count) part = textOf(text, group);
      else if (unitAt(replacement, at + 1) == 0x3c && unitAt(program, Header.Names) != 0) {
        last = replacement.indexOf(">", at);
        if (last >= 0) part = namedText(program, text, partOf(replacement, at + 2, last));
      }
    }
    if (part === null) continue;
    whole = `${whole}${partOf(replacement, done, at)}${part}`;
    at = last;
    done = last + 1;
  }
  return whole + partOf(replacement, done, lengthOf(replacement));
}

/** `replacement` with `$&` and its like filled in, for a plain text that was found at `at`. */
export function substitution(replacement: string, text: string, at: i32, found: readonly string[]): string {
  return expanded(replacement, text, at, at + lengthOf(__get(found, 0)), null);
}

/** What a literal becomes. `names` is `undefined` unless it has named groups. */
export function regularExpression(program: string, source: string, flags: string, names: unknown): RegExp {
  "use inline";
  return RegExp.__make(program, source, flags, names !== undefined);
}

/** All patterns share the methods' code, and only those with names bring in what `groups` needs. */
export class RegExp {
  private __lastIndex: i32 = 0;

  constructor(
    private readonly __program: string,
    private readonly __source: string,
    private readonly __flags: string,
    private readonly __hasNames: boolean,
  ) {}

  /** The compiler takes `new RegExp` for a pattern to compile, even here. */
  static __make(program: string, source: string, flags: string, hasNames: boolean): RegExp {
    "use types";
    return new this(program, source, flags, hasNames);
  }

  get lastIndex(): i32 {
    return this.__lastIndex;
  }

  set lastIndex(index: i32) {
    this.__lastIndex = index;
  }

  get source(): string {
    return this.__source;
  }

  get flags(): string {
    return this.__flags;
  }

  get global(): boolean {
    return hasFlag(this.__program, Flag.Global);
  }

  get ignoreCase(): boolean {
    return hasFlag(this.__program, Flag.IgnoreCase);
  }

  get multiline(): boolean {
    return hasFlag(this.__program, Flag.Multiline);
  }

  get dotAll(): boolean {
    return hasFlag(this.__program, Flag.DotAll);
  }

  get unicode(): boolean {
    return hasFlag(this.__program, Flag.Unicode);
  }

  get sticky(): boolean {
    return hasFlag(this.__program, Flag.Sticky);
  }

  toString(): string {
    return `/${this.__source}/${this.__flags}`;
  }

  test(text: unknown): boolean {
    return this.__find(`${text}`);
  }

  exec(given: unknown): Match | null {
    "use types";
    const text = `${given}`;
    return this.__find(text) ? this.__lastMatch(text) : null;
  }

  /** With `g` or `y` it starts at `lastIndex`, and moves that on. */
  private __find(text: string): boolean {
    "use types";
    const remembers = hasFlag(this.__program, Flag.Global | Flag.Sticky);
    const isFound = findFrom(this.__program, text, remembers ? max<i32>(this.__lastIndex, 0) : 0);
    if (remembers) this.__lastIndex = isFound ? endOf(0) : 0;
    return isFound;
  }

  private __addGroups(list: unknown[], text: string): void {
    for (let group = 1; group < unitAt(this.__program, Header.Groups); group++) list.push(captured(text, group));
  }

  private __namedGroups(text: string): Properties | undefined {
    "use types";
    if (!this.__hasNames) return undefined;
    const program = this.__program;
    const groups: Properties = {};
    for (let from = unitAt(program, Header.Names) + 1, group = 1; from < lengthOf(program); group++) {
      const to = program.indexOf(">", from);
      if (to > from) groups[partOf(program, from, to)] = captured(text, group);
      from = to + 1;
    }
    return groups;
  }

  private __lastMatch(text: string): Match {
    "use types";
    const match: unknown[] = [textOf(text, 0)];
    this.__addGroups(match, text);
    (match as never as Properties).index = startOf(0);
    (match as never as Properties).input = text;
    (match as never as Properties).groups = this.__namedGroups(text);
    return match;
  }

  __match(text: string): unknown {
    "use types";
    if (!this.global) return this.exec(text);
    this.__lastIndex = 0;
    const all: string[] = [];
    for (let at = 0; findFrom(this.__program, text, at); at = nextStart()) all.push(textOf(text, 0));
    return all.length > 0 ? all : null;
  }

  __matchAll(text: string): Match[] {
    "use types";
    if (!this.global) throw new TypeError("String.prototype.matchAll called with a non-global RegExp argument");
    const all: Match[] = [];
    for (let at = max<i32>(this.__lastIndex, 0); findFrom(this.__program, text, at); at = nextStart())
      all.push(this.__lastMatch(text));
    return listed(all);
  }

  __search(text: string): i32 {
    "use types";
    return findFrom(this.__program, text, 0) ? startOf(0) : -1;
  }

  __replace(text: string, replacement: string | Replacer): string {
    "use types";
    const isAll = this.global;
    if (isAll) this.__lastIndex = 0;
    const parts: string[] = [];
    let done = 0;
    for (let isFound = isAll ? findFrom(this.__program, text, 0) : this.__find(text); isFound;) {
      // A function may make matches of its own, so this one is read first.
      const start = startOf(0);
      const next = nextStart();
      parts.push(partOf(text, done, start));
      done = endOf(0);
      parts.push(
        typeof replacement == "function"
          ? this.__ask(replacement, text)
          : expanded(`${replacement}`, text, start, done, this.__program),
      );
      isFound = isAll && findFrom(this.__program, text, next);
    }
    parts.push(partOf(text, done, lengthOf(text)));
    return joinTexts(parts, "");
  }

  private __ask(replacer: Replacer, text: string): string {
    const others: unknown[] = [];
    this.__addGroups(others, text);
    others.push(startOf(0), text);
    const groups = this.__namedGroups(text);
    if (groups !== undefined) others.push(groups);
    return `${replacer(textOf(text, 0), ...others)}`;
  }

  /** A negative `limit` is none. */
  __split(text: string, limit: i32): unknown[] {
    "use types";
    const parts: unknown[] = [];
    let done = 0;
    for (let at = 0; (limit < 0 || parts.length < limit) && findMatch(this.__program, text, at, false);) {
      if (lengthOf(text) == 0) return parts;
      if (startOf(0) == lengthOf(text)) break;
      if (endOf(0) == done) at++;
      else {
        parts.push(partOf(text, done, startOf(0)));
        this.__addGroups(parts, text);
        at = done = endOf(0);
      }
    }
    parts.push(partOf(text, done, lengthOf(text)));
    if (limit >= 0 && parts.length > limit) parts.length = limit;
    return parts;
  }
}
