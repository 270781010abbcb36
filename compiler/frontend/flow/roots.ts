// The functions that nothing in the program calls: top-level code, exports, and what lowering needs of std/.
import { graphOf } from "../build/functions.ts";
import { membersOf } from "../graph/declared.ts";
import type { SourceFunction } from "../graph/entities.ts";
import type { FunctionNode } from "../sources/syntax.ts";
import type { Flow } from "./flow.ts";
import { instanceFor } from "./instances.ts";
import type { Instance } from "./model.ts";
import { fullRange } from "./numbers.ts";
import { functionShape, typeOfDeclared } from "./shapes.ts";
import { isNever, join, joinAll, NEVER, numbersType, shapesType, type Type, UNDEFINED } from "./types.ts";

/** Its parameters can have any value of their written types. */
export function startRoot(flow: Flow, fn: SourceFunction): Instance {
  const shape = functionShape(flow, fn);
  const graph = graphOf(flow.context, fn, 0);
  const args = graph.parameters.map(({ declared }) => {
    const type = joinAll(
      (declared ? membersOf(declared) : []).map((member) =>
        member.is === "absent" ? NEVER : typeOfDeclared(flow, member),
      ),
    );
    return isNever(type) ? numbersType(fullRange("i32")) : type;
  });
  const instance = instanceFor(flow, undefined, shape, graph, shape.types, UNDEFINED, args);
  if (graph.selfValue) flow.feed(instance, graph.selfValue, shapesType([shape]));
  if (graph.thisValue) flow.feed(instance, graph.thisValue, UNDEFINED);
  graph.parameters.forEach(({ value }, index) => flow.feed(instance, value, args[index]));
  return instance;
}

/** Assembly takes the result as it was written. */
export function startExport(flow: Flow, fn: SourceFunction): Instance {
  const instance = startRoot(flow, fn);
  flow.set(instance.result, join(instance.result.type, writtenResult(flow, fn)));
  return instance;
}

export function writtenResult(flow: Flow, { node }: SourceFunction): Type {
  const declared = flow.context.names.declarations.of((node as FunctionNode).type);
  return declared?.is === "number" || declared?.is === "boolean" || declared?.is === "string"
    ? typeOfDeclared(flow, declared)
    : NEVER;
}

/** The function that std/index.ts exports as `__name`. */
export function startLibrary(flow: Flow, name: string): Instance {
  const binding = flow.context.names.standard(`__${name}`);
  if (binding.is !== "function") throw new Error(`${name} is no function`);
  return startRoot(flow, binding.fn);
}
