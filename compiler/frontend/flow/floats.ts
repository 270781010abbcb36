// Which of the user's lines do arithmetic on floats, and where those first got a fraction.
import type { SourceLocation } from "../../../support/diagnostic.ts";
import { type Analysis, factsOf } from "./analysis.ts";
import { formOf } from "./numbers.ts";

/** By `file:line`. */
export function floatOrigins({ live, flow: { context } }: Analysis): Map<string, SourceLocation> {
  const { sources } = context;
  const origins = new Map<string, SourceLocation>();
  for (const { value, type } of factsOf([...live].filter(({ graph }) => graph.fn.file.origin === "user"))) {
    const { numbers } = type;
    if (value.op !== "binary" || !numbers || formOf(numbers) !== "f64") continue;
    const { file, line } = sources.locate(value.node);
    const origin = numbers.origin && sources.isUser(numbers.origin) ? numbers.origin : value.node;
    origins.set(`${file}:${line}`, sources.locate(origin));
  }
  return origins;
}
