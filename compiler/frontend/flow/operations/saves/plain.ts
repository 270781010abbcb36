// Format 1 of a save: the fields of a flat object, or the elements of an array of numbers, in order and without names.
import { membersOf } from "../../../graph/declared.ts";
import type { Field } from "../../../graph/entities.ts";
import { bytesOf, isInteger, isSigned, type NumberKind } from "../../../graph/kinds.ts";
import { ts } from "../../../sources/syntax.ts";
import type { Flow } from "../../flow.ts";
import type { Shape, Slot } from "../../model.ts";
import { lineageOf } from "../../shapes.ts";
import { statedKind } from "../../slots.ts";
import { BOOLEANS, isNever, isNumbers, withoutFlags } from "../../types.ts";
import { withoutShapes } from "../common.ts";
import { fixedKindOf } from "./offers.ts";
import { slotsOf, sortOf } from "./steps.ts";

/** The `Packing` of sdk/save/tags.ts for numbers of a kind. */
export function packingOf(kind: NumberKind): number {
  const isFloat = kind === "number" || kind === "whole" || kind === "f32";
  return bytesOf(kind) + (isFloat ? 0x20 : isSigned(kind) ? 0x10 : 0);
}

/** Those of an ancestor come first, and then as they stand in the source. */
export function fieldsOf({ classShape }: Shape): Field[] {
  return lineageOf(classShape)
    .reverse()
    .flatMap(({ info }) => info!.fields.toSorted((a, b) => a.node.pos - b.node.pos));
}

/** How a slot lies in format 1, if it can. */
export function plainPackingOf(flow: Flow, slot: Slot): number | undefined {
  const type = flow.read(slot);
  if (isNever(type)) return slot.declared?.is === "number" ? packingOf(slot.declared.kind) : undefined;
  if (isNever(withoutFlags(type, BOOLEANS))) return packingOf("u8");
  const [shape] = type.shapes;
  if (shape) return sortOf(shape) === "value" && isNever(withoutShapes(type)) ? (shape.info!.width ?? 4) : undefined;
  if (!isNumbers(type)) return undefined;
  const kind = fixedKindOf(flow, slot);
  if (kind) return packingOf(kind);
  // `score = 0` takes four bytes under either rule for numbers, so that a game can change its rule.
  const node = fieldsOf(slot.shape!).find(({ key }) => key === slot.key)?.node;
  const text = node && (ts.isPropertyDeclaration(node) || ts.isParameter(node)) ? node.initializer?.getText() : "";
  return packingOf(/^-?(\d[\d_]*|0[xbo]\w+)$/i.test(text ?? "") || isInteger(type.numbers.kind) ? "i32" : "number");
}

/** The slots that format 1 can hold, up to the first that it cannot. */
export function leadingPlainSlots(flow: Flow, shape: Shape): Slot[] {
  const fields = fieldsOf(shape);
  const rank = ({ key }: Slot): number => fields.findIndex((field) => field.key === key) >>> 0;
  const slots = slotsOf(flow, shape).sort((a, b) => rank(a) - rank(b));
  const end = slots.findIndex((slot) => plainPackingOf(flow, slot) === undefined);
  return end < 0 ? slots : slots.slice(0, end);
}

/** Whether the data is saved straight from its memory: an array whose written type fixes its bytes, or a block. */
export function isMachineData(flow: Flow, shape: Shape): boolean {
  if (!shape.elements) return shape.kind === "value";
  const { declared } = shape.elements;
  if (!declared || membersOf(declared).length > 1) return false;
  if (declared.is === "class") return flow.context.classes.of(declared.node).isUnmanaged;
  return declared.is === "boolean" || (statedKind(shape.elements) ?? "number") !== "number";
}
