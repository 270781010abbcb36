// The one layout in memory that every value and terminator has, whichever of its fields ir.ts gives it.
//
// Passes read `op` and `args` of all kinds of node in the same places. V8 makes such a read a single instruction only
// if it always meets one layout.
import type { SourceLocation } from "../../support/diagnostic.ts";
import type { Block, Terminator, Value } from "./ir.ts";

type AnyNode = Value | Terminator;

/** The member of the union that has this `op`. */
type NodeOf<Op, Each = AnyNode> = Each extends { op: infer Own } ? (Op extends Own ? Each : never) : never;

/** For the caller to fill in. */
type Blank<Shape> = { -readonly [Field in keyof Shape]: Shape[Field] };

type FieldOf<Each> = Each extends unknown ? keyof Each : never;

type Node = Record<FieldOf<AnyNode>, unknown>;

function newNode(
  op: AnyNode["op"],
  id: number,
  args: Value[],
  block: Block | undefined,
  location: SourceLocation | undefined,
): Node {
  return {
    op,
    id,
    args,
    block,
    location,
    replacement: undefined,
    value: undefined,
    target: undefined,
    offset: undefined,
    index: undefined,
    range: undefined,
    condition: undefined,
    width: undefined,
    signed: undefined,
    alias: undefined,
    zone: undefined,
    sourceZone: undefined,
    callee: undefined,
    results: undefined,
    isLasting: undefined,
    message: undefined,
    name: undefined,
    probability: undefined,
    cases: undefined,
    fallback: undefined,
    whole: undefined,
    overPointer: undefined,
    movesPointer: undefined,
  };
}

export function newValue<Op extends Value["op"]>(
  op: Op,
  id: number,
  args: Value[],
  block?: Block,
  location?: SourceLocation,
): Blank<NodeOf<Op>> {
  return newNode(op, id, args, block, location) as unknown as Blank<NodeOf<Op>>;
}

export function newExit<Op extends Terminator["op"]>(op: Op, args: Value[], location?: SourceLocation): NodeOf<Op> {
  return newNode(op, -1, args, undefined, location) as unknown as NodeOf<Op>;
}

/** Of an instruction or a terminator. */
export function copyNode<T extends AnyNode>(original: T, args: Value[], id = -1, block?: Block): T {
  const from = original as Node;
  const copy = newNode(original.op, id, args, block, original.location);
  copy.range = from.range;
  copy.condition = from.condition;
  copy.width = from.width;
  copy.signed = from.signed;
  copy.alias = from.alias;
  copy.zone = from.zone;
  copy.sourceZone = from.sourceZone;
  copy.callee = from.callee;
  copy.isLasting = from.isLasting;
  copy.results = from.results;
  copy.message = from.message;
  copy.name = from.name;
  copy.probability = from.probability;
  copy.cases = from.cases;
  copy.fallback = from.fallback;
  copy.whole = from.whole;
  copy.overPointer = from.overPointer;
  copy.movesPointer = from.movesPointer;
  return copy as AnyNode as T;
}
