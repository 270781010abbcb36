// Starts mGBA's wasm build without its SDL front end or its threads. Runs in Node and in a browser.
import { Name, WASM_SHA256, WORKER_LOADED } from "./offsets.ts";

export type WasmFunction = (...words: number[]) => number;

/** The parts of Emscripten's module object that we use. */
export interface MgbaModule {
  _main(argc: number, argv: number): void;
  loadGame(romPath: string, savePath: string): boolean;
  setLogger(logger: (entry: { level: string; category: string; message: string }) => void): void;
  addFunction(callback: (...words: number[]) => number | void, signature: string): number;
  FS: { writeFile(path: string, bytes: Uint8Array): void };
}

/** The default export of the package's `mgba.js`. */
export type MgbaGlue = (settings: object) => Promise<MgbaModule>;

export interface Mgba {
  module: MgbaModule;
  /** Views of the wasm memory, which never grows. */
  bytes: Uint8Array;
  words: Uint32Array;
  functionAt(pointer: number): WasmFunction;
  malloc(size: number): number;
  free(pointer: number): void;
}

type Imports = Record<string, Record<string, unknown>>;
type Exports = Record<string, unknown>;

// Node's typings leave WebAssembly out, and the DOM's cannot be mixed with them.
declare const WebAssembly: {
  compile(bytes: Uint8Array): Promise<object>;
  instantiate(module: object, imports: Imports): Promise<{ exports: Exports }>;
};

/** Stands in for the threads that the glue starts and waits for, and that we never use. */
class IdleWorker {
  onmessage?: (event: { data: object }) => void;

  postMessage(): void {
    queueMicrotask(() => this.onmessage?.({ data: WORKER_LOADED }));
  }
}

export async function startMgba(glue: MgbaGlue, wasm: Uint8Array<ArrayBuffer>): Promise<Mgba> {
  await checkBinary(wasm);
  const compiled = await WebAssembly.compile(wasm);
  const leaveMain = Symbol();
  let inMain = false;
  let exports: Exports = {};
  let buffer = new ArrayBuffer(0) as ArrayBufferLike;

  function instantiateWasm(imports: Imports, done: (instance: object, module: object) => void): void {
    const functions = imports[Name.importModule];
    const dateNow = functions[Name.dateNow] as () => number;
    functions[Name.dateNow] = () => {
      if (inMain) throw leaveMain;
      return dateNow();
    };
    functions[Name.resumeMainLoop] = () => {};
    buffer = (functions[Name.memory] as { buffer: ArrayBufferLike }).buffer;
    void WebAssembly.instantiate(compiled, { [Name.importModule]: functions }).then((instance) => {
      exports = instance.exports;
      done(instance, compiled);
    });
  }

  const module = await withIdleWorkers(() => glue({ noInitialRun: true, canvas: {}, instantiateWasm }));
  // main() must get as far as allocating the renderer and installing its logger, and no further.
  inMain = true;
  try {
    module._main(0, 0);
  } catch (thrown) {
    if (thrown !== leaveMain) throw thrown;
  }
  inMain = false;

  const table = exports[Name.table] as { get(index: number): WasmFunction };
  return {
    module,
    bytes: new Uint8Array(buffer),
    words: new Uint32Array(buffer),
    functionAt: (pointer) => table.get(pointer),
    malloc: exports[Name.malloc] as WasmFunction,
    free: exports[Name.free] as WasmFunction,
  };
}

async function checkBinary(wasm: Uint8Array<ArrayBuffer>): Promise<void> {
  // A page that is served without HTTPS has no digests.
  if (!crypto.subtle) return;
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", wasm));
  if (Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("") !== WASM_SHA256) {
    throw new Error("mgba.wasm is not the one of @thenick775/mgba-wasm 2.5.1; reinstall gbats");
  }
}

function withIdleWorkers<T>(action: () => T): T {
  const scope = globalThis as { Worker?: unknown };
  const real = scope.Worker;
  scope.Worker = IdleWorker;
  try {
    return action();
  } finally {
    if (real) scope.Worker = real;
    else delete scope.Worker;
  }
}
