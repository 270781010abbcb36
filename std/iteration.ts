// A cursor is an iterator that `for…of` can drive without making an object for each step.
import { __get } from "./intrinsics";
import { lengthOf, partOf, textOfUnit, unitAt } from "./runtime/text";

export abstract class Cursor<T> {
  /** Goes to the next item, and tells whether there is one. */
  abstract __advance(): boolean;
  abstract get __value(): T;

  /** A loop is being left early. */
  __close(): void {}

  next(): { value: T | undefined; done: boolean } {
    "use inline";
    const done = !this.__advance();
    return { value: done ? undefined : this.__value, done };
  }

  [Symbol.iterator](): this {
    return this;
  }
}

export class ArrayKeys<T> extends Cursor<T> {
  protected __index = -1;

  constructor(protected readonly __array: readonly unknown[]) {
    "use inline";
    super();
  }

  __advance(): boolean {
    "use inline";
    return ++this.__index < this.__array.length;
  }

  get __value(): T {
    return this.__index as never;
  }
}

export class ArrayValues<T> extends ArrayKeys<T> {
  get __value(): T {
    return __get(this.__array, this.__index) as never;
  }
}

export class ArrayEntries<T> extends ArrayKeys<T> {
  get __value(): T {
    "use inline";
    return [this.__index, __get(this.__array, this.__index)] as never;
  }
}

/** Gives whole characters, so the two halves of a surrogate pair together. */
export class TextCursor extends Cursor<string> {
  private __start = 0;
  private __end = 0;

  constructor(private readonly __text: string) {
    "use inline";
    super();
  }

  __advance(): boolean {
    "use inline";
    const text = this.__text;
    const start = (this.__start = this.__end);
    if (start >= lengthOf(text)) return false;
    const isPair =
      unitAt(text, start) >> 10 == 0x36 && start + 1 < lengthOf(text) && unitAt(text, start + 1) >> 10 == 0x37;
    this.__end = start + (isPair ? 2 : 1);
    return true;
  }

  get __value(): string {
    "use inline";
    return this.__end - this.__start == 1
      ? textOfUnit(unitAt(this.__text, this.__start))
      : partOf(this.__text, this.__start, this.__end);
  }
}

/** Drives an iterator of the game's own. */
export class IteratorCursor<T> extends Cursor<T> {
  declare private __step: IteratorResult<T>;

  constructor(private readonly __iterator: Iterator<T>) {
    super();
  }

  __advance(): boolean {
    this.__step = this.__iterator.next();
    return !this.__step.done;
  }

  get __value(): T {
    return this.__step.value as never;
  }

  __close(): void {
    this.__iterator.return?.();
  }
}
