// The IR as text, for `--emit ir` and for tests.
import { AliasClass } from "../abi.ts";
import type { Block, Callee, DataObject, Instruction, IrFunction, Module, Pointer, Value } from "./ir.ts";

export function printModule(module: Module): string {
  return [...module.data.map(printData), ...module.functions.map(printFunction)].join("\n");
}

function printData(data: DataObject): string {
  const notes = [data.constant && "constant", data.region].filter(Boolean).map((note) => `, ${note}`);
  return `data ${printName(data.name)}: ${data.bytes.length} bytes${notes.join("")}\n`;
}

export function printFunction(fn: IrFunction): string {
  const lines = [`function ${printName(fn.name)}(${list(fn.parameters)}) -> ${fn.results} {`];
  for (const block of fn.blocks) {
    lines.push(`b${block.id}:`);
    for (const phi of block.phis) {
      const args = phi.args.map((arg, index) => `b${block.predecessors[index]?.id} ${operand(arg)}`);
      lines.push(`  v${phi.id} = phi ${args.join(", ")}`);
    }
    for (const instruction of block.instructions) lines.push(`  ${printInstruction(instruction)}`);
    lines.push(`  ${printExit(block)}`.trimEnd());
  }
  return `${lines.join("\n")}\n}\n`;
}

export function printInstruction(instruction: Instruction): string {
  const args = list(instruction.args);
  const result = `v${instruction.id} = `;
  switch (instruction.op) {
    case "compare":
    case "select":
      return `${result}${instruction.op}.${instruction.condition} ${args}`;
    case "load": {
      const type = `${instruction.signed ? "s" : "u"}${instruction.width * 8}`;
      return `${result}load.${type} ${args}${printAlias(instruction.alias)}`;
    }
    case "store":
      return `store.u${instruction.width * 8} ${args}${printAlias(instruction.alias)}`;
    case "call":
      return `${result}call.${instruction.results} ${printCallee(instruction.callee)}(${args})`;
    case "check":
      return `check.${instruction.condition} ${args}, ${printPointer(instruction.message)}`;
    case "directive":
      return `${result}directive.${instruction.name} ${args}`.trimEnd();
    default:
      return `${result}${instruction.op} ${args}`.trimEnd();
  }
}

function printExit({ terminator, successors }: Block): string {
  const label = (index: number): string => `b${successors[index].id}`;
  const args = list(terminator.args);
  switch (terminator.op) {
    case "jump":
      return `jump ${label(0)}`;
    case "branch":
      return `branch.${terminator.condition} ${args}, ${label(0)}, ${label(1)}`;
    case "switch": {
      const fallback = terminator.fallback === undefined ? "" : ` else ${label(terminator.fallback)}`;
      return `switch ${args}, ${terminator.cases.map(label).join(", ")}${fallback}`;
    }
    default:
      return `${terminator.op} ${args}`;
  }
}

function printAlias(alias: number): string {
  return alias === AliasClass.Any ? "" : alias === AliasClass.Volatile ? " volatile" : ` alias ${alias}`;
}

function printCallee(callee: Callee): string {
  return callee.kind === "indirect"
    ? "indirect"
    : callee.kind === "bios"
      ? `bios ${callee.number}`
      : printName(callee.name);
}

function printName(name: string): string {
  return `@${/^\w+$/.test(name) ? name : JSON.stringify(name)}`;
}

function printPointer({ target, offset }: Pointer): string {
  return `${printName(target.name)}${offset > 0 ? "+" : ""}${offset || ""}`;
}

function operand(value: Value): string {
  if (value.op === "address") return printPointer(value);
  if (value.op !== "constant") return `v${value.id}`;
  return Math.abs(value.value) < 0x10000 ? `${value.value}` : `0x${(value.value >>> 0).toString(16)}`;
}

function list(values: readonly Value[]): string {
  return values.map(operand).join(", ");
}
