// What saving and loading share. The loops are methods in sdk/save/, of which each shape gets a copy of its own.
import { isHidden, keyText } from "../../../graph/keys.ts";
import type { Problem } from "../../../messages.ts";
import type { Flow } from "../../flow.ts";
import type { Machine, Term } from "../../machine.ts";
import { memberOf } from "../../members.ts";
import type { Shape, Slot } from "../../model.ts";
import { exactly } from "../../numbers.ts";
import { lineageOf } from "../../shapes.ts";
import { newShape } from "../../slots.ts";
import { BOOLEAN, numbersType, type Type } from "../../types.ts";
import { callMethod, invoke } from "../calls.ts";
import { integer } from "../common.ts";

/** The bits of fraction of the SDK's fixed-point classes. */
const FIXED_CLASSES: ReadonlyMap<string, number> = new Map([
  ["Fixed", 12],
  ["Fixed8", 8],
  ["Fixed16", 16],
]);

/** Calls a method of the saver or the loader, `tool`. */
export function ask(m: Machine, tool: Term, name: string, ...list: Term[]): Term {
  return invoke(m, tool, name, { list });
}

function subjects(flow: Flow): Map<Shape, Shape> {
  return flow.memo("save subjects", () => new Map());
}

/** As `ask`, of the copy of the method that serves `subject` alone. So no type of one shape reaches another. */
export function step(m: Machine, tool: Term, name: string, subject: Shape, ...list: Term[]): Term {
  const { flow } = m;
  const member = memberOf(flow, tool.type.shapes[0], name);
  if (member?.is !== "method") throw new Error(`${name} is no method`);
  const copy = flow.memo(`save step ${member.shape.id} ${subject.id}`, () => {
    const { kind, site, numbers, fn, home } = member.shape;
    return newShape(flow, { kind, name, site, numbers, fn, home, isStatic: true });
  });
  subjects(flow).set(copy, subject);
  return callMethod(m, copy, tool, { list });
}

/** The shape that the method which is being worked out serves. */
export function subjectOf(m: Machine): Shape {
  return subjects(m.flow).get(m.instance.shape)!;
}

export type Sort = "value" | "array" | "Map" | "Set" | "object";

/** Gives nothing for what cannot be saved. */
export function sortOf(shape: Shape): Sort | undefined {
  if (shape.kind === "value") return shape.isAddress ? undefined : "value";
  if (shape.kind === "array") return "array";
  if (shape.kind !== "object") return undefined;
  const standard = lineageOf(shape.classShape).find(({ info }) => info!.file.origin === "standard");
  if (!standard) return [...shape.slots.keys()].some(isHidden) ? undefined : "object";
  return standard === shape.classShape && (shape.name === "Map" || shape.name === "Set") ? shape.name : undefined;
}

export function fractionBitsOf({ name, info }: Shape): number | undefined {
  return info!.file.origin === "sdk" ? FIXED_CLASSES.get(name) : undefined;
}

/** Why some value of a type cannot be saved, if one cannot. */
export function obstacleIn({ shapes, numbers }: Type, slot: Slot | undefined): Problem | undefined {
  const place = !slot ? "the data" : slot.shape!.elements || !slot.key ? "an element" : `\`${keyText(slot.key)}\``;
  const values = new Set(shapes.filter(({ kind }) => kind === "value").map(({ info }) => info));
  if (values.size + (numbers ? 1 : 0) > 1)
    return {
      message: `${place} mixes kinds of number that a save cannot tell apart`,
      remedy: "Give it one newtype, one fixed-point class, or plain numbers.",
    };
  const wrong = shapes.find((shape) => !sortOf(shape));
  if (!wrong) return undefined;
  const what =
    wrong.kind === "function" || wrong.kind === "class"
      ? `a ${wrong.kind}`
      : wrong.classShape
        ? `an instance of ${wrong.name}`
        : "an object literal with a getter or a setter";
  return {
    message: `${place} can be ${what}, which cannot be saved`,
    remedy: "Keep it outside the saved data, and save a name or a number that stands for it.",
  };
}

export function slotsOf(flow: Flow, shape: Shape): Slot[] {
  return [...flow.watch(shape).slots.values()];
}

/** Texts as a save holds them: each has its length plus one before it. */
export function textsOf(texts: readonly string[]): string {
  return texts.map((text) => String.fromCharCode(text.length + 1) + text).join("");
}

export function classNameOf(shape: Shape): string {
  return shape.classShape ? shape.name : "";
}

export function fieldNamesOf(flow: Flow, shape: Shape): string[] {
  return slotsOf(flow, shape).map(({ key }) => keyText(key));
}

export function numberTerm(m: Machine, value: number): Term {
  return m.apply({ is: "number", value }, numbersType(exactly("number", value)));
}

export function isEqual(m: Machine, value: Term, wanted: number): Term {
  return m.apply({ is: "order", operator: "===" }, BOOLEAN, value, integer(m, wanted));
}

/** The same bits, as another type. */
export function retyped(m: Machine, value: Term, type: Type): Term {
  return m.apply({ is: "intrinsic", name: "changetype" }, type, value);
}

export type Way = readonly [test: () => Term, run: () => Term];

/** Takes the first way whose test holds. */
export function firstWay(m: Machine, ways: readonly Way[], otherwise: () => Term): Term {
  const [first, ...rest] = ways;
  return first ? m.choose(first[0](), first[1], () => firstWay(m, rest, otherwise)) : otherwise();
}
