// What `Object(value)` makes of a primitive.
import { __newArray, __set } from "./intrinsics";
import { Sequence } from "./sequence";

class Box {
  constructor(private readonly __value: unknown) {}

  valueOf(): unknown {
    return this.__value;
  }

  toString(): string {
    return String(this.__value);
  }
}

class Characters extends Sequence<string> {
  valueOf(this: string[]): string {
    return this.join("");
  }

  override toString(this: string[]): string {
    return this.join("");
  }
}

export function boxOf(value: unknown): unknown {
  if (typeof value != "string") return new Box(value);
  const characters = __newArray<string>(Characters, value.length);
  for (let index = 0; index < value.length; index++) __set(characters, index, value.charAt(index));
  return characters;
}
