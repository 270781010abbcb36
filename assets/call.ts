// What passes between the front end and the functions that run at build time.

/** A constant argument: a literal, or an object or array literal of such. */
export type Argument = number | boolean | string | readonly Argument[] | { readonly [name: string]: Argument };

/**
 * A result, which the front end lays out in ROM by the function's declared return type. A record fills the fields of
 * a class by name, and an array fills a `StaticArray`. Bytes are the elements of a `StaticArray` of numbers, or, for a
 * `usize` field, word-aligned data of which the field holds the address.
 */
export type AssetValue =
  number | boolean | string | null | Uint8Array | readonly AssetValue[] | { readonly [field: string]: AssetValue };

/** One call in the user's source. The front end reports any `InputError` at that call. */
export interface AssetCall {
  readonly arguments: readonly Argument[];
  /** The absolute folder of the source file that holds the call. */
  readonly folder: string;
  /** Told the absolute path of each file before it is read, so that a build knows its inputs. */
  readonly onInput: (path: string) => void;
  /** Told of each thing in a file that is ignored or guessed at, to be reported at the call. */
  readonly onWarning?: (message: string, remedy?: string) => void;
}

export type AssetFunction = (call: AssetCall) => AssetValue;
