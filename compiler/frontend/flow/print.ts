// What the analysis has found in the user's code, as text.
import { type Analysis, factsOf } from "./analysis.ts";
import { describeType, isConstant } from "./types.ts";

const SILENT = new Set(["constant", "number", "jump", "branch", "return", "unwind", "unreachable"]);

export function printFlow({ live, flow }: Analysis): string {
  const { sources } = flow.context;
  const own = [...live].filter(({ graph }) => graph.fn.file.origin === "user" || process.env.GBATS_DEBUG);
  const describe = (instance: (typeof own)[number]): string[] => [
    `function ${instance.graph.fn.file.name}/${instance.graph.fn.name}: ${describeType(instance.result.type)}`,
    ...factsOf([instance])
      .filter(({ value, type }) => !SILENT.has(value.op) && !isConstant(type))
      .map(
        ({ value, type }) =>
          `  ${sources.locate(value.node).line}: ${value.op} ${value.node.getText().replace(/\s+/g, " ").slice(0, 40)} is ${describeType(type)}`,
      ),
    "",
  ];
  return own.flatMap(describe).join("\n");
}
