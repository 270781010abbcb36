// Regular expressions, which are compiled at build time.

/** The whole match and then each group. A group that took no part is `undefined`. With the flag `g`, all matches. */
interface RegExpMatchArray extends Array<string> {
  0: string;
  index?: i32;
  input?: string;
  groups?: { [name: string]: string };
}

interface RegExpExecArray extends RegExpMatchArray {
  index: i32;
  input: string;
}

interface RegExp {
  /** Where the next search starts, with the flag `g` or `y`. */
  lastIndex: i32;
  readonly source: string;
  readonly flags: string;
  readonly global: boolean;
  readonly ignoreCase: boolean;
  readonly multiline: boolean;
  readonly dotAll: boolean;
  readonly sticky: boolean;
  readonly unicode: boolean;
  test(text: string): boolean;
  exec(text: string): RegExpExecArray | null;
  toString(): string;
}

/** The arguments must be constants. */
interface RegExpConstructor {
  new (pattern: string | RegExp, flags?: string): RegExp;
  (pattern: string | RegExp, flags?: string): RegExp;
}

declare const RegExp: RegExpConstructor;
