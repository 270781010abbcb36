import { resolve } from "node:path";
import { fail } from "../support/diagnostic.ts";
import type { Argument, AssetCall } from "./call.ts";
import { PictureReader } from "./convert/picture-reader.ts";
import { AssetFile } from "./file.ts";

type Options = { readonly [name: string]: Argument };

/** The checked arguments of a call of the form `include…(path, options?)`. */
export class AssetRequest {
  readonly file: AssetFile;
  /** Reads all the images of the asset. */
  readonly pictures: PictureReader;
  private readonly call: AssetCall;
  private readonly options: Options;

  constructor(call: AssetCall, optionNames: readonly string[]) {
    const [path, options = {}] = call.arguments;
    if (typeof path !== "string") fail("the first argument must be the file's path");
    if (!isOptions(options)) fail("the second argument must be an object of options");
    for (const name of Object.keys(options)) {
      if (optionNames.includes(name)) continue;
      fail(`there is no option \`${name}\``, `The options are: ${optionNames.join(", ") || "none"}.`);
    }
    const said = new Set<string>();
    const onWarning = (message: string, remedy?: string) => {
      if (!said.has(message)) call.onWarning?.(message, remedy);
      said.add(message);
    };
    this.call = { ...call, onWarning };
    this.options = options;
    this.file = this.open(path);
    this.pictures = new PictureReader(this.boolean("keepPalette") ?? false);
    if (this.pictures.keptPalette) {
      const rival = ["reduceColors", "palette"].find((name) => name in options);
      if (rival) fail(`the options \`keepPalette\` and \`${rival}\` cannot be used together`);
    }
  }

  /** Opens a file named in the including source file. */
  open(path: string): AssetFile {
    const portable = path.replaceAll("\\", "/");
    return new AssetFile(portable, resolve(this.call.folder, portable), this.call);
  }

  has(name: string): boolean {
    return this.options[name] !== undefined;
  }

  integer(name: string, least: number, most: number): number | undefined {
    const isValid = (value: Argument): value is number =>
      typeof value === "number" && Number.isInteger(value) && value >= least && value <= most;
    return this.option(name, `a whole number from ${least} to ${most}`, isValid);
  }

  boolean(name: string): boolean | undefined {
    return this.option(name, "true or false", (value) => typeof value === "boolean");
  }

  string(name: string): string | undefined {
    return this.option(name, "a string", (value) => typeof value === "string");
  }

  /** One string, or a list of them. */
  strings(name: string): readonly string[] | undefined {
    const isValid = (value: Argument): value is string | string[] =>
      [value].flat().every((it) => typeof it === "string");
    const value = this.option(name, "a string or a list of strings", isValid);
    return typeof value === "string" ? [value] : value;
  }

  choice<const T extends string | number>(name: string, choices: readonly T[]): T | undefined {
    const expected = choices.map((choice) => JSON.stringify(choice)).join(" or ");
    return this.option(name, expected, (value): value is T => choices.some((choice) => choice === value));
  }

  record(name: string): Options | undefined {
    return this.option(name, "an object", isOptions);
  }

  option<T extends Argument>(name: string, expected: string, isValid: (value: Argument) => value is T) {
    const value = this.options[name];
    if (value === undefined || isValid(value)) return value;
    return fail(`the option \`${name}\` must be ${expected}, not ${JSON.stringify(value)}`);
  }
}

function isOptions(value: Argument): value is Options {
  return typeof value === "object" && !Array.isArray(value);
}
