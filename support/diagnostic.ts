/** A place in one of the user's files. */
export interface SourceLocation {
  /** Relative to the entry file's folder, with forward slashes, so that no ROM holds an absolute path. */
  readonly file: string;
  /** Counted from 1. */
  readonly line: number;
  /** Counted from 1. */
  readonly column: number;
  /** The function whose text holds this place, as the user would name it. */
  readonly functionName?: string;
  /** Where that function was called from, if it has been inlined. */
  readonly inlinedAt?: SourceLocation;
}

/** Something to tell the user about their input. */
export interface Diagnostic {
  readonly severity: "error" | "warning";
  /** The cause, in one line. */
  readonly message: string;
  /** What to do about it. */
  readonly remedy?: string;
  readonly location?: SourceLocation;
  /** The absolute path of the location's file, once the folder that it is relative to is known. */
  readonly path?: string;
}

/** Bad input. The commands print its diagnostics and exit with 1; any other exception is a fault of ours. */
export class InputError extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(describe).join("\n"));
    this.name = "InputError";
    this.diagnostics = diagnostics;
  }
}

/** Stops with one error. */
export function fail(message: string, remedy?: string, location?: SourceLocation): never {
  throw new InputError([{ severity: "error", message, remedy, location }]);
}

function describe({ severity, message, remedy, location }: Diagnostic): string {
  const place = location ? `${location.file}:${location.line}:${location.column}: ` : "";
  return `${place}${severity}: ${message}${remedy ? `\n  ${remedy}` : ""}`;
}
