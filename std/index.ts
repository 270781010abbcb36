// The globals of a game, which types/ describes to editors. The names that start with `__` are for the compiler.

export { Array, StaticArray } from "./array";
export { Boolean, Function, Object, Symbol } from "./object";
export { ArrayBuffer, DataView } from "./buffers";
export { structuredClone } from "./clone";
export { Map, Set, WeakMap, WeakSet } from "./collections";
export { abort, console, trace } from "./console";
export {
  AggregateError,
  Error,
  EvalError,
  RangeError,
  ReferenceError,
  SyntaxError,
  TypeError,
  URIError,
} from "./errors";
export { Generator } from "./generators";
export { globalObject as globalThis } from "./global-object";
export { JSON } from "./json";
export { Math, Mathf } from "./math";
export { isFinite, isNaN, Number, parseFloat, parseInt } from "./number";
export { Promise, queueMicrotask } from "./promise";
export { RegExp } from "./regexp";
export { String } from "./string";
export { TextDecoder, TextEncoder } from "./text-codecs";
export { clearInterval, clearTimeout, setInterval, setTimeout } from "./timers";
export { Float32Array, Float64Array, Int16Array, Int32Array, Int64Array, Int8Array } from "./typed-arrays";
export { Uint16Array, Uint32Array, Uint64Array, Uint8Array, Uint8ClampedArray } from "./typed-arrays";
export { FinalizationRegistry, WeakRef } from "./weak";
export { decodeURI, decodeURIComponent, encodeURI, encodeURIComponent } from "./encodings";
export { __alloc, __collect, __free, __new, __pin, __realloc, __renew, __unpin } from "../crt0/runtime";
export { heap } from "./runtime/memory";

export { afterMain as __afterMain } from "../sdk/tasks/main";
export { logBegin as __logBegin, logEnd as __logEnd, logLine as __logLine, logPiece as __logPiece } from "./console";
export { logText as __logText, logValue as __logValue } from "./console";
export { generatorOf as __generatorOf } from "./generators";
export { parseFloat as __parseFloat, parseInt as __parseInt } from "./number";
export { regularExpression as __regularExpression } from "./regexp";
export { Task as __Task } from "./tasks";
export * from "./runtime/conversions";
export * from "./runtime/exceptions";
export * from "./runtime/fixed";
export * from "./runtime/integers";
export * from "./runtime/lists";
export * from "./runtime/memory";
export * from "./runtime/number-text";
export * from "./runtime/table";
export * from "./runtime/text";
export * from "./runtime/wide";
