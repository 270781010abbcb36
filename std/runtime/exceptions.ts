// What has been thrown. compiler/frontend/build/exits.ts has the rest of the mechanism.
import { Error } from "../errors";
import { __panicAt } from "../intrinsics";

// oxlint-disable-next-line no-unassigned-vars -- compiled code assigns it
export let __thrown: unknown;
/** The number of its `throw`. */
export let __thrownAt: i32 = 0;

export function __messageOf(value: unknown): string {
  "use types";
  if (value instanceof Error) return value.message || value.name;
  return `${typeof value == "object" && value != null && "message" in value ? value.message : value}`;
}

export function __uncaught(): void {
  "use noinline";
  __panicAt(__thrownAt, __messageOf(__thrown));
}
