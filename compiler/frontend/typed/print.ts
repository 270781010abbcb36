// The typed form as text.
import {
  blocksOf,
  type Exit,
  type Expression,
  type Statement,
  type TypedFunction,
  type TypedProgram,
} from "./typed.ts";

function printExpression(value: Expression): string {
  switch (value.op) {
    case "constant":
      return `${Object.is(value.value, -0) ? "-0" : value.value}${value.type === "i32" ? "" : `:${value.type}`}`;
    case "local":
      return `v${value.index}`;
    case "address":
      return `&${value.symbol}`;
    case "unary":
      return `${value.name}${value.type === value.a.type ? "" : `:${value.type}`}(${printExpression(value.a)})`;
    case "binary":
      return `${value.name}(${printExpression(value.a)}, ${printExpression(value.b)})`;
    case "select":
      return `select(${[value.condition, value.a, value.b].map(printExpression).join(", ")})`;
    default:
      return `${value.op}(${value.shape.name}#${value.shape.id})`;
  }
}

function printItem(item: Statement | Exit, nameOf: (fn: TypedFunction) => string): string {
  const target = "local" in item && item.local !== undefined ? `v${item.local} = ` : "";
  switch (item.op) {
    case "assign":
      return target + printExpression(item.value);
    case "load":
    case "store": {
      const place = `[${printExpression(item.address)}${item.offset ? ` + ${item.offset}` : ""}] class ${item.alias}${item.alignment && item.alignment < item.bytes ? ` align ${item.alignment}` : ""}`;
      return item.op === "load"
        ? `${target}load${item.isSigned ? "Signed" : ""}${8 * item.bytes} ${place}`
        : `store${8 * item.bytes} ${place}, ${printExpression(item.value)}`;
    }
    case "call":
      return `${target}${typeof item.callee === "string" ? item.callee : nameOf(item.callee)}(${item.args.map(printExpression).join(", ")})`;
    default:
      return "value" in item && item.value ? `${item.op} ${printExpression(item.value)}` : item.op;
  }
}

/** Without its name. */
export function printBody(fn: TypedFunction, nameOf = ({ name }: TypedFunction): string => name): string {
  const blocks = blocksOf(fn);
  const numbers = new Map(blocks.map((block, index) => [block, index]));
  const lines = blocks.flatMap(({ statements, exit, successors }, index) => [
    `b${index}:`,
    ...statements.map((statement) => `  ${printItem(statement, nameOf)}`),
    `  ${[printItem(exit, nameOf), ...successors.map((next) => `b${numbers.get(next)}`)].join(" ")}`,
  ]);
  const locals = fn.locals.map((type, index) => `v${index}: ${type}`);
  return [
    `(${locals.slice(0, fn.parameters).join(", ")}): ${fn.result ?? "void"}`,
    `  locals ${locals.slice(fn.parameters).join(", ")}`,
    ...lines,
  ].join("\n");
}

export function printProgram({ functions }: TypedProgram): string {
  return functions.map((fn) => `function ${fn.name}${printBody(fn)}\n`).join("\n");
}
