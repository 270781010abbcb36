declare function __gbats_log(text: string, level: i32): void;

/** Lines in mGBA's debug log, at its five levels. On a console or another emulator they do nothing. */
export namespace log {
  /** Logs a line at the level that makes mGBA report a crash and stop the game. */
  export function fatal(text: string): void {
    __gbats_log(text, 0);
  }

  /** Logs an error. */
  export function error(text: string): void {
    __gbats_log(text, 1);
  }

  /** Logs a warning. */
  export function warn(text: string): void {
    __gbats_log(text, 2);
  }

  /** Logs a line at the level of `console.log`. */
  export function info(text: string): void {
    __gbats_log(text, 3);
  }

  /** Logs a line at the level that is most often filtered out. */
  export function debug(text: string): void {
    __gbats_log(text, 4);
  }
}
