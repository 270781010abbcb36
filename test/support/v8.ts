// Runs the front end's wasm in V8, with no back end and no emulator.
import { join } from "node:path";
import binaryen from "binaryen";
import { compileFrontEnd } from "../../compiler/frontend/index.ts";
import { RUNTIME_ENTRY } from "../../compiler/frontend/sources/sources.ts";
import { temporaryFolder } from "./folders.ts";

const DATA_START = 0x0800_0000;
const MEMORY_PAGES = 0x1000;

/** Stands in for crt0/runtime.ts. Nothing is ever freed. */
const RUNTIME = `
declare function __hostAllocate(size: usize, id: u32): usize;
export function __gbats_allocate(size: usize, id: u32): usize { return __hostAllocate(size, id); }
export const __new = __gbats_allocate;
export function __renew(old: usize, size: usize): usize {
  const moved = __new(size, load<u32>(old - 8));
  memory.copy(moved, old, min<usize>(size, load<u32>(old - 4)));
  return moved;
}
export function __alloc(size: usize): usize { return __new(size, 0); }
export function __realloc(old: usize, size: usize): usize { return __renew(old, size); }
export function __free(block: usize): void {}
export function __collect(): void {}
`;

export const STAND_IN_RUNTIME = new Map([[RUNTIME_ENTRY, RUNTIME]]);

/** Compiles one text, or files by name with the entry in main.ts, against the stand-in runtime. */
export function compileForV8(source, options = {}) {
  const folder = temporaryFolder(typeof source === "string" ? { "main.ts": source } : source);
  return compileFrontEnd({
    entry: join(folder, "main.ts"),
    sources: STAND_IN_RUNTIME,
    keepsExports: true,
    skipsTypeCheck: true,
    ...options,
  });
}

/** The message of the errors that the front end gives for `source`. */
export function frontEndError(source, options) {
  try {
    compileForV8(source, options);
  } catch (error) {
    if (error.name === "InputError") return error.message;
    throw error;
  }
  throw new Error("the program compiled");
}

/** Compiles and runs `source`. `options.imports` supplies its `declare function`s by name. */
export function runInV8(source, options = {}) {
  const result = compileForV8(source, options);
  return { ...result, ...runProgramInV8(result.program, options.imports) };
}

class Panic extends Error {}

/** Runs the top-level code and `main`. Gives `{ log, panic, allocations, exports, view }`. */
export function runProgramInV8(program, imports = {}) {
  const memory = new WebAssembly.Memory({ initial: MEMORY_PAGES });
  const view = new DataView(memory.buffer);
  const outcome = { log: [], panic: undefined, allocations: 0, exports: undefined, view };
  let end = DATA_START;
  const reserve = (size, classId, alignment = 4) => {
    const address = Math.ceil((end + 8) / Math.max(alignment, 4)) * Math.max(alignment, 4);
    end = address + size;
    view.setUint32(address - 8, classId ?? 0, true);
    view.setUint32(address - 4, size, true);
    return address;
  };

  const addresses = new Map(
    program.data.map((data) => [data.name, reserve(data.bytes.length, data.classId, data.alignment)]),
  );
  const addressOf = (symbol) => {
    if (!addresses.has(symbol)) throw new Error(`no symbol is named ${symbol}`);
    return addresses.get(symbol);
  };
  for (const { name, bytes, pointers } of program.data) {
    new Uint8Array(memory.buffer).set(bytes, addressOf(name));
    for (const { offset, symbol, addend } of pointers) {
      view.setUint32(addressOf(name) + offset, addressOf(symbol) + addend, true);
    }
  }

  const text = (address) => Buffer.from(memory.buffer, address, view.getUint32(address - 4, true)).toString("utf16le");
  const check = (ok, message) => {
    if (!ok) throw new Panic(text(message));
  };
  const extendLine = (piece) => outcome.log.push(`${outcome.log.pop()}${piece}`);
  const host = {
    __alias: (address) => address,
    __readOnly: (address) => address,
    __check: check,
    __staticAssert: check,
    __panic: (message) => check(false, message),
    __constantCheck() {},
    __step() {},
    __event() {},
    __place() {},
    __hostAllocate: (size, id) => (outcome.allocations++, reserve(size, id)),
    __gbats_log: (message) => outcome.log.push(text(message)),
    __gbats_log_begin: () => outcome.log.push(""),
    __gbats_log_string: (_, value) => extendLine(text(value)),
    __gbats_log_bool: (_, value) => extendLine(value !== 0),
    __gbats_log_i32: (_, value) => extendLine(value),
    __gbats_log_u32: (_, value) => extendLine(value >>> 0),
    __gbats_log_i64: (_, value) => extendLine(value),
    __gbats_log_u64: (_, value) => extendLine(BigInt.asUintN(64, value)),
    __gbats_log_end() {},
    ...(typeof imports === "function" ? imports({ text, outcome }) : imports),
  };
  const linked = { host: { memory } };
  for (const { module, name, kind } of WebAssembly.Module.imports(new WebAssembly.Module(program.wasm))) {
    const missing = () => {
      throw new Error(`${name} is not available in V8`);
    };
    (linked[module] ??= {})[name] = kind === "global" ? (host[name] ?? addressOf(name)) : (host[name] ?? missing);
  }

  try {
    outcome.exports = new WebAssembly.Instance(new WebAssembly.Module(withMemory(program.wasm)), linked).exports;
    outcome.exports.main?.();
  } catch (error) {
    if (!(error instanceof Panic)) throw error;
    outcome.panic = error.message;
  }
  return outcome;
}

function withMemory(wasm) {
  const module = binaryen.readBinary(wasm);
  module.setFeatures(
    binaryen.Features.MutableGlobals |
      binaryen.Features.SignExt |
      binaryen.Features.NontrappingFPToInt |
      binaryen.Features.BulkMemory |
      binaryen.Features.BulkMemoryOpt,
  );
  module.addMemoryImport("0", "host", "memory");
  const binary = module.emitBinary();
  module.dispose();
  return binary;
}
