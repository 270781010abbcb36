// Puts random typed programs in a main.ts. V8 runs their JavaScript twins, so the front end is checked as well.
import { join } from "node:path";
import { compileFrontEnd } from "../../compiler/frontend/index.ts";
import type { Level } from "./compare.ts";
import { randomSource, simplestSource } from "./source-programs.ts";
import { MEANINGS } from "./source-scalars.ts";
import { leaf, Port, type RandomProgram, render } from "./tree.ts";

const hex = (address: number) => `0x0${address.toString(16)}`;

const FOR_BOTH = leaf(
  "shared",
  `function same(value«: i32»)«: i32» { return value; }
function hashOf(text«: string»)«: i32» {
  let hash = text.length;
  for (let i = 0; i < text.length; i++) hash = (hash << 3) ^ (hash >> 7) ^ text.charCodeAt(i);
  return hash;
}`,
);

const FOR_GBATS = `let running = false;
function unknown(value: i32): i32 { return value ^ load<i32>(${hex(Port.zero)}); }
function out_i32(value: i32): void { store<i32>(${hex(Port.hash)}, load<i32>(${hex(Port.hash)}) * 33 + value); }
function out_i64(value: i64): void { out_i32(<i32>value); out_i32(<i32>(value >> 32)); }
/** A whole result has no -0. */
function out_f64(value: f64): void { "use noinline"; out_i64(value == value ? reinterpret<i64>(value + 0.0) : 7); }
/** Then writes over some of what has been freed. */
function collectGarbage(): void {
  "use noinline";
  if (!running) return;
  __collect();
  for (let size = 8; size < 300; size += 8 + (size >> 3)) {
    store<usize>(0x06000000, changetype<usize>(new StaticArray<u8>(size).fill(0xa5)));
  }
}`;

function mainText(programs: RandomProgram[]): string {
  return `${FOR_GBATS}
${render(FOR_BOTH, "gbats")}

${programs.map(({ tree }) => render(tree, "gbats")).join("\n\n")}

export function main(): void {
  let choice = 0;
  while (!choice) choice = load<i32>(${hex(Port.choice)});
  running = true;
${programs.map(({ prefix }, index) => `  if (choice == ${index + 1}) ${prefix}main();`).join("\n")}
  store<i32>(${hex(Port.ended)}, 1);
}
`;
}

export const sourceLevel: Level = {
  name: "source",
  extension: "ts",
  generate: randomSource,
  simplest: simplestSource,
  text: mainText,

  expect({ tree, prefix }) {
    let hash = 0;
    const out = (value: number) => (hash = (Math.imul(hash, 33) + value) | 0);
    const outWide = (value: bigint) => [value, value >> 32n].forEach((word) => out(Number(BigInt.asIntN(32, word))));
    const check = (array: unknown[], index: number) => {
      if (index < 0 || index >= array.length) throw "range";
      return index;
    };
    const host = {
      ...MEANINGS,
      unknown: (value: number) => value,
      out_i32: out,
      out_i64: outWide,
      out_f64: (value: number) =>
        outWide(Number.isNaN(value) ? 7n : new BigInt64Array(Float64Array.of(value + 0).buffer)[0]),
      read: (array: unknown[], index: number) => array[check(array, index)],
      write: (array: unknown[], index: number, value: unknown) => (array[check(array, index)] = value),
    };
    const text = `"use strict";\n${render(FOR_BOTH, "v8")}\n${render(tree, "v8")}\nreturn ${prefix}main;`;
    let main;
    try {
      main = new Function(...Object.keys(host), text)(...Object.values(host));
      main();
      return { hash };
    } catch (error) {
      // A check that fails in the top-level code would stop all the programs of the ROM. Shrinking can leave nonsense.
      if (typeof error === "string") return main && { hash, panic: error };
      if (error instanceof ReferenceError || error instanceof SyntaxError) return undefined;
      throw error;
    }
  },

  frontEnd(programs, unchecked) {
    const entry = join(import.meta.dirname, "main.generated.ts");
    return compileFrontEnd({ entry, unchecked, sources: new Map([[entry, mainText(programs)]]) }).program;
  },
};
