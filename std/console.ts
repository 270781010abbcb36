// mGBA's log. The compiler takes a direct call of `console.log` apart, and writes the line with the functions below.
import { inspect } from "./inspect";
import { __formOf, __isUnmanaged, __panic, type AnyNumber } from "./intrinsics";

/** Levels go from 1 for errors to 4 for debugging. */
declare function __gbats_log(text: string, level: i32): void;
declare function __gbats_log_begin(level: i32): i32;
declare function __gbats_log_string(line: i32, text: string): i32;
declare function __gbats_log_bool(line: i32, value: boolean): i32;
declare function __gbats_log_i32(line: i32, value: i32): i32;
declare function __gbats_log_u32(line: i32, value: u32): i32;
declare function __gbats_log_i64(line: i32, value: i64): i32;
declare function __gbats_log_u64(line: i32, value: u64): i32;
declare function __gbats_log_end(line: i32): void;

export function logLine(text: string, level: i32): void {
  "use inline";
  __gbats_log(text, level);
}

export function logBegin(level: i32): i32 {
  "use inline";
  return __gbats_log_begin(level);
}

export function logEnd(line: i32): void {
  "use inline";
  __gbats_log_end(line);
}

/** A value as part of a template: itself if `logPiece` takes it, and otherwise its text. */
export function logText(value: unknown): unknown {
  "use types";
  "use inline";
  if (typeof value == "number") {
    const form = __formOf(value);
    return form == "f32" || form == "f64" || form == "fixed" || form == "wide" ? `${value}` : value;
  }
  return typeof value == "string" || typeof value == "boolean" ? value : `${value}`;
}

/** A value as a whole argument, which Node shows in more detail. */
export function logValue(value: unknown): unknown {
  "use types";
  "use inline";
  if (typeof value == "number") return __formOf(value) == "f64" && Object.is(value, -0.0) ? "-0" : logText(value);
  if (__isUnmanaged(value)) return unmanagedText(value as object);
  return (typeof value == "object" && value !== null) || typeof value == "function"
    ? inspect(value, 0)
    : logText(value);
}

/** Its bits, unless it has a text of its own. */
export function unmanagedText(value: object): string {
  "use types";
  const text = `${value}`;
  return text == "[object Object]" ? `${changetype<u32>(value)}` : text;
}

export function logPiece(line: i32, value: unknown): i32 {
  "use types";
  "use inline";
  if (typeof value == "string") return __gbats_log_string(line, value);
  if (typeof value == "boolean") return __gbats_log_bool(line, value);
  const form = __formOf(value);
  if (form == "int") return __gbats_log_i32(line, value as AnyNumber);
  if (form == "unsigned int") return __gbats_log_u32(line, value as AnyNumber);
  return form == "unsigned long"
    ? __gbats_log_u64(line, value as AnyNumber)
    : __gbats_log_i64(line, value as AnyNumber);
}

function logAll(values: unknown[], level: i32): void {
  __gbats_log(values.map((value) => `${logValue(value)}`).join(" "), level);
}

export class console {
  static error(...values: unknown[]): void {
    logAll(values, 1);
  }

  static warn(...values: unknown[]): void {
    logAll(values, 2);
  }

  static log(...values: unknown[]): void {
    logAll(values, 3);
  }

  static info(...values: unknown[]): void {
    logAll(values, 3);
  }

  static debug(...values: unknown[]): void {
    logAll(values, 4);
  }

  static assert(condition: unknown, message: string = ""): void {
    if (!condition) __gbats_log(message ? `Assertion failed: ${message}` : "Assertion failed", 1);
  }
}

// What AssemblyScript would import from its host.

export function abort(message: string | null = null): void {
  __panic(message ?? "abort");
}

export function trace(message: string, count: i32 = 0, ...values: unknown[]): void {
  __gbats_log(count > 0 ? `${message} ${values.slice(0, count).join(", ")}` : message, 3);
}
