// The SDK states access rights as the type of `this`: `write(this: VolAddress<T, R, Safe>, ...)`. AssemblyScript
// enforces that as a conversion. This file says in the hardware's terms why one fails.
import type * as as from "assemblyscript";
import { isSdkFile, type Report } from "./context.ts";

export function explainAccess(compiler: as.Compiler, report: Report): void {
  const convert = compiler.convertExpression.bind(compiler);
  compiler.convertExpression = (expression, from, to, explicit, node) => {
    const problem =
      from !== to && from.classReference && to.classReference && findProblem(from.classReference, to.classReference);
    if (!problem) return convert(expression, from, to, explicit, node);
    const subject = node.range.source.isLibrary ? "this memory" : node.range.toString().replace(/\s+/g, " ");
    report(node.range, `${subject} ${problem.message}`, problem.remedy);
    compiler.currentType = to;
    return expression;
  };
}

function findProblem(from: as.Class, to: as.Class): { message: string; remedy: string } | undefined {
  const given = from.prototype === to.prototype && from.typeArguments;
  const wanted = to.typeArguments;
  if (!given || !wanted || given.slice(0, -2).some((type, index) => type !== wanted[index])) return undefined;
  for (const [position, verb, participle] of [
    [-2, "Read", "read"],
    [-1, "Write", "written"],
  ] as const) {
    const has = accessName(given.at(position));
    const needs = accessName(wanted.at(position));
    if (!has || !needs || has === needs || needs === "NoAccess") continue;
    const plain = `${verb.toLowerCase()}()`;
    if (has === "Safe") return { message: `is safe to ${verb.toLowerCase()}`, remedy: `Call ${plain}.` };
    if (has === "Unsafe") {
      return {
        message: `cannot be ${participle} safely`,
        remedy: `Call unsafe${verb}() if you are sure of the effect.`,
      };
    }
    return verb === "Read"
      ? { message: "is write-only: it cannot be read", remedy: "Keep the last value you wrote in a variable." }
      : { message: "is read-only: it cannot be written", remedy: "Only the hardware changes it." };
  }
  return undefined;
}

function accessName(type: as.Type | undefined): string | undefined {
  const marker = type?.classReference;
  return marker && isSdkFile(marker.file.source, "volatile/access") ? marker.name : undefined;
}
