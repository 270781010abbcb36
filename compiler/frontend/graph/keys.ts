// The names of properties. Two prefixes keep those that a game cannot list apart from all that it can write.

const HIDDEN = "\u0001";
const PRIVATE = "\u0002";

/** A property of the compiler's, or one that std/ writes with `__`. It is always there, and starts as zero. */
export function hidden(name: string): string {
  return HIDDEN + name;
}

export function isHidden(key: string): boolean {
  return key[0] === HIDDEN;
}

/** A `#name`, or a symbol. */
export function unlisted(name: string): string {
  return PRIVATE + name;
}

export function isListed(key: string): boolean {
  return key[0] !== HIDDEN && key[0] !== PRIVATE;
}

export function isSymbolKey(key: string): boolean {
  return key.startsWith(`${PRIVATE}[`);
}

/** As the user wrote it. */
export function keyText(key: string): string {
  return isListed(key) ? key : key.slice(1).replace(/ \d+$/, "");
}

export const ITERATOR = unlisted("[Symbol.iterator]");
/** `[Symbol.toPrimitive]`, which std/ knows as `__primitive`. */
export const TO_PRIMITIVE = hidden("primitive");
/** The one property of a cell, which holds a variable that closures share. */
export const CONTENT = hidden("content");
/** Of a class that is made while the game runs. */
export const PARENT = hidden("parent");

/** Where an object literal keeps the functions of an accessor. */
export function accessorKey(kind: "get" | "set", key: string): string {
  return hidden(`${kind} ${key}`);
}

/** A method that has `@operator(token)`. */
export function operatorKey(token: string): string {
  return hidden(`operator ${token}`);
}

/** The number of a key such as "12", which JavaScript lists before all others. */
export function indexOfKey(key: string): number | undefined {
  return /^(0|[1-9]\d{0,9})$/.test(key) && Number(key) < 2 ** 31 ? Number(key) : undefined;
}
