// Object, Function, Boolean and Symbol.
import { boxOf } from "./boxes";
import {
  __assign,
  __call,
  __className,
  __hasOwn,
  __hasSymbols,
  __isList,
  __refuse,
  type Properties,
} from "./intrinsics";
import { __keysIn } from "./runtime/lists";

function tagOf(value: unknown): string {
  if (value == null) return value === null ? "Null" : "Undefined";
  if (typeof value == "string") return "String";
  if (typeof value == "number") return "Number";
  if (typeof value == "boolean") return "Boolean";
  if (typeof value == "symbol") return "Symbol";
  if (typeof value == "function") return "Function";
  const tag = (value as Properties)[Symbol.toStringTag as never];
  if (typeof tag == "string") return tag;
  if (Array.isArray(value)) return "Array";
  if (__isList(value)) return __className(value);
  if (value instanceof Error) return "Error";
  if (value instanceof RegExp) return "RegExp";
  if (value instanceof Promise) return "Promise";
  return value instanceof Map ? "Map" : value instanceof Set ? "Set" : "Object";
}

export class Object {
  static __call(value: unknown): unknown {
    if (value == null) return {};
    return typeof value == "object" || typeof value == "function" ? value : boxOf(value);
  }

  static keys(object: unknown): string[] {
    return __keysIn(object);
  }

  static getOwnPropertyNames(object: unknown): string[] {
    return __keysIn(object);
  }

  static getOwnPropertySymbols(object: unknown): symbol[] {
    return __hasSymbols(object)
      ? __refuse("the symbols of an object cannot be listed", "Keep the values in a Map.")
      : [];
  }

  static values(object: Properties): unknown[] {
    return __keysIn(object).map((key) => object[key]);
  }

  static entries(object: Properties): unknown[] {
    return __keysIn(object).map((key) => [key, object[key]]);
  }

  static fromEntries(entries: Iterable<readonly [string, unknown]>): Properties {
    const object: Properties = {};
    for (const entry of entries) object[entry[0]] = entry[1];
    return object;
  }

  static groupBy(items: Iterable<unknown>, keyOf: (item: unknown, index: i32) => string): unknown {
    const groups: Record<string, unknown[] | undefined> = {};
    let index = 0;
    for (const item of items) (groups[keyOf(item, index++)] ??= []).push(item);
    return groups;
  }

  static assign(target: unknown, ...sources: unknown[]): unknown {
    for (const source of sources) __assign(target, source);
    return target;
  }

  static create(prototype: unknown): Properties {
    return prototype === null
      ? {}
      : __refuse("prototypes are not available on the GBA", "Write a class, or copy the object with { ...object }.");
  }

  static getPrototypeOf(): unknown {
    return __refuse("prototypes are not available on the GBA", "Use instanceof, or the object's constructor.");
  }

  /** The compiler lets a constructor call it on `this`. */
  static setPrototypeOf(): unknown {
    return Object.getPrototypeOf();
  }

  static defineProperty(object: Properties, key: string, descriptor: Properties): unknown {
    if (!descriptor.enumerable || !("value" in descriptor)) return Object.defineProperties();
    object[key] = descriptor.value;
    return object;
  }

  static defineProperties(): unknown {
    return __refuse("property descriptors are not available on the GBA", "Assign the property, or write an accessor.");
  }

  static getOwnPropertyDescriptor(): unknown {
    return __refuse("property descriptors are not available on the GBA", "Use Object.hasOwn and object[key].");
  }

  static hasOwn(object: unknown, key: unknown): boolean {
    return __hasOwn(object, key);
  }

  /** Only TypeScript stops changes. */
  static freeze(object: unknown): unknown {
    return object;
  }

  static seal(object: unknown): unknown {
    return object;
  }

  static is(a: unknown, b: unknown): boolean {
    if (typeof a != "number" || typeof b != "number") return a === b;
    return a === b ? a != 0 || 1.0 / (a as f64) === 1.0 / (b as f64) : a !== a && b !== b;
  }

  hasOwnProperty(key: unknown): boolean {
    return __hasOwn(this, key);
  }

  toString(): string {
    return `[object ${tagOf(this)}]`;
  }

  valueOf(): unknown {
    return this;
  }
}

export class Function {
  static __call(): unknown {
    return __refuse("code cannot be made of text on the GBA", "Write the code as a function.");
  }

  constructor() {
    Function.__call();
  }

  call(self: unknown, ...args: unknown[]): unknown {
    return __call(this, self, ...args);
  }

  apply(self: unknown, args: unknown[] = []): unknown {
    return __call(this, self, ...args);
  }

  bind(self: unknown, ...first: unknown[]): unknown {
    return (...args: unknown[]) => __call(this, self, ...first, ...args);
  }

  bind$1(self: unknown): unknown {
    return (...args: unknown[]) => __call(this, self, ...args);
  }

  bind$2(self: unknown, first: unknown): unknown {
    return (...args: unknown[]) => __call(this, self, first, ...args);
  }

  toString(): string {
    return "function () { [native code] }";
  }
}

export class Boolean {
  static __call(value?: unknown): boolean {
    return !!value;
  }

  toString(this: boolean): string {
    return `${this}`;
  }
}

const registered = new Map<string, Symbol>();

export class Symbol {
  static readonly iterator = new Symbol("Symbol.iterator");
  static readonly toPrimitive = new Symbol("Symbol.toPrimitive");
  static readonly toStringTag = new Symbol("Symbol.toStringTag");

  constructor(private readonly __description: string | undefined) {}

  static __call(description?: string): Symbol {
    return new Symbol(description);
  }

  static for(key: string): Symbol {
    const symbol = registered.get(key) ?? new Symbol(key);
    registered.set(key, symbol);
    return symbol;
  }

  static keyFor(symbol: Symbol): string | undefined {
    return registered.get(symbol.__description ?? "") === symbol ? symbol.__description : undefined;
  }

  get description(): string | undefined {
    return this.__description;
  }

  toString(): string {
    return `Symbol(${this.__description ?? ""})`;
  }
}
