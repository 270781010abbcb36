// Checks that the types in a function of the typed form agree. A failure is a fault in the compiler.
import { printBody } from "./print.ts";
import { blocksOf, type Expression, forEachPart, operandsOf, type TypedFunction, type Word } from "./typed.ts";

const SUCCESSORS: Record<string, number> = {
  jump: 1,
  branch: 2,
  return: 0,
  unreachable: 0,
  resume: 1,
  suspend: 1,
  panicAt: 0,
};

export function verifyFunction(fn: TypedFunction): void {
  const demand = (holds: boolean, what: string): void => {
    if (!holds) throw new Error(`${what} in ${fn.name}${process.env.GBATS_DEBUG ? printBody(fn) : ""}`);
  };
  const same = (a: Word | undefined, b: Word | undefined, what: string): void =>
    demand(a === b, a === b ? "" : `${what} has ${a} for ${b}`);
  const expression = (value: Expression): void => {
    if (value.op === "local") same(value.type, fn.locals[value.index], `v${value.index}`);
    if (value.op === "binary" || value.op === "select")
      same(value.a.type, value.b.type, value.op === "binary" ? value.name : "select");
    if (value.op === "select") same(value.condition.type, "i32", "a condition");
    if (value.op === "unary" && value.name === "high") same(value.a.type, "i64", "high");
    if (value.op === "binary" && value.name === "pair") same(value.a.type, "i32", "pair");
  };
  for (const { statements, exit, successors } of blocksOf(fn)) {
    for (const item of [...statements, exit]) {
      for (const operand of operandsOf(item))
        forEachPart(operand ?? demand(false, `${item.op} lacks an operand`), expression);
      if (item.op === "assign") same(item.value.type, fn.locals[item.local], `v${item.local}`);
      if (item.op === "load" || item.op === "store") same(item.address.type, "i32", "an address");
      if (item.op === "store")
        demand(item.value.type.endsWith("64") === (item.bytes === 8), "a store has the wrong width");
      if (item.op === "return") same(item.value?.type, fn.result, "a result");
      if (item.op === "branch" || item.op === "switch") same(item.value.type, "i32", "a condition");
      if (item.op === "call" && typeof item.callee !== "string") {
        const { locals, parameters, result, name } = item.callee;
        demand(
          item.args.map(({ type }) => type).join() === locals.slice(0, parameters).join(),
          `the arguments of ${name} are wrong`,
        );
        same(item.local === undefined ? undefined : fn.locals[item.local], result, `the result of ${name}`);
      }
    }
    demand(
      successors.length === (SUCCESSORS[exit.op] ?? Math.max(successors.length, 1)),
      `${exit.op} has the wrong successors`,
    );
  }
}
