// The one layout in memory that every value has, whichever fields its operation gives it.
//
// The analysis and lowering read `op`, `id` and `args` of all kinds of value in the same places, and V8 is quick at that
// only if it always meets one layout.
import type * as TypeScript from "typescript";
import type { Block, Operation, Value } from "./graph.ts";

type FieldOf<Each> = Each extends unknown ? keyof Each : never;

export function newValue(
  operation: Operation,
  id: number,
  args: Value[],
  block: Block,
  node: TypeScript.Node,
  isUnchecked: boolean,
  landing: Value["landing"],
): Value {
  const blank: Record<FieldOf<Value>, unknown> = {
    op: operation.op,
    id,
    args,
    users: [],
    block,
    node,
    isUnchecked,
    landing,
    value: undefined,
    exact: undefined,
    kind: undefined,
    isLiteral: undefined,
    wanted: undefined,
    index: undefined,
    isNarrowing: undefined,
    test: undefined,
    holds: undefined,
    declared: undefined,
    isExplicit: undefined,
    variable: undefined,
    fn: undefined,
    captures: undefined,
    info: undefined,
    keys: undefined,
    except: undefined,
    site: undefined,
    isTuple: undefined,
    key: undefined,
    isSuper: undefined,
    use: undefined,
    isSpread: undefined,
    typeArguments: undefined,
    name: undefined,
    result: undefined,
    operator: undefined,
    numbers: undefined,
    isStep: undefined,
    region: undefined,
    state: undefined,
    problem: undefined,
  };
  return Object.assign(blank, operation) as Value;
}
