// Imports that are requests to the back end. docs/architecture.md lists them.
import { fail } from "../../support/diagnostic.ts";
import { type Builder, newBlock, terminate } from "../ir/build.ts";
import type { Directive, Value } from "../ir/ir.ts";
import { newExit } from "../ir/node.ts";
import type { Words } from "./numeric.ts";

type Intrinsic = (builder: Builder, args: Value[]) => Words;

/** Ends the block with a panic; what follows goes into a block that nothing reaches. */
export function lowerPanic(builder: Builder, message: Value): void {
  terminate(builder.block, newExit("panic", [message], builder.location));
  builder.block = newBlock(builder.fn);
}

const directive =
  (name: Directive["name"]): Intrinsic =>
  (builder, args) => [builder.directive(name, args)];

const check: Intrinsic = (builder, [ok, message]) => {
  if (message.op === "address") {
    builder.check("ne", ok, 0, message);
    return [];
  }
  // The message came through a variable. This becomes a check once that has folded.
  const [passed, failed] = [newBlock(builder.fn), newBlock(builder.fn)];
  builder.branch("ne", ok, 0, passed, failed);
  terminate(failed, newExit("panic", [message], builder.location));
  builder.block = passed;
  return [];
};

const panic: Intrinsic = (builder, [message]) => {
  lowerPanic(builder, message);
  return [];
};

const event: Intrinsic = ({ fn }) => {
  fn.occasion = "event";
  return [];
};

const biosCall: Intrinsic = (builder, [number, ...args]) => {
  if (number.op !== "constant") fail("the number of a BIOS call must be a constant", undefined, builder.location);
  const call = builder.call({ kind: "bios", number: number.value }, args, 2);
  return [call, builder.second(call)];
};

export const INTRINSICS: ReadonlyMap<string, Intrinsic> = new Map([
  ["__check", check],
  ["__panic", panic],
  ["__constantCheck", directive("constantCheck")],
  ["__staticAssert", directive("staticAssert")],
  ["__step", directive("step")],
  ["__place", directive("place")],
  ["__event", event],
  ["__readOnly", directive("readOnly")],
  ...[0, 1, 2, 3, 4].map((count) => [`__swi${count}`, biosCall] as const),
]);
