/** Writes a line to mGBA's log. Levels go from 1 for errors to 4 for debugging. */
declare function __gbats_log(text: string, level: i32): void;

export namespace console {
  export function error(message: string = ""): void {
    __gbats_log(message, 1);
  }

  export function warn(message: string = ""): void {
    __gbats_log(message, 2);
  }

  export function log(message: string = ""): void {
    __gbats_log(message, 3);
  }

  export function info(message: string = ""): void {
    __gbats_log(message, 3);
  }

  export function debug(message: string = ""): void {
    __gbats_log(message, 4);
  }

  export function assert<T>(condition: T, message: string = ""): void {
    if (!condition) __gbats_log(message ? `Assertion failed: ${message}` : "Assertion failed", 1);
  }
}
