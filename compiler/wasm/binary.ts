// The sections of a wasm module, as far as the front end uses them.

export type WasmType = "i32" | "i64" | "f32" | "f64";

export interface Signature {
  parameters: WasmType[];
  results: WasmType[];
}

export interface WasmFunction {
  /** An import's field, or else from the name section. */
  name: string;
  signature: Signature;
  /** The offset of its local declarations; absent for an import. */
  body?: number;
}

export interface WasmGlobal {
  name: string;
  type: WasmType;
  mutable: boolean;
  /** The words of its first value, or the index of the global that gives it; absent for an import. */
  initial?: number[] | { global: number };
}

export interface WasmModule {
  signatures: Signature[];
  functions: WasmFunction[];
  globals: WasmGlobal[];
  /** Function indices, by name. */
  exports: Map<string, number>;
  start?: number;
}

const TYPES: Readonly<Record<number, WasmType>> = { 0x7f: "i32", 0x7e: "i64", 0x7d: "f32", 0x7c: "f64" };
const Section = { custom: 0, types: 1, imports: 2, functions: 3, globals: 6, exports: 7, start: 8, code: 10 } as const;
const Kind = { function: 0, table: 1, memory: 2, global: 3 } as const;
const Names = { functions: 1, globals: 7 } as const;

export function wordsOf(...types: WasmType[]): number {
  return types.reduce((sum, type) => sum + (type === "i64" || type === "f64" ? 2 : 1), 0);
}

export class Cursor {
  readonly bytes: Uint8Array;
  offset: number;

  constructor(bytes: Uint8Array, offset: number) {
    this.bytes = bytes;
    this.offset = offset;
  }

  byte(): number {
    if (this.offset >= this.bytes.length) throw new Error("the wasm module ends early");
    return this.bytes[this.offset++];
  }

  unsigned(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }

  /** The words of the constant that follows one of the four `const` opcodes. */
  constant(opcode: number): number[] {
    const word = (): number => this.byte() | (this.byte() << 8) | (this.byte() << 16) | (this.byte() << 24);
    if (opcode === 0x43) return [word()];
    if (opcode === 0x44) return [word(), word()];
    let value = 0n;
    let bits = 0;
    for (let byte = 128; byte >= 128; bits += 7) value |= BigInt((byte = this.byte()) & 127) << BigInt(bits);
    value = BigInt.asIntN(bits, value);
    const low = Number(BigInt.asIntN(32, value));
    return opcode === 0x41 ? [low] : [low, Number(BigInt.asIntN(32, value >> 32n))];
  }

  type(): WasmType {
    const code = this.byte();
    const type = TYPES[code] as WasmType | undefined;
    if (!type) throw new Error(`unsupported wasm type 0x${code.toString(16)}`);
    return type;
  }

  name(): string {
    const length = this.unsigned();
    return new TextDecoder().decode(this.bytes.subarray(this.offset, (this.offset += length)));
  }

  list<T>(read: () => T): T[] {
    return Array.from({ length: this.unsigned() }, read);
  }

  /** Calls `read` for each part, marked by an id and a length, up to `end`. */
  parts(end: number, read: (id: number, end: number) => void): void {
    while (this.offset < end) {
      const id = this.byte();
      const partEnd = this.unsigned() + this.offset;
      read(id, partEnd);
      this.offset = partEnd;
    }
  }
}

export function parseWasm(bytes: Uint8Array): WasmModule {
  const module: WasmModule = { signatures: [], functions: [], globals: [], exports: new Map() };
  const cursor = new Cursor(bytes, 8);
  const { functions, globals } = module;
  let imported = 0;
  cursor.parts(bytes.length, (id, end) => {
    switch (id) {
      case Section.types:
        module.signatures = cursor.list(() => {
          cursor.byte();
          return { parameters: cursor.list(() => cursor.type()), results: cursor.list(() => cursor.type()) };
        });
        break;
      case Section.imports:
        cursor.list(() => readImport(cursor, module));
        imported = functions.length;
        break;
      case Section.functions:
        cursor.list(() =>
          functions.push({ name: `function${functions.length}`, signature: module.signatures[cursor.unsigned()] }),
        );
        break;
      case Section.globals:
        cursor.list(() => globals.push(readGlobal(cursor, `global${globals.length}`)));
        break;
      case Section.exports:
        for (const [name, kind, index] of cursor.list(
          () => [cursor.name(), cursor.byte(), cursor.unsigned()] as const,
        )) {
          if (kind === Kind.function) module.exports.set(name, index);
        }
        break;
      case Section.start:
        module.start = cursor.unsigned();
        break;
      case Section.code:
        cursor.list(() => {
          const size = cursor.unsigned();
          functions[imported++].body = cursor.offset;
          cursor.offset += size;
        });
        break;
      case Section.custom:
        if (cursor.name() === "name") readNames(cursor, end, module);
    }
  });
  return module;
}

function readImport(cursor: Cursor, module: WasmModule): void {
  cursor.name();
  const name = cursor.name();
  const kind = cursor.byte();
  if (kind === Kind.function) {
    module.functions.push({ name, signature: module.signatures[cursor.unsigned()] });
  } else if (kind === Kind.global) {
    module.globals.push({ name, type: cursor.type(), mutable: cursor.byte() === 1 });
  } else {
    if (kind === Kind.table) cursor.byte();
    const hasMaximum = cursor.byte() & 1;
    cursor.unsigned();
    if (hasMaximum) cursor.unsigned();
  }
}

function readGlobal(cursor: Cursor, name: string): WasmGlobal {
  const type = cursor.type();
  const mutable = cursor.byte() === 1;
  const opcode = cursor.byte();
  const initial = opcode === 0x23 ? { global: cursor.unsigned() } : cursor.constant(opcode);
  if (cursor.byte() !== 0x0b) throw new Error(`${name} has an unsupported initialiser`);
  return { name, type, mutable, initial };
}

function readNames(cursor: Cursor, end: number, module: WasmModule): void {
  cursor.parts(end, (id) => {
    if (id !== Names.functions && id !== Names.globals) return;
    for (const [index, name] of cursor.list(() => [cursor.unsigned(), cursor.name()] as const)) {
      const item = id === Names.functions ? module.functions[index] : module.globals[index];
      if ("body" in item || "initial" in item) item.name = name;
    }
  });
}
