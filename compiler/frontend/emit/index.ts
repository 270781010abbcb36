// The written program, through AssemblyScript and Binaryen, to the wasm module and tables of a `Program`.
import { decode } from "@jridgewell/sourcemap-codec";
import * as as from "assemblyscript";
import type { FunctionHints, Program } from "../../program.ts";
import { explainingFailures } from "../failures.ts";
import { functionName, type WrittenProgram } from "../translation.ts";
import { GbaCompiler } from "./compiler.ts";
import { LazyParser } from "./lazy-parser.ts";
import { librarySources } from "./library.ts";
import { GbaModule } from "./module.ts";
import { validate } from "./wasm-text.ts";

export function emitProgram(written: WrittenProgram, entry: string): Program {
  return explainingFailures(entry, () => {
    const program = compileText(written);
    validate(program.wasm);
    return program;
  });
}

function compileText(written: WrittenProgram): Program {
  const { text, locations, leafClasses, pointerFields, lengthClasses } = written;
  const unit = createUnit();
  const module = unit.module as GbaModule;
  try {
    unit.sources.push(...librarySources(text.includes("__as_")));
    const parser = new LazyParser(unit.diagnostics);
    parser.parseFile(text, "program.ts", true);
    const [source] = parser.sources;
    unit.sources.push(source);
    unit.initialize();
    const file = unit.filesByName.get(source.internalPath)!;
    const hints = new Map<string, FunctionHints>();
    const instances = written.functions.map((fn, index) => {
      const instance = unit.resolver.resolveFunction(
        file.getMember(functionName(index)) as as.FunctionPrototype,
        null,
      )!;
      hints.set((instance.internalName = fn.name), fn.hints);
      return instance;
    });
    const compiler = new GbaCompiler(unit, source, new Set(instances));
    compiler.compile();
    const fault = unit.diagnostics.find(({ category }) => category === as.DiagnosticCategory.Error);
    if (fault)
      throw new Error(
        `${fault.message}: ${fault.range?.source.text.split("\n")[fault.range.source.lineAt(fault.range.start) - 1]}`,
      );
    for (const [name, fn] of written.exports) module.addFunctionExport(fn, name);
    for (const { internalName, kind } of unit.instancesByName.values())
      if (kind === as.ElementKind.Function && !hints.has(internalName)) hints.set(internalName, { library: true });

    hints.set(file.startFunction.internalName, { library: true, topLevel: true });
    // Binaryen reports offsets only through a source map, so the lines of the text pose as its lines.
    const fileIndex = module.addDebugInfoFile("program");
    for (const [expression, owner, line] of compiler.lines)
      if (locations[line]) module.setDebugLocation(owner.ref, expression, fileIndex, line + 1, 1);
    module.setDebugInfo(true);
    const { output: wasm, sourceMap } = module.toBinary("");
    const [segments = []] = decode((JSON.parse(sourceMap!) as { mappings: string }).mappings);
    const places: Program["locations"] = functionOffsets(wasm).map((offset) => ({ offset, location: undefined }));
    for (const [offset, , line] of segments) if (line !== undefined) places.push({ offset, location: locations[line] });
    const data = [...written.data, ...compiler.data];
    return {
      wasm,
      locations: places.sort((a, b) => a.offset - b.offset),
      functions: hints,
      data,
      leafClasses,
      pointerFields,
      lengthClasses,
    };
  } finally {
    module.dispose();
  }
}

function createUnit(): as.Program {
  const options = new as.Options();
  // With this runtime the library counts on new memory being zero. A stack size of 0 leaves out the shadow stack.
  options.runtime = as.Runtime.Incremental;
  // Picks the library's routines that need no large tables and no 64-bit tricks.
  options.shrinkLevelHint = 1;
  const unit = new as.Program(options);
  unit.module = new GbaModule(unit.module.ref, false, as.TypeRef.I32);
  return unit;
}

/** Where each function's entry in the code section starts. */
function functionOffsets(wasm: Uint8Array): number[] {
  const CODE_SECTION = 10;
  let position = 8;
  const readNumber = () => {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = wasm[position++];
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  };
  const skipSized = () => {
    const start = position;
    const size = readNumber();
    position += size;
    return start;
  };
  while (wasm[position++] !== CODE_SECTION) skipSized();
  readNumber();
  return Array.from({ length: readNumber() }, skipSized);
}
