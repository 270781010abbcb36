// Puts random wasm programs in a module, for the back end and for V8.
import binaryen from "binaryen";
import { Random } from "../support/random.ts";
import type { Level } from "./compare.ts";
import { Port, type RandomProgram, type Reader, render } from "./tree.ts";
import { DATA_BYTES, randomWasm, simplestWasm } from "./wasm-programs.ts";

/** V8's memory is one page, so its ports are at the start of that. */
const portAt = (reader: Reader, address: number) =>
  `(call $__alias (i32.const ${reader === "v8" ? address & 0xff : address}) (i32.const 1))`;

function sharedFunctions(reader: Reader): string {
  const port = (name: keyof typeof Port) => portAt(reader, Port[name]);
  const floats = [
    ["f32", "i32"],
    ["f64", "i64"],
  ].map(
    ([float, integer]) => `
(func $without_nan_${float} (param $x ${float}) (result ${float})
  (select (local.get $x) (${float}.const 7) (${float}.eq (local.get $x) (local.get $x))))
(func $out_${float} (param $x ${float})
  (call $out_${integer} (${integer}.reinterpret_${float} (call $without_nan_${float} (local.get $x)))))
(func $unknown_${float} (param $x ${float}) (result ${float})
  (${float}.reinterpret_${integer} (call $unknown_${integer} (${integer}.reinterpret_${float} (local.get $x)))))`,
  );
  return `
(func $unknown_i32 (param $x i32) (result i32) (i32.xor (local.get $x) (i32.load ${port("zero")})))
(func $unknown_i64 (param $x i64) (result i64) (i64.xor (local.get $x) (i64.extend_i32_s (i32.load ${port("zero")}))))
(func $out_i32 (param $x i32)
  (i32.store ${port("hash")} (i32.add (i32.mul (i32.load ${port("hash")}) (i32.const 33)) (local.get $x))))
(func $out_i64 (param $x i64)
  (call $out_i32 (i32.wrap_i64 (local.get $x)))
  (call $out_i32 (i32.wrap_i64 (i64.shr_u (local.get $x) (i64.const 32)))))
(func $out_data (param $data i32) (local $at i32)
  (loop $again (call $out_i32 (i32.load (i32.add (local.get $data) (local.get $at))))
    (br_if $again (i32.ne (local.tee $at (i32.add (local.get $at) (i32.const 4))) (i32.const ${DATA_BYTES})))))
${floats.join("")}`;
}

const negation = (type: string) => `(if (${type}.eq (local.get $b) (${type}.const -1))
  (then (return (${type}.sub (${type}.const 0) (local.get $a)))))`;

/** Where wasm traps, our division gives zero or wraps. */
const DIVISIONS = ["i32", "i64"].flatMap((type) =>
  ["div_s", "div_u", "rem_s", "rem_u"].map(
    (name) => `(func $${type}.${name} (param $a ${type}) (param $b ${type}) (result ${type})
      (if (${type}.eqz (local.get $b)) (then (return (${type}.const 0))))
      ${name === "div_s" ? negation(type) : ""}
      (${type}.${name} (local.get $a) (local.get $b)))`,
  ),
);

function moduleText(programs: RandomProgram[], reader: Reader): string {
  const body = programs.map(({ tree }) => render(tree, reader)).join("\n");
  const addresses = [...new Set(body.match(/(?<=global\.get \$)p\d+_[df]\d+/g))];
  const choice = `(i32.load ${portAt(reader, Port.choice)})`;
  const calls = programs.map(
    ({ prefix }, index) => `  (if (i32.eq (local.get $choice) (i32.const ${index + 1})) (then (call $${prefix}main)))`,
  );
  return `(module
(import "env" "__alias" (func $__alias (param i32 i32) (result i32)))
${addresses.map((name) => `(import "env" "${name}" (global $${name} i32))`).join("\n")}
(memory (export "memory") 1)
(table 8 funcref)
${
  reader === "v8"
    ? `(elem (i32.const 1) func ${functionsOf(body)
        .map((name) => `$${name}`)
        .join(" ")})\n${DIVISIONS.join("\n")}`
    : ""
}
${sharedFunctions(reader)}
${body}
(func $main (export "main") (local $choice i32)
  (loop $wait (br_if $wait (i32.eqz (local.tee $choice ${choice}))))
${calls.join("\n")}
  (i32.store ${portAt(reader, Port.ended)} (i32.const 1))))`;
}

function functionsOf(text: string): string[] {
  return text.match(/(?<=\(func \$)p\d+_f\d+/g) ?? [];
}

function assembleWasm(text: string): Uint8Array {
  const module = binaryen.parseText(text);
  const { MutableGlobals, SignExt, NontrappingFPToInt, BulkMemory, BulkMemoryOpt } = binaryen.Features;
  module.setFeatures(MutableGlobals | SignExt | NontrappingFPToInt | BulkMemory | BulkMemoryOpt);
  const hadDebugInfo = binaryen.getDebugInfo();
  binaryen.setDebugInfo(true);
  const wasm = module.emitBinary();
  binaryen.setDebugInfo(hadDebugInfo);
  module.dispose();
  return wasm;
}

function dataOf({ seed, prefix }: RandomProgram) {
  const random = new Random(~seed);
  return [0, 1].map((block) => ({
    name: `${prefix}d${block}`,
    bytes: Uint8Array.from({ length: DATA_BYTES }, () => (random.chance(0.3) ? 0 : random.word())),
    alignment: 8,
    pointers: [],
    constant: false,
  }));
}

/** A label that shrinking has cut off would stop Binaryen's parser, and the process with it. */
function hasAllLabels(text: string): boolean {
  return (text.match(/\$b\d+/g) ?? []).every(
    (label) =>
      text.includes(`(block ${label} `) || text.includes(`(block ${label}\n`) || text.includes(`(if ${label} `),
  );
}

export const wasmLevel: Level = {
  name: "wasm",
  extension: "wat",
  generate: randomWasm,
  simplest: simplestWasm,
  text: (programs) => moduleText(programs, "gbats"),

  expect(program) {
    const text = moduleText([program], "v8");
    if (!hasAllLabels(text)) return undefined;
    const data = dataOf(program);
    const env = Object.fromEntries([
      ["__alias", (address: number) => address],
      ...data.map(({ name }, index) => [name, 0x1000 * (index + 1)]),
      ...functionsOf(text).map((name, index) => [name, index + 1]),
    ]);
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(assembleWasm(text)), { env });
    const bytes = new Uint8Array(exports.memory.buffer);
    const words = new Int32Array(exports.memory.buffer);
    for (const { name, bytes: initial } of data) bytes.set(initial, env[name]);
    words[(Port.choice & 0xff) / 4] = 1;
    exports.main();
    return { hash: words[0] };
  },

  frontEnd: (programs) => ({
    wasm: assembleWasm(moduleText(programs, "gbats")),
    locations: [],
    functions: new Map(),
    data: programs.flatMap(dataOf),
    leafClasses: new Set(),
    pointerFields: new Map(),
    lengthClasses: new Set(),
  }),
};
