// From the front end's `Program` to a module of IR.
import { HEADER_SIZE, Runtime } from "../abi.ts";
import { Builder, newBlock, newData, newFunction, terminate } from "../ir/build.ts";
import { newManagedData, newString, writeData } from "../ir/data.ts";
import type { DataObject, External, IrFunction, Module, Pointer } from "../ir/ir.ts";
import { newExit } from "../ir/node.ts";
import type { Program, StaticData } from "../program.ts";
import { parseWasm, type WasmGlobal, wordsOf } from "./binary.ts";
import { type GlobalMeaning, type ModuleContext, translateFunction } from "./function.ts";

/** The module's first function is `Runtime.main`. The wasm module's exports carry their exported names. */
export function readProgram(program: Program, checks: boolean): Module {
  const wasm = parseWasm(program.wasm);
  const symbols = new Map<string, Pointer>();
  const externals = new Map<string, External>();
  const external = (name: string): External => {
    const found = externals.get(name) ?? { kind: "external", name };
    externals.set(name, found);
    return found;
  };
  const symbol = (name: string): Pointer => symbols.get(name) ?? { target: external(name), offset: 0 };

  const callees = wasm.functions.map(({ name, signature, body }) => {
    if (body === undefined) return external(name);
    const fn = newFunction(name, wordsOf(...signature.parameters), wordsOf(...signature.results), {
      ...program.functions.get(name),
    });
    symbols.set(name, { target: fn, offset: 0 });
    return fn;
  });
  const data = program.data.map(readStaticData);
  for (const object of data) symbols.set(object.name, { target: object, offset: object.managed ? HEADER_SIZE : 0 });
  program.data.forEach(({ pointers }, index) => {
    for (const { offset, symbol: name, addend } of pointers) {
      const { target, offset: start } = symbol(name);
      writeData(data[index], offset + (data[index].managed ? HEADER_SIZE : 0), 4, { target, offset: start + addend });
    }
  });

  const globals: GlobalMeaning[] = [];
  for (const global of wasm.globals) {
    const words = initialWords(global, globals, symbol);
    if (!global.mutable) {
      globals.push({ fixed: words });
      continue;
    }
    const variable = newData(global.name, new Uint8Array(4 * words.length), 4);
    words.forEach((word, index) => writeData(variable, 4 * index, 4, word));
    data.push(variable);
    globals.push({ storage: { target: variable, offset: 0 }, words: words.length });
  }

  const unreachableMessage = checks ? newString(data, "reached code that should be unreachable") : undefined;
  const context: ModuleContext = { program, wasm, callees, globals, external, unreachableMessage };
  const functions: IrFunction[] = [];
  wasm.functions.forEach(({ signature, body }, index) => {
    const fn = callees[index];
    if (fn.kind !== "function" || body === undefined) return;
    translateFunction(context, fn, signature, body);
    functions.push(fn);
  });

  const defined = (index: number | undefined): IrFunction | undefined => {
    const callee = index === undefined ? undefined : callees[index];
    return callee?.kind === "function" ? callee : undefined;
  };
  const start = defined(wasm.start);
  if (start) start.hints.topLevel = true;
  const module = { functions: [makeMain(start, defined(wasm.exports.get("main"))), ...functions], data };
  for (const [name, index] of wasm.exports) {
    const fn = defined(index);
    if (!fn || name === "main" || fn.exported) continue;
    fn.name = name;
    fn.exported = true;
  }
  return module;
}

function readStaticData({ name, bytes, alignment, classId, constant, region }: StaticData): DataObject {
  if (classId === undefined) return { ...newData(name, constant ? bytes : bytes.slice(), alignment), constant, region };
  const data = newManagedData(name, bytes.length, classId, Math.max(alignment, 4));
  data.bytes.set(bytes, HEADER_SIZE);
  data.constant = constant;
  return data;
}

function initialWords(
  global: WasmGlobal,
  earlier: GlobalMeaning[],
  symbol: (name: string) => Pointer,
): (number | Pointer)[] {
  if (!global.initial) return [symbol(global.name)];
  if (Array.isArray(global.initial)) return global.initial;
  const source = earlier[global.initial.global];
  if (!("fixed" in source)) throw new Error(`${global.name} starts as a variable`);
  return source.fixed;
}

function makeMain(start: IrFunction | undefined, main: IrFunction | undefined): IrFunction {
  const fn = newFunction(Runtime.main, 0, 0);
  fn.exported = true;
  const builder = new Builder(fn, newBlock(fn));
  builder.directive("step", []);
  if (start) builder.call(start, [], 0);
  builder.directive("step", []);
  if (main) main.hints.inline ??= "always";
  if (main)
    builder.call(
      main,
      main.parameters.map(() => builder.value(0)),
      main.results,
    );
  terminate(builder.block, newExit("return", []));
  return fn;
}
