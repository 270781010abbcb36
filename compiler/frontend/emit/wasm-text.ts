import binaryen from "binaryen";

/** A module in WebAssembly's text format. */
export function wasmText(wasm: Uint8Array): string {
  const module = binaryen.readBinary(wasm);
  try {
    return module.emitText();
  } finally {
    module.dispose();
  }
}

declare const WebAssembly: { Module: new (bytes: Uint8Array) => unknown };

/** Throws if the module is not valid. V8 checks faster than Binaryen, which would also print what it finds. */
export function validate(wasm: Uint8Array): void {
  void new WebAssembly.Module(wasm);
}
