// Writes the typed form as AssemblyScript, with every type stated and one statement a line. AssemblyScript has no labels,
// so `__block`, `__loop`, `__br` and `__table` stand for them, and compiler.ts gives those their meaning.
import type { SourceLocation } from "../../../support/diagnostic.ts";
import { functionName, type WrittenProgram } from "../translation.ts";
import type { BinaryName, Expression, Statement, TypedFunction, TypedProgram, Word } from "../typed/typed.ts";
import { staticData } from "./data.ts";
import { writeStructured } from "./structure.ts";

const OPERATORS: Partial<Record<BinaryName, string>> = {
  add: "+",
  sub: "-",
  mul: "*",
  div: "/",
  rem: "%",
  and: "&",
  or: "|",
  xor: "^",
  shl: "<<",
  shr: ">>",
  shrUnsigned: ">>>",
  eq: "==",
  ne: "!=",
  lt: "<",
  le: "<=",
};

export function writeProgram(program: TypedProgram, lengthClass: number): WrittenProgram {
  const { functions, start, exports, leafClasses, pointerFields } = program;
  const lines: string[] = [];
  const locations: (SourceLocation | undefined)[] = [undefined];
  const names = new Map(functions.map((fn, index) => [fn, functionName(index)]));
  const imports = new Map<string, string>();
  const importOf = (name: string, kind: "const" | "function", type: string): string => {
    const declaration = `@external("env", ${quoted(name)}) declare ${kind} $${type};`;
    return imports.get(declaration) ?? imports.set(declaration, `x${imports.size}`).get(declaration)!;
  };
  const add = (line: string, location?: SourceLocation): void => {
    lines.push(line);
    locations.push(location);
  };

  const expression = (value: Expression, isTyped = false, isCondition = false): string => {
    switch (value.op) {
      case "constant":
        return constant(value.type, value.value, isTyped);
      case "local":
        return `v${value.index}`;
      case "address":
        return importOf(value.symbol, "const", ": i32");
      case "select":
        return `select<${value.type}>(${expression(value.a)}, ${expression(value.b)}, ${expression(value.condition)})`;
      case "unary":
        return unary(value, expression(value.a));
      case "binary": {
        const { name, a, b } = value;
        if (name === "pair") return `((<i64>${expression(a)} << 32) | <i64><u32>${expression(b)})`;
        const plain = OPERATORS[name];
        const unsigned = a.type.replace("i", "u");
        const operator = OPERATORS[name.replace("Unsigned", "") as BinaryName];
        if (!operator) return `${name}<${value.type}>(${expression(a)}, ${expression(b)})`;
        // AssemblyScript would take a name before `<` for a function with type arguments.
        const left =
          operator === "<" && (a.op === "local" || a.op === "address") ? `(${expression(a)})` : expression(a);
        const text = plain
          ? `(${left} ${plain} ${expression(b, true)})`
          : `(<${unsigned}>${left} ${operator} <${unsigned}>${expression(b)})`;
        return isCondition || (plain && !/^[=!<]=?$/.test(plain)) ? text : `(<${value.type}>${text})`;
      }
      default:
        throw new Error(`${value.op} has not been settled`);
    }
  };

  const statement = (fn: TypedFunction, it: Statement): string => {
    if (it.op === "assign") return `v${it.local} = ${expression(it.value, true)};`;
    if (it.op === "call") {
      const result = it.local === undefined ? undefined : fn.locals[it.local];
      const isBuiltIn = typeof it.callee === "string" && /^(memory\.|__as_)/.test(it.callee);
      const signature = `(${it.args.map(({ type }, index) => `a${index}: ${type}`).join(", ")}): ${result ?? "void"}`;
      const callee =
        typeof it.callee !== "string"
          ? names.get(it.callee)
          : isBuiltIn
            ? it.callee
            : importOf(it.callee, "function", signature);
      const args = it.args.map(
        (arg, index) => (callee === "memory.fill" && index === 1 ? "<u8>" : "") + expression(arg, !isBuiltIn),
      );
      return `${result ? `v${it.local} = ` : ""}${callee}(${args.join(", ")});`;
    }
    const word = it.op === "load" ? fn.locals[it.local] : it.value.type;
    const type = it.bytes >= 4 ? word : `${it.op === "load" && it.isSigned ? "i" : "u"}${8 * it.bytes}`;
    const base = it.offset < 0 ? `${expression(it.address)} - ${-it.offset}` : expression(it.address);
    const address = it.alias
      ? `${importOf("__alias", "function", "(a0: i32, a1: i32): i32")}(${base}, ${it.alias})`
      : base;
    const rest =
      it.alignment && it.alignment < it.bytes
        ? `, ${Math.max(it.offset, 0)}, ${it.alignment}`
        : it.offset > 0
          ? `, ${it.offset}`
          : "";
    return it.op === "load"
      ? `v${it.local} = load<${type}>(${address}${rest});`
      : `store<${type}>(${address}, ${expression(it.value)}${rest});`;
  };

  for (const fn of functions) {
    const locals = fn.locals.map((type, index) => `v${index}: ${type}`);
    add(`function ${names.get(fn)}(${locals.slice(0, fn.parameters).join(", ")}): ${fn.result ?? "void"} {`);
    if (locals.length > fn.parameters) add(`var ${locals.slice(fn.parameters).join(", ")};`);
    const valueOf = ({ exit }: Parameters<Parameters<typeof writeStructured>[1]["leave"]>[0]): string =>
      "value" in exit && exit.value ? expression(exit.value, false, exit.op === "branch") : "";
    writeStructured(fn, {
      open: (kind, label) => add(`{ __${kind}(${kind[0]}${label});`),
      close: () => add("}"),
      statements: ({ statements }) => statements.forEach((it) => add(statement(fn, it), it.location)),
      jump: (label) => add(`__br(${label});`),
      openIf: (block, isInverse) => add(`if (${isInverse ? "!" : ""}${valueOf(block)}) {`, block.exit.location),
      table: (block, labels) => add(`__table(${valueOf(block)}, ${labels.join(", ")});`, block.exit.location),
      leave: (block) =>
        add(block.exit.op === "return" ? `return ${valueOf(block)};` : "unreachable();", block.exit.location),
    });
    add("}");
  }
  for (const [declaration, name] of imports) add(declaration.replace(/ \$(?=[^$]*$)/, ` ${name}`));
  add(`${names.get(start)}();`);
  const allocator = names.get(exports.get("__gbats_allocate")!);
  add(`@global function __new(size: usize, id: u32): usize { return ${allocator}(<i32>size, <i32>id); }`);
  return {
    text: lines.join("\n"),
    locations,
    functions: functions.map(({ name, hints }) => ({ name, hints })),
    exports: new Map([...exports].map(([name, fn]) => [name, fn.name])),
    data: program.data.map(staticData),
    leafClasses,
    pointerFields,
    lengthClasses: new Set([lengthClass]),
  };
}

/** Whatever a name holds, it stays text. */
function quoted(text: string): string {
  return `"${text.replace(/[^\w ./:()-]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)}"`;
}

/** A bare literal takes its type from what is around it, so it is bare only where that `isTyped`. */
function constant(type: Word, value: number | bigint, isTyped: boolean): string {
  if (type === "i32") return isTyped && value >= 0 ? `${value}` : `(<i32>${value})`;
  if (type === "i64") return `(<i64>0x${BigInt.asUintN(64, value as bigint).toString(16)})`;
  const bits =
    type === "f32"
      ? new Int32Array(Float32Array.of(value as number).buffer)[0]
      : new BigInt64Array(Float64Array.of(value as number).buffer)[0];
  return `reinterpret<${type}>(${constant(type === "f32" ? "i32" : "i64", bits, false)})`;
}

function unary({ name, type, a }: Expression & { op: "unary" }, operand: string): string {
  switch (name) {
    case "eqz":
      return `(<i32>(${operand} == 0))`;
    case "neg":
      return `(-${operand})`;
    case "high":
      return `(<i32>(${operand} >>> 32))`;
    case "extend8":
    case "extend16":
      return `(<i32><i${name.slice(6)}>${operand})`;
    case "convert":
      return `(<${type}>${operand})`;
    case "convertUnsigned":
      return `(<${type}><${(a.type[0] === "i" ? a.type : type).replace("i", "u")}>${operand})`;
    default:
      return `${name}<${type}>(${operand})`;
  }
}
